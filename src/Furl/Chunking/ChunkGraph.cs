using Furl.Graph;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Chunking;

internal sealed class ChunkGraph
{
    public required OutputOptions Options { get; init; }

    public List<Chunk> Chunks { get; } = [];

    /// <summary>A trial logs nothing and names no file. The groups are not changed.</summary>
    public static ChunkGraph Of(Analysis analysis, List<ModuleGroup> manualChunks, OutputFolder folder, bool isTrial = false) =>
        throw new NotImplementedException();

    public Chunk? ChunkOf(Module module) => throw new NotImplementedException();

    /// <summary>The chunk that stands for an entry or dynamic entry, if one does.</summary>
    public Chunk? FacadeOf(Module module) => throw new NotImplementedException();
}
