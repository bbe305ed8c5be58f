namespace Furl.Graph.Linking;

/// <summary>
/// The modules that pass an export on, outermost first; the one that declares it is not among them. Using the export
/// makes them run, even where they could otherwise be skipped. Routes share their tails, so chains stay linear.
/// </summary>
internal sealed class Route
{
    private Route(Module? module, bool mustRun, Route? next, Route? also) =>
        (Module, MustRun, Next, Also) = (module, mustRun, next, also);

    /// <summary>Null for a fork, which only joins <see cref="Next"/> and <see cref="Also"/>.</summary>
    public Module? Module { get; }

    /// <summary>False for a fork, and for <c>export { a } from</c> in a module without side effects.</summary>
    public bool MustRun { get; }

    /// <summary>The step towards the declaration.</summary>
    public Route? Next { get; }

    /// <summary>In a fork, another way to the same variable.</summary>
    public Route? Also { get; }

    public static Route Through(Module module, bool mustRun, Route? next) => new(module, mustRun, next, null);

    public static Route? Join(Route? first, Route? second) =>
        first is null || first == second ? second : second is null ? first : new(null, false, first, second);

    /// <summary>The steps that have a module, each once, from the declaration outwards.</summary>
    public List<Route> Steps()
    {
        List<Route> steps = [];
        Stack<Route>? forks = null;
        HashSet<Route>? seen = null;
        for (var step = this; step is not null || (forks?.TryPop(out step) ?? false);)
        {
            if (seen?.Add(step) == false)
                step = null;
            else if (step.Also is not null)
            {
                (forks ??= []).Push(step.Next!);
                seen ??= [];
                step = step.Also;
            }
            else
            {
                steps.Add(step);
                step = step.Next;
            }
        }

        steps.Reverse();
        return steps;
    }
}
