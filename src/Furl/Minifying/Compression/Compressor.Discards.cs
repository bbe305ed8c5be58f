using Furl.Syntax;

namespace Furl.Minifying;

// Values that nothing uses, and the sequences that hold them.
internal sealed partial class Compressor
{
    /// <summary>Leaves only the effects of an expression; without any it becomes Empty.</summary>
    private void Discard(Term term, int depth = Reach)
    {
        if (term.IsEmpty || depth-- == 0)
            return;
        switch (term.Kind)
        {
            case TermKind.Assign or TermKind.Await:
                return;
            case TermKind.Update:
                term.Flags &= ~TermFlags.Prefix;
                return;
            case TermKind.Sequence:
                Discard(term.Last, depth);
                if (term.Last.IsEmpty)
                    term.Become(WithoutLast(term));
                return;
            case TermKind.Logical:
                DiscardLogical(term, depth);
                return;
            case TermKind.Conditional:
                DiscardConditional(term, depth);
                return;
        }

        if (!Facts.HasEffects(term))
        {
            if (!term.IsConstant)
                _changes++;
            term.Clear();
        }
        else if (term.Kind == TermKind.Unary && term.Operator is Operator.Not or Operator.Void or Operator.Typeof)
        {
            term.Become(term.First);
            Discard(term, depth);
        }
        else if (term.Kind == TermKind.Array || (term.Kind == TermKind.Binary && term.Operator is Operator.StrictEqual or Operator.StrictNotEqual))
            DiscardOperands(term, term.First, depth);
        else if (term.Kind is TermKind.Call or TermKind.New && term.Has(TermFlags.Pure))
            DiscardOperands(term, term.Second, depth);
    }

    private void DiscardOperands(Term term, Term first, int depth)
    {
        for (var operand = first; operand.Exists; operand = operand.Next)
        {
            if (operand.Kind == TermKind.Spread)
                return;
        }

        var effects = new ChildList(new Term(_arena, TermKind.Sequence, term.Position));
        for (var operand = first; operand.Exists; operand = operand.Next)
        {
            Discard(operand, depth);
            if (!operand.IsEmpty)
                effects.Add(operand.Detach(_arena));
        }

        term.Become(effects.Parent.First.Exists && effects.Parent.Second.Exists ? effects.Parent : effects.Parent.First);
        _changes++;
    }

    private void DiscardLogical(Term term, int depth)
    {
        Term left = term.First, right = term.Second;
        Discard(right, depth);
        if (right.IsEmpty)
        {
            term.Become(left);
            Discard(term, depth);
            return;
        }

        if (term.Operator == Operator.Coalesce)
            return;
        AsTest(left);
        var opposite = Negation.Opposite(term.Operator);
        var parentheses = Negation.Parentheses(Precedences.Of(left), Precedences.Of(term.Operator));
        if (Negation.Of(left).GrowthAt(Precedences.Of(opposite)) < parentheses)
        {
            Negate(left);
            term.Operator = opposite;
        }
    }

    private void DiscardConditional(Term term, int depth)
    {
        Term yes = term.Second, no = term.Third;
        Discard(yes, depth);
        Discard(no, depth);
        if (!yes.IsEmpty && !no.IsEmpty)
            return;
        term.Become(yes.IsEmpty && no.IsEmpty ? term.First : no.IsEmpty ? MakeLogical(Operator.And, term.First, yes) : MakeLogical(Operator.Or, term.First, no));
        Discard(term, depth);
    }

    /// <summary><c>effects, value</c>, with the first reduced to its effects.</summary>
    private Term After(Term effects, Term value)
    {
        effects = effects.Detach(_arena);
        Discard(effects);
        return effects.IsEmpty ? value : Join(effects, value);
    }

    /// <summary>One flat sequence. It takes over the children of any sequence that it is given.</summary>
    private Term Join(Term first, Term second)
    {
        var sequence = first.Kind == TermKind.Sequence ? first.Detach(_arena) : Make(TermKind.Sequence, first);
        sequence.Last.Next = second.Kind == TermKind.Sequence ? second.First : second.Detach(_arena);
        return sequence;
    }

    private static Term WithoutLast(Term sequence)
    {
        var before = sequence.First;
        while (before.Next.Next.Exists)
            before = before.Next;
        before.Next = default;
        return sequence.Second.Exists ? sequence : sequence.First;
    }

    private void Sequence(Term sequence)
    {
        ref var link = ref sequence.First;
        while (true)
        {
            var item = link;
            if (item.Next.Exists)
                Discard(item);
            if (item.Kind == TermKind.Sequence)
            {
                item.Last.Next = item.Next;
                link = item.First;
            }
            else if (item.Next.IsNone)
                break;
            else if (item.IsEmpty || ForwardAssignment(item, item.Next))
                link = item.Next;
            else
                link = ref item.Next;
        }

        if (sequence.Second.IsNone)
            sequence.Become(sequence.First);
    }
}
