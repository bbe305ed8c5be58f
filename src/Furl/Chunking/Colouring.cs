using Furl.Graph;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>
/// Numbers the entries, and colours each module with the set of those that need it. Static entries come first, then
/// manual chunks, which count as such. A dynamic entry comes after the first entry that can load it.
/// </summary>
internal sealed class Colouring
{
    private readonly NeedGraph _needs;
    private readonly EntrySet?[] _colours;

    // A manual chunk runs as a whole, so each of its modules also needs the next.
    private readonly Dictionary<int, int[]> _ringed = [];
    private readonly int[] _turns;

    // By entry: where the entries that it was the first to find begin. They end where those of the next begin.
    private readonly List<int> _firstFinds = [];

    public Colouring(Analysis analysis, NeedGraph needs, List<ModuleGroup> manualChunks)
    {
        (_needs, _colours, _turns) = (needs, new EntrySet?[needs.NodeCount], new int[needs.NodeCount]);
        Entries = [.. analysis.Graph.Entries];
        foreach (var (_, modules) in manualChunks.Where(static group => group.Modules.Count > 0))
        {
            Entries.Add(modules[0]);
            foreach (var (index, node) in modules.Select(NeedGraph.NodeOf).Index())
                _ringed[node] = [.. needs[node], NeedGraph.NodeOf(modules[(index + 1) % modules.Count])];
        }

        StaticCount = Entries.Count;
        var reached = FindEntries(analysis);
        Palette = new(Entries.Count);
        for (var entry = 0; entry < Entries.Count; entry++)
        {
            Palette.Add(entry);
            Palette.Add(this[Entries[entry]]);
            _colours[NeedGraph.NodeOf(Entries[entry])] = Palette.Take();
        }

        if (Entries is [var only] && this[only] is var colour)
            reached.ForEach(node => _colours[node] = colour);
        else
            Spread(FindCycles());
    }

    public List<Module> Entries { get; }

    public int StaticCount { get; }

    public EntrySet.Palette Palette { get; }

    /// <summary>Null for a module that nothing needs.</summary>
    public EntrySet? this[Module module] => _colours[NeedGraph.NodeOf(module)];

    /// <summary>
    /// All entries that may find modules of the colour loaded, and some more; null if there are too many.
    /// </summary>
    public List<int>? EntriesBelow(EntrySet colour, int limit)
    {
        List<int> entries = [.. colour.Members.Take(limit + 1)];
        for (var next = 0; next < entries.Count && entries.Count <= limit; next++)
        {
            var (first, end) = (_firstFinds[entries[next]], _firstFinds[entries[next] + 1]);
            entries.AddRange(Enumerable.Range(first, Math.Min(end - first, limit)));
        }

        return entries.Count <= limit ? entries : null;
    }

    /// <summary>When the module was first met, going breadth first through one entry after another.</summary>
    public int TurnOf(Module module) => _turns[NeedGraph.NodeOf(module)];

    private int[] EdgesOf(int node) =>
        _ringed.Count > 0 && _ringed.TryGetValue(node, out var edges) ? edges : _needs[node];

    /// <summary>Adds the dynamic entries, and returns all nodes that any entry needs.</summary>
    private List<int> FindEntries(Analysis analysis)
    {
        var (listed, reached) = (analysis.Graph.Entries.ToHashSet(), new List<int>());
        var hasImplicitEntries = analysis.Graph.ImplicitEntries.Count > 0;
        for (int entry = 0, next = 0; entry < Entries.Count; entry++)
        {
            _firstFinds.Add(Entries.Count);
            for (Reach(NeedGraph.NodeOf(Entries[entry])); next < reached.Count; next++)
            {
                foreach (var needed in EdgesOf(reached[next]))
                    Reach(needed);
                if (NeedGraph.IsPassage(reached[next]) || _needs.ModuleAt(reached[next]) is not Module module)
                    continue;
                foreach (var import in module.DynamicImports)
                {
                    if (import.Target is Module target && analysis.Live[module].IsKept(import.Node)
                        && listed.Add(target))
                        Entries.Add(target);
                }

                if (hasImplicitEntries)
                    Entries.AddRange(module.ImplicitlyLoadedBefore.Where(listed.Add));
            }
        }

        _firstFinds.Add(Entries.Count);
        return reached;

        void Reach(int node)
        {
            if (_turns[node] != 0)
                return;
            reached.Add(node);
            _turns[node] = reached.Count;
        }
    }

    /// <summary>
    /// The strongly connected components, by Gabow's path-based search. Their nodes stand together, and each component
    /// stands after those that it needs.
    /// </summary>
    private List<(int Node, bool StartsComponent)> FindCycles()
    {
        const int Placed = int.MaxValue;
        List<(int, bool)> sorted = [];
        List<int> open = [];
        Stack<int> boundaries = [];
        Stack<(int Node, int Edge)> path = [];

        // By node: its place in the open list, from 1.
        var depth = new int[_needs.NodeCount];
        foreach (var entry in Entries)
        {
            for (Meet(NeedGraph.NodeOf(entry)); path.TryPop(out var step);)
            {
                if (step.Edge < EdgesOf(step.Node).Length)
                {
                    path.Push((step.Node, step.Edge + 1));
                    Meet(EdgesOf(step.Node)[step.Edge]);
                }
                else if (boundaries.Peek() == depth[step.Node])
                {
                    var start = boundaries.Pop() - 1;
                    for (var at = start; at < open.Count; at++)
                    {
                        depth[open[at]] = Placed;
                        sorted.Add((open[at], at == start));
                    }

                    open.RemoveRange(start, open.Count - start);
                }
            }
        }

        return sorted;

        void Meet(int node)
        {
            if (depth[node] == 0)
            {
                open.Add(node);
                boundaries.Push(depth[node] = open.Count);
                path.Push((node, 0));
            }

            while (depth[node] != Placed && boundaries.Peek() > depth[node])
                boundaries.Pop();
        }
    }

    /// <summary>One pass from the entries down. A node that gets only one colour, as most do, mixes nothing.</summary>
    private void Spread(List<(int Node, bool StartsComponent)> sorted)
    {
        var others = new List<EntrySet>?[_colours.Length];
        for (int end = sorted.Count, start; end > 0; end = start)
        {
            for (start = end - 1; !sorted[start].StartsComponent;)
                start--;
            var colour = _colours[sorted[start].Node];
            if (end - start > 1 || others[sorted[start].Node] is not null)
            {
                for (var at = start; at < end; at++)
                {
                    Palette.Add(_colours[sorted[at].Node]);
                    others[sorted[at].Node]?.ForEach(Palette.Add);
                }

                colour = Palette.Take();
            }

            for (var at = start; at < end; at++)
                _colours[sorted[at].Node] = colour;
            for (var at = start; at < end; at++)
            {
                foreach (var needed in EdgesOf(sorted[at].Node))
                {
                    if ((_colours[needed] ??= colour) != colour && others[needed]?[^1] != colour)
                        (others[needed] ??= []).Add(colour!);
                }
            }
        }
    }
}
