using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>JavaScript's operators on primitives.</summary>
internal static class Folding
{
    // Doubling a string through a chain of constants would otherwise exhaust memory.
    private const int LongestString = 1 << 16;

    public static Constant Unary(Operator op, Constant value) => op switch
    {
        Operator.Void => Constant.Undefined,
        Operator.Not => value.Truth is { } truth ? Constant.Of(!truth) : Constant.Unknown,
        _ when !value.IsKnown => Constant.Unknown,
        Operator.Negate => Constant.Of(-value.ToNumber()),
        Operator.Positive => Constant.Of(value.ToNumber()),
        Operator.BitwiseNot => Constant.Of(~JsNumber.ToInt32(value.ToNumber())),
        Operator.Typeof => Constant.Of(value.Kind switch
        {
            ConstantKind.Undefined => "undefined",
            ConstantKind.Null => "object",
            ConstantKind.Boolean => "boolean",
            ConstantKind.Number => "number",
            _ => "string",
        }),
        _ => Constant.Unknown,
    };

    public static Constant Binary(Operator op, Constant left, Constant right)
    {
        switch (op)
        {
            case Operator.StrictEqual or Operator.StrictNotEqual:
                return Constant.Of(left.StrictlyEquals(right) == (op == Operator.StrictEqual));
            case Operator.Equal or Operator.NotEqual:
                return Constant.Of(LooselyEqual(left, right) == (op == Operator.Equal));
            case Operator.Add when left.Kind == ConstantKind.String || right.Kind == ConstantKind.String:
                var (first, second) = (left.ToText(), right.ToText());
                return first.Length + second.Length > LongestString ? Constant.Unknown : Constant.Of(first + second);
            case >= Operator.Less and <= Operator.GreaterOrEqual when left.Kind == ConstantKind.String && right.Kind == ConstantKind.String:
                return Arithmetic(op, string.CompareOrdinal(left.Text, right.Text), 0);
            default:
                return Arithmetic(op, left.ToNumber(), right.ToNumber());
        }
    }

    private static bool LooselyEqual(Constant left, Constant right) =>
        left.IsNullish || right.IsNullish ? left.IsNullish && right.IsNullish
        : left.Kind == right.Kind ? left.StrictlyEquals(right)
        : left.ToNumber() == right.ToNumber();

    private static Constant Arithmetic(Operator op, double left, double right) => op switch
    {
        Operator.Add => Constant.Of(left + right),
        Operator.Subtract => Constant.Of(left - right),
        Operator.Multiply => Constant.Of(left * right),
        Operator.Divide => Constant.Of(left / right),
        Operator.Remainder => Constant.Of(left % right),
        Operator.Exponent => Constant.Of(double.IsNaN(right) || (Math.Abs(left) == 1 && double.IsInfinity(right)) ? double.NaN : Math.Pow(left, right)),
        Operator.ShiftLeft => Constant.Of(JsNumber.ToInt32(left) << JsNumber.ToInt32(right)),
        Operator.ShiftRight => Constant.Of(JsNumber.ToInt32(left) >> JsNumber.ToInt32(right)),
        Operator.ShiftRightUnsigned => Constant.Of((uint)JsNumber.ToInt32(left) >> JsNumber.ToInt32(right)),
        Operator.BitwiseAnd => Constant.Of(JsNumber.ToInt32(left) & JsNumber.ToInt32(right)),
        Operator.BitwiseOr => Constant.Of(JsNumber.ToInt32(left) | JsNumber.ToInt32(right)),
        Operator.BitwiseXor => Constant.Of(JsNumber.ToInt32(left) ^ JsNumber.ToInt32(right)),
        Operator.Less => Constant.Of(left < right),
        Operator.LessOrEqual => Constant.Of(left <= right),
        Operator.Greater => Constant.Of(left > right),
        Operator.GreaterOrEqual => Constant.Of(left >= right),
        _ => Constant.Unknown,
    };
}
