using Furl.Graph.Linking;
using Furl.Shaking.Solving;
using Furl.Shaking.Summaries;

namespace Furl.Shaking;

/// <summary>Lists what is dropped, folded and imported, for one module after another.</summary>
internal sealed class KeptCodeLister(Links links)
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
        var (holder, end) = (root, HoldsOthers(parts[root].Kind) ? parts[root].End : 0);
        for (var part = root + 1; part < parts.Length && parts[part].Start < end; part++)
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
