using Furl.Syntax;

namespace Furl.Minifying;

/// <summary>How tightly an expression binds. The binary operators lie between <see cref="Conditional"/> and <see cref="Unary"/>.</summary>
internal enum Precedence { Sequence, Assignment, Conditional, Unary = Conditional + 13, Postfix, Chain, Member }

internal static class Precedences
{
    public static Precedence Of(Operator op) => Precedence.Conditional + Operators.PrecedenceOf(op);

    public static Precedence Of(Term term) => term.Kind switch
    {
        TermKind.Sequence => Precedence.Sequence,
        TermKind.Assign or TermKind.Arrow or TermKind.Yield => Precedence.Assignment,
        TermKind.Conditional => Precedence.Conditional,
        TermKind.Binary or TermKind.Logical => Of(term.Operator),
        TermKind.Unary or TermKind.Await or TermKind.Undefined or TermKind.Boolean => Precedence.Unary,
        TermKind.Number when double.IsNegative(term.Number) => Precedence.Unary,
        TermKind.Update => term.Has(TermFlags.Prefix) ? Precedence.Unary : Precedence.Postfix,
        TermKind.Chain => Precedence.Chain,
        _ => Precedence.Member,
    };
}
