using Furl.Shaking.Summaries;

namespace Furl.Shaking.Solving;

// Reaching and keeping go down the tree of parts, as one scan of their steps. Pins and effects go up.
internal sealed partial class Solver
{
    private const PartFlags KnownAhead = PartFlags.Pinned | PartFlags.Effect | PartFlags.EffectOnThis;

    private readonly List<(ModuleState Module, int Part)> _unreachedDeclarations = [];

    private void Reach(ModuleState module, int root)
    {
        if (module.Is(root, PartFlags.Reached))
            return;
        var (steps, parts, flags) = (module.Summary.Steps, module.Parts, module.Flags);
        flags[root] |= PartFlags.Reached | (parts[root].Flags & PartFlags.EffectOnThis);
        for (var (at, end) = (parts[root].Start + 1, parts[root].End); at < end; at++)
        {
            var index = steps[at].Index;
            switch (steps[at].Kind)
            {
                case StepKind.Part when parts[index].IsGuarded || (flags[index] & PartFlags.Reached) != 0:
                    at = parts[index].End - 1;
                    break;
                case StepKind.Part:
                    flags[index] |= PartFlags.Reached | (parts[index].Flags & KnownAhead);
                    if ((flags[index] & PartFlags.Wanted) != 0)
                        Pin(module, index);
                    if (module.Is(parts[index].Parent, PartFlags.Kept) && module.Is(index, PartFlags.Pinned))
                        _agenda.Add(JobKind.Keep, module, index);
                    break;
                case StepKind.Term:
                    _agenda.Add(TermOf(module, index));
                    break;
                case StepKind.Open:
                    _agenda.Add(JobKind.Reach, module, index);
                    break;
            }
        }

        if ((parts[root].Flags & PartFlags.Effect) != 0)
            Affect(module, root);
        else if ((parts[root].Flags & PartFlags.Pinned) != 0 || module.Is(root, PartFlags.Wanted))
            Pin(module, root);
        if (parts[root].Kind == PartKind.Branch && module.Is(parts[root].Parent, PartFlags.Whole))
            KeepWhole(module, root);
        if (parts[root].Kind == PartKind.Choice && module.Is(parts[root].Parent, PartFlags.Kept))
            _agenda.Add(JobKind.Keep, module, root);
    }

    private void Want(ModuleState module, int part)
    {
        if (part == 0)
            return;
        module.Flags[part] |= PartFlags.Wanted;
        if (module.Is(part, PartFlags.Reached))
            Pin(module, part);
    }

    private void Pin(ModuleState module, int part)
    {
        for (; !module.Is(part, PartFlags.Pinned); part = module.Parts[part].Parent)
        {
            module.Flags[part] |= PartFlags.Pinned;
            if (module.Parts[part].StopsEffects)
                return;
            if (module.Is(module.Parts[part].Parent, PartFlags.Kept))
                _agenda.Add(JobKind.Keep, module, part);
        }
    }

    private void Affect(ModuleState module, int part, PartFlags effect = PartFlags.Effect)
    {
        Pin(module, part);
        for (; !module.Is(part, effect); part = module.Parts[part].Parent)
        {
            module.Flags[part] |= effect;
            if (module.Parts[part].Kind == PartKind.Body)
                Notify(module.Objects[module.Parts[part].Link]);
            if (module.Parts[part].StopsEffects)
                return;
        }
    }

    private void Keep(ModuleState module, int root)
    {
        var (steps, parts) = (module.Summary.Steps, module.Parts);
        if (root == 0)
            Reach(module, 0);
        for (var (at, end) = (parts[root].Start, parts[root].End); at < end; at++)
        {
            var index = steps[at].Index;
            switch (steps[at].Kind)
            {
                case StepKind.Part when !module.Is(index, PartFlags.Kept)
                    && (index == root || GoesWithParent(module, index)):
                    module.Flags[index] |= PartFlags.Kept;
                    if ((parts[index].Flags & PartFlags.Whole) != 0 && module.Is(index, PartFlags.Reached))
                        KeepWhole(module, index);
                    break;
                case StepKind.Part:
                    at = parts[index].End - 1;
                    break;
                case StepKind.Term when module.Is(module.Summary.Terms[index].Part, PartFlags.Reached):
                    _agenda.Add(TermOf(module, index));
                    break;
                case StepKind.Use:
                    Use(module, index);
                    break;
                case StepKind.UseMember:
                    UseMember(module, index);
                    break;
                case StepKind.Escape:
                    Expose(module, new Operand(index), Exposure.Escaped);
                    break;
                case StepKind.Make when module.Objects[index] is { } made:
                    Make(made);
                    break;
                case StepKind.Want:
                    Want(module, index);
                    break;
                case StepKind.Import:
                    KeepImport(module, index);
                    break;
            }
        }
    }

    private bool GoesWithParent(ModuleState module, int part)
    {
        var kind = module.Parts[part].Kind;
        var isInDeadCode = !module.Is(module.Parts[part].Parent, PartFlags.Reached);
        switch (kind)
        {
            case PartKind.Inline or PartKind.Muted:
                return true;
            case PartKind.Body or PartKind.Deferred:
                if (kind == PartKind.Body || !isInDeadCode)
                    Reach(module, part);
                return true;
            case PartKind.Erased:
                return false;
            case PartKind.Argument or PartKind.Optional or PartKind.Foldable or PartKind.Choice when isInDeadCode:
                // No rule runs here to say what may go.
                KeepWhole(module, part);
                return true;
            default:
                return module.Is(part, kind == PartKind.Choice ? PartFlags.Reached : PartFlags.Pinned);
        }
    }

    /// <summary>Reaches and pins all that is in a part whose parent is kept.</summary>
    private void KeepWhole(ModuleState module, int root)
    {
        var parts = module.Parts;
        if (module.Is(root, PartFlags.Whole))
            return;
        foreach (var step in module.Summary.Steps.AsSpan(parts[root].Start..parts[root].End))
        {
            if (step.Kind == StepKind.Name)
                Use(module, step.Index);
        }

        // In a `try` block the tests stay, but a branch that cannot run throws nothing.
        var (sparesBranches, skipTo) = (parts[root].Kind is PartKind.Inline or PartKind.Branch, 0);
        for (var part = root; part < parts.Length && parts[part].Start < parts[root].End; part++)
        {
            if (sparesBranches && parts[part].Kind == PartKind.Branch && !module.Is(part, PartFlags.Reached))
                skipTo = Math.Max(skipTo, parts[part].End);
            if (parts[part].Kind == PartKind.Erased || parts[part].Start < skipTo)
                continue;
            module.Flags[part] |= PartFlags.Whole | PartFlags.Pinned;
            Reach(module, part);
            if (module.Is(parts[part].Parent, PartFlags.Kept))
                _agenda.Add(JobKind.Keep, module, part);
        }
    }

    /// <summary>
    /// A name that kept code uses may be declared after a <c>return</c>. The statements around that declaration stay,
    /// emptied. A dropped branch is the emitter's matter, which declares its variables anew.
    /// </summary>
    private bool KeepUnreachedDeclarations()
    {
        var isChanged = false;
        foreach (var (module, declaration) in _unreachedDeclarations)
        {
            var top = declaration;
            while (!module.Is(top, PartFlags.Reached | PartFlags.Declares) && !IsConditional(module.Parts[top].Kind))
                top = module.Parts[top].Parent;
            if (top == declaration || !module.Is(top, PartFlags.Reached | PartFlags.Declares))
                continue;
            for (var part = declaration; part != top; part = module.Parts[part].Parent)
                module.Flags[part] |= PartFlags.Declares;
            Pin(module, declaration);
            isChanged = true;
        }

        _unreachedDeclarations.Clear();
        return isChanged;
    }

    private static bool IsConditional(PartKind kind) => kind is PartKind.Branch or PartKind.Choice or PartKind.Body;
}
