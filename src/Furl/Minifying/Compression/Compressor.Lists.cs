using System.Runtime.InteropServices;
using Furl.Syntax;

namespace Furl.Minifying;

// Lists of statements: each is merged with those before it as it arrives.
internal sealed partial class Compressor
{
    /// <summary>The lists that are being rebuilt, innermost last.</summary>
    private readonly List<Term> _kept = [];

    /// <summary>The declarators of the declaration that ends the innermost list, linked again when it is complete.</summary>
    private readonly List<Term> _declarators = [];

    private struct ListState
    {
        public int Start, FirstDeclarator;
        public bool IsUnreachable, IsTopLevel;
    }

    /// <param name="block">The owner of the list.</param>
    /// <param name="ending">What follows it.</param>
    /// <param name="isTopLevel">Its declarations may be seen by other scripts or parts.</param>
    /// <param name="isShared">It shares its scope with other lists, as a case does.</param>
    private void Statements(Term block, Ending ending, bool isTopLevel = false, bool isShared = false)
    {
        foreach (var statement in block)
            Statement(statement, statement.Next.IsNone || (IsImplied(statement.Next, ending) && statement.Next.Next.IsNone) ? ending : Ending.Unknown);
        Merge(block, ending, isTopLevel, isShared);
    }

    /// <summary>Merges a list whose statements were already compressed, and drops its braces if it can.</summary>
    private void Tidy(Term block, bool isShared = false)
    {
        Merge(block, Ending.Unknown, isTopLevel: false, isShared);
        if (!isShared)
            Unwrap(block);
    }

    private void Merge(Term block, Ending ending, bool isTopLevel, bool isShared)
    {
        var list = new ListState { Start = _kept.Count, FirstDeclarator = _declarators.Count, IsTopLevel = isTopLevel };
        AppendAll(ref list, block.First);
        CloseDeclaration(ref list);
        if (ending != Ending.Unknown)
            UseEnding(ref list, ending, isShared);
        block.First = Link(list.Start);
    }

    /// <summary>Takes the statements from an index on out of <see cref="_kept"/>, and returns the first.</summary>
    private Term Link(int from)
    {
        Term next = default;
        for (var at = _kept.Count - 1; at >= from; at--)
        {
            _kept[at].Next = next;
            next = _kept[at];
        }

        CollectionsMarshal.SetCount(_kept, from);
        return next;
    }

    private Term LastOf(in ListState list) => _kept.Count > list.Start && !_kept[^1].Has(TermFlags.Frozen) ? _kept[^1] : default;

    private void Pop() => _kept.RemoveAt(_kept.Count - 1);

    private void Push(ref ListState list, Term statement)
    {
        CloseDeclaration(ref list);
        _kept.Add(statement);
    }

    private void AppendAll(ref ListState list, Term first)
    {
        // What a statement unfolds into is put in front of the rest, so that long else-if chains need no recursion.
        for (var statement = first; statement.Exists;)
        {
            var rest = statement.Next;
            statement.Next = default;
            var unfolded = Append(ref list, statement);
            if (unfolded.IsNone)
            {
                statement = rest;
                continue;
            }

            statement = unfolded;
            while (unfolded.Next.Exists)
                unfolded = unfolded.Next;
            unfolded.Next = rest;
        }
    }

    /// <summary>Returns statements that must be appended next.</summary>
    private Term Append(ref ListState list, Term statement)
    {
        if (statement.IsEmpty)
            return default;
        if (list.IsUnreachable && !Facts.IsLexicalDeclaration(statement) && statement.Kind is not (>= TermKind.Import or TermKind.Verbatim))
        {
            if (HoistedFrom(statement) is { IsEmpty: false } hoisted)
                Push(ref list, hoisted);
            return default;
        }

        if (statement.Has(TermFlags.Frozen))
        {
            Push(ref list, statement);
            return default;
        }

        if (statement.Kind == TermKind.Block && CanUnfold(statement, list))
            return statement.First;
        if (statement.Kind == TermKind.Declaration)
        {
            AppendDeclaration(ref list, statement);
            return default;
        }

        ForwardPrevious(ref list, HeadOf(statement));
        CloseDeclaration(ref list);
        switch (statement.Kind)
        {
            case TermKind.Expression:
                AppendExpression(ref list, statement);
                return default;
            case TermKind.If:
                return AppendIf(ref list, statement);
            case TermKind.Return or TermKind.Throw:
                statement = MergeWithEarlierExits(ref list, statement);
                break;
            case TermKind.Break or TermKind.Continue when LastOf(list) is { Kind: TermKind.If, Third.IsNone: true } last && Facts.AreSame(last.Second, statement):
                Pop();
                last.Second.Clear();
                If(last);
                last.Next = statement;
                return last;
            case TermKind.Switch:
                TakePreviousExpression(ref list, statement.First);
                break;
            case TermKind.For:
                TakePreviousAsInit(ref list, statement.First);
                break;
        }

        Push(ref list, statement);
        list.IsUnreachable |= Facts.AlwaysJumps(statement);
        return default;
    }

    private bool CanUnfold(Term block, in ListState list)
    {
        foreach (var statement in block)
        {
            if (Facts.IsLexicalDeclaration(statement) && (list.IsTopLevel || !part.CanMoveAcrossScopes || statement.Kind == TermKind.FunctionDeclaration
                || (statement.Kind == TermKind.Declaration && statement.DeclarationKind >= DeclarationKind.Using)))
            {
                return false;
            }
        }

        return true;
    }

    private void ForwardPrevious(ref ListState list, Term head)
    {
        while (!head.IsEmpty)
        {
            var last = LastOf(list);
            if (_declarators.Count > list.FirstDeclarator)
            {
                if (!ForwardDeclarator(_declarators[^1], head))
                    return;
                _declarators.RemoveAt(_declarators.Count - 1);
                if (_declarators.Count == list.FirstDeclarator)
                    Pop();
            }
            else if (last.Kind == TermKind.Declaration)
                Reopen(last);
            else if (last.Kind != TermKind.Expression)
                return;
            else if (last.First.Kind != TermKind.Sequence)
            {
                if (!ForwardAssignment(last.First, head))
                    return;
                Pop();
            }
            else
            {
                if (!ForwardAssignment(last.First.Last, head))
                    return;
                last.First.Become(WithoutLast(last.First));
            }
        }
    }

    private void Reopen(Term declaration)
    {
        foreach (var declarator in declaration)
            _declarators.Add(declarator);
    }

    private void CloseDeclaration(ref ListState list)
    {
        if (_declarators.Count == list.FirstDeclarator)
            return;
        Term next = default;
        for (var at = _declarators.Count - 1; at >= list.FirstDeclarator; at--)
        {
            _declarators[at].Next = next;
            next = _declarators[at];
        }

        _kept[^1].First = next;
        CollectionsMarshal.SetCount(_declarators, list.FirstDeclarator);
    }

    private void AppendDeclaration(ref ListState list, Term declaration)
    {
        for (var declarator = declaration.First; declarator.Exists;)
        {
            var next = declarator.Next;
            ForwardPrevious(ref list, declarator.Second);
            if (declarator is { First: { Kind: TermKind.Name, Symbol.IsUnused: true }, Second.Exists: true } && !(part.Options.KeepNames && declarator.Second.IsAnonymous))
            {
                Discard(declarator.Second);
                CloseDeclaration(ref list);
                if (!declarator.Second.IsEmpty)
                    AppendExpression(ref list, Make(TermKind.Expression, declarator.Second));
            }
            else
            {
                var last = LastOf(list);
                if (last.Kind != TermKind.Declaration || last.DeclarationKind != declaration.DeclarationKind)
                    Push(ref list, declaration.Detach(_arena));
                else if (_declarators.Count == list.FirstDeclarator)
                    Reopen(last);
                _declarators.Add(declarator);
            }

            declarator = next;
        }
    }

    private void AppendExpression(ref ListState list, Term statement)
    {
        var last = LastOf(list);
        var value = statement.First;
        while (last.Kind == TermKind.Declaration && BecomesInitializer(last, value.Kind == TermKind.Sequence ? value.First : value))
        {
            if (value.Kind != TermKind.Sequence)
                return;
            value.First = value.Second;
            if (value.Second.IsNone)
                value.Become(value.First);
        }

        if (last.Kind != TermKind.Expression || (last.First.Kind == TermKind.Sequence && IsLong(last.First)))
        {
            Push(ref list, statement);
            return;
        }

        if (last.First.Kind != TermKind.Sequence)
            last.First.Become(Make(TermKind.Sequence, last.First));
        last.First.Last.Next = value.Kind == TermKind.Sequence ? value.First : value;
    }

    /// <summary>Lists are linked, so changing the end of a long one again and again would take quadratic time.</summary>
    private static bool IsLong(Term list)
    {
        var count = 0;
        foreach (var _ in list)
        {
            if (++count > 200)
                return true;
        }

        return false;
    }

    /// <summary><c>var a, b; a = 1</c> is <c>var b, a = 1</c>.</summary>
    private bool BecomesInitializer(Term declaration, Term assignment)
    {
        if (!assignment.Is(TermKind.Assign, Operator.Assign) || assignment.First.Kind != TermKind.Name || IsLong(declaration))
            return false;
        var symbol = assignment.First.Symbol;
        for (ref var link = ref declaration.First; link.Exists; link = ref link.Next)
        {
            if (!link.First.IsNameOf(symbol) || link.Second.Exists)
                continue;
            // A `let` cannot be read until its initializer is done.
            if (symbol.IsLexical)
            {
                if (symbol.Has(SymbolFlags.Captured | SymbolFlags.Opaque | SymbolFlags.Shared) || Facts.MayMention(assignment.Second, symbol))
                    return false;
                for (var later = link.Next; later.Exists; later = later.Next)
                {
                    if (Facts.MayMention(later, symbol))
                        return false;
                }
            }

            link = link.Next;
            new ChildList(declaration).Add(Make(TermKind.Declarator, assignment.First, assignment.Second));
            _changes++;
            return true;
        }

        return false;
    }

    /// <summary><c>a(); return b</c> is <c>return a(), b</c>.</summary>
    private void TakePreviousExpression(ref ListState list, Term head)
    {
        if (head.IsNone || LastOf(list) is not { Kind: TermKind.Expression } last)
            return;
        head.Become(head.IsEmpty ? last.First : Join(last.First, head));
        Pop();
    }

    private void TakePreviousAsInit(ref ListState list, Term init)
    {
        if (init.Kind != TermKind.Declaration)
            TakePreviousExpression(ref list, init);
        if (LastOf(list) is not { Kind: TermKind.Declaration, DeclarationKind: DeclarationKind.Var } last
            || !(init.IsEmpty || init is { Kind: TermKind.Declaration, DeclarationKind: DeclarationKind.Var }))
        {
            return;
        }

        if (!init.IsEmpty)
            last.Last.Next = init.First;
        init.Become(last);
        Pop();
    }
}
