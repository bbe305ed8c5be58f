using Furl.Syntax;

namespace Furl.Minifying;

// Tests for null and undefined, and the operators that have one built in.
internal sealed partial class Compressor
{
    [Flags]
    private enum Absences { None = 0, Null = 1, Undefined = 2, Both = Null | Undefined }

    /// <summary>The values for which a comparison has the given truth, if they are no others than these two.</summary>
    private static Absences AbsencesThatMake(Term test, bool truth)
    {
        if (test.Kind != TermKind.Binary || !Facts.IsEquality(test.Operator) || !Facts.IsNullish(test.Second)
            || test.Operator is Operator.Equal or Operator.StrictEqual != truth)
        {
            return Absences.None;
        }

        return test.Operator < Operator.StrictEqual ? Absences.Both
            : test.Second.Kind == TermKind.Null ? Absences.Null : Absences.Undefined;
    }

    /// <summary><c>a === null || a === void 0</c> is <c>a == null</c>, also in the middle of a longer run.</summary>
    private static bool JoinNullTests(Term term)
    {
        var op = term.Operator;
        Term first = term.First, rest = term;
        for (var steps = 0; steps < Reach && first.Is(TermKind.Logical, op); steps++)
            first = first.Second;
        var one = AbsencesThatMake(first, op == Operator.Or);
        if (one == Absences.None)
            return false;
        var second = term.Second;
        for (var steps = 0; steps < Reach && second.Is(TermKind.Logical, op); steps++)
            (rest, second) = (second, second.First);
        var other = AbsencesThatMake(second, op == Operator.Or);
        if (other == Absences.None || (one | other) != Absences.Both || !Facts.Echoes(first.First, second.First))
            return false;
        first.Operator = op == Operator.Or ? Operator.Equal : Operator.NotEqual;
        BecomeLeaf(first.Second, TermKind.Null);
        rest.Become(rest.IsSameNode(term) ? term.First : rest.Second);
        return true;
    }

    /// <summary>The given side is tried as the one on which the tested value is there.</summary>
    private bool UseNullishOperator(Term conditional, bool side)
    {
        Term test = conditional.First, present = ArmOf(conditional, side), absent = ArmOf(conditional, !side);
        if (AbsencesThatMake(test, !side) != Absences.Both)
            return false;
        if (Allows(SyntaxFeatures.Coalescing) && Facts.Echoes(test.First, present))
            conditional.Become(MakeLogical(Operator.Coalesce, test.First, absent));
        else if (absent.Kind == TermKind.Undefined && MakeOptional(test.First, present))
            conditional.Become(present);
        else
            return false;
        return true;
    }

    /// <summary>If a run of properties and calls starts with the tested value, it takes over the test.</summary>
    private bool MakeOptional(Term tested, Term access)
    {
        if (!Allows(SyntaxFeatures.OptionalChaining))
            return false;
        var link = access.Kind == TermKind.Chain ? access.First : access;
        for (var steps = 0; steps < Reach && link.Kind is TermKind.Dot or TermKind.Index or TermKind.Call; steps++)
        {
            if (Facts.Echoes(tested, link.First))
            {
                link.First.Become(tested);
                link.Flags |= TermFlags.Optional;
                if (access.Kind != TermKind.Chain)
                    access.Become(Make(TermKind.Chain, access));
                return true;
            }

            link = link.First;
        }

        return false;
    }
}
