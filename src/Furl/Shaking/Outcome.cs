using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking.Solving;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking;

/// <summary>Turns the solver's facts into the lists that chunking and emitting read.</summary>
internal sealed class Outcome(ModuleGraph graph, ExecutionOrder order, Links links, Solver solver)
{
    private const int ModulesPerTask = 64;

    private readonly Dictionary<SymbolId, Link> _aliases = [];
    private readonly bool[] _isImportedByWhole = new bool[graph.Count];

    public Liveness ToLiveness()
    {
        var importers = new List<Module>?[graph.Count];
        foreach (var module in order.Modules)
        {
            if (solver[module.Number] is not { Runs: true } state)
                continue;
            FindAlias(state);
            foreach (var index in state.KeptImports ?? [])
            {
                if (module.DynamicImports[index].Target is { } target
                    && (importers[target.Number.Index] ??= []) is var list
                    && (list.Count == 0 || list[^1] != module))
                    list.Add(module);
            }

            if (solver.IsWhole(module))
                module.Dependencies.ForEach(dependency => _isImportedByWhole[dependency.Number.Index] = true);
        }

        var kept = new KeptCode?[graph.Count];
        Workers.For((order.Modules.Count + ModulesPerTask - 1) / ModulesPerTask, task =>
        {
            var lister = new KeptCodeLister(links);
            var end = Math.Min(order.Modules.Count, (task + 1) * ModulesPerTask);
            for (var index = task * ModulesPerTask; index < end; index++)
                kept[order.Modules[index].Number.Index] = KeptCodeOf(order.Modules[index], lister);
        });
        return new(kept, solver.MadeSymbols, _aliases, importers);
    }

    /// <summary><c>export default name</c> needs no variable if the name has its last value by then.</summary>
    private void FindAlias(ModuleState state)
    {
        var (module, slot) = (state.Module, state.Summary.DefaultSource);
        if (slot == 0 || module.Tree.Symbols[slot].Kind == SymbolKind.Global)
            return;
        var link = links.TargetOf(module, slot);
        var (source, export) = (link.Symbol, module.SymbolAt(module.Syntax.Exports[Names.Default].Slot));
        if (source.IsNone || (state.Fates[export.Slot] & SymbolFate.Live) == 0
            || links.KindOf(source) == SymbolKind.Synthetic)
            return;
        if (!source.IsMade)
        {
            var hasRun = source.Module == module.Number
                ? source != export
                : order.IndexOf(source.Module) < order.IndexOf(module) || links.KindOf(source) == SymbolKind.Function;
            var isReassigned = (solver[source.Module]!.Fates[source.Slot] & SymbolFate.Reassigned) != 0;
            if (!hasRun || (isReassigned && !(state.Summary.IsDefaultFinal && source == module.SymbolAt(slot))))
                return;
        }

        _aliases[export] = link;
    }

    private KeptCode KeptCodeOf(Module module, KeptCodeLister lister)
    {
        var root = module.Tree.Root;
        DroppedNode[] All() => [new(root.Start, root.End, root.Index)];
        var isIncluded = _isImportedByWhole[module.Number.Index];
        if (solver[module.Number] is not { Runs: true } state)
            return new(new SymbolFate[module.Tree.Symbols.Length]) { IsIncluded = isIncluded, Dropped = All() };
        var export = state.Summary.DefaultSource == 0 ? 0 : module.Syntax.Exports[Names.Default].Slot;
        lister.List(state, _aliases.ContainsKey(module.SymbolAt(export)) ? state.Summary.Declarations[export].Part : 0);
        var hasCode = lister.HasCode || solver.IsWhole(module);
        return new(state.Fates)
        {
            Runs = true,
            HasEffects = state.Is(0, PartFlags.Effect),
            IsIncluded = isIncluded || hasCode || solver.MadeSymbols.Contains(links.NamespaceOf(module))
                || solver.MadeSymbols.Contains(links.ShimOf(module)),
            Dropped = hasCode ? [.. lister.Dropped] : All(),
            Folded = lister.Folded,
            UsedImports = [.. lister.Imports],
            Effects = [.. lister.Effects],
        };
    }
}
