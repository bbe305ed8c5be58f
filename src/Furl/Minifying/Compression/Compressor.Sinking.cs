using Furl.Syntax;

namespace Furl.Minifying;

// Moves a value forward into the expression that reads it next: `let a = f(); return a + 1` is `return f() + 1`.
internal sealed partial class Compressor
{
    /// <summary>A long run of variables must not become one expression that is too deep for an engine's parser.</summary>
    private const int DeepestSunkValue = 64;

    private enum Search { Passed, Found, Blocked }

    private Symbol _sought;
    private Term _sinking;
    private bool? _sinkingHasEffects;
    private int _searchBudget;

    /// <summary>The expression that a statement evaluates first, and only once.</summary>
    private Term HeadOf(Term statement) => statement.Has(TermFlags.Frozen) ? default : statement.Kind switch
    {
        TermKind.Expression or TermKind.Return or TermKind.Throw or TermKind.If or TermKind.Switch => statement.First,
        // The head of `for (const a of b)` is in the scope of `a`.
        TermKind.For or TermKind.ForIn or TermKind.ForOf when !part.CanMoveAcrossScopes && Facts.IsLexicalDeclaration(statement.First) => default,
        TermKind.ForIn or TermKind.ForOf => statement.First.Kind == TermKind.Declaration && statement.First.First.Second.Exists ? default : statement.Second,
        TermKind.For => statement.First.Kind == TermKind.Declaration ? HeadOf(statement.First) : statement.First,
        TermKind.Declaration => statement.First.Second,
        _ => default,
    };

    private bool SinkDeclarator(Term declarator, Term head) =>
        declarator is { First.Kind: TermKind.Name, Second.Exists: true }
        && declarator.First.Symbol is { Reads: 1, Writes: 0, IsPrivate: true, Kind: not SymbolKind.Using } symbol
        && !(part.Options.KeepNames && (declarator.Second.IsAnonymous || symbol.Has(SymbolFlags.KeepsName)))
        && Sink(symbol, declarator.Second, head);

    /// <summary><c>a = f(), a.b</c> is <c>(a = f()).b</c>.</summary>
    private bool SinkAssignment(Term assignment, Term head)
    {
        if (assignment.Kind != TermKind.Assign || assignment.First.Kind != TermKind.Name || assignment.Operator is >= Operator.And and <= Operator.Coalesce)
            return false;
        var symbol = assignment.First.Symbol;
        if (symbol.Kind is not (SymbolKind.Var or SymbolKind.Let or SymbolKind.Parameter) || symbol.Has(SymbolFlags.Opaque))
            return false;
        var isOnlyUse = symbol is { Reads: 1, IsPrivate: true } && assignment.Operator == Operator.Assign && !Facts.HasEffects(assignment.First)
            && !assignment.Second.IsAnonymous;
        return Sink(symbol, isOnlyUse ? assignment.Second : assignment, head);
    }

    private bool Sink(Symbol symbol, Term value, Term head)
    {
        if (head.IsEmpty)
            return false;
        (_sought, _sinking, _sinkingHasEffects, _searchBudget) = (symbol, value, null, 64);
        if (SinkInto(head) != Search.Found)
            return false;
        _changes++;
        return true;
    }

    private bool SinkingHasEffects => _sinkingHasEffects ??= Facts.HasEffects(_sinking);

    /// <summary>Follows the order of evaluation, for as long as the value may trade places with what it meets.</summary>
    private Search SinkInto(Term term)
    {
        if (--_searchBudget < 0)
            return Search.Blocked;
        if (term.IsNameOf(_sought))
        {
            if (Facts.IsDeeperThan(_sinking, DeepestSunkValue))
                return Search.Blocked;
            term.Become(_sinking);
            return Search.Found;
        }

        var inner = term.Kind switch
        {
            TermKind.Unary when term.Operator == Operator.Delete && term.First.Kind is not (TermKind.Dot or TermKind.Index) => Search.Blocked,
            TermKind.Unary when term.Operator == Operator.Typeof && _sinking.Kind == TermKind.Name && _sinking.Symbol.Kind == SymbolKind.Global => Search.Blocked,
            TermKind.Dot or TermKind.Index or TermKind.Unary or TermKind.Binary or TermKind.Array or TermKind.Object or TermKind.Spread
                or TermKind.Sequence or TermKind.New or TermKind.Await or TermKind.Yield or TermKind.ImportCall or TermKind.Chain
                or TermKind.Property or TermKind.Template => SinkIntoOperands(term, term.First),
            TermKind.Call or TermKind.Tagged => SinkIntoCall(term),
            TermKind.Assign or TermKind.Update => SinkIntoAssignment(term),
            TermKind.Logical or TermKind.Conditional => SinkIntoBranches(term),
            TermKind.Class => Search.Blocked,
            _ => Search.Passed,
        };
        return inner != Search.Passed ? inner : CanTradePlaces(term) ? Search.Passed : Search.Blocked;
    }

    private Search SinkIntoOperands(Term term, Term first)
    {
        for (var operand = first; operand.Exists; operand = operand.Next)
        {
            if (SinkInto(operand) is not Search.Passed and var result)
                return result;
            // After these the rest may be skipped, or user code runs to make a string.
            var isConverted = term.Kind == TermKind.Template ? operand.Kind != TermKind.TemplateText : term.Kind == TermKind.Property && term.Has(TermFlags.Computed);
            if (isConverted || term.Has(TermFlags.Optional))
                return Search.Blocked;
        }

        return Search.Passed;
    }

    private Search SinkIntoCall(Term call)
    {
        var callee = call.First;
        var wasName = callee.Kind == TermKind.Name;
        var result = SinkInto(callee);
        if (result == Search.Found && wasName && IsReference(callee))
            Indirect(callee);
        return result != Search.Passed ? result : call.Has(TermFlags.Optional) || call.Kind == TermKind.Tagged ? Search.Blocked : SinkIntoOperands(call, call.Second);
    }

    private Search SinkIntoAssignment(Term assignment)
    {
        var target = assignment.First;
        var isPlain = assignment.Operator == Operator.Assign;
        var result = target.Kind is TermKind.Dot or TermKind.Index ? SinkIntoOperands(target, target.First) : Search.Passed;
        if (result != Search.Passed)
            return result;
        var readsTargetSafely = assignment.Kind == TermKind.Assign && assignment.Operator < Operator.And
            && target.Kind == TermKind.Name && !target.Symbol.Is(_sought) && CanTradePlaces(target);
        return (isPlain || readsTargetSafely) && SinkInto(assignment.Second) == Search.Found ? Search.Found : Search.Blocked;
    }

    private Search SinkIntoBranches(Term term)
    {
        var result = SinkInto(term.First);
        if (result != Search.Passed)
            return result;
        if (SinkingHasEffects)
            return Search.Blocked;
        for (var branch = term.Second; branch.Exists; branch = branch.Next)
        {
            var inner = SinkInto(branch);
            if (inner == Search.Found)
                return inner;
            if (inner == Search.Blocked)
                result = inner;
        }

        return result;
    }

    /// <summary>Whether the term's own step, after its operands have passed, can run before the sinking value.</summary>
    private bool CanTradePlaces(Term term)
    {
        if (Facts.HasEffects(term))
            return false;
        if (term.Kind != TermKind.Name)
            return term.Kind is not (TermKind.Call or TermKind.New) || !SinkingHasEffects;
        var symbol = term.Symbol;
        if (Facts.IsStable(term) || !SinkingHasEffects)
            return true;
        // Only this call of this function can change a variable that no closure sees.
        return symbol.Kind > SymbolKind.Import && !symbol.Has(SymbolFlags.Opaque | SymbolFlags.Captured)
            && !Facts.MayAssign(_sinking, symbol);
    }
}
