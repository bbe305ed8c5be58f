using Furl.Syntax;

namespace Furl.Semantics;

/// <summary>The types that an operator can give, whatever its operands are.</summary>
internal static class Results
{
    public static Types OfUnary(Operator op) => op switch
    {
        Operator.Not or Operator.Delete => Types.Boolean,
        Operator.Typeof => Types.String,
        Operator.Void => Types.Undefined,
        _ => Types.Numeric,
    };

    public static Types OfBinary(Operator op) =>
        op >= Operator.Equal ? Types.Boolean : op == Operator.Add ? Types.String | Types.Numeric : Types.Numeric;
}
