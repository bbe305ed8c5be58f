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
            var lister = new Lister(links);
            for (var index = task * ModulesPerTask; index < Math.Min(order.Modules.Count, (task + 1) * ModulesPerTask);
                index++)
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

    private KeptCode KeptCodeOf(Module module, Lister lister)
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
            IsIncluded = isIncluded || hasCode || state.HasReexportedSynthetic
                || solver.MadeSymbols.Contains(links.NamespaceOf(module))
                || solver.MadeSymbols.Contains(links.ShimOf(module)),
            Dropped = hasCode ? [.. lister.Dropped] : All(),
            Folded = lister.Folded,
            UsedImports = [.. lister.Imports],
            Effects = [.. lister.Effects],
        };
    }

    /// <summary>Walks the steps of one module after another.</summary>
    private sealed class Lister(Links links)
    {
        private readonly HashSet<Link> _seen = [];

        /// <summary>The part that holds the next statements of the module itself.</summary>
        private int _topLevel;

        public List<DroppedNode> Dropped { get; } = [];

        public List<Link> Imports { get; } = [];

        public List<int> Effects { get; } = [];

        public Dictionary<int, string>? Folded { get; private set; }

        public bool HasCode { get; private set; }

        /// <param name="state">A module that runs.</param>
        /// <param name="alias">The part of an <c>export default</c> that is only another name, or 0.</param>
        public void List(ModuleState state, int alias)
        {
            Dropped.Clear();
            Imports.Clear();
            Effects.Clear();
            _seen.Clear();
            (Folded, HasCode, _topLevel) = (null, false, 0);
            var (steps, tree) = (state.Summary.Steps, state.Module.Tree);
            for (var at = 1; at < steps.Length; at++)
            {
                var index = steps[at].Index;
                if (steps[at].Kind == StepKind.Part && !state.Is(index, PartFlags.Kept))
                    at = LeaveOut(state, index) - 1;
                else if (steps[at].Kind == StepKind.Part)
                    NoteKept(state, index, alias);
                else if (steps[at].Kind == StepKind.Name && (state.Fates[index] & SymbolFate.Live) == 0)
                    Drop(state, tree.Symbols[index].Declaration);
                else if (steps[at].Kind == StepKind.UseMember
                    && links.TryGetMember(state.Module, index, out var member))
                    AddImport(member.Link);
                else if (steps[at].Kind == StepKind.UseMember)
                    AddImport(links.TargetOf(state.Module, tree.Slots[index]));
                else if (steps[at].Kind == StepKind.Use && state.Summary.Declarations[index].IsImport)
                    AddImport(links.TargetOf(state.Module, index));
            }

            Dropped.Sort(static (first, second) => first.Start - second.Start);
        }

        private void AddImport(Link link)
        {
            if (!link.Symbol.IsNone && _seen.Add(link))
                Imports.Add(link);
        }

        private void NoteKept(ModuleState state, int part, int alias)
        {
            HasCode = true;
            var node = state.Parts[part].Node;
            if (part == alias)
                Drop(state, node);
            else if (state.Parts[part].Parent == _topLevel && state.Parts[part].Kind == PartKind.Gate)
                _topLevel = part;
            else if (state.Parts[part].Parent == _topLevel && state.Is(part, PartFlags.Effect))
                Effects.Add(node);
        }

        /// <summary>Returns the step after the part.</summary>
        private int LeaveOut(ModuleState state, int root)
        {
            var parts = state.Parts;
            if (parts[root].Kind == PartKind.Foldable)
            {
                var text = state.Terms[new Operand(parts[root].Link).Index]!.Value.Constant.ToLiteral()!;
                (Folded ??= [])[parts[root].Node] = text;
                return parts[root].End;
            }

            Drop(state, parts[root].Node);
            // A gate has no node, and a case or an argument holds the later ones without their being in its node.
            var holder = root;
            for (var part = root + 1;
                HoldsOthers(parts[holder].Kind) && part < parts.Length && parts[part].Start < parts[root].End; part++)
            {
                var isNext = parts[part].Kind == parts[root].Kind && IsNextOf(state, parts[holder], parts[part]);
                if (parts[part].Parent != holder || !(isNext || parts[root].Kind == PartKind.Gate))
                    continue;
                Drop(state, parts[part].Node);
                holder = isNext ? part : holder;
            }

            return parts[root].End;
        }

        private static bool HoldsOthers(PartKind kind) => kind is PartKind.Gate or PartKind.Case or PartKind.Argument;

        private static bool IsNextOf(ModuleState state, in Part holder, in Part part) =>
            holder.Node == 0 || state.Module.Tree.Nodes[part.Node].Start >= state.Module.Tree.Nodes[holder.Node].End;

        private void Drop(ModuleState state, int node)
        {
            if (node != 0)
                Dropped.Add(new(state.Module.Tree.Nodes[node].Start, state.Module.Tree.Nodes[node].End, node));
        }
    }
}
