using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

// Each kind of statement by itself.
internal sealed partial class Compressor
{
    /// <summary>The jump that running off the end of a statement amounts to.</summary>
    private enum Ending { Unknown, Return, Continue, Break }

    private record struct Context(bool IsInFunction, bool AwaitsReturnValue, bool IsInLoop, bool IsInLabel);

    private Context _context;

    private void Statement(Term term, Ending ending)
    {
        if (term.IsLeaf || term.Has(TermFlags.Frozen))
            return;
        if (_stack.IsLow)
        {
            DeepStack.Continue((this, term, ending), static call => call.Item1.Statement(call.term, call.ending));
            return;
        }

        switch (term.Kind)
        {
            case TermKind.Expression:
                Expression(term.First);
                Discard(term.First);
                if (term.First.IsEmpty)
                    term.Clear();
                else
                    InlineAsBlock(term);
                break;
            case TermKind.Return:
                Expression(term.First);
                if (term.First.Kind == TermKind.Undefined && !_context.AwaitsReturnValue)
                    term.First = default;
                InlineAsBlock(term);
                break;
            case TermKind.Throw:
                Expression(term.First);
                break;
            case TermKind.ExportDefault:
                NamedValue(term.First);
                break;
            case TermKind.Declaration:
                Declaration(term);
                break;
            case TermKind.FunctionDeclaration:
                Function(term);
                break;
            case TermKind.ClassDeclaration when term.First.Symbol.IsUnused && !Facts.HasEffects(term):
                term.Clear();
                _changes++;
                break;
            case TermKind.ClassDeclaration:
                Class(term);
                break;
            case TermKind.Block:
                Statements(term, ending);
                break;
            case TermKind.If:
                Expression(term.First);
                Body(term.Second, ending);
                if (term.Third.Exists)
                    Body(term.Third, ending);
                If(term);
                break;
            case TermKind.For or TermKind.ForIn or TermKind.ForOf or TermKind.DoWhile:
                Loop(term);
                break;
            case TermKind.Switch:
                Switch(term, ending);
                break;
            case TermKind.Try:
                Try(term);
                break;
            case TermKind.Labeled:
                Labeled(term);
                break;
        }
    }

    /// <summary>The one statement under an <c>if</c>, a loop or a label.</summary>
    private void Body(Term body, Ending ending)
    {
        if (body.Kind != TermKind.Block)
        {
            Statement(body, ending);
            if (IsImplied(body, ending))
                body.Clear();
        }
        else if (_stack.IsLow)
            Statement(body, ending);
        else
            Statements(body, ending);
        Unwrap(body);
    }

    private static void Unwrap(Term block)
    {
        if (block.Kind == TermKind.Block && (block.First.IsNone || (block.Second.IsNone && !Facts.IsLexicalDeclaration(block.First))))
            block.Become(block.First);
    }

    private static bool IsImplied(Term jump, Ending ending) => ending switch
    {
        Ending.Return => jump.Kind == TermKind.Return && jump.First.IsNone,
        Ending.Continue => jump.Kind == TermKind.Continue && jump.Atom.IsNone,
        Ending.Break => jump.Kind == TermKind.Break && jump.Atom.IsNone,
        _ => false,
    };

    private void Declaration(Term declaration)
    {
        var isNeverAssigned = true;
        for (ref var link = ref declaration.First; link.Exists;)
        {
            var declarator = link;
            if (declarator.IsEmpty || IsDispensable(declarator))
            {
                link = declarator.Next;
                continue;
            }

            Target(declarator.First);
            NamedValue(declarator.Second);
            isNeverAssigned &= declaration.DeclarationKind == DeclarationKind.Const && IsNeverAssigned(declarator.First);
            link = ref declarator.Next;
        }

        if (declaration.First.IsNone)
        {
            declaration.Clear();
            return;
        }

        // One keyword for both lets neighbours join.
        if (isNeverAssigned && Allows(SyntaxFeatures.Es2015))
            declaration.DeclarationKind = DeclarationKind.Let;
        if (declaration.DeclarationKind != DeclarationKind.Let)
            return;
        foreach (var declarator in declaration)
        {
            if (declarator is { First.Kind: TermKind.Name, Second.Kind: TermKind.Undefined })
                declarator.Second = default;
        }
    }

    private static bool IsNeverAssigned(Term pattern) =>
        pattern.Kind == TermKind.Name ? pattern.Symbol.Writes == 0 && !pattern.Symbol.Has(SymbolFlags.Opaque) : Facts.BoundNames(pattern).TrueForAll(IsNeverAssigned);

    private bool IsDispensable(Term declarator)
    {
        if (declarator.First.Kind != TermKind.Name)
            return false;
        var symbol = declarator.First.Symbol;
        // Every read of such a constant is about to become a copy of it.
        var isCopied = symbol is { IsPrivate: true, Value.IsConstant: true } && !symbol.Has(SymbolFlags.UsedEarly);
        if (!isCopied && !(symbol.IsUnused && !Facts.HasEffects(declarator.Second)))
            return false;
        _changes++;
        return true;
    }

    private void If(Term term)
    {
        Term test = term.First, yes = term.Second;
        AsTest(test);
        if (Facts.TruthOf(test) is { } truth)
        {
            var block = new ChildList(new Term(_arena, TermKind.Block, term.Position));
            Discard(test);
            block.Add(test.IsEmpty ? test.Detach(_arena) : Make(TermKind.Expression, test));
            block.Add((truth ? yes : term.Third).Detach(_arena));
            block.Add(HoistedFrom(truth ? term.Third : yes));
            term.Become(block.Parent);
            Tidy(term);
            _changes++;
            return;
        }

        if (term.Third.IsEmpty)
            term.Third = default;
        else if (yes.IsEmpty || Negation.GrowthOf(test) < 0)
        {
            Negate(test);
            SwapBranches(term);
            if (yes.IsEmpty)
                term.Third = default;
        }

        yes = term.Second;
        var no = term.Third;
        if (no.IsNone && yes is { Kind: TermKind.If, Third.IsNone: true })
        {
            yes.First.Become(MakeLogical(Operator.And, test, yes.First));
            term.Become(yes);
        }
        else if (yes.IsEmpty || (IsPlain(yes, TermKind.Expression) && (no.IsNone || IsPlain(no, TermKind.Expression))))
        {
            var value = yes.IsEmpty ? test : no.IsNone ? MakeLogical(Operator.And, test, yes.First) : MakeConditional(test, yes.First, no.First);
            Discard(value);
            term.Become(value.IsEmpty ? default : Make(TermKind.Expression, value));
        }
        else if (MergeExits(test, yes, no) is { Exists: true } merged)
            term.Become(merged);
    }

    private static bool IsPlain(Term statement, TermKind kind) => statement.Kind == kind && !statement.Has(TermFlags.Frozen);

    /// <summary>One <c>return</c> or <c>throw</c> of a conditional, for one in each branch.</summary>
    private Term MergeExits(Term test, Term yes, Term no)
    {
        if (yes.Kind is not (TermKind.Return or TermKind.Throw) || no.Kind != yes.Kind)
            return default;
        if ((yes.First.IsNone || no.First.IsNone) && (_context.AwaitsReturnValue || (yes.First.IsNone && no.First.IsNone)))
            return default;
        Term ValueOf(Term exit) => exit.First.Exists ? exit.First : Constant(TermKind.Undefined, exit);
        var exit = Make(yes.Kind, MakeConditional(test, ValueOf(yes), ValueOf(no)));
        exit.Position = yes.Position;
        return exit;
    }

    /// <summary>Code that never runs still declares its vars: <c>if (false) { var a; } a = 1;</c></summary>
    private Term HoistedFrom(Term dead)
    {
        var declaration = new ChildList(new Term(_arena, TermKind.Declaration, 0));
        foreach (var statement in dead.IsLeaf ? [] : StatementsIn(dead))
        {
            // In sloppy code a function in a block declares a var too.
            if (statement.Kind == TermKind.FunctionDeclaration && !statement.First.Symbol.Has(SymbolFlags.InStrictCode))
                return Make(TermKind.If, Constant(TermKind.Number, dead), dead);
            if (statement.Kind != TermKind.Declaration || statement.DeclarationKind != DeclarationKind.Var)
                continue;
            foreach (var name in Facts.BoundNames(statement))
                declaration.Add(Make(TermKind.Declarator, name));
        }

        if (declaration.Parent.First.IsNone)
            declaration.Parent.Clear();
        else
            declaration.Parent.Position = dead.Position;
        return declaration.Parent;
    }

    private void Loop(Term loop)
    {
        var head = loop.First;
        if (loop.Kind == TermKind.For)
        {
            if (head.Kind == TermKind.Declaration)
                Declaration(head);
            else
            {
                Expression(head);
                Discard(head);
            }

            Expression(loop.Second);
            Expression(loop.Third);
            Discard(loop.Third);
        }
        else
        {
            Expression(loop.Second);
            if (loop.Kind != TermKind.DoWhile)
                LoopVariable(head);
        }

        var outer = _context;
        _context.IsInLoop = true;
        Body(loop.Kind == TermKind.DoWhile ? head : loop.Last, Ending.Continue);
        _context = outer;
        if (loop.Kind is TermKind.ForIn or TermKind.ForOf)
            return;
        var test = loop.Second;
        AsTest(test);
        if (loop.Kind != TermKind.For)
            return;
        if (test.IsConstant && Facts.TruthOf(test) == true)
            test.Clear();
        MoveBreakIntoTest(test, loop.Fourth);
    }

    private void LoopVariable(Term head)
    {
        if (head.Kind != TermKind.Declaration)
        {
            Target(head);
            return;
        }

        Target(head.First.First);
        // Sloppy code allows `for (var a = 1 in b)`.
        Expression(head.First.Second);
        if (head.DeclarationKind == DeclarationKind.Const && IsNeverAssigned(head.First.First) && Allows(SyntaxFeatures.Es2015))
            head.DeclarationKind = DeclarationKind.Let;
    }

    /// <summary><c>for (; a;) { if (b) break; … }</c> is <c>for (; a &amp;&amp; !b;) { … }</c>.</summary>
    private void MoveBreakIntoTest(Term test, Term body)
    {
        var first = body.Kind == TermKind.Block ? body.First : body;
        if (first.Kind != TermKind.If || (body.Kind == TermKind.Block && MayUseLexicals(first.First, first.Next)))
            return;
        var breaksIfTrue = IsImplied(first.Second, Ending.Break);
        if (!breaksIfTrue && !IsImplied(first.Third, Ending.Break))
            return;
        if (breaksIfTrue)
            Negate(first.First);
        test.Become(test.IsEmpty ? first.First : MakeLogical(Operator.And, test, first.First));
        first.Become(breaksIfTrue ? first.Third : first.Second);
        if (body.Kind == TermKind.Block)
            Tidy(body);
    }

    private void Switch(Term term, Ending ending)
    {
        Expression(term.First);
        for (var clause = term.Second; clause.Exists; clause = clause.Next)
        {
            Expression(clause.First);
            Statements(clause.Second, clause.Next.IsNone ? Ending.Break : Ending.Unknown, isShared: true);
        }

        // A case with the same statements as the next can fall into it.
        var defaultIsEmpty = true;
        for (var clause = term.Second; clause.Exists; clause = clause.Next)
        {
            if (clause.Next.Exists && Facts.AlwaysJumps(clause.Second) && Facts.AreSame(clause.Second, clause.Next.Second))
                clause.Second.First = default;
            if (clause.First.IsEmpty)
                defaultIsEmpty = clause.Next.IsNone && clause.Second.First.IsNone;
        }

        if (defaultIsEmpty)
            DropEmptyLastCases(term);
        if (term.Second.IsNone)
        {
            Discard(term.First);
            term.Become(term.First.IsEmpty ? default : Make(TermKind.Expression, term.First));
        }
        else if (ending == Ending.Return && term.Last.Second is var last && IsImplied(last.Last, ending))
        {
            last.Last.Clear();
            Tidy(last, isShared: true);
        }
    }

    private void DropEmptyLastCases(Term term)
    {
        var kept = term.First;
        for (var clause = term.Second; clause.Exists; clause = clause.Next)
        {
            var statements = clause.Second;
            var isEmpty = statements.First.IsNone;
            if (!isEmpty || Facts.HasEffects(clause.First))
                kept = clause;
        }

        if (kept.Next.IsNone)
            return;
        kept.Next = default;
        _changes++;
    }

    private void Try(Term term)
    {
        Term block = term.First, handler = term.Second;
        Statements(block, Ending.Unknown);
        if (handler.Kind == TermKind.Catch)
        {
            Target(handler.First);
            Statements(handler.Second, Ending.Unknown);
            if (handler.First.Kind == TermKind.Name && handler.First.Symbol.IsUnused && Allows(SyntaxFeatures.OptionalCatchBinding))
                handler.First.Clear();
        }

        if (term.Third.Exists)
            Statements(term.Third, Ending.Unknown);
        if (term.Third.IsNone || term.Third.First.IsNone)
        {
            term.Third = default;
            if (handler.IsEmpty)
                term.Become(block);
            else if (block.First.IsNone)
                term.Become(HoistedFrom(handler));
        }
    }

    private void Labeled(Term term)
    {
        var outer = _context;
        _context.IsInLabel = true;
        var body = term.First;
        Body(body, Ending.Unknown);
        _context = outer;
        if (body.IsEmpty || (body.Kind == TermKind.Break && body.Atom == term.Atom))
            term.Clear();
    }
}
