using System.Collections.Concurrent;
using Furl.Graph.Loading;

namespace Furl;

/// <summary>What a plugin can do during one call, on any thread. To fail the build, throw.</summary>
public sealed class PluginContext
{
    internal PluginContext(CancellationToken cancellation) => CancellationToken = cancellation;

    /// <summary>The token of the build or output.</summary>
    public CancellationToken CancellationToken { get; }

    // The engine takes these over when the call has finished, back on its own flow.
    internal ConcurrentQueue<string> Warnings { get; } = [];

    internal ConcurrentQueue<string> WatchFiles { get; } = [];

    internal ConcurrentQueue<EmittedAsset> Assets { get; } = [];

    /// <summary>Reports a warning with the code <c>PLUGIN_WARNING</c>.</summary>
    public void Warn(string message) => Warnings.Enqueue(message ?? throw new ArgumentNullException(nameof(message)));

    /// <summary>Names a file that the result depends on, so that a watcher rebuilds when it changes.</summary>
    public void AddWatchFile(string path) => WatchFiles.Enqueue(path ?? throw new ArgumentNullException(nameof(path)));

    /// <summary>Adds a file to the output, under this path inside the output folder.</summary>
    public void EmitAsset(string fileName, ReadOnlySpan<byte> content)
    {
        ArgumentException.ThrowIfNullOrEmpty(fileName);
        Assets.Enqueue(new() { FileName = fileName, Source = content.ToArray() });
    }
}
