namespace Furl.Syntax;

internal static class Operators
{
    /// <summary>How tightly a binary or logical operator binds, from 1 for <c>??</c> to 12 for <c>**</c>.</summary>
    public static int PrecedenceOf(Operator op) => op switch
    {
        Operator.Coalesce => 1,
        Operator.Or => 2,
        Operator.And => 3,
        Operator.BitwiseOr => 4,
        Operator.BitwiseXor => 5,
        Operator.BitwiseAnd => 6,
        >= Operator.Equal and <= Operator.StrictNotEqual => 7,
        >= Operator.Less and <= Operator.Instanceof => 8,
        >= Operator.ShiftLeft and <= Operator.ShiftRightUnsigned => 9,
        Operator.Add or Operator.Subtract => 10,
        >= Operator.Multiply and <= Operator.Remainder => 11,
        Operator.Exponent => 12,
        _ => 0,
    };

    public static string TextOf(Operator op) => op switch
    {
        Operator.Negate or Operator.Subtract => "-",
        Operator.Positive or Operator.Add => "+",
        Operator.Not => "!",
        Operator.BitwiseNot => "~",
        Operator.Typeof => "typeof",
        Operator.Void => "void",
        Operator.Delete => "delete",
        Operator.Increment => "++",
        Operator.Decrement => "--",
        Operator.Multiply => "*",
        Operator.Divide => "/",
        Operator.Remainder => "%",
        Operator.Exponent => "**",
        Operator.ShiftLeft => "<<",
        Operator.ShiftRight => ">>",
        Operator.ShiftRightUnsigned => ">>>",
        Operator.BitwiseAnd => "&",
        Operator.BitwiseOr => "|",
        Operator.BitwiseXor => "^",
        Operator.And => "&&",
        Operator.Or => "||",
        Operator.Coalesce => "??",
        Operator.Equal => "==",
        Operator.NotEqual => "!=",
        Operator.StrictEqual => "===",
        Operator.StrictNotEqual => "!==",
        Operator.Less => "<",
        Operator.LessOrEqual => "<=",
        Operator.Greater => ">",
        Operator.GreaterOrEqual => ">=",
        Operator.In => "in",
        Operator.Instanceof => "instanceof",
        Operator.Assign => "=",
        _ => "",
    };
}
