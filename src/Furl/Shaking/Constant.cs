using Furl.Syntax;

namespace Furl.Shaking;

internal enum ConstantKind : byte
{
    Unknown,
    Truthy,
    Falsy,
    Symbol,

    /// <summary>An optional chain that has stopped.</summary>
    SkippedChain,
    Undefined,
    Null,
    Boolean,
    Number,
    String,
}

/// <summary>What is known of a value: the primitive itself, only whether it is truthy, or nothing.</summary>
internal readonly record struct Constant(ConstantKind Kind, double Number = 0, string? Text = null)
{
    public static Constant Unknown => default;

    public static Constant Undefined => new(ConstantKind.Undefined, double.NaN);

    public static Constant Null => new(ConstantKind.Null);

    public bool IsKnown => Kind >= ConstantKind.Undefined;

    public bool IsNullish => Kind is ConstantKind.Undefined or ConstantKind.Null;

    public PropertyKey Symbol => new((int)Number);

    public bool? Truth => Kind switch
    {
        ConstantKind.Truthy => true,
        ConstantKind.Falsy or ConstantKind.Undefined or ConstantKind.Null => false,
        ConstantKind.Boolean or ConstantKind.Number => Number != 0 && !double.IsNaN(Number),
        ConstantKind.String => Text!.Length > 0,
        _ => null,
    };

    public static Constant Of(bool value) => new(ConstantKind.Boolean, value ? 1 : 0);

    public static Constant Of(double value) => new(ConstantKind.Number, value);

    public static Constant Of(string value) => new(ConstantKind.String, 0, value);

    public static Constant Of(PropertyKey symbol) => new(ConstantKind.Symbol, symbol.Code);

    public static Constant OfTruth(bool isTruthy) => new(isTruthy ? ConstantKind.Truthy : ConstantKind.Falsy);

    /// <summary>JavaScript's <c>===</c>; false unless both are known.</summary>
    public bool StrictlyEquals(Constant other) => IsKnown && Kind == other.Kind && (IsNullish || (Number == other.Number && Text == other.Text));

    /// <summary>Like <see cref="StrictlyEquals"/>, but one may stand in for the other: 0 is not -0.</summary>
    public bool IsSameAs(Constant other) => StrictlyEquals(other) && double.IsNegative(Number) == double.IsNegative(other.Number);

    public double ToNumber() => Kind == ConstantKind.String ? JsNumber.Parse(Text) : Number;

    public string ToText() => Kind switch
    {
        ConstantKind.Undefined => "undefined",
        ConstantKind.Null => "null",
        ConstantKind.Boolean => Number != 0 ? "true" : "false",
        ConstantKind.Number => JsNumber.ToString(Number),
        _ => Text!,
    };
}
