namespace Furl.Graph;

/// <summary>Tarjan's strongly connected components over static dependencies, without recursion.</summary>
internal sealed class DependencyOrder
{
    private const int Finished = int.MaxValue;

    private readonly Dictionary<Module, int> _lowest = [];
    private readonly List<Module> _open = [];
    private readonly List<(Module Module, bool IsInCycle)> _ordered = [];
    private readonly List<List<Module>> _cycles = [];

    /// <summary>All that the roots reach, dependencies first.</summary>
    public static List<(Module Module, bool IsInCycle)> Of(IEnumerable<Module> roots) => Walk(roots)._ordered;

    /// <summary>The groups of modules that import each other.</summary>
    public static List<List<Module>> CyclesOf(IEnumerable<Module> roots) => Walk(roots)._cycles;

    private static DependencyOrder Walk(IEnumerable<Module> roots)
    {
        var order = new DependencyOrder();
        foreach (var root in roots)
        {
            if (!order._lowest.ContainsKey(root))
                order.Visit(root);
        }

        return order;
    }

    private void Visit(Module root)
    {
        Stack<(Module Module, int Position, int Next)> path = [];
        Open(root);
        while (path.TryPop(out var step))
        {
            var (module, position, next) = step;
            if (next == module.Dependencies.Count)
            {
                if (_lowest[module] == position)
                    Close(position);
            }
            else if (module.Dependencies[next] is Module dependency && !_lowest.ContainsKey(dependency))
            {
                path.Push(step);
                Open(dependency);
            }
            else
            {
                if (module.Dependencies[next] is Module known)
                    _lowest[module] = Math.Min(_lowest[module], _lowest[known]);
                path.Push((module, position, next + 1));
            }
        }

        void Open(Module module)
        {
            path.Push((module, _lowest[module] = _open.Count, 0));
            _open.Add(module);
        }
    }

    private void Close(int position)
    {
        var size = _open.Count - position;
        if (size > 1)
            _cycles.Add(_open[position..]);
        for (var index = position; index < _open.Count; index++)
        {
            var module = _open[index];
            _lowest[module] = Finished;
            _ordered.Add((module, size > 1 || module.Dependencies.Contains(module)));
        }

        _open.RemoveRange(position, size);
    }
}
