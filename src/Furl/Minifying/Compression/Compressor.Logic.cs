using Furl.Syntax;

namespace Furl.Minifying;

// Negation, logical operators and conditionals.
internal sealed partial class Compressor
{
    /// <summary>How far one rewrite reaches into terms that were already simplified.</summary>
    private const int Reach = 12;

    private void Not(Term term)
    {
        var operand = term.First;
        AsTest(operand);
        if (operand.IsConstant)
            BecomeBoolean(term, Facts.TruthOf(operand) == false);
        else if (Facts.TypeOf(operand) == ValueKind.Boolean && NegationCost(operand) < CostOfNot(operand) && NegatesToBoolean(operand))
        {
            Negate(operand);
            term.Become(operand);
        }
    }

    /// <summary><see cref="Negate"/> only keeps the truth: it turns <c>!a</c> into <c>a</c>, which need not be a boolean.</summary>
    private static bool NegatesToBoolean(Term term, int depth = Reach) => depth > 0 && term.Kind switch
    {
        TermKind.Unary when term.Operator == Operator.Not => Facts.TypeOf(term.First) == ValueKind.Boolean,
        TermKind.Logical => NegatesToBoolean(term.First, depth - 1) && NegatesToBoolean(term.Second, depth - 1),
        TermKind.Sequence => NegatesToBoolean(term.Last, depth - 1),
        _ => true,
    };

    private static int CostOfNot(Term term) => Precedences.Of(term) < Precedence.Unary ? 3 : 1;

    /// <summary>How many bytes longer the opposite test is.</summary>
    private static int NegationCost(Term term, int depth = Reach) => term.Kind switch
    {
        TermKind.Unary when term.Operator == Operator.Not => -CostOfNot(term.First),
        TermKind.Binary when Facts.IsEquality(term.Operator) => 0,
        TermKind.Boolean => 0,
        TermKind.Logical when term.Operator != Operator.Coalesce && depth > 0 => Math.Min(3, CostOfDeMorgan(term, depth)),
        TermKind.Sequence when depth > 0 => NegationCost(term.Last, depth - 1),
        _ => CostOfNot(term),
    };

    private static int CostOfDeMorgan(Term term, int depth)
    {
        var cost = 0;
        foreach (var operand in term)
        {
            cost += NegationCost(operand, depth - 1);
            // Only `||` inside `&&` needs parentheses.
            if (operand.Kind == TermKind.Logical && operand.Operator != term.Operator)
                cost += term.Operator == Operator.Or ? 2 : -2;
        }

        return cost;
    }

    /// <summary>Turns a test into its opposite.</summary>
    private void Negate(Term term, int depth = Reach)
    {
        if (term.Is(TermKind.Unary, Operator.Not))
            term.Become(term.First);
        else if (term.Kind == TermKind.Binary && Facts.IsEquality(term.Operator))
            term.Operator = term.Operator is Operator.Equal or Operator.StrictEqual ? term.Operator + 1 : term.Operator - 1;
        else if (term.Kind == TermKind.Boolean)
            term.Flags ^= TermFlags.True;
        else if (term.Kind == TermKind.Sequence && depth > 0)
            Negate(term.Last, depth - 1);
        else if (term.Kind == TermKind.Logical && term.Operator != Operator.Coalesce && depth > 0 && CostOfDeMorgan(term, depth) <= 3)
        {
            term.Operator = term.Operator == Operator.And ? Operator.Or : Operator.And;
            Negate(term.First, depth - 1);
            Negate(term.Second, depth - 1);
        }
        else
            term.Become(Make(TermKind.Unary, Operator.Not, term));
    }

    /// <summary>Simplifies an expression of which only the truth matters.</summary>
    private void AsTest(Term term, int depth = Reach)
    {
        if (depth == 0)
            return;
        switch (term.Kind)
        {
            case TermKind.Unary when term.Operator == Operator.Not && NegationCost(term.First) < CostOfNot(term.First):
                Negate(term.First);
                term.Become(term.First);
                break;
            case TermKind.Logical when term.Operator != Operator.Coalesce:
                AsTest(term.First, depth - 1);
                AsTest(term.Second, depth - 1);
                // `a && true` and `a || false`
                if (term.Second.IsConstant && Facts.TruthOf(term.Second) == (term.Operator == Operator.And))
                    term.Become(term.First);
                break;
            case TermKind.Conditional:
                foreach (var branch in term)
                {
                    AsTest(branch, depth - 1);
                    if (branch.IsConstant)
                        BecomeBoolean(branch, Facts.TruthOf(branch) == true);
                }

                if (term.Second.IsConstant || term.Third.IsConstant)
                {
                    Conditional(term);
                    if (term.Kind != TermKind.Conditional)
                        AsTest(term, depth - 1);
                }

                break;
            case TermKind.Sequence:
                AsTest(term.Last, depth - 1);
                break;
        }
    }

    private Term MakeLogical(Operator op, Term left, Term right)
    {
        var term = Make(TermKind.Logical, op, left, right);
        Logical(term);
        return term;
    }

    private void Logical(Term term)
    {
        Term left = term.First, right = term.Second;
        var op = term.Operator;
        var goesOn = op != Operator.Coalesce ? op == Operator.And ? Facts.TruthOf(left) : !Facts.TruthOf(left)
            : Facts.TypeOf(left) is not ValueKind.Unknown and var type ? type <= ValueKind.Null : null;
        if (goesOn is { } isKnown)
        {
            term.Become(isKnown ? After(left, right) : left);
            _changes++;
            return;
        }

        if (left.Kind == TermKind.Sequence)
        {
            var last = left.Last;
            last.Become(MakeLogical(op, last, right));
            term.Become(left);
            Sequence(term);
            return;
        }

        if (op != Operator.Coalesce && MergeNullChecks(left.Is(TermKind.Logical, op) ? left.Second : left, right, op))
            term.Become(left);
        else if (Allows(SyntaxFeatures.LogicalAssignment) && left.Kind == TermKind.Name && right.Is(TermKind.Assign, Operator.Assign) && right.First.IsNameOf(left.Symbol))
        {
            right.Operator = op;
            term.Become(right);
        }
    }

    /// <summary>Turns <c>a === null || a === void 0</c> into <c>a == null</c>, in <paramref name="first"/>.</summary>
    private static bool MergeNullChecks(Term first, Term second, Operator op)
    {
        var comparison = op == Operator.Or ? Operator.StrictEqual : Operator.StrictNotEqual;
        if (!first.Is(TermKind.Binary, comparison) || !second.Is(TermKind.Binary, comparison))
            return false;
        var (constant, subject) = Sides(first);
        var (otherConstant, otherSubject) = Sides(second);
        if (!Facts.IsNullish(constant) || !Facts.IsNullish(otherConstant) || constant.Kind == otherConstant.Kind || !ReadsAgain(subject, otherSubject))
            return false;
        BecomeLeaf(constant, TermKind.Null);
        first.Operator = op == Operator.Or ? Operator.Equal : Operator.NotEqual;
        return true;
    }

    private static (Term Constant, Term Subject) Sides(Term comparison) =>
        comparison.First.IsConstant ? (comparison.First, comparison.Second) : (comparison.Second, comparison.First);

    /// <summary>Whether <paramref name="later"/> is the variable that <paramref name="earlier"/> just read or assigned.</summary>
    private static bool ReadsAgain(Term earlier, Term later) =>
        later.Kind == TermKind.Name && later.Symbol.Kind != SymbolKind.Global
        && (earlier.Is(TermKind.Assign, Operator.Assign) ? earlier.First : earlier).IsNameOf(later.Symbol);

    private Term MakeConditional(Term test, Term consequent, Term alternate)
    {
        var term = Make(TermKind.Conditional, test, consequent, alternate);
        Conditional(term);
        return term;
    }

    private void Conditional(Term term)
    {
        var test = term.First;
        AsTest(test);
        if (Facts.TruthOf(test) is { } truth)
        {
            term.Become(After(test, truth ? term.Second : term.Third));
            _changes++;
            return;
        }

        if (test.Kind == TermKind.Sequence)
        {
            var last = test.Last;
            last.Become(MakeConditional(last, term.Second, term.Third));
            term.Become(test);
            Sequence(term);
            return;
        }

        if (NegationCost(test) < 0)
        {
            Negate(test);
            SwapBranches(term);
        }

        if (ShorterConditional(test, term.Second, term.Third) is { Exists: true } shorter)
            term.Become(shorter);
    }

    private static void SwapBranches(Term term)
    {
        Term consequent = term.Second, alternate = term.Third;
        (term.Second, alternate.Next, consequent.Next) = (alternate, consequent, default);
    }

    private Term ShorterConditional(Term test, Term yes, Term no)
    {
        if (Facts.AreSame(yes, no))
            return After(test, yes);
        if (ReadsAgain(test, yes))
            return MakeLogical(Operator.Or, test, no);
        if (ReadsAgain(test, no))
            return MakeLogical(Operator.And, test, yes);
        if (yes.Kind == TermKind.Boolean)
        {
            var first = AsBoolean(test, isNegated: !yes.IsTrue);
            return no.Kind == TermKind.Boolean ? first : MakeLogical(yes.IsTrue ? Operator.Or : Operator.And, first, no);
        }

        if (no.Kind == TermKind.Boolean)
            return MakeLogical(no.IsTrue ? Operator.Or : Operator.And, AsBoolean(test, isNegated: no.IsTrue), yes);
        if (yes.Kind == TermKind.Conditional && Facts.AreSame(yes.Third, no))
            return Make(TermKind.Conditional, MakeLogical(Operator.And, test, yes.First), yes.Second, no);
        if (no.Kind == TermKind.Conditional && Facts.AreSame(yes, no.Second))
            return Make(TermKind.Conditional, MakeLogical(Operator.Or, test, no.First), yes, no.Third);
        if (no.Kind == TermKind.Sequence && Facts.AreSame(yes, no.Last))
            return After(MakeLogical(Operator.Or, test, WithoutLast(no)), yes);
        if (yes.Kind == TermKind.Sequence && Facts.AreSame(yes.Last, no))
            return After(MakeLogical(Operator.And, test, WithoutLast(yes)), no);
        if (yes.Is(TermKind.Logical, Operator.Or) && Facts.AreSame(yes.Second, no))
            return MakeLogical(Operator.Or, MakeLogical(Operator.And, test, yes.First), no);
        if (no.Is(TermKind.Logical, Operator.And) && Facts.AreSame(no.Second, yes))
            return MakeLogical(Operator.And, MakeLogical(Operator.Or, test, no.First), yes);
        return MergeBranches(test, yes, no) ? yes : NullishConditional(test, yes, no);
    }

    private Term AsBoolean(Term test, bool isNegated)
    {
        if (!isNegated && Facts.TypeOf(test) == ValueKind.Boolean)
            return test;
        var not = Make(TermKind.Unary, Operator.Not, test);
        Not(not);
        return isNegated ? not : Make(TermKind.Unary, Operator.Not, not);
    }

    /// <summary>Turns <c>a ? x = b : x = c</c> and <c>a ? f(b) : f(c)</c> into one assignment or call, in <paramref name="yes"/>.</summary>
    private bool MergeBranches(Term test, Term yes, Term no)
    {
        if (yes.Kind is not (TermKind.Assign or TermKind.Call or TermKind.New) || !yes.HasHeadOf(no) || !Facts.AreSame(yes.First, no.First))
            return false;
        // What the branches share is now evaluated before the test.
        var head = yes.First;
        var canGoFirst = yes.Kind != TermKind.Assign ? Facts.IsStable(head)
            : head.Kind == TermKind.Name ? yes.Operator == Operator.Assign || (yes.Operator < Operator.And && !Facts.HasEffects(test) && !Facts.HasEffects(head))
            : head.Kind == TermKind.Dot && yes.Operator == Operator.Assign && Facts.IsStable(head.First);
        if (!canGoFirst || yes.Has(TermFlags.Optional))
            return false;
        Term one = yes.Second, other = no.Second;
        while (one.Exists && Facts.AreSame(one, other) && Facts.IsStable(one))
            (one, other) = (one.Next, other.Next);
        if (one.IsNone || other.IsNone || one.Kind == TermKind.Spread || other.Kind == TermKind.Spread || one.IsAnonymous || other.IsAnonymous)
            return false;
        for (Term rest = one.Next, otherRest = other.Next; rest.Exists || otherRest.Exists; rest = rest.Next, otherRest = otherRest.Next)
        {
            if (!Facts.AreSame(rest, otherRest))
                return false;
        }

        one.Become(MakeConditional(test, one, other));
        return true;
    }

    /// <summary>Turns <c>a == null ? b : a</c> into <c>a ?? b</c>, and <c>a == null ? void 0 : a.b</c> into <c>a?.b</c>.</summary>
    private Term NullishConditional(Term test, Term yes, Term no)
    {
        if (test.Kind != TermKind.Binary || test.Operator is not (Operator.Equal or Operator.NotEqual) || Sides(test) is not ({ Kind: TermKind.Null }, var subject))
            return default;
        var (ifMissing, ifPresent) = test.Operator == Operator.Equal ? (yes, no) : (no, yes);
        if (Allows(SyntaxFeatures.Coalescing) && ReadsAgain(subject, ifPresent))
            return MakeLogical(Operator.Coalesce, subject, ifMissing);
        if (!Allows(SyntaxFeatures.OptionalChaining) || ifMissing.Kind != TermKind.Undefined)
            return default;
        var chain = ifPresent.Kind == TermKind.Chain ? ifPresent.First : ifPresent;
        for (var link = chain; link.Kind is TermKind.Dot or TermKind.Index or TermKind.Call; link = link.First)
        {
            if (!ReadsAgain(subject, link.First))
                continue;
            link.First.Become(subject);
            link.Flags |= TermFlags.Optional;
            return Make(TermKind.Chain, chain);
        }

        return default;
    }
}
