using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// Counts each symbol's uses and marks those that may come before its initializer. It follows the order of
/// execution: a function is visited when it is first referred to, because it cannot run sooner. Functions
/// that nothing reaches are never visited, so whatever only they use counts as unused too.
/// </summary>
internal sealed partial class UsageAnalysis(Part part)
{
    /// <summary>Functions that move into each other nest, and engines limit nesting.</summary>
    private const int MostNestedMoves = 32;

    private readonly List<(Symbol Symbol, Term Declaration)> _definitions = [];

    /// <summary>Variables that count as initialized only until their block ends.</summary>
    private readonly List<Symbol> _nested = [];
    private Place _place;
    private StackGuard _stack;
    private int _lastId, _callDepth;

    /// <summary>The classes and functions with a directive that are being visited. Sloppy code must not move into them.</summary>
    private int _strictDepth;

    private record struct Place(int Function, int Region, bool IsNested, bool IsInLoop);

    public void Run()
    {
        foreach (var symbol in part.Symbols)
        {
            symbol.Flags &= ~SymbolFlags.Usage;
            symbol.Reads = symbol.Writes = symbol.Initializers = symbol.Function = 0;
            symbol.Value = symbol.Use = default;
        }

        _place = new Place(++_lastId, _lastId, false, false);
        Statements(part.Root);
        foreach (var symbol in part.TopLevelSymbols)
        {
            if (symbol.Has(SymbolFlags.Shared))
                VisitPending(symbol);
        }

        Conclude();
    }

    private void Statements(Term block)
    {
        Hoist(block);
        VisitChildren(block);
    }

    private void Hoist(Term block)
    {
        var hasEagerFunction = false;
        foreach (var statement in block)
        {
            if (statement.Kind != TermKind.FunctionDeclaration)
                continue;
            var symbol = statement.First.Symbol;
            Declare(statement.First, isInitialized: true);
            if (symbol.Has(SymbolFlags.Mutated | SymbolFlags.Opaque))
                hasEagerFunction = true;
            else
                Defer(symbol, statement, statement);
        }

        if (!hasEagerFunction)
            return;
        foreach (var statement in block)
        {
            if (statement.Kind == TermKind.FunctionDeclaration && statement.First.Symbol.Has(SymbolFlags.Mutated | SymbolFlags.Opaque))
                Function(statement);
        }
    }

    private void Defer(Symbol symbol, Term declaration, Term function)
    {
        symbol.Flags |= SymbolFlags.Pending;
        symbol.Value = function;
        _definitions.Add((symbol, declaration));
    }

    private static bool IsDeferred(Symbol symbol) => symbol.Value.Exists;

    private void VisitPending(Symbol symbol)
    {
        if (!symbol.Has(SymbolFlags.Pending))
            return;
        symbol.Flags &= ~SymbolFlags.Pending;
        _callDepth++;
        Function(symbol.Value);
        _callDepth--;
    }

    private Place EnterFunction()
    {
        var outer = _place;
        _place = new Place(++_lastId, _lastId, false, false);
        return outer;
    }

    private void Function(Term function)
    {
        var outer = EnterFunction();
        if (function.Kind == TermKind.Function)
            Declare(function.First, isInitialized: true);
        var strictness = function.Has(TermFlags.HasDirective) ? 1 : 0;
        _strictDepth += strictness;
        foreach (var parameter in function.Second)
            Declare(parameter, isInitialized: true);
        Statements(function.Third);
        _strictDepth -= strictness;
        _place = outer;
    }

    private void VisitChildren(Term term)
    {
        foreach (var child in term)
            Visit(child);
    }

    private void Visit(Term term)
    {
        if (term.Kind == TermKind.Name)
            Read(term, SymbolFlags.Escapes, isCallee: false);
        else if (term.IsLeaf)
            return;
        else if (_stack.IsLow)
            DeepStack.Continue((this, term), static call => call.Item1.VisitCompound(call.term));
        else
            VisitCompound(term);
    }

    private void VisitCompound(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Dot when term.First.Kind == TermKind.Name:
                Read(term.First, SymbolFlags.None, isCallee: false);
                break;
            case TermKind.Call or TermKind.Tagged:
                if (term.First.Kind == TermKind.Name)
                    Read(term.First, SymbolFlags.Escapes, isCallee: true);
                else
                    VisitReference(term.First);
                for (var argument = term.Second; argument.Exists; argument = argument.Next)
                    Visit(argument);
                break;
            case TermKind.Unary when term.Operator == Operator.Delete:
                VisitReference(term.First);
                break;
            case TermKind.Assign or TermKind.Update:
                if (term.Operator != Operator.Assign && term.First.Kind == TermKind.Name)
                    term.First.Symbol.Reads++;
                Assign(term.First);
                Visit(term.Second);
                break;
            case TermKind.Function or TermKind.Arrow:
                Function(term);
                break;
            case TermKind.Class or TermKind.ClassDeclaration:
                _strictDepth++;
                Class(term);
                _strictDepth--;
                break;
            case TermKind.FunctionDeclaration:
                break;
            case TermKind.Declaration:
                Declaration(term);
                break;
            case TermKind.Block:
                var block = EnterNested();
                Statements(term);
                LeaveNested(block);
                break;
            case TermKind.If or TermKind.Try or TermKind.Labeled or TermKind.With:
                foreach (var child in term)
                    VisitNested(child);
                break;
            case TermKind.For or TermKind.ForIn or TermKind.ForOf or TermKind.DoWhile:
                Loop(term);
                break;
            case TermKind.Switch:
                Switch(term);
                break;
            case TermKind.Catch:
                Declare(term.First, isInitialized: true);
                Visit(term.Second);
                break;
            case TermKind.Import:
                break;
            default:
                VisitChildren(term);
                break;
        }
    }

    /// <summary>A property that is called, written or deleted hands over its object.</summary>
    private void VisitReference(Term term)
    {
        var member = term.Kind == TermKind.Chain ? term.First : term;
        Visit(member.Kind == TermKind.Dot ? member.First : term);
    }

    private (Place Outer, int Mark) EnterNested()
    {
        var state = (_place, _nested.Count);
        _place.IsNested = true;
        return state;
    }

    private void LeaveNested((Place Outer, int Mark) state)
    {
        _place = state.Outer;
        for (var at = state.Mark; at < _nested.Count; at++)
            _nested[at].Flags &= ~SymbolFlags.Initialized;
        _nested.RemoveRange(state.Mark, _nested.Count - state.Mark);
    }

    private void VisitNested(Term term)
    {
        var state = EnterNested();
        Visit(term);
        LeaveNested(state);
    }

    private void Loop(Term loop)
    {
        var isCounting = loop.Kind == TermKind.For;
        var isEnumerating = loop.Kind is TermKind.ForIn or TermKind.ForOf;
        if (isCounting || isEnumerating)
            Visit(isCounting ? loop.First : loop.Second);
        var state = EnterNested();
        _place = _place with { Region = ++_lastId, IsInLoop = true };
        if (isEnumerating)
        {
            if (loop.First.Kind == TermKind.Declaration)
            {
                Visit(loop.First.First.Second);
                Declare(loop.First.First.First, isInitialized: true);
            }
            else
                Assign(loop.First);
        }

        for (var child = isEnumerating ? loop.Third : isCounting ? loop.Second : loop.First; child.Exists; child = child.Next)
            VisitNested(child);
        LeaveNested(state);
    }

    private void Switch(Term term)
    {
        Visit(term.First);
        // The cases share a scope, but control may enter at any of them.
        for (var clause = term.Second; clause.Exists; clause = clause.Next)
        {
            foreach (var statement in clause.Second)
            {
                Facts.ForEachLexical(statement, static symbol => symbol.Flags |= SymbolFlags.Nested);
                if (statement.Kind == TermKind.FunctionDeclaration)
                    statement.First.Symbol.Flags = (statement.First.Symbol.Flags & ~SymbolFlags.Nested) | SymbolFlags.Mutated;
            }
        }

        for (var clause = term.Second; clause.Exists; clause = clause.Next)
            Hoist(clause.Second);
        for (var clause = term.Second; clause.Exists; clause = clause.Next)
        {
            var state = EnterNested();
            Visit(clause.First);
            VisitChildren(clause.Second);
            LeaveNested(state);
        }
    }

    private void Class(Term term)
    {
        Visit(term.Second);
        for (var member = term.Third; member.Exists; member = member.Next)
        {
            if (member.Kind != TermKind.StaticBlock)
                Visit(member.First);
        }

        Declare(term.First, isInitialized: true);
        if (term.Kind == TermKind.ClassDeclaration)
            _definitions.Add((term.First.Symbol, term));
        var outer = EnterFunction();
        for (var member = term.Third; member.Exists; member = member.Next)
        {
            if (member.Kind == TermKind.StaticBlock)
                Statements(member.First);
            else
                Visit(member.Second);
        }

        _place = outer;
    }

    private void Declaration(Term declaration)
    {
        foreach (var declarator in declaration)
        {
            Term target = declarator.First, value = declarator.Second;
            var symbol = target.Kind == TermKind.Name && declaration.DeclarationKind <= DeclarationKind.Const ? target.Symbol : default;
            if (value.IsFunction && symbol is { Exists: true, Reads: 0 } && !symbol.Has(SymbolFlags.Mutated | SymbolFlags.Opaque))
                Defer(symbol, declarator, value);
            else
            {
                Visit(value);
                if (symbol.Exists && (value.Exists || symbol.IsLexical))
                    _definitions.Add((symbol, declarator));
            }

            Declare(target, isInitialized: value.Exists || declaration.DeclarationKind != DeclarationKind.Var);
        }
    }

    private void Declare(Term pattern, bool isInitialized)
    {
        if (pattern.Kind != TermKind.Name)
        {
            VisitPattern(pattern, isDeclaration: true);
            return;
        }

        var symbol = pattern.Symbol;
        symbol.Function = _place.Function;
        if (!isInitialized)
            return;
        symbol.Region = _place.Region;
        symbol.Initializers++;
        symbol.Flags |= SymbolFlags.Initialized;
        if (symbol.Kind == SymbolKind.Var && _place.IsNested)
            symbol.Flags |= _place.IsInLoop ? SymbolFlags.Nested | SymbolFlags.Reinitialized : SymbolFlags.Nested;
        if (symbol.Has(SymbolFlags.Nested))
            _nested.Add(symbol);
    }

    private void Assign(Term target)
    {
        if (target.Kind != TermKind.Name)
        {
            VisitPattern(target, isDeclaration: false);
            return;
        }

        target.Symbol.Writes++;
        Reach(target);
    }

    private void VisitPattern(Term pattern, bool isDeclaration)
    {
        if (_stack.IsLow)
        {
            DeepStack.Continue((this, pattern, isDeclaration), static call => call.Item1.VisitPattern(call.pattern, call.isDeclaration));
            return;
        }

        switch (pattern.Kind)
        {
            case TermKind.Name when isDeclaration:
                Declare(pattern, isInitialized: true);
                break;
            case TermKind.Name:
                Assign(pattern);
                break;
            case TermKind.Default:
                Visit(pattern.Second);
                VisitPattern(pattern.First, isDeclaration);
                break;
            case TermKind.Property:
                Visit(pattern.First);
                VisitPattern(pattern.Second, isDeclaration);
                break;
            case TermKind.ArrayPattern or TermKind.ObjectPattern or TermKind.Spread:
                foreach (var element in pattern)
                    VisitPattern(element, isDeclaration);
                break;
            default:
                VisitReference(pattern);
                break;
        }
    }

    private void Read(Term name, SymbolFlags how, bool isCallee)
    {
        var symbol = name.Symbol;
        if (symbol.Kind <= SymbolKind.Import)
            return;
        symbol.Reads++;
        symbol.Flags |= how;
        Reach(name);
        if ((IsDeferred(symbol) && _callDepth > MostNestedMoves) || (_strictDepth > 0 && !symbol.Has(SymbolFlags.InStrictCode)))
            return;
        // Where it would be evaluated again and again, only a function that is just called can stand in for the name.
        // A longer one would seldom dissolve into its caller, and then cost a new closure for each call.
        if (symbol.Region == _place.Region || (isCallee && IsDeferred(symbol) && IsBrief(symbol.Value)))
            symbol.Use = name;
    }

    private static bool IsBrief(Term function) => function.Third.First.IsNone || function.Third.Second.IsNone;

    private void Reach(Term name)
    {
        var symbol = name.Symbol;
        if (symbol.Kind <= SymbolKind.Import)
            return;
        var isInClosure = symbol.Function != _place.Function;
        if (isInClosure)
            symbol.Flags |= SymbolFlags.Captured;
        var isUncertain = isInClosure && (symbol.Has(SymbolFlags.Nested)
            || (part.MayRunBeforeItsTurn && symbol.Kind == SymbolKind.Var && symbol.Has(SymbolFlags.TopLevel)));
        if (isUncertain || !symbol.Has(SymbolFlags.Initialized))
        {
            name.Flags |= TermFlags.Early;
            symbol.Flags |= SymbolFlags.UsedEarly;
        }
        else
            name.Flags &= ~TermFlags.Early;
        VisitPending(symbol);
    }
}
