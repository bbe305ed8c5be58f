using Furl.Diagnostics;

namespace Furl.Graph.Linking;

/// <summary>Sorts modules as the language runs them: dependencies first, and dynamic imports after all entries.</summary>
internal sealed class ExecutionOrder(ModuleGraph graph)
{
    private readonly List<Module> _ordered = [];
    private readonly List<Module> _deferred = [];
    private readonly HashSet<ModuleBase> _started = [];
    private readonly List<(Module Module, int Next)> _path = [];
    private int _nextIndex, _cycleCount;

    public static List<Module> Of(ModuleGraph graph) => new ExecutionOrder(graph).Sort();

    private List<Module> Sort()
    {
        _deferred.AddRange(graph.Entries);
        for (var i = 0; i < _deferred.Count; i++)
        {
            if (_started.Add(_deferred[i]))
                Visit(_deferred[i]);
        }

        return _ordered;
    }

    private void Visit(Module root)
    {
        _path.Add((root, 0));
        while (_path.Count > 0)
        {
            var (module, next) = _path[^1];
            _path[^1] = (module, next + 1);
            var dynamicIndex = next - module.Dependencies.Count;
            if (dynamicIndex < 0)
            {
                Enter(module.Dependencies[next]);
                continue;
            }

            if (dynamicIndex == 0)
                _deferred.AddRange(module.ImplicitlyLoadedBefore);
            if (dynamicIndex == module.DynamicImports.Length)
            {
                module.ExecIndex = _nextIndex++;
                _ordered.Add(module);
                _path.RemoveAt(_path.Count - 1);
            }
            else if (module.DynamicImports[dynamicIndex].Target is Module target)
            {
                // Once inlined, what a module awaits has to run before it.
                if (module.Syntax.UsesTopLevelAwait)
                    Enter(target);
                else
                    _deferred.Add(target);
            }
        }
    }

    private void Enter(ModuleBase dependency)
    {
        if (!_started.Add(dependency))
        {
            if (dependency.ExecIndex == int.MaxValue)
                NoteCycle((Module)dependency);
        }
        else if (dependency is Module module)
            _path.Add((module, 0));
        else
            dependency.ExecIndex = _nextIndex++;
    }

    private void NoteCycle(Module start)
    {
        List<string> ids = [];
        for (var i = _path.FindLastIndex(step => step.Module == start); i < _path.Count; i++)
        {
            (_path[i].Module.Cycles ??= []).Add(_cycleCount);
            ids.Add(_path[i].Module.Id);
        }

        _cycleCount++;
        ids.Add(start.Id);
        graph.Warn(Logs.CircularDependency(ids));
    }
}
