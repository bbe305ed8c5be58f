using Furl.Diagnostics;

namespace Furl.Graph.Linking;

/// <summary>
/// The order in which the language runs modules: dependencies first, and dynamic imports after all entries.
/// </summary>
internal sealed class ExecutionOrder
{
    /// <summary>The index of a module that no entry reaches.</summary>
    public const int Unreached = int.MaxValue;

    private readonly List<Module> _modules;
    private readonly List<ExternalModule> _externals = [];
    private readonly int[] _indices;

    // By module: the least index in its cycle, or -1 outside cycles.
    private readonly int[] _cycleStarts;

    private ExecutionOrder(ModuleGraph graph)
    {
        (_modules, _indices, _cycleStarts) = (new(graph.Modules.Count), new int[graph.Count], new int[graph.Count]);
        Array.Fill(_indices, Unreached);
        Array.Fill(_cycleStarts, -1);
    }

    /// <summary>The bundled modules that the entries reach.</summary>
    public IReadOnlyList<Module> Modules => _modules;

    /// <summary>The external modules that they import statically.</summary>
    public IReadOnlyList<ExternalModule> Externals => _externals;

    /// <summary>Warns of each import cycle. The graph's modules must have their numbers.</summary>
    public static ExecutionOrder Of(ModuleGraph graph) => new Walk(graph, new(graph)).Run();

    /// <summary>
    /// Counts external modules too, and is less than the graph's count unless it is <see cref="Unreached"/>.
    /// </summary>
    public int IndexOf(ModuleBase module) => module.Number.Index < 0 ? Unreached : _indices[module.Number.Index];

    public int IndexOf(ModuleId module) => _indices[module.Index];

    public bool Contains(ModuleBase module) => IndexOf(module) != Unreached;

    /// <summary>
    /// Its imports lead back to it. An <c>import()</c> in a module with top-level await counts as one.
    /// </summary>
    public bool IsInCycle(Module module) => _cycleStarts[module.Number.Index] >= 0;

    /// <summary>The least index among the module and those that share a cycle with it.</summary>
    public int CycleStartOf(Module module) => IsInCycle(module) ? _cycleStarts[module.Number.Index] : IndexOf(module);

    public bool ShareCycle(Module first, Module second) =>
        IsInCycle(first) && _cycleStarts[first.Number.Index] == _cycleStarts[second.Number.Index];

    /// <summary>One depth-first walk finds the order and, as in Tarjan's algorithm, the cycles.</summary>
    private sealed class Walk(ModuleGraph graph, ExecutionOrder order)
    {
        private const int Closed = int.MaxValue;

        private readonly List<Module> _roots = [.. graph.Entries];
        private readonly List<(Module Module, int Next)> _path = [];

        // Finished modules that can still reach the path.
        private readonly Stack<Module> _open = [];

        // By module: when it was entered, from 1, and the earliest such time that it reaches among open modules.
        private readonly int[] _entered = new int[graph.Count], _earliest = new int[graph.Count];
        private int _clock, _nextIndex;

        public ExecutionOrder Run()
        {
            for (var root = 0; root < _roots.Count; root++)
            {
                if (_entered[_roots[root].Number.Index] == 0)
                    Push(_roots[root]);
                while (_path.Count > 0)
                    Step();
            }

            return order;
        }

        private void Step()
        {
            var (module, next) = _path[^1];
            _path[^1] = (module, next + 1);
            var dynamicIndex = next - module.Dependencies.Count;
            if (dynamicIndex < 0)
            {
                Follow(module, module.Dependencies[next]);
                return;
            }

            if (dynamicIndex == 0 && graph.ImplicitEntries.Count > 0)
                _roots.AddRange(module.ImplicitlyLoadedBefore);
            if (dynamicIndex == module.DynamicImports.Length)
                Finish(module);
            else if (module.DynamicImports[dynamicIndex].Target is Module target)
            {
                // Once inlined, what a module awaits has to run before it.
                if (module.Syntax.UsesTopLevelAwait)
                    Follow(module, target);
                else
                    _roots.Add(target);
            }
        }

        private void Push(Module module)
        {
            _entered[module.Number.Index] = _earliest[module.Number.Index] = ++_clock;
            _path.Add((module, 0));
        }

        private void Follow(Module importer, ModuleBase dependency)
        {
            var number = dependency.Number.Index;
            if (dependency is not Module module)
            {
                if (order._indices[number] != Unreached)
                    return;
                order._indices[number] = _nextIndex++;
                order._externals.Add((ExternalModule)dependency);
            }
            else if (_entered[number] == 0)
                Push(module);
            else
            {
                Reaches(importer, module);
                if (order._indices[number] == Unreached)
                    NoteCycle(module);
            }
        }

        private void Reaches(Module importer, Module dependency) =>
            _earliest[importer.Number.Index] =
                Math.Min(_earliest[importer.Number.Index], _earliest[dependency.Number.Index]);

        private void Finish(Module module)
        {
            var number = module.Number.Index;
            order._indices[number] = _nextIndex++;
            order._modules.Add(module);
            _path.RemoveAt(_path.Count - 1);
            if (_earliest[number] < _entered[number])
            {
                _open.Push(module);
                Reaches(_path[^1].Module, module);
                return;
            }

            _earliest[number] = Closed;
            if (order._cycleStarts[number] >= 0)
                CloseCycle(module);
        }

        private void CloseCycle(Module first)
        {
            List<Module> members = [first];
            while (_open.TryPeek(out var member) && _entered[member.Number.Index] > _entered[first.Number.Index])
                members.Add(_open.Pop());
            var start = order.IndexOf(members[^1]);
            foreach (var member in members)
                (order._cycleStarts[member.Number.Index], _earliest[member.Number.Index]) = (start, Closed);
        }

        private void NoteCycle(Module start)
        {
            // A mark until the cycle closes. The first module of a cycle is always the target of such an import.
            order._cycleStarts[start.Number.Index] = 0;
            var steps = _path.Skip(_path.FindLastIndex(step => step.Module == start));
            if (!steps.All(static step => SourceWarnings.IsBeyondUser(step.Module)))
                graph.Warn(Logs.CircularDependency([.. steps.Select(static step => step.Module.Id), start.Id]));
        }
    }
}
