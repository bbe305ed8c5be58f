using System.Text.Json.Nodes;
using Furl.Cli.Terminal;
using Furl.Files;

namespace Furl.Cli.Commands;

/// <summary>Something to build, once or after every change.</summary>
internal interface IJob
{
    /// <summary>The files and folders that the job writes to; none for standard output.</summary>
    IReadOnlyList<string> Targets { get; }

    /// <summary>The <c>watch</c> option.</summary>
    JsonNode? WatchOptions { get; }

    /// <summary>Throws if the job makes no sense under <c>--watch</c>.</summary>
    void CheckWatchable();

    /// <summary>Builds, writes and prints a summary. Returns the files that it produced.</summary>
    /// <exception cref="Diagnostics.BuildException">The build failed.</exception>
    IEnumerable<string> Run(JobContext context);
}

/// <param name="Reporter">Takes the job's messages.</param>
/// <param name="Files">Where all input must be read from, so that a watcher learns of it.</param>
internal sealed record JobContext(Reporter Reporter, IFileSystem Files)
{
    /// <summary>The paths that have changed since the job last ran; null unless watching.</summary>
    public IReadOnlyCollection<string>? Changes { get; init; }

    public bool IsWatching => Changes is not null;
}
