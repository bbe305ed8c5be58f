using Furl.Syntax;

namespace Furl.Minifying;

// `?:`, `&&` and `||` are all forks: a test, and an arm for each truth of it. In `a && b` the falsy arm is missing,
// and the test's own value takes its place. Each rule is written for one side and tried on both.
internal sealed partial class Compressor
{
    private static Operator GoingOnIf(bool truth) => truth ? Operator.And : Operator.Or;

    private static Term ArmOf(Term fork, bool side) => fork.Kind switch
    {
        TermKind.Conditional => side ? fork.Second : fork.Third,
        TermKind.Logical when fork.Operator == GoingOnIf(side) => fork.Second,
        _ => default,
    };

    /// <summary>Of a conditional, or an <c>if</c> with an <c>else</c>.</summary>
    private static void SwapBranches(Term fork)
    {
        Term yes = fork.Second, no = fork.Third;
        (fork.Second, no.Next, yes.Next) = (no, yes, default);
    }

    private Term MakeLogical(Operator op, Term left, Term right)
    {
        var term = Make(TermKind.Logical, op, left, right);
        Logical(term);
        return term;
    }

    private Term MakeConditional(Term test, Term yes, Term no, int depth = Reach)
    {
        var term = Make(TermKind.Conditional, test, yes, no);
        Conditional(term, depth);
        return term;
    }

    private void Logical(Term term)
    {
        Term left = term.First, right = term.Second;
        var op = term.Operator;
        var goesOn = op != Operator.Coalesce ? Facts.TruthOf(left) ^ (op == Operator.Or)
            : Facts.TypeOf(left) is not ValueKind.Unknown and var type ? type <= ValueKind.Null : null;
        if (goesOn is not null)
        {
            term.Become(goesOn.Value ? After(left, right) : left);
            _changes++;
        }
        else if (left.Kind == TermKind.Sequence)
            BecomeLastOfOwnTest(term, MakeLogical(op, left.Last, right));
        else if (op == Operator.Coalesce)
            AssignLogically(term);
        else if (right.Kind == TermKind.Boolean && right.IsTrue == (op == Operator.And)
            && Facts.TypeOf(left) == ValueKind.Boolean)
        {
            term.Become(left);
        }
        else if (!JoinNullTests(term))
        {
            if (!left.Is(TermKind.Logical, op))
                Relax(left, ValuesOf(op == Operator.Or));
            AssignLogically(term);
        }
    }

    /// <summary><c>(a, b) ? c : d</c> is <c>a, b ? c : d</c>.</summary>
    private void BecomeLastOfOwnTest(Term fork, Term last) => fork.Become(Join(WithoutLast(fork.First), last));

    /// <summary><c>a || (a = b)</c> is <c>a ||= b</c>.</summary>
    private void AssignLogically(Term term)
    {
        Term read = term.First, write = term.Second;
        if (!Allows(SyntaxFeatures.LogicalAssignment) || !write.Is(TermKind.Assign, Operator.Assign)
            || !IsSameTarget(write.First, read) || (read.Kind == TermKind.Dot && !Facts.IsStable(read.First)))
        {
            return;
        }

        write.Operator = term.Operator;
        term.Become(write);
    }

    private void Conditional(Term term, int depth = Reach)
    {
        if (depth-- == 0)
            return;
        var test = term.First;
        AsTest(test);
        var truth = Facts.TruthOf(test);
        if (truth is not null || Facts.AreSame(term.Second, term.Third))
        {
            term.Become(After(test, ArmOf(term, truth ?? true)));
            _changes++;
            return;
        }

        if (test.Kind == TermKind.Sequence)
        {
            BecomeLastOfOwnTest(term, MakeConditional(test.Last, term.Second, term.Third, depth));
            return;
        }

        if (Negation.GrowthOf(test, Precedence.Conditional + 1) < 0)
        {
            Negate(test);
            SwapBranches(term);
        }

        _ = Shorten(term, true, depth) || Shorten(term, false, depth) || FactorArms(term, depth);
    }

    private bool Shorten(Term conditional, bool side, int depth) => ReuseTest(conditional, side)
        || JoinWithInnerFork(conditional, side, depth) || UseNullishOperator(conditional, side);

    /// <summary>An arm that only repeats the value of the test can go: <c>a ? a : b</c> is <c>a || b</c>.</summary>
    private bool ReuseTest(Term conditional, bool side)
    {
        Term test = conditional.First, arm = ArmOf(conditional, side), other = ArmOf(conditional, !side);
        var op = GoingOnIf(!side);
        if (arm.Kind == TermKind.Boolean)
        {
            op = GoingOnIf(!arm.IsTrue);
            var needsTwoNots = arm.IsTrue == side && Facts.TypeOf(test) != ValueKind.Boolean;
            if (Precedences.Of(other) < Precedences.Of(op) || (needsTwoNots && other.Kind != TermKind.Boolean))
                return false;
            for (var nots = arm.IsTrue == side ? 2 : 1; nots > 0; nots--)
            {
                test = Make(TermKind.Unary, Operator.Not, test);
                Not(test);
            }
        }
        else if (!Facts.Echoes(test, arm))
            return false;
        conditional.Become(MakeLogical(op, test, other));
        return true;
    }

    /// <summary>
    /// If one arm is a fork with a way to the other arm, two tests lead to only two places, and can be one test:
    /// <c>a ? (b ? c : d) : d</c> is <c>a &amp;&amp; b ? c : d</c>. A pair <c>b, d</c> is a fork with two equal arms.
    /// </summary>
    private bool JoinWithInnerFork(Term conditional, bool side, int depth)
    {
        Term test = conditional.First, inner = ArmOf(conditional, side), shared = ArmOf(conditional, !side);
        if (inner.Kind == TermKind.Sequence && Facts.AreSame(inner.Last, shared))
        {
            conditional.Become(After(MakeLogical(GoingOnIf(side), test, WithoutLast(inner)), shared));
            return true;
        }

        foreach (var exit in (ReadOnlySpan<bool>)[true, false])
        {
            if (!Facts.AreSame(ArmOf(inner, exit), shared))
                continue;
            // The joined test has the truth `exit` on both ways to the shared arm.
            if (exit == side)
            {
                if (Negation.GrowthOf(test) > 1)
                    continue;
                Negate(test);
            }

            inner.First.Become(MakeLogical(GoingOnIf(!exit), test, inner.First));
            conditional.Become(inner);
            if (conditional.Kind == TermKind.Conditional)
                Conditional(conditional, depth);
            return true;
        }

        return false;
    }

    /// <summary>
    /// Arms that differ in one operand share the rest, if the test can wait until that operand:
    /// <c>a ? b = c : b = d</c> is <c>b = a ? c : d</c>.
    /// </summary>
    private bool FactorArms(Term conditional, int depth)
    {
        Term yes = conditional.Second, no = conditional.Third, left = default, right = default;
        if (yes.Kind is not (TermKind.Assign or TermKind.Call or TermKind.New or TermKind.Binary)
            || !yes.HasHeadOf(no) || !Facts.AreSame(yes.First, no.First))
        {
            return false;
        }

        for (Term one = yes.Second, other = no.Second; one.Exists || other.Exists; one = one.Next, other = other.Next)
        {
            if (Facts.AreSame(one, other))
                continue;
            if (left.Exists || !CanBeArm(one) || !CanBeArm(other))
                return false;
            (left, right) = (one, other);
        }

        // A test has to run even where the operand does not.
        if (left.IsNone || Motion.MaySkip(yes, left) || !new Motion(conditional.First).CanPassInto(yes, left))
            return false;
        left.Become(MakeConditional(conditional.First, left, right, depth));
        conditional.Become(yes);
        return true;
    }

    private bool CanBeArm(Term operand) =>
        operand.Exists && operand.Kind != TermKind.Spread && !(part.Options.KeepNames && operand.IsAnonymous);
}
