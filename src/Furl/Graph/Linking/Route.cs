using Furl.Graph.Loading;

namespace Furl.Graph.Linking;

/// <summary>
/// The modules that pass an export on, outermost first. Using the export makes them run, even where they
/// could otherwise be skipped. Routes share their tails, so long chains of re-exports stay linear.
/// </summary>
/// <param name="module">This step.</param>
/// <param name="mustRun">False for a pure re-export in a module without side effects.</param>
/// <param name="next">The step towards the declaration.</param>
/// <param name="also">Another way to the same variable.</param>
internal sealed class Route(Module? module, bool mustRun, Route? next, Route? also = null)
{
    private readonly Route? _next = next;
    private readonly Route? _also = also;

    public Module Module { get; } = module!;

    public bool MustRun { get; } = mustRun;

    /// <summary>Every module on the route has been made to run.</summary>
    public bool IsExecuted { get; set; }

    public static Route? Join(Route? first, Route? second) =>
        first is null || first == second ? second : second is null ? first : new Route(null, false, first, second);

    /// <summary>The steps from the declaration outwards. With <paramref name="skipExecuted"/>, only new ones.</summary>
    public List<Route> Exporters(bool skipExecuted = false)
    {
        List<Route> steps = [];
        Stack<Route>? forks = null;
        HashSet<Route>? seen = null;
        for (var step = this; step is not null || (forks?.TryPop(out step) ?? false);)
        {
            if ((skipExecuted && step.IsExecuted) || seen?.Add(step) == false)
                step = null;
            else if (step._also is not null)
            {
                (forks ??= []).Push(step._next!);
                seen ??= [];
                step = step._also;
            }
            else
            {
                steps.Add(step);
                step = step._next;
            }
        }

        steps.Reverse();
        return steps;
    }

    /// <summary>Adds the modules that have to run for <paramref name="importer"/> to use the variable.</summary>
    public static void CollectEffectful(Module importer, Variable variable, HashSet<ModuleBase> modules)
    {
        AddSteps(importer, variable, modules);
        HashSet<Variable>? seen = null;
        while (variable.Module is Module owner && StandsFor(variable) is { } source && (seen ??= [variable]).Add(source))
        {
            if (owner != importer)
                modules.Add(owner);
            AddSteps(owner, source, modules);
            variable = source;
        }
    }

    private static Variable? StandsFor(Variable variable) =>
        variable is DefaultExportVariable export ? export.Alias : (variable as SyntheticVariable)?.SyntheticNamespace;

    private static void AddSteps(Module importer, Variable variable, HashSet<ModuleBase> modules)
    {
        if (!importer.ImportRoutes.TryGetValue(variable, out var route))
            return;
        foreach (var step in route.Exporters())
        {
            if (step.MustRun)
                modules.Add(step.Module);
        }
    }

    public static Route ThroughReexport(Module module, Route? next) => new(module, module.SideEffects != SideEffects.None, next);
}
