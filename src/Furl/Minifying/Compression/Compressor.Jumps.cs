using Furl.Syntax;

namespace Furl.Minifying;

// Branches that jump, and what that means for the statements around them.
internal sealed partial class Compressor
{
    /// <summary>Each guard that is turned inside out nests the rest one level deeper, and engines limit nesting.</summary>
    private const int MostNestedGuards = 32;

    private Term AppendIf(ref ListState list, Term statement)
    {
        Term rest = default;
        if (statement.Third.Exists)
        {
            if (!Facts.AlwaysJumps(statement.Second) && Facts.AlwaysJumps(statement.Third))
            {
                Negate(statement.First);
                SwapBranches(statement);
            }

            // `if (a) return; else b();` needs no else.
            if (Facts.AlwaysJumps(statement.Second))
                (rest, statement.Third) = (statement.Third, default);
        }

        TakePreviousExpression(ref list, statement.First);
        if (statement.Third.IsNone && statement.Second.IsJump && statement.First.Kind != TermKind.Sequence
            && LastOf(list) is { Kind: TermKind.If, Third.IsNone: true } last && Facts.AreSame(last.Second, statement.Second))
        {
            last.First.Become(MakeLogical(Operator.Or, last.First, statement.First));
        }
        else
            Push(ref list, statement);
        return rest;
    }

    /// <summary><c>if (a) return b; return c</c> is <c>return a ? b : c</c>.</summary>
    private Term MergeWithEarlierExits(ref ListState list, Term exit)
    {
        for (var merges = 0; merges < MostNestedGuards * 4; merges++)
        {
            TakePreviousExpression(ref list, exit.First);
            if (exit.First.IsNone || LastOf(list) is not { Kind: TermKind.If, Third.IsNone: true } last
                || MergeExits(last.First, last.Second, exit) is not { Exists: true } merged)
            {
                break;
            }

            Pop();
            exit = merged;
        }

        return exit;
    }

    /// <summary>Drops the jumps that only lead where the end of the list leads anyway.</summary>
    private void UseEnding(ref ListState list, Ending ending, bool isShared)
    {
        var last = LastOf(list);
        if (IsImplied(last, ending))
            Pop();
        else if (ending == Ending.Return && last.Kind == TermKind.Return && !_context.AwaitsReturnValue)
            DropUndefinedResult(ref list, last);

        for (int at = _kept.Count - 1, nested = 0; at >= list.Start && nested < MostNestedGuards; at--)
        {
            var guard = _kept[at];
            if (guard.Kind != TermKind.If || guard.Third.Exists || guard.Has(TermFlags.Frozen))
                continue;
            var jump = guard.Second.Kind == TermKind.Block ? guard.Second.Last : guard.Second;
            if (!IsImplied(jump, ending))
                continue;
            if (!CanNestRest(list, at, isShared))
                return;

            // `if (a) { b(); return; } c();` is `if (a) b(); else c();`
            var rest = new Term(_arena, TermKind.Block, guard.Position) { First = Link(at + 1) };
            Pop();
            jump.Clear();
            if (guard.Second.Kind == TermKind.Block)
                Tidy(guard.Second);
            Unwrap(rest);
            guard.Third = rest;
            guard.Next = default;
            If(guard);
            list.IsUnreachable = false;
            AppendAll(ref list, guard);
            CloseDeclaration(ref list);
            at = Math.Min(at, _kept.Count);
            nested++;
        }

        // `if (a) return b; if (c) return d;` is `return a ? b : c ? d : void 0`.
        if (ending == Ending.Return && !_context.AwaitsReturnValue && _kept.Count - list.Start >= 2 && ReturnsValueIf(_kept[^1]) && ReturnsValueIf(_kept[^2]))
            Push(ref list, MergeWithEarlierExits(ref list, Make(TermKind.Return, Constant(TermKind.Undefined, _kept[^1]))));
    }

    private static bool ReturnsValueIf(Term statement) => statement is { Kind: TermKind.If, Third.IsNone: true, Second: { Kind: TermKind.Return, First.Exists: true } };

    /// <summary>At the end of a function, <c>return void a()</c> is <c>a()</c>.</summary>
    private void DropUndefinedResult(ref ListState list, Term exit)
    {
        var value = exit.First;
        if (Facts.TypeOf(value) != ValueKind.Undefined)
            return;
        Discard(value);
        Pop();
        if (!value.IsEmpty)
            AppendExpression(ref list, Make(TermKind.Expression, value));
    }

    /// <summary>Whether the statements after the guard can go into a block, and take their declarations with them.</summary>
    private bool CanNestRest(in ListState list, int guard, bool isShared)
    {
        var hasLexicals = false;
        for (var at = guard + 1; at < _kept.Count; at++)
        {
            if (_kept[at].Kind == TermKind.FunctionDeclaration)
                return false;
            hasLexicals |= Facts.IsLexicalDeclaration(_kept[at]);
            _kept[at].Next = at + 1 < _kept.Count ? _kept[at + 1] : default;
        }

        if (!hasLexicals)
            return true;
        if (isShared || part.HasDynamicScope)
            return false;
        var earlier = new ChildList(new Term(_arena, TermKind.Block, 0));
        for (var at = list.Start; at <= guard; at++)
            earlier.Add(_kept[at].Detach(_arena));
        return !MayUseLexicals(earlier.Parent, _kept[guard + 1]);
    }

    /// <summary>Whether a term may refer to anything that the statements from <paramref name="first"/> on declare for their block.</summary>
    private bool MayUseLexicals(Term term, Term first)
    {
        var hasLexicals = false;
        for (var statement = first; statement.Exists; statement = statement.Next)
        {
            hasLexicals |= Facts.IsLexicalDeclaration(statement);
            Facts.ForEachLexical(statement, static symbol => symbol.Flags |= SymbolFlags.Marked);
        }

        if (!hasLexicals)
            return false;
        var mayUse = part.HasDynamicScope
            || Facts.MayContain(term, 0, static (inner, _) => inner.Kind == TermKind.Name && inner.Symbol.Has(SymbolFlags.Marked), budget: 2000);
        for (var statement = first; statement.Exists; statement = statement.Next)
            Facts.ForEachLexical(statement, static symbol => symbol.Flags &= ~SymbolFlags.Marked);
        return mayUse;
    }
}
