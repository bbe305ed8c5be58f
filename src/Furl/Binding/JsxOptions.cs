using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

internal enum JsxMode { Preserve, Classic, Automatic }

/// <summary>Rollup's normalised <c>jsx</c> option.</summary>
internal sealed record JsxOptions(JsxMode Mode, string? Factory, string? Fragment, string? ImportSource, string? JsxImportSource)
{
    /// <summary>For JSX that the built-ins leave in a build without the option, because tsconfig.json says so.</summary>
    public static JsxOptions Preserve => new(JsxMode.Preserve, null, null, null, null);

    /// <summary>
    /// The keys after the variable in the factory of a node: <c>createElement</c> in <c>React.createElement</c>.
    /// </summary>
    public string[] PathOf(Node node) => CallFor(node).Factory?.Split('.')[1..] ?? [];

    /// <summary>
    /// How an element or fragment is written, and the function that makes it; for <c>&lt;&gt;</c>, its tag.
    /// </summary>
    public JsxCall CallFor(Node element)
    {
        if (element.Kind == NodeKind.JsxOpeningFragment)
            return Mode == JsxMode.Automatic
                ? new(Mode, "Fragment", JsxImportSource)
                : new(Mode, Fragment, ImportSource);

        // The automatic runtime takes the key apart from the props, which would reorder `{...rest} key={k}`.
        if (Mode != JsxMode.Automatic || HasKeyAfterSpread(element))
            return new(Mode == JsxMode.Automatic ? JsxMode.Classic : Mode, Factory, ImportSource);
        var rendered = 0;
        foreach (var child in element.JsxChildren)
            rendered += JsxCall.IsRendered(child) ? 1 : 0;
        return new(Mode, rendered > 1 ? "jsxs" : "jsx", JsxImportSource);
    }

    private static bool HasKeyAfterSpread(Node element)
    {
        var hasSpread = false;
        foreach (var attribute in element.Opening.Attributes)
        {
            if (attribute.Kind == NodeKind.JsxSpreadAttribute)
                hasSpread = true;
            else if (hasSpread && attribute.JsxName.Text.SequenceEqual("key"u8))
                return true;
        }

        return false;
    }
}

internal readonly record struct JsxCall(JsxMode Mode, string? Factory, string? ImportSource)
{
    /// <summary>False for <c>{}</c> and for text that is only a line break and indentation.</summary>
    public static bool IsRendered(Node child) => child.Kind switch
    {
        NodeKind.JsxExpressionContainer => child.Expression.Kind != NodeKind.JsxEmptyExpression,
        NodeKind.JsxText => !child.Text.Contains((byte)'\n') || child.Text.ContainsAnyExcept(" \t\r\n"u8),
        _ => true,
    };

    /// <summary>Whether a tag's name is a variable (<c>Foo</c>) and not a string (<c>div</c>).</summary>
    public static bool IsComponentName(Atom name) => char.ToUpperInvariant(name.Text[0]) == name.Text[0];
}
