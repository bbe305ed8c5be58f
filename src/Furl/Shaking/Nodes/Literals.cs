using Furl.Graph;
using Furl.Shaking.Values;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Literals and templates.</summary>
internal static class Literals
{
    public static Constant ValueOf(Node literal) => literal.Kind switch
    {
        NodeKind.StringLiteral => Constant.Of(literal.StringValue),
        NodeKind.NumberLiteral => Constant.Of(literal.NumberValue),
        NodeKind.BooleanLiteral => Constant.Of(literal.IsTrue),
        NodeKind.NullLiteral => Constant.Null,
        NodeKind.TemplateLiteral when literal.Quasis.Count == 1 && literal.Quasis[0].CookedValue is { } text => Constant.Of(text),
        _ => Constant.Unknown,
    };

    public static Primitive? TypeOf(Node literal) => literal.Kind switch
    {
        NodeKind.StringLiteral or NodeKind.TemplateLiteral => Primitive.String,
        NodeKind.NumberLiteral => Primitive.Number,
        NodeKind.BooleanLiteral => Primitive.Boolean,
        NodeKind.RegExpLiteral => Primitive.RegExp,
        _ => null,
    };

    public static bool HasEffectsOn(Node literal, PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (TypeOf(literal) is not { } type)
            return interaction.Use != Use.Read || path.Length > (literal.Kind == NodeKind.NullLiteral ? 0 : 1);
        // A global or sticky expression remembers where it stopped.
        return (interaction.IsCall && type == Primitive.RegExp && literal.IsIncluded && literal.RegExpFlags.ContainsAny((byte)'g', (byte)'y'))
            || type.HasEffectsOn(path, interaction, scan);
    }
}
