using Furl.Files;
using Furl.Graph;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>Something that a chunk can import: another chunk, or an external module as one output sees it.</summary>
internal abstract class ChunkBase
{
    /// <summary>Chosen on first use, because names that clash are numbered in that order.</summary>
    public abstract string FileName { get; }

    public abstract string SuggestedVariableName { get; }

    /// <summary>The specifier that leads here from a file, escaped to stand between single quotes.</summary>
    public abstract string ImportPathFrom(string importerFileName);
}

internal sealed class ExternalChunk(ExternalModule module, ChunkGraph graph) : ChunkBase
{
    private Interop? _interop;

    public ExternalModule Module { get; } = module;

    public Interop Interop => _interop ??= graph.Options.InteropOf(Module.Id);

    public override string FileName => field ??= graph.Options.Paths?.Invoke(Module.Id) is { Length: > 0 } path ? path
        : Module.RenormalizesPath ? Paths.Relative(graph.Names.InputBase, Module.Id).Replace('\\', '/') : Module.Id;

    private bool IsAmd => graph.Options.Format == OutputFormat.Amd;

    public override string SuggestedVariableName =>
        graph.Analysis.Links.PreferredNameOf(graph.Analysis.Links.NamespaceOf(Module));

    public override string ImportPathFrom(string importerFileName) => ImportPaths.Escape(Module.RenormalizesPath
        ? ImportPaths.Between(importerFileName, FileName, dropsJsExtension: IsAmd, needsFileName: false)
        : FileName);
}
