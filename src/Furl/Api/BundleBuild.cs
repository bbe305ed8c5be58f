using System.Collections.Concurrent;
using Furl.Configuring;
using Furl.Diagnostics;
using Furl.Explaining;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Writing;

namespace Furl;

/// <summary>A module graph, loaded and tree-shaken once, from which any number of outputs are generated. Thread-safe.</summary>
public sealed class BundleBuild
{
    private readonly BuildOptions _options;
    private readonly FileCache _files;
    private readonly Build _build;
    private readonly ConcurrentQueue<BundleDiagnostic> _pending = [];

    // Each output uses all cores, and the engine takes one at a time.
    private readonly SemaphoreSlim _turn = new(1);

    internal BundleBuild(BuildOptions options, IFileSystem files, ModuleCache? cache, CancellationToken cancellation)
    {
        _options = options;
        _files = new(files, WorkingDirectoryOf(options));
        var input = new Configuration(OptionTrees.Of(options), [[]]).ToInputOptions(_files);
        _build = new(input with
        {
            Cache = cache,
            Cancellation = cancellation,
            OnLog = Collect,
            Hooks = HooksFor(asset => _build!.Loader.Emit(asset), cancellation),
        });
    }

    /// <summary>The warnings and notes about the modules.</summary>
    public IReadOnlyList<BundleDiagnostic> Diagnostics { get; private set; } = [];

    /// <summary>The files that the build has read, and those that plugins have named.</summary>
    public IReadOnlyList<string> InputFiles { get; private set; } = [];

    /// <summary>Generates an output in memory.</summary>
    /// <exception cref="BundleException">The options are wrong, or do not suit the modules.</exception>
    public Task<BundleOutput> GenerateAsync(GenerateOptions? options = null, CancellationToken cancellationToken = default) =>
        Bundler.RunAsync(() => ProduceAsync(options ?? new(), writer: null, cancellationToken), cancellationToken).WaitAsync(cancellationToken);

    /// <summary>Generates an output and writes it. After a failure or a cancellation, earlier files are as they were.</summary>
    /// <exception cref="BundleException">The options are wrong, or a file cannot be written.</exception>
    public Task<BundleOutput> WriteAsync(GenerateOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Bundler.RunAsync(() => ProduceAsync(options, new() { Inputs = InputFiles }, cancellationToken), cancellationToken);
    }

    /// <summary>The paths that this build's outputs have been written to.</summary>
    internal HashSet<string> WrittenPaths { get; } = [];

    internal static string WorkingDirectoryOf(BuildOptions options) =>
        Paths.Resolve(options.Files?.FileSystem.CurrentDirectory ?? Environment.CurrentDirectory, options.WorkingDirectory ?? ".");

    internal async Task<BundleBuild> LoadAsync(RebuildCache? cache)
    {
        try
        {
            await _build.RunAsync().ConfigureAwait(false);
        }
        finally
        {
            cache?.Keep(_build);
        }
        (Diagnostics, InputFiles) = (TakePending(), [.. _build.WatchFiles]);
        return this;
    }

    internal async Task<BundleOutput> ProduceAsync(GenerateOptions options, OutputWriter? writer, CancellationToken cancellation)
    {
        var output = OutputOptionsReader.Read(OptionTrees.Of(options)) with { WorkingDirectory = _files.CurrentDirectory };
        if (writer is not null && string.IsNullOrEmpty(output.File ?? output.Dir))
            throw OptionLogs.NoDestination().ToException();
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            var files = await RenderAsync(output, cancellation).ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            if (writer is not null)
                Write(writer, [.. files.Select(file => new PendingFile(PendingFile.FolderOf(output), file.FileName, file.Content))], cancellation);
            return new([.. files.Select(file => file is OutputChunk chunk ? new BundleChunk(chunk) : new BundleFile(file))], TakePending());
        }
        finally
        {
            _pending.Clear();
            _turn.Release();
        }
    }

    private async Task<IReadOnlyList<OutputFile>> RenderAsync(OutputOptions output, CancellationToken cancellation)
    {
        // The engine itself would write a report to the disk.
        var reportInMemory = _options.Files is not null && output.Report is { } file && ReportFormats.IsKnown(file) ? file : null;
        var bundle = _build.OpenOutput(reportInMemory is null ? output : output with { Report = null });
        var hooks = HooksFor(asset => bundle.Emitted.Add(asset), cancellation);
        if (hooks is null)
            await _build.RenderAsync(bundle, hooks).ConfigureAwait(false);
        else
            await OnOneFlowAsync(() => _build.RenderAsync(bundle, hooks)).ConfigureAwait(false);
        bundle.Finish();
        if (reportInMemory is not null)
        {
            BundleReport report = new();
            report.Add(_build.Analysis, bundle.SortedFiles.OfType<OutputChunk>(), static chunk => chunk.FileName);
            _options.Files!.WriteAllBytes(FullPathOf(reportInMemory), report.ToFile(reportInMemory).ToArray());
        }
        return bundle.SortedFiles;
    }

    // The hooks of all chunks are under way together, and must come back one at a time.
    private static Task OnOneFlowAsync(Func<Task> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap();

    private void Write(OutputWriter writer, List<PendingFile> files, CancellationToken cancellation)
    {
        if (_options.Files is not { } memory)
            writer.Write(files, cancellation);
        else if (files.Find(file => InputFiles.Contains(file.FullPath)) is { } input)
            throw Logs.OutputOverwritesInput(input.FullPath).ToException();
        else
            files.ForEach(file => memory.FileSystem.WriteFile(file.FullPath, file.Content.ToArray()));
        WrittenPaths.UnionWith(files.SelectMany(file => (string[])[file.FullPath, file.Folder]));
    }

    private PluginHooks? HooksFor(Action<EmittedAsset> emit, CancellationToken cancellation) =>
        _options.Plugins.Count == 0 ? null : new(new(_options.Plugins, Collect, Watch, emit, cancellation) { FullPathOf = FullPathOf });

    private string FullPathOf(string path) => _files.Paths.Resolve(_files.CurrentDirectory, path);

    private void Watch(string path)
    {
        _build.Loader.AddWatchFile(path);
        // A watcher learns of a file by its being read.
        (_files.FileSystem as Watching.ObservedFiles)?.ReadFile(path, out _);
    }

    private void Collect(LogLevel level, Log log)
    {
        if (level != LogLevel.Debug)
            _pending.Enqueue(new(level, log));
    }

    private BundleDiagnostic[] TakePending()
    {
        BundleDiagnostic[] taken = [.. _pending];
        _pending.Clear();
        return taken;
    }
}
