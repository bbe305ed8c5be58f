using System.Globalization;
using Furl.Syntax;

namespace Furl.Semantics;

/// <summary>One primitive value, other than a BigInt or symbol. The default is no value.</summary>
/// <param name="Type">A single type.</param>
/// <param name="Payload">The boxed number, or the string unless it is empty.</param>
internal readonly record struct Constant(Types Type, object? Payload)
{
    // Doubling a string in each of 40 constants must not exhaust memory.
    private const int LongestString = 4096;

    public bool Exists => Type != Types.None;

    private bool IsString => Type.HasAny(Types.String);

    private bool IsNullish => Type.HasAny(Types.Nullish);

    private double AsNumber => Type switch
    {
        Types.Undefined => double.NaN,
        Types.True => 1,
        _ => Payload switch { double number => number, string text => JsNumber.Parse(text), _ => 0 },
    };

    public string AsString => Type switch
    {
        Types.Undefined => "undefined",
        Types.Null => "null",
        Types.False => "false",
        Types.True => "true",
        _ => Payload is double number ? JsNumber.ToString(number) : (string?)Payload ?? "",
    };

    public static Constant Of(bool value) => new(value ? Types.True : Types.False, null);

    public static Constant Of(double value) =>
        new(value == 0 || double.IsNaN(value) ? Types.FalsyNumber : Types.TruthyNumber, value);

    public static Constant Of(string value) =>
        value.Length == 0 ? new(Types.EmptyString, null) : new(Types.TruthyString, value);

    /// <summary>The value of a literal, a template without holes, or unary operators on one.</summary>
    public static Constant Of(Node literal) => literal.Kind switch
    {
        NodeKind.StringLiteral => Of(literal.StringValue),
        NodeKind.NumberLiteral => Of(literal.NumberValue),
        NodeKind.BooleanLiteral => Of(literal.IsTrue),
        NodeKind.NullLiteral => new(Types.Null, null),
        NodeKind.TemplateLiteral => Of(literal.Quasis[0].CookedValue!),
        _ => Of(literal.Argument).Apply(literal.Operator),
    };

    /// <summary>Tells 0 from -0, and takes NaN for itself.</summary>
    public static bool IsSamePayload(object? first, object? second) => first is double a && second is double b
        ? BitConverter.DoubleToInt64Bits(a) == BitConverter.DoubleToInt64Bits(b)
        : Equals(first, second);

    public Constant Apply(Operator unary) => unary switch
    {
        Operator.Not => Of(!Type.HasAny(Types.Truthy)),
        Operator.Negate => Of(-AsNumber),
        Operator.Positive => Of(AsNumber),
        Operator.BitwiseNot => Of(~JsNumber.ToInt32(AsNumber)),
        Operator.Void => new(Types.Undefined, null),
        _ => Of(Type switch
        {
            Types.Undefined => "undefined",
            Types.Null => "object",
            Types.False or Types.True => "boolean",
            _ => IsString ? "string" : "number",
        }),
    };

    /// <summary>No value where engines may differ, or the result is too long.</summary>
    public Constant Apply(Operator binary, Constant right)
    {
        if (binary == Operator.Add && (IsString || right.IsString))
            return AsString.Length + right.AsString.Length > LongestString ? default : Of(AsString + right.AsString);
        if (binary is >= Operator.Equal and <= Operator.StrictNotEqual)
        {
            var isEqual = IsEqualTo(right, isStrict: binary >= Operator.StrictEqual);
            return Of(isEqual == binary is Operator.Equal or Operator.StrictEqual);
        }

        var isOrderOfStrings = IsString && right.IsString && binary >= Operator.Less;
        var (a, b) = isOrderOfStrings
            ? (string.CompareOrdinal(AsString, right.AsString), 0)
            : (AsNumber, right.AsNumber);
        var (bits, otherBits) = (JsNumber.ToInt32(a), JsNumber.ToInt32(b));
        return binary switch
        {
            Operator.Add => Of(a + b),
            Operator.Subtract => Of(a - b),
            Operator.Multiply => Of(a * b),
            Operator.Divide => Of(a / b),
            Operator.Remainder => Of(a % b),
            Operator.Exponent => Power(a, b),
            Operator.ShiftLeft => Of(bits << otherBits),
            Operator.ShiftRight => Of(bits >> otherBits),
            Operator.ShiftRightUnsigned => Of((uint)bits >> otherBits),
            Operator.BitwiseAnd => Of(bits & otherBits),
            Operator.BitwiseOr => Of(bits | otherBits),
            Operator.BitwiseXor => Of(bits ^ otherBits),
            Operator.Less => Of(a < b),
            Operator.LessOrEqual => Of(a <= b),
            Operator.Greater => Of(a > b),
            Operator.GreaterOrEqual => Of(a >= b),
            _ => default,
        };
    }

    /// <summary>The shorter of a number's plain and exponent forms. Null for NaN, which has no literal.</summary>
    public string? ToLiteral()
    {
        if (Payload is not double number)
            return Type == Types.Undefined ? "void 0" : IsString ? JsString.Quote(AsString) : AsString;
        if (number == 0 || !double.IsFinite(number))
            return double.IsNaN(number) ? null : number == 0 && double.IsNegative(number) ? "-0" : AsString;
        var (digits, point) = JsNumber.ShortestDigits(Math.Abs(number));
        var plain = AsString.Replace("+", "", StringComparison.Ordinal);
        var scaled =
            string.Create(CultureInfo.InvariantCulture, $"{(number < 0 ? "-" : "")}{digits}e{point - digits.Length}");
        return scaled.Length < plain.Length ? scaled : plain;
    }

    private bool IsEqualTo(Constant other, bool isStrict)
    {
        if (IsNullish || other.IsNullish)
            return isStrict ? Type == other.Type : IsNullish == other.IsNullish;
        if (IsString && other.IsString)
            return AsString == other.AsString;
        var isSameType = !IsString && !other.IsString && Payload is double == other.Payload is double;
        return (isSameType || !isStrict) && AsNumber == other.AsNumber;
    }

    // The language leaves inexact powers to the engine.
    private static Constant Power(double a, double b) =>
        double.IsInteger(a) && double.IsInteger(b) && b >= 0 && Math.Pow(a, b) is var power
            && Math.Abs(power) <= 1L << 53
            ? Of(power)
            : default;
}
