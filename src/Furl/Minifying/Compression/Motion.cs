using Furl.Syntax;

namespace Furl.Minifying;

/// <summary>
/// An expression that is to run later than it does now. A term either acts (it writes, throws or runs other code) or
/// only looks. Two terms can change places unless both act, or one looks at a variable that the other may write.
/// </summary>
internal readonly struct Motion(Term moved)
{
    /// <summary>A term with more nodes than this counts as acting, and as seeing everything.</summary>
    private const int Budget = 200;

    private readonly bool _acts = Acts(moved);

    /// <summary>Whether it may run just before an operand, instead of just before the operand's parent.</summary>
    public bool CanPassInto(Term parent, Term operand)
    {
        if (_acts && MaySkip(parent, operand))
            return false;
        if (operand.IsSameNode(parent.First))
            return true;
        switch (parent.Kind)
        {
            case TermKind.Conditional:
                return CanPass(parent.First);
            case TermKind.Assign when parent.Operator == Operator.Assign:
                // A plain target is not read. Only its object and key come before the value.
                var target = parent.First;
                return target.Kind is TermKind.Name or TermKind.ArrayPattern or TermKind.ObjectPattern
                    || (target.Kind is TermKind.Dot or TermKind.Index && CanPass(target.First)
                        && (target.Kind == TermKind.Dot || CanPass(target.Second)));
        }

        // These two turn each operand into a string before they go on to the next.
        var converts = parent.Kind == TermKind.Template
            || (parent.Kind == TermKind.Property && parent.Has(TermFlags.Computed));
        for (var earlier = parent.First; !earlier.IsSameNode(operand); earlier = earlier.Next)
        {
            if (!CanPass(earlier, isConverted: converts && earlier.Kind != TermKind.TemplateText))
                return false;
        }

        return true;
    }

    /// <summary>Whether the parent may give its result without running this operand.</summary>
    public static bool MaySkip(Term parent, Term operand) => !operand.IsSameNode(parent.First) && parent.Kind switch
    {
        TermKind.Logical or TermKind.Conditional => true,
        TermKind.Assign => parent.Operator is Operator.And or Operator.Or or Operator.Coalesce,
        TermKind.Call or TermKind.Index => IsInOptionalChain(parent),
        _ => false,
    };

    private static bool IsInOptionalChain(Term link)
    {
        while (link.Kind is TermKind.Dot or TermKind.Index or TermKind.Call && !link.Has(TermFlags.Optional))
            link = link.First;
        return link.Kind is TermKind.Dot or TermKind.Index or TermKind.Call;
    }

    private bool CanPass(Term other, bool isConverted = false)
    {
        var budget = Budget;
        if (isConverted || Acts(other))
            return !_acts && !Sees(moved, other, ref budget);
        return !_acts || !Sees(other, moved, ref budget);
    }

    private static bool Acts(Term term)
    {
        var budget = Budget;
        return Facts.HasEffects(term) || Calls(term, ref budget);
    }

    /// <summary>A pure call may be dropped, but its order among other code still counts.</summary>
    private static bool Calls(Term term, ref int budget)
    {
        if (--budget < 0 || term.Kind == TermKind.Super
            || (term.Kind is TermKind.Call or TermKind.New && !StandardGlobals.IsPlainConstruction(term)))
        {
            return true;
        }

        for (var child = term.IsFunction ? default : term.First; child.Exists; child = child.Next)
        {
            if (Calls(child, ref budget))
                return true;
        }

        return false;
    }

    /// <summary>Whether a term that only looks reads a variable which an acting one may write.</summary>
    private static bool Sees(Term looking, Term acting, ref int budget)
    {
        if (--budget < 0)
            return true;
        if (looking.Kind == TermKind.Name)
        {
            var symbol = looking.Symbol;
            var isOutOfReach = symbol.IsPrivate && !symbol.Has(SymbolFlags.Captured);
            return !Facts.IsStable(looking) && (!isOutOfReach || Facts.MayAssign(acting, symbol));
        }

        for (var child = looking.IsFunction ? default : looking.First; child.Exists; child = child.Next)
        {
            if (Sees(child, acting, ref budget))
                return true;
        }

        return false;
    }
}
