using Furl.Syntax;

namespace Furl.Minifying;

// A value goes forward from its variable to the next read. First the path down to that read is found, and then
// `Motion` is asked at each step of it.
internal sealed partial class Compressor
{
    /// <summary>Values that move into each other nest, and engines limit nesting.</summary>
    private const int DeepestForwardedValue = 40;

    private const int MostTermsBeforeRead = 200;

    /// <summary>From the expression that is searched to the read, both included.</summary>
    private readonly List<Term> _path = [];

    /// <summary>The expression that a statement runs first, and only once.</summary>
    private Term HeadOf(Term statement)
    {
        var first = statement.First;
        if (statement.Kind is TermKind.Expression or TermKind.If or TermKind.Switch || statement.IsJump)
            return first;
        if (statement.Kind is not (TermKind.For or TermKind.ForIn or TermKind.ForOf))
            return default;
        // The variables of a loop could hide those that the value uses.
        if (Facts.IsLexicalDeclaration(first) && !part.CanMoveAcrossScopes)
            return default;
        var initial = first.Kind == TermKind.Declaration ? first.First.Second : default;
        if (statement.Kind == TermKind.For)
            return first.Kind == TermKind.Declaration ? initial : first;
        return initial.IsNone ? statement.Second : default;
    }

    /// <summary><c>let a = b(); c(a)</c> is <c>c(b())</c>. The caller drops the declarator.</summary>
    private bool ForwardDeclarator(Term declarator, Term head)
    {
        if (declarator is not { First: { Kind: TermKind.Name, Symbol: var symbol }, Second.Exists: true }
            || symbol is not { Reads: 1, Writes: 0, Initializers: 1, IsPrivate: true, Kind: not SymbolKind.Using }
            || !Forward(symbol, declarator.Second, head))
        {
            return false;
        }

        _changes++;
        return true;
    }

    /// <summary><c>a = b(); c(a)</c> is <c>c(a = b())</c>. The caller drops the assignment.</summary>
    private bool ForwardAssignment(Term assignment, Term head)
    {
        if (assignment.Kind != TermKind.Assign || !Facts.IsPlainVariable(assignment.First))
            return false;
        var symbol = assignment.First.Symbol;
        var isOnlyRead = assignment.Operator == Operator.Assign && !Facts.HasEffects(assignment.First)
            && symbol is { Reads: 1, IsPrivate: true, Kind: SymbolKind.Var or SymbolKind.Let or SymbolKind.Parameter };
        if (!isOnlyRead || !Forward(symbol, assignment.Second, head))
            return Forward(symbol, assignment, head);
        _changes++;
        return true;
    }

    /// <summary>Puts a value that runs just before <paramref name="head"/> in place of the first read there.</summary>
    private bool Forward(Symbol symbol, Term value, Term head)
    {
        var budget = MostTermsBeforeRead;
        _path.Clear();
        if (!FindRead(symbol, head, ref budget) || (part.Options.KeepNames && value.IsAnonymous))
            return false;
        var motion = new Motion(value);
        for (var step = 1; step < _path.Count; step++)
        {
            if (!motion.CanPassInto(_path[step - 1], _path[step]))
                return false;
        }

        Term read = _path[^1], parent = _path.Count > 1 ? _path[^2] : default;
        if (parent.Is(TermKind.Unary, Operator.Delete) || Facts.IsDeeperThan(value, DeepestForwardedValue))
            return false;
        // `(a = b).c` is no shorter than `a = b, a.c`, and compresses worse.
        if (parent.Kind == TermKind.Dot && value.Kind == TermKind.Assign && value.First.IsNameOf(symbol))
            return false;
        read.Become(value);
        // Unlike the variable, `a.b` would pass a `this` when called, and a missing global would not throw.
        var isCallee = parent.Kind is TermKind.Call or TermKind.Tagged && read.IsSameNode(parent.First);
        if (isCallee ? IsReference(read) : parent.Is(TermKind.Unary, Operator.Typeof) && IsGlobal(read))
            Indirect(read);
        return true;
    }

    private static bool IsGlobal(Term term) => term.Kind == TermKind.Name && term.Symbol.Kind == SymbolKind.Global;

    private bool FindRead(Symbol symbol, Term term, ref int budget)
    {
        if (term.IsLeaf && !term.IsNameOf(symbol))
            return false;
        _path.Add(term);
        if (term.IsLeaf)
            return true;
        for (var operand = FirstOperandOf(term); operand.Exists && --budget > 0; operand = operand.Next)
        {
            if (FindRead(symbol, operand, ref budget))
                return true;
        }

        _path.RemoveAt(_path.Count - 1);
        return false;
    }

    /// <summary>This child and those after it run as part of the term, in the order in which they stand.</summary>
    private static Term FirstOperandOf(Term term) => term.Kind switch
    {
        TermKind.Function or TermKind.Arrow or TermKind.Class => default,
        TermKind.Assign or TermKind.Update when term.First.Kind is not (TermKind.Dot or TermKind.Index) => term.Second,
        _ => term.First,
    };
}
