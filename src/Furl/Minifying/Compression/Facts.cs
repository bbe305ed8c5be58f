using Furl.Syntax;

namespace Furl.Minifying;

/// <summary>
/// Questions about terms. Each looks only so deep and then gives the careful answer, which bounds both
/// the time and the stack. This file has effects and order.
/// </summary>
internal static partial class Facts
{
    private const int MaxDepth = 24;

    /// <summary>Whether evaluating it may throw or run other code. Getters, proxies and <c>valueOf</c> count.</summary>
    public static bool HasEffects(Term term) => !IsHarmless(term, mustBeStable: false, MaxDepth);

    /// <summary>It has no effects and gives the same value, or an equal new object, at any later time.</summary>
    public static bool IsStable(Term term) => IsHarmless(term, mustBeStable: true, MaxDepth);

    private static bool IsHarmless(Term term, bool mustBeStable, int depth)
    {
        switch (term.Kind)
        {
            case TermKind.Name:
                var symbol = term.Symbol;
                if (mustBeStable)
                    return symbol.IsImmutable && !term.Has(TermFlags.Early);
                return symbol.Kind == SymbolKind.Global ? symbol.Has(SymbolFlags.Fixed) : !(term.Has(TermFlags.Early) && symbol.Kind != SymbolKind.Var);
            case TermKind.This or TermKind.Super:
                return !term.Has(TermFlags.Early);
            case <= TermKind.TemplateText or TermKind.Function or TermKind.Arrow:
                return true;
            case TermKind.Dot:
                return StandardGlobals.IsPlainMember(term);
        }

        if (depth == 0)
            return false;
        var first = term.First;
        switch (term.Kind)
        {
            case TermKind.Unary when term.Operator == Operator.Typeof && first.Kind == TermKind.Name && first.Symbol.Kind == SymbolKind.Global:
                return !mustBeStable;
            case TermKind.Unary when term.Operator is Operator.Not or Operator.Typeof or Operator.Void:
            case TermKind.Binary when term.Operator is Operator.StrictEqual or Operator.StrictNotEqual:
            case TermKind.Binary when term.Operator is Operator.Equal or Operator.NotEqual && (IsNullish(first) || IsNullish(term.Second)):
            case TermKind.Array or TermKind.Object or TermKind.Logical or TermKind.Conditional or TermKind.Sequence:
                break;
            case TermKind.Unary or TermKind.Binary or TermKind.Template:
                if (term.Operator is Operator.Delete or Operator.In or Operator.Instanceof)
                    return false;
                foreach (var operand in term)
                {
                    if (operand.Kind != TermKind.TemplateText && !ConvertsSilently(operand, depth - 1))
                        return false;
                }

                break;
            case TermKind.Property:
                if (term.Has(TermFlags.Computed) && !ConvertsSilently(first, depth - 1) && !StandardGlobals.IsPlainMember(first))
                    return false;
                break;
            case TermKind.Call or TermKind.New:
                if (mustBeStable || !(term.Has(TermFlags.Pure) || StandardGlobals.IsPlainConstruction(term)))
                    return false;
                first = term.Second;
                break;
            case TermKind.Class or TermKind.ClassDeclaration:
                return IsHarmlessClass(term, mustBeStable, depth - 1);
            default:
                return false;
        }

        for (var child = first; child.Exists; child = child.Next)
        {
            if (!IsHarmless(child, mustBeStable, depth - 1))
                return false;
        }

        return true;
    }

    private static bool IsHarmlessClass(Term term, bool mustBeStable, int depth)
    {
        var parent = term.Second;
        if (!parent.IsEmpty && !(parent.Kind == TermKind.Name && IsStable(parent)
            && (parent.Symbol.Kind == SymbolKind.Class || StandardGlobals.IsExtendable(parent.Symbol))))
        {
            return false;
        }

        for (var member = term.Third; member.Exists; member = member.Next)
        {
            if (member.Kind != TermKind.Property || (member.Has(TermFlags.Computed) && !StandardGlobals.IsPlainMember(member.First))
                || (member.Has(TermFlags.Static) && !IsHarmless(member.Second, mustBeStable, depth)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A primitive that no operator refuses, unlike a symbol or a BigInt.</summary>
    private static bool ConvertsSilently(Term term, int depth) => TypeOf(term, depth) is >= ValueKind.Undefined and <= ValueKind.String;

    /// <summary>Whether the two do the same when run in the same place.</summary>
    public static bool AreSame(Term left, Term right, int depth = MaxDepth)
    {
        if (left.IsNone || right.IsNone)
            return left.IsNone && right.IsNone;
        if (!left.HasHeadOf(right) || depth == 0)
            return false;
        var isHeadEqual = left.Kind switch
        {
            TermKind.Name => left.Symbol.Is(right.Symbol),
            TermKind.Number => BitConverter.DoubleToInt64Bits(left.Number) == BitConverter.DoubleToInt64Bits(right.Number),
            TermKind.String or TermKind.BigInt or TermKind.RegExp or TermKind.TemplateText or TermKind.Directive
                or TermKind.Verbatim or TermKind.ImportCall => left.Bytes.SequenceEqual(right.Bytes),
            TermKind.Key or TermKind.Dot or TermKind.Break or TermKind.Continue or TermKind.Labeled => left.Atom == right.Atom,
            // Each tagged template has a strings object of its own.
            TermKind.Tagged => false,
            _ => true,
        };
        if (!isHeadEqual)
            return false;
        Term one = left.First, other = right.First;
        for (; one.Exists && other.Exists; one = one.Next, other = other.Next)
        {
            if (!AreSame(one, other, depth - 1))
                return false;
        }

        return one.IsNone && other.IsNone;
    }

    /// <summary>Whether any term in it, nested functions included, may match. A very large term counts as a match.</summary>
    public static bool MayContain<TState>(Term term, TState state, Func<Term, TState, bool> matches, int budget = 400) =>
        MayContain(term, state, matches, ref budget, MaxDepth * 2);

    private static bool MayContain<TState>(Term term, TState state, Func<Term, TState, bool> matches, ref int budget, int depth)
    {
        if (--budget < 0 || depth == 0 || matches(term, state))
            return true;
        foreach (var child in term)
        {
            if (MayContain(child, state, matches, ref budget, depth - 1))
                return true;
        }

        return false;
    }

    public static bool IsDeeperThan(Term term, int depth)
    {
        foreach (var child in term)
        {
            if (depth == 0 || IsDeeperThan(child, depth - 1))
                return true;
        }

        return false;
    }

    public static bool MayMention(Term term, Symbol symbol) => MayContain(term, symbol, static (inner, symbol) => inner.IsNameOf(symbol));

    public static bool MayAssign(Term term, Symbol symbol) => MayContain(term, symbol, static (inner, symbol) =>
        inner.Kind is TermKind.Assign or TermKind.Update or TermKind.ForIn or TermKind.ForOf
        && inner.First.Kind is not (TermKind.Dot or TermKind.Index) && MayMention(inner.First, symbol));

    public static bool IsLexicalDeclaration(Term statement) => statement.Kind is TermKind.ClassDeclaration or TermKind.FunctionDeclaration
        || (statement.Kind == TermKind.Declaration && statement.DeclarationKind != DeclarationKind.Var);

    public static void ForEachLexical(Term statement, Action<Symbol> action)
    {
        if (statement.Kind is TermKind.ClassDeclaration or TermKind.FunctionDeclaration)
            action(statement.First.Symbol);
        else if (IsLexicalDeclaration(statement))
        {
            foreach (var name in BoundNames(statement))
                action(name.Symbol);
        }
    }

    /// <summary>The names that a declaration or pattern binds, in order.</summary>
    public static List<Term> BoundNames(Term pattern)
    {
        var names = new List<Term>();
        var pending = new Stack<Term>();
        for (var term = pattern; term.Exists || pending.TryPop(out term);)
        {
            if (term.Kind == TermKind.Name)
                names.Add(term);
            else if (term.Kind is TermKind.Declaration or TermKind.ArrayPattern or TermKind.ObjectPattern)
            {
                foreach (var child in term)
                    pending.Push(child);
            }

            term = term.Kind is TermKind.Declarator or TermKind.Default or TermKind.Spread ? term.First : term.Kind == TermKind.Property ? term.Second : default;
        }

        names.Reverse();
        return names;
    }
}
