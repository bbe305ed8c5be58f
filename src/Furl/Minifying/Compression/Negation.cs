using Furl.Syntax;

namespace Furl.Minifying;

internal enum NegationWay : byte
{
    /// <summary><c>a</c> becomes <c>!a</c>.</summary>
    AddNot,

    /// <summary><c>!a</c> becomes <c>a</c>.</summary>
    DropNot,

    /// <summary><c>a == b</c> becomes <c>a != b</c>.</summary>
    OppositeEquality,

    /// <summary>The operands are negated: <c>!a || !b</c> becomes <c>a &amp;&amp; b</c>.</summary>
    Inside,
}

/// <summary>The shortest way to write a term with the opposite truth, priced as the printer would write it.</summary>
/// <param name="Way">What to do to the term.</param>
/// <param name="Growth">In bytes, without any parentheses that its place needs.</param>
/// <param name="Precedence">That of the result.</param>
/// <param name="IsBoolean">The result is exactly <c>!term</c>, and not only as true as that.</param>
internal readonly record struct Negation(NegationWay Way, int Growth, Precedence Precedence, bool IsBoolean)
{
    public const int MaxDepth = 12;

    public static Negation Of(Term term, int depth = MaxDepth)
    {
        if (term.Is(TermKind.Unary, Operator.Not))
        {
            var operand = Precedences.Of(term.First);
            var isBoolean = Facts.TypeOf(term.First) == ValueKind.Boolean;
            return new(NegationWay.DropNot, -1 - Parentheses(operand, Precedence.Unary), operand, isBoolean);
        }

        var own = Precedences.Of(term);
        if (term.Kind == TermKind.Binary && Facts.IsEquality(term.Operator))
            return new(NegationWay.OppositeEquality, 0, own, true);
        var outside = new Negation(NegationWay.AddNot, 1 + Parentheses(own, Precedence.Unary), Precedence.Unary, true);
        if (depth == 0 || FirstResultOf(term) is not { Exists: true } first)
            return outside;

        var (before, after) = term.Kind == TermKind.Logical
            ? (own, Precedences.Of(Opposite(term.Operator)))
            : (Precedence.Assignment, Precedence.Assignment);
        var inside = new Negation(NegationWay.Inside, 0, term.Kind == TermKind.Logical ? after : own, true);
        for (var result = first; result.Exists; result = result.Next)
        {
            var part = Of(result, depth - 1);
            var growth = inside.Growth + part.GrowthAt(after) - Parentheses(Precedences.Of(result), before);
            inside = inside with { Growth = growth, IsBoolean = inside.IsBoolean && part.IsBoolean };
        }

        return inside.Growth < outside.Growth ? inside : outside;
    }

    /// <summary>The bytes that negating adds, if the test goes to a place that needs this precedence.</summary>
    public static int GrowthOf(Term test, Precedence needed = Precedence.Sequence) =>
        Of(test).GrowthAt(needed) - Parentheses(Precedences.Of(test), needed);

    public int GrowthAt(Precedence needed) => Growth + Parentheses(Precedence, needed);

    public static int Parentheses(Precedence own, Precedence needed) => own < needed ? 2 : 0;

    public static Operator Opposite(Operator op) => op switch
    {
        Operator.And => Operator.Or,
        Operator.Or => Operator.And,
        Operator.Equal => Operator.NotEqual,
        Operator.NotEqual => Operator.Equal,
        Operator.StrictEqual => Operator.StrictNotEqual,
        _ => Operator.StrictEqual,
    };

    /// <summary>This operand and those after it are the ones whose truth may become the term's.</summary>
    public static Term FirstResultOf(Term term) => term.Kind switch
    {
        TermKind.Logical when term.Operator != Operator.Coalesce => term.First,
        TermKind.Conditional => term.Second,
        TermKind.Sequence => term.Last,
        _ => default,
    };
}
