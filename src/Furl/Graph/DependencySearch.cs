using Furl.Graph.Linking;
using Furl.Graph.Loading;

namespace Furl.Graph;

/// <summary>Finds <see cref="Module.RelevantDependencies"/>. One search serves many modules in turn.</summary>
internal sealed class DependencySearch
{
    private const int ReusableCount = 256;

    private readonly Stack<ModuleBase> _pending = [];
    private readonly List<ModuleBase> _relevant = [];
    private HashSet<ModuleBase> _needed = [], _passedThrough = [], _seen = [];

    public ModuleBase[] Run(Module module)
    {
        foreach (var variable in module.IncludedImports)
            Need(module, variable);
        if (module.ExposesExports)
        {
            foreach (var (_, variable) in module.Exports.All)
            {
                if (variable.IsIncluded)
                    Need(module, variable);
            }
        }

        if (module.Graph.Options.TreeShaking is null || module.SideEffects == SideEffects.NoTreeShaking)
            _relevant.AddRange(module.Dependencies.Where(_seen.Add));
        else
            Walk(module);
        foreach (var owner in _needed)
        {
            if (!_seen.Contains(owner))
                _relevant.Add(owner);
        }

        ModuleBase[] found = [.. _relevant];
        _relevant.Clear();
        Empty(ref _needed);
        Empty(ref _passedThrough);
        Empty(ref _seen);
        return found;
    }

    // Clearing takes as long as the set has ever been large.
    private static void Empty(ref HashSet<ModuleBase> set)
    {
        if (set.Count > ReusableCount)
            set = [];
        else
            set.Clear();
    }

    private void Need(Module importer, Variable variable)
    {
        Route.CollectEffectful(importer, variable, _passedThrough);
        if ((variable is SyntheticVariable synthetic ? synthetic.BaseVariable : variable.Original).Module is { } owner)
            _needed.Add(owner);
    }

    /// <summary>A module without effects of its own is looked through.</summary>
    private void Walk(Module module)
    {
        if (_passedThrough.Count > 0)
            PushInOrder([.. _passedThrough]);
        PushInOrder(module.Dependencies);
        while (_pending.TryPop(out var dependency))
        {
            if (!_seen.Add(dependency))
                continue;
            if (_needed.Contains(dependency))
                _relevant.Add(dependency);
            else if (dependency.SideEffects == SideEffects.None && !_passedThrough.Contains(dependency))
                continue;
            else if (dependency is Module { HasEffects: false } transparent)
                PushInOrder(transparent.Dependencies);
            else
                _relevant.Add(dependency);
        }
    }

    private void PushInOrder(List<ModuleBase> modules)
    {
        for (var index = modules.Count - 1; index >= 0; index--)
            _pending.Push(modules[index]);
    }
}
