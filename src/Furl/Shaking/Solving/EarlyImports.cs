using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking.Summaries;
using Furl.Syntax;

namespace Furl.Shaking.Solving;

/// <summary>Tells whether an import cycle lets code read a module's variable before it has its value.</summary>
internal sealed class EarlyImports(ExecutionOrder order, TreeShakingOptions? options)
{
    private readonly Dictionary<Module, int> _firstActions = [];
    private readonly Dictionary<int, List<Module>> _actorsByCycle = [];
    private ILookup<int, Module>? _cycles;

    public bool MayReadEarly(ModuleState owner, in Symbol symbol)
    {
        var module = owner.Module;
        if (!order.IsInCycle(module))
            return false;
        // Another entry may enter the cycle elsewhere, so any other module counts as earlier.
        if (ActorsIn(order.CycleStartOf(module)).Exists(actor => actor != module))
            return true;
        var statement = new Node(module.Tree, symbol.Declaration);
        while (statement.Parent.Kind is not (NodeKind.Program or NodeKind.None))
            statement = statement.Parent;
        return FirstActionOf(module) < statement.End;
    }

    /// <summary>Two modules that do more than declare: enough to find one other than any given.</summary>
    private List<Module> ActorsIn(int cycle)
    {
        _cycles ??= order.Modules.Where(order.IsInCycle).ToLookup(order.CycleStartOf);
        if (!_actorsByCycle.TryGetValue(cycle, out var actors))
            _actorsByCycle[cycle] = actors = [.. _cycles[cycle].Where(Acts).Take(2)];
        return actors;
    }

    private bool Acts(Module module) => FirstActionOf(module) != int.MaxValue;

    private int FirstActionOf(Module module)
    {
        if (!_firstActions.TryGetValue(module, out var position))
        {
            // `const a = imported` runs no code, but reads.
            var firstRead = Summary.Of(module.Tree, options).FirstImportUse;
            _firstActions[module] = position = Math.Min(EarlyUses.FirstActionOf(module.Tree), firstRead);
        }

        return position;
    }
}
