using Furl.Diagnostics;
using Furl.Output;

namespace Furl.Library.Bundling;

/// <summary>What bundling one group gave.</summary>
internal sealed record BuiltGroup(BundleGroup Group, IReadOnlyList<OutputFile> Files)
{
    /// <summary>The files that were read.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The imports that are left to the consumer, as the bundles spell them.</summary>
    public IReadOnlyList<string> ExternalIds { get; init; } = [];

    public IReadOnlyList<(LogLevel Level, Log Log)> Logs { get; init; } = [];

    /// <summary>Null where another tool made the files.</summary>
    public Shaking.Analysis? Analysis { get; init; }

    public IEnumerable<OutputChunk> Chunks => Files.OfType<OutputChunk>();

    public string PathOf(OutputFile file) => Path.GetFullPath(file.FileName, Group.Folder);
}
