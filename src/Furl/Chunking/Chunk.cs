using Furl.Graph;
using Furl.Output;

namespace Furl.Chunking;

internal sealed class Chunk : ChunkBase
{
    /// <summary>In execution order. A facade has none.</summary>
    public List<Module> Modules { get; } = [];

    /// <summary>The module whose exports the chunk has, if it stands for one.</summary>
    public Module? FacadeModule { get; set; }

    public string? ManualAlias { get; init; }

    public string Name => throw new NotImplementedException();

    public ExportMode ExportMode { get; set; }

    /// <summary>What it imports statically, in the order of its import statements.</summary>
    public List<ChunkBase> Dependencies { get; } = [];

    public OutputChunk Output { get; } = new();

    public override string FileName => throw new NotImplementedException();

    public override string SuggestedVariableName => throw new NotImplementedException();

    public override string ImportPathFrom(string importerFileName) => throw new NotImplementedException();
}
