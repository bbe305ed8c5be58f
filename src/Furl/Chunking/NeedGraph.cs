using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;
using Furl.Text;

namespace Furl.Chunking;

/// <summary>
/// What must have run before each module, in the order of its imports. A module has two nodes. Its own stands for
/// running it. Its passage stands for importing it without using it, which runs only the effects behind it; all such
/// importers share that node, so the graph stays as small as the program.
/// </summary>
internal sealed partial class NeedGraph
{
    private const int Nothing = -1;
    private const int BatchSize = 256;

    private readonly Analysis _analysis;
    private readonly int[]?[] _edges;

    // By module: the node that an import of it for its effects comes down to.
    private readonly int[] _effects;

    public NeedGraph(Analysis analysis)
    {
        var (count, modules) = (analysis.Graph.Count, analysis.Order.Modules);
        (_analysis, _edges, _effects) = (analysis, new int[2 * count][], new int[count]);
        foreach (var external in analysis.Graph.Externals)
            _effects[external.Number.Index] = NodeOf(external);

        // In a cycle, an importer comes first and refers to the passage as such.
        foreach (var module in modules)
            _effects[module.Number.Index] = HasEffects(module) ? NodeOf(module) : NodeOf(module) + 1;
        BuildPassages(modules);
        Workers.For((modules.Count + BatchSize - 1) / BatchSize, batch =>
        {
            var search = new Search(this);
            for (var index = batch * BatchSize; index < Math.Min(modules.Count, (batch + 1) * BatchSize); index++)
                _edges[NodeOf(modules[index])] = search.Run(modules[index]);
        });
    }

    public int NodeCount => _edges.Length;

    public int[] this[int node] => _edges[node] ?? [];

    public static int NodeOf(ModuleBase module) => 2 * module.Number.Index;

    public static bool IsPassage(int node) => (node & 1) != 0;

    public ModuleBase ModuleAt(int node) => _analysis.Graph[new(node >> 1)];

    public bool HasEffects(Module module) =>
        module.SideEffects == SideEffects.NoTreeShaking || _analysis.Live[module].HasEffects;

    /// <summary>A passage to one node is that node, and one to none is nothing, so empty chains cost no walk.</summary>
    private void BuildPassages(IReadOnlyList<Module> modules)
    {
        var listedBy = new int[NodeCount];
        List<int> behind = [];
        foreach (var module in modules)
        {
            var passage = _effects[module.Number.Index];
            if (!IsPassage(passage))
                continue;
            behind.Clear();
            foreach (var dependency in module.Dependencies)
            {
                var node = dependency.SideEffects == SideEffects.None ? Nothing : _effects[dependency.Number.Index];
                if (node == Nothing || node == passage || listedBy[node] == passage)
                    continue;
                listedBy[node] = passage;
                behind.Add(node);
            }

            _edges[passage] = behind.Count == 0 ? null : [.. behind];
            _effects[module.Number.Index] = behind.Count switch { 0 => Nothing, 1 => behind[0], _ => passage };
        }
    }
}
