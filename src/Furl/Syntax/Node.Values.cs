using Furl.Text;

namespace Furl.Syntax;

// Literals are decoded on demand: most are only ever copied.
internal readonly partial struct Node
{
    /// <summary>The source of a string literal between its quotes. It is the value unless the node is <see cref="NodeFlags.Escaped"/>.</summary>
    public ReadOnlySpan<byte> StringContent => Text[1..^1];

    public string StringValue => Has(NodeFlags.Escaped) ? JsString.Unescape(StringContent, isTemplate: false)! : Wtf8.Decode(StringContent);

    public Atom StringAtom => Has(NodeFlags.Escaped) ? Atom.Of(StringValue) : Atom.Of(StringContent);

    /// <summary>The name of an identifier or the value of a string, as imports, exports and keys allow both.</summary>
    public Atom NameOrString => Kind == NodeKind.StringLiteral ? StringAtom : Name;

    /// <summary>The key of <c>a.b</c> or <c>a["b"]</c>; none where it is private or has to be computed.</summary>
    public Atom ConstantKey => Property.Kind switch
    {
        NodeKind.Identifier when !IsComputed => Property.Name,
        NodeKind.StringLiteral => Property.StringAtom,
        NodeKind.NumberLiteral => Atom.Of(JsNumber.ToString(Property.NumberValue)),
        NodeKind.BooleanLiteral or NodeKind.NullLiteral => Atom.Of(Property.Text),
        _ => default,
    };

    public double NumberValue => JsNumber.ParseLiteral(Text);

    public System.Numerics.BigInteger BigIntValue => JsNumber.ParseBigIntLiteral(Text);

    /// <summary>Null where a tagged template has an invalid escape.</summary>
    public string? CookedValue => JsString.Unescape(Text, isTemplate: true);

    /// <summary>The source of a template element, with line breaks as <c>\n</c>.</summary>
    public string RawValue => Wtf8.Decode(Text).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    public ReadOnlySpan<byte> RegExpPattern => Text[1..Text.LastIndexOf((byte)'/')];

    public ReadOnlySpan<byte> RegExpFlags => Text[(Text.LastIndexOf((byte)'/') + 1)..];

    /// <summary>The operator as it is written, <c>+=</c> for a compound assignment.</summary>
    public string OperatorText =>
        Kind == NodeKind.AssignmentExpression && Operator != Operator.Assign ? Operators.TextOf(Operator) + "=" : Operators.TextOf(Operator);
}
