using System.Runtime.CompilerServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking;

/// <summary>A property's name, an array index, a well-known symbol, or one of the kinds of "some key".</summary>
internal readonly record struct PropertyKey(int Code)
{
    private const int FirstIndex = -16;
    private const int LongestIndex = 9;

    /// <summary>The head of an empty path.</summary>
    public static PropertyKey None => default;

    public static PropertyKey Unknown => new(-1);

    /// <summary>Some key that is written by plain assignment, and so cannot become an accessor.</summary>
    public static PropertyKey UnknownData => new(-2);

    public static PropertyKey UnknownIndex => new(-3);

    /// <summary>A member of <c>Symbol</c> that the language may look up at any time.</summary>
    public static PropertyKey OtherSymbol => new(-4);

    public static PropertyKey ToStringTag => new(-5);

    public static PropertyKey Dispose => new(-6);

    public static PropertyKey AsyncDispose => new(-7);

    public static PropertyKey HasInstance => new(-8);

    public static readonly PropertyKey Prototype = Of("prototype");
    public static readonly PropertyKey Proto = Of("__proto__");
    public static readonly PropertyKey Length = Of("length");
    public static readonly PropertyKey Then = Of("then");
    public static readonly PropertyKey ValueOf = Of("valueOf");
    public static readonly PropertyKey ToText = Of("toString");

    /// <summary>It stands for exactly one property.</summary>
    public bool IsExact => Code > 0 || Code <= ToStringTag.Code;

    public bool IsIndex => Code <= FirstIndex;

    public bool IsText => Code > 0 || IsIndex;

    /// <summary>Only for <see cref="IsText"/> keys.</summary>
    public string Text => IsIndex ? (FirstIndex - Code).ToString(System.Globalization.CultureInfo.InvariantCulture) : new Atom(Code).Text;

    public static PropertyKey OfIndex(int index) => new(FirstIndex - index);

    public static PropertyKey Of(string text)
    {
        var isIndex = text.Length is > 0 and <= LongestIndex && !text.AsSpan().ContainsAnyExceptInRange('0', '9') && (text[0] != '0' || text.Length == 1);
        return isIndex ? OfIndex(int.Parse(text, System.Globalization.CultureInfo.InvariantCulture)) : new(Atom.Of(text).Id);
    }

    /// <summary>The key that a name or literal stands for where it is not computed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PropertyKey Of(Node key) => key.Kind == NodeKind.Identifier ? new(key.Name.Id) : OfLiteral(key);

    private static PropertyKey OfLiteral(Node key) => key.Kind switch
    {
        NodeKind.PrivateIdentifier => Of("#" + key.Name.Text),
        NodeKind.StringLiteral => Of(key.StringValue),
        NodeKind.NumberLiteral => Of(Constant.Of(key.NumberValue)),
        NodeKind.BigIntLiteral => Of(key.BigIntValue.ToString(System.Globalization.CultureInfo.InvariantCulture)),
        _ => Of(Wtf8.Decode(key.Text)),
    };

    public static PropertyKey Of(Constant value) => value.Kind switch
    {
        ConstantKind.Symbol => value.Symbol,
        ConstantKind.Number when value.Number is >= 0 and < 1e9 && double.IsInteger(value.Number) => OfIndex((int)value.Number),
        _ => value.IsKnown ? Of(value.ToText()) : Unknown,
    };

    public override int GetHashCode() => Code;
}
