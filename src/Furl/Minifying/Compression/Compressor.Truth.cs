using Furl.Syntax;

namespace Furl.Minifying;

// Expressions of which the truth matters, and not always the value.
internal sealed partial class Compressor
{
    /// <summary>How far a rewrite follows a term down. It bounds both the time and the stack.</summary>
    private const int Reach = 16;

    /// <summary>The values that a place can tell apart from others of the same truth.</summary>
    [Flags]
    private enum Demand { TruthOnly = 0, TruthyValues = 1, FalsyValues = 2 }

    private static Demand ValuesOf(bool truth) => truth ? Demand.TruthyValues : Demand.FalsyValues;

    private void AsTest(Term term) => Relax(term, Demand.TruthOnly);

    /// <summary>Drops what only shapes values that are not in demand.</summary>
    private void Relax(Term term, Demand demand, int depth = Reach)
    {
        if (depth-- == 0)
            return;
        switch (term.Kind)
        {
            case TermKind.Logical when term.Operator == Operator.Coalesce:
                Relax(term.Second, demand, depth);
                if (IsOnlyItsTruth(term.Second, false, demand))
                    term.Become(term.First);
                break;
            case TermKind.Logical:
                // The left of `a && b` is the result only when it is falsy.
                var goesOn = term.Operator == Operator.And;
                Relax(term.First, demand & ValuesOf(!goesOn), depth);
                Relax(term.Second, demand, depth);
                if (IsOnlyItsTruth(term.Second, goesOn, demand))
                    term.Become(term.First);
                break;
            case TermKind.Conditional:
                Relax(term.Second, demand, depth);
                Relax(term.Third, demand, depth);
                _ = TestStandsForArm(term, true, demand) || TestStandsForArm(term, false, demand);
                break;
            case TermKind.Sequence:
                Relax(term.Last, demand, depth);
                break;
            case TermKind.Unary when term.Operator == Operator.Not && demand == Demand.TruthOnly:
                if (ShortensByNegating(term.First, out _))
                {
                    Negate(term.First);
                    term.Become(term.First);
                }

                break;
            case TermKind.Binary when demand == Demand.TruthOnly && IsBitTest(term):
                var isZeroTest = term.Operator == Operator.Equal;
                term.Become(isZeroTest ? Make(TermKind.Unary, Operator.Not, term.First) : term.First);
                break;
        }
    }

    private static bool IsOnlyItsTruth(Term term, bool truth, Demand demand) =>
        term.IsConstant && Facts.TruthOf(term) == truth && (demand & ValuesOf(truth)) == 0;

    /// <summary><c>(a &amp; b) != 0</c>: bits are never NaN, so zero is their only falsy value.</summary>
    private static bool IsBitTest(Term term) => term is
    {
        Operator: Operator.Equal or Operator.NotEqual,
        First: { Kind: TermKind.Binary, Operator: >= Operator.ShiftLeft and <= Operator.BitwiseXor },
        Second: { Kind: TermKind.Number, Number: 0 },
    };

    private bool TestStandsForArm(Term conditional, bool side, Demand demand)
    {
        var arm = ArmOf(conditional, side);
        if (!arm.IsConstant || Facts.TruthOf(arm) is not { } truth || !IsOnlyItsTruth(arm, truth, demand))
            return false;
        if (truth != side)
            Negate(conditional.First);
        conditional.Become(MakeLogical(GoingOnIf(!truth), conditional.First, ArmOf(conditional, !side)));
        return true;
    }

    private void Not(Term term)
    {
        var operand = term.First;
        AsTest(operand);
        if (Facts.TruthOf(operand) is { } truth && !Facts.HasEffects(operand))
            BecomeBoolean(term, !truth);
        else if (ShortensByNegating(operand, out var isBoolean) && isBoolean)
        {
            Negate(operand);
            term.Become(operand);
        }
    }

    /// <summary>Whether there is a better way to write <c>!operand</c>.</summary>
    private static bool ShortensByNegating(Term operand, out bool isBoolean)
    {
        var negation = Negation.Of(operand);
        isBoolean = negation.IsBoolean;
        return negation.Way != NegationWay.AddNot;
    }

    /// <summary>Gives a test the opposite truth. Its value need not be a boolean afterwards.</summary>
    private void Negate(Term test, int depth = Negation.MaxDepth)
    {
        var way = Negation.Of(test, depth).Way;
        if (way == NegationWay.AddNot)
            test.Become(Make(TermKind.Unary, Operator.Not, test));
        else if (way == NegationWay.DropNot)
            test.Become(test.First);
        else
        {
            for (var result = Negation.FirstResultOf(test); result.Exists; result = result.Next)
                Negate(result, depth - 1);
            if (test.Kind is TermKind.Binary or TermKind.Logical)
                test.Operator = Negation.Opposite(test.Operator);
        }
    }
}
