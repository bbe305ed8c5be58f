using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Transforms;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>
/// The ES modules that must wait for a <c>require</c>. Only one that nothing else imports can: the others run when they
/// are imported, as they would without it.
/// </summary>
internal sealed class LazyModules
{
    private readonly CommonJsPlan _plan;

    /// <summary>The modules that could wait and whose timing matters, each with those of them that import it.</summary>
    private readonly Dictionary<Module, List<Module>> _importers = [];
    private readonly HashSet<Module> _lazy = [];

    /// <param name="graph">The graph.</param>
    /// <param name="plan">A plan that knows which CommonJS modules are inert.</param>
    /// <param name="order">All that CommonJS modules reach, dependencies first.</param>
    public LazyModules(ModuleGraph graph, CommonJsPlan plan, List<(Module Module, bool IsInCycle)> order)
    {
        _plan = plan;
        if (!plan.Units.Exists(static unit => unit.Requires.Exists(static edge => edge is { Unit: null, Target: Module module } && !CommonJsPlan.IsData(module))))
            return;
        var imported = FindImported(graph);
        foreach (var (module, isInCycle) in order)
        {
            if (imported.Contains(module) || plan.CommonJsUnitOf(module) is not null || CommonJsPlan.IsData(module) || module.Id.Contains('\0'))
                continue;
            var waitsForOthers = ImportsOf(module).Any(target => _importers.ContainsKey(target) || plan.CommonJsUnitOf(target) is { IsInert: false });
            if (waitsForOthers || (module.SideEffects != SideEffects.None && (isInCycle || !IsInert(module))))
                _importers[module] = [];
        }

        foreach (var module in _importers.Keys)
        {
            foreach (var target in ImportsOf(module))
                _importers.GetValueOrDefault(target)?.Add(module);
        }
    }

    public IReadOnlySet<Module> All => _lazy;

    /// <summary>Makes a module wait, if it can and if that matters, with all that it imports or is imported by. Returns those.</summary>
    public List<Module> Add(Module required)
    {
        List<Module> added = [];
        Visit(required);
        for (var index = 0; index < added.Count; index++)
        {
            foreach (var neighbour in ImportsOf(added[index]).Concat(_importers[added[index]]))
                Visit(neighbour);
        }

        return added;

        void Visit(Module module)
        {
            if (_importers.ContainsKey(module) && _lazy.Add(module))
                added.Add(module);
        }
    }

    /// <summary>What a module's declarations import, without what it requires.</summary>
    public static IEnumerable<Module> ImportsOf(Module module) => module.Syntax.Requests
        .Where(request => module.Loaded?.BuiltIn?.Requires?.Contains(request.Specifier) != true)
        .Select(request => module.Resolutions.GetValueOrDefault(request.Specifier)).OfType<Module>();

    private static bool IsInert(Module module) =>
        new Prologue(new(module.Loaded!.Tree, new NameIndex(module.Loaded.Tree), isCommonJs: false, isSloppy: false)).Walk() && module.Loaded.BuiltIn?.Requires is null;

    /// <summary>All that is reached without a <c>require</c>. A function cannot hold a top-level <c>await</c>, so those count too.</summary>
    private HashSet<Module> FindImported(ModuleGraph graph)
    {
        var roots = graph.Modules.Where(module => module.Syntax.UsesTopLevelAwait || _plan.CommonJsUnitOf(module) is not null).Concat(graph.Entries).Concat(graph.ImplicitEntries)
            .Concat(graph.Modules.SelectMany(static module => module.DynamicImports).Select(static import => import.Target).OfType<Module>());
        HashSet<Module> imported = [.. roots];
        var pending = new Stack<Module>(imported);
        while (pending.TryPop(out var module))
        {
            foreach (var target in ImportsOf(module).Where(imported.Add))
                pending.Push(target);
        }

        return imported;
    }
}
