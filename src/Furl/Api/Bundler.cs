using System.Runtime.CompilerServices;
using Furl.Files;
using Furl.Watching;

namespace Furl;

/// <summary>Bundles JavaScript, TypeScript and CSS.</summary>
/// <example>
/// <code>
/// var build = await Bundler.BuildAsync(new() { Input = ["src/main.ts"] });
/// await build.WriteAsync(new() { Directory = "dist", Minify = true });
/// </code>
/// </example>
public static class Bundler
{
    /// <summary>Loads the entry modules and all that they import, and finds what of it is used.</summary>
    /// <exception cref="BundleException">The options or the modules have an error.</exception>
    public static Task<BundleBuild> BuildAsync(BuildOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        IFileSystem files = options.Files is { } memory ? memory.FileSystem : DiskFileSystem.Instance;
        return RunAsync(() => new BundleBuild(options, files, cache: null, cancellationToken).LoadAsync(cache: null), cancellationToken).WaitAsync(cancellationToken);
    }

    /// <summary>
    /// Builds and writes at once, and again after every change on the disk, until the loop is left or the token is
    /// cancelled. A failed build is a result like any other.
    /// </summary>
    /// <param name="options">What to bundle. It cannot have <see cref="BuildOptions.Files"/>.</param>
    /// <param name="outputs">The outputs to write each time. With none, generate what you need from <see cref="WatchResult.Build"/>.</param>
    /// <param name="cancellationToken">Ends the loop with an <see cref="OperationCanceledException"/>.</param>
    public static IAsyncEnumerable<WatchResult> WatchAsync(BuildOptions options, IReadOnlyList<GenerateOptions> outputs, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(outputs);
        return options.Files is null
            ? RebuildForEverAsync(options, outputs, cancellationToken)
            : throw new ArgumentException("Only the disk can be watched. After changing files in memory, build again.", nameof(options));
    }

    /// <summary>Keeps the engine off the caller's thread and context, and its own exceptions from the caller.</summary>
    internal static async Task<TResult> RunAsync<TResult>(Func<Task<TResult>> work, CancellationToken cancellation)
    {
        try
        {
            return await Task.Run(work, cancellation).ConfigureAwait(false);
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();
            throw BundleException.From(failure);
        }
    }

    private static async IAsyncEnumerable<WatchResult> RebuildForEverAsync(
        BuildOptions options, IReadOnlyList<GenerateOptions> outputs, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var watcher = new InputWatcher();
        var cache = new RebuildCache();
        IReadOnlyList<string> changes = [];
        while (true)
        {
            WatchResult result;
            try
            {
                result = await RunAsync(RebuildAsync, cancellation).ConfigureAwait(false);
            }
            catch (BundleException failure)
            {
                result = new(changes) { Error = failure.Diagnostic };
            }
            yield return result;
            changes = await watcher.WaitAsync(result.Build?.WrittenPaths, cancellation).ConfigureAwait(false);
            cache.Forget(changes);
        }

        async Task<WatchResult> RebuildAsync()
        {
            var build = await new BundleBuild(options, watcher.Files, cache.Modules, cancellation).LoadAsync(cache).ConfigureAwait(false);
            List<BundleOutput> written = [];
            foreach (var output in outputs)
                written.Add(await build.ProduceAsync(output, new() { Inputs = build.InputFiles, SkipsUnchanged = true }, cancellation).ConfigureAwait(false));
            return new(changes) { Build = build, Outputs = written };
        }
    }
}
