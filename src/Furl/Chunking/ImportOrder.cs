using Furl.Graph;

namespace Furl.Chunking;

/// <summary>
/// Lifts the needs of modules to groups of them. An answer has one module for each other group or external module,
/// in the order in which the group's own modules come to need them.
/// </summary>
internal sealed class ImportOrder
{
    // A passage that this many groups have walked is worth summing up.
    private const int Popular = 4;

    private readonly NeedGraph _needs;

    // By module: the first module of its group, which stands for the group. An external stands for itself.
    private readonly ModuleBase?[] _heads;
    private readonly int[] _metAt, _listedAt;
    private readonly Dictionary<int, (int Walks, List<ModuleBase>? Heads)> _passages = [];
    private readonly Stack<(int Node, int Edge)> _path = [];
    private readonly bool _isOneGroup;
    private int _clock;

    public ImportOrder(ModuleGraph graph, NeedGraph needs, IReadOnlyList<List<Module>> groups)
    {
        (_needs, _heads) = (needs, new ModuleBase?[graph.Count]);
        (_metAt, _listedAt) = (new int[needs.NodeCount], new int[graph.Count]);
        _isOneGroup = groups.Count == 1 && graph.Externals.Count == 0;
        foreach (var external in graph.Externals)
            _heads[external.Number.Index] = external;
        foreach (var group in groups)
            group.ForEach(module => _heads[module.Number.Index] = group[0]);
    }

    /// <param name="group">One of the groups, in execution order.</param>
    public List<ModuleBase> Of(List<Module> group)
    {
        if (_isOneGroup || group.Count == 0)
            return [];

        // Import order is that of the modules that no later one needs; the others run when those ask for them.
        Stack<int> roots = [];
        _clock++;
        for (var index = group.Count - 1; index >= 0; index--)
        {
            if (NeedGraph.NodeOf(group[index]) is var node && _metAt[node] == _clock)
                continue;
            roots.Push(node);
            Walk(node, group[0], found: null);
        }

        return List(roots, group[0]);
    }

    /// <summary>What a file that has none of the code needs, to stand in for the module.</summary>
    public List<ModuleBase> OfFacade(Module module) =>
        List(_needs.HasEffects(module) ? [.. _needs[NeedGraph.NodeOf(module)], NeedGraph.NodeOf(module)]
            : _needs[NeedGraph.NodeOf(module)], home: null);

    private List<ModuleBase> List(IEnumerable<int> starts, ModuleBase? home)
    {
        List<ModuleBase> found = [];
        _clock++;
        foreach (var start in starts)
            Walk(start, home, found);
        return found;
    }

    private void Walk(int start, ModuleBase? home, List<ModuleBase>? found)
    {
        for (Meet(start, home, found); _path.TryPop(out var step);)
        {
            if (step.Edge == _needs[step.Node].Length)
                continue;
            _path.Push((step.Node, step.Edge + 1));
            Meet(_needs[step.Node][step.Edge], home, found);
        }
    }

    private void Meet(int node, ModuleBase? home, List<ModuleBase>? found)
    {
        if (_metAt[node] == _clock)
            return;
        _metAt[node] = _clock;
        if (!NeedGraph.IsPassage(node))
        {
            if (_heads[node >> 1] is { } head && head != home)
                Add(head, found);
            else
                _path.Push((node, 0));
        }
        else if (SummaryOf(node) is { } heads && !heads.Contains(home!))
            heads.ForEach(head => Add(head, found));
        else
            _path.Push((node, 0));
    }

    private void Add(ModuleBase head, List<ModuleBase>? found)
    {
        if (_listedAt[head.Number.Index] != _clock)
            found?.Add(head);
        _listedAt[head.Number.Index] = _clock;
    }

    /// <summary>The groups behind a wide passage: a barrel's thousand modules mostly lie in a few.</summary>
    private List<ModuleBase>? SummaryOf(int passage)
    {
        if (_needs[passage].Length < 32)
            return null;
        var (walks, heads) = _passages.GetValueOrDefault(passage);
        if (++walks == 2 * Popular)
        {
            HashSet<int> met = [];
            List<ModuleBase?> reached = [];
            for (Stack<int> ahead = new([passage]); ahead.TryPop(out var node);)
            {
                if (!NeedGraph.IsPassage(node))
                    reached.Add(_heads[node >> 1]);
                else if (met.Add(node))
                    Enumerable.Reverse(_needs[node]).ToList().ForEach(ahead.Push);
            }

            heads = [.. reached.OfType<ModuleBase>().Distinct()];
        }

        _passages[passage] = (walks, heads);
        return heads;
    }
}
