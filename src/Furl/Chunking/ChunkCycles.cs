using Furl.Diagnostics;

namespace Furl.Chunking;

/// <summary>Warns of chunks that import each other, which only manual chunks bring about.</summary>
internal static class ChunkCycles
{
    public static void Report(List<Chunk> chunks, LogHandler log)
    {
        HashSet<Chunk> imported = [], finished = [];
        var path = new List<(Chunk Chunk, IEnumerator<Chunk> Unvisited)>();
        foreach (var root in chunks)
        {
            if (!imported.Contains(root))
                Enter(root);
            while (path is [.., var (chunk, rest)])
            {
                if (!rest.MoveNext())
                {
                    finished.Add(chunk);
                    path.RemoveAt(path.Count - 1);
                }
                else if (imported.Add(rest.Current))
                {
                    Enter(rest.Current);
                }
                else if (!finished.Contains(rest.Current))
                {
                    var cycle = path[path.FindLastIndex(step => step.Chunk == rest.Current)..]
                        .ConvertAll(static step => step.Chunk);
                    string[] names = [.. cycle.Append(cycle[0]).Select(static member => member.Name)];
                    var hasAutomaticChunk = cycle.Exists(static member => member.ManualAlias is null);
                    log(LogLevel.Warning, Logs.CircularChunks(names, hasAutomaticChunk));
                }
            }
        }

        void Enter(Chunk chunk) => path.Add((chunk, chunk.Dependencies.OfType<Chunk>().GetEnumerator()));
    }
}
