using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms;

/// <summary>Questions and edits that the transforms of scripts share.</summary>
internal static class Expressions
{
    /// <summary>Whether a name or member is assigned, updated or deleted here.</summary>
    public static bool IsWritten(Node node)
    {
        var parent = node.Parent.Kind == NodeKind.ChainExpression ? node.Parent.Parent : node.Parent;
        return parent.Kind switch
        {
            NodeKind.AssignmentExpression or NodeKind.AssignmentPattern or NodeKind.ForInStatement or NodeKind.ForOfStatement => parent.Left == node,
            NodeKind.UpdateExpression or NodeKind.ArrayPattern or NodeKind.RestElement => true,
            NodeKind.UnaryExpression => parent.Operator == Operator.Delete,
            NodeKind.Property => parent.Value == node && parent.Parent.Kind == NodeKind.ObjectPattern,
            _ => false,
        };
    }

    /// <summary>Whether the node is called, which gives a member's object to the function as <c>this</c>.</summary>
    public static bool IsCalled(Node node) => node.Parent.Kind is NodeKind.CallExpression or NodeKind.TaggedTemplateExpression && node.Parent.Callee == node;

    /// <summary>The key of <c>a.b</c> or <c>a["b"]</c>, or of a property; none for any other node or key.</summary>
    public static Atom KeyOf(Node node) => node.Kind is NodeKind.MemberExpression or NodeKind.Property
        && (node.Key.Kind == NodeKind.StringLiteral || (node.Key.Kind == NodeKind.Identifier && !node.IsComputed)) ? node.Key.NameOrString : default;

    public static bool HasKey(Node node, ReadOnlySpan<byte> key) => KeyOf(node) is { IsNone: false } own && own.Utf8.SequenceEqual(key);

    /// <summary>The key with which the parent takes a member of this node, if it does and the key is constant.</summary>
    public static Atom KeyTakenFrom(Node node) => node.Parent.Kind == NodeKind.MemberExpression && node.Parent.Object == node ? KeyOf(node.Parent) : default;

    /// <summary>The value of a string, or of a template without expressions.</summary>
    public static string? TextOf(Node node) =>
        node.Kind == NodeKind.StringLiteral ? node.StringValue : node.Kind == NodeKind.TemplateLiteral && node.Quasis.Count == 1 ? node.Quasis[0].CookedValue : null;

    /// <summary><c>.name</c> or <c>["other name"]</c></summary>
    public static string Access(string key) => JsChars.IsIdentifierName(key) ? "." + key : $"[{JsString.Quote(key)}]";

    /// <summary>A name as it is written in a list of imports or exports.</summary>
    public static string NameOrQuoted(string name) => JsChars.IsIdentifierName(name) ? name : JsString.Quote(name);

    /// <summary>A key for an object literal that makes an ordinary property.</summary>
    public static string PropertyKey(string key) => key == "__proto__" ? "[\"__proto__\"]" : NameOrQuoted(key);

    /// <summary>Replaces an expression, keeping the key of <c>{ a }</c> and the end of a statement before it that has no semicolon.</summary>
    public static void Replace(this SourceEdits edits, Node node, string text)
    {
        var holder = node.Parent.Kind == NodeKind.AssignmentPattern && node.Parent.Left == node ? node.Parent.Parent : node.Parent;
        if (holder.Kind == NodeKind.Property && holder.IsShorthand)
            text = $"{Wtf8.Decode(node.Text)}: {text}";
        else if (text[0] is '(' or '[' or '`' or '/' && StartsListedStatement(node))
            text = ";" + text;
        else if (node.Start > 0 && edits.Source.Bytes[node.Start - 1] is var before && (before == '/' || JsChars.IsAsciiIdentifierPart(before)))
            text = " " + text;
        if (node.End < edits.Source.Length && JsChars.IsAsciiIdentifierPart(edits.Source.Bytes[node.End]))
            text += " ";
        edits.Overwrite(node.Start, node.End, text, contentOnly: true);
    }

    /// <summary>Removes a statement so that its neighbours keep their meaning.</summary>
    public static void RemoveStatement(this SourceEdits edits, Node statement) => edits.Erase(
        IsListed(statement) ? Erasure.OfStatement(edits.Source.Bytes, statement.Start, statement.Start, statement.End) : new(statement.Start, statement.End, ";"));

    public static void Erase(this SourceEdits edits, Erasure erasure) => edits.Overwrite(erasure.Start, erasure.End, erasure.Text ?? "");

    /// <summary>Removes some specifiers of an import or export, with their commas.</summary>
    public static void RemoveSpecifiers(this SourceEdits edits, Node declaration, Func<Node, bool> isRemoved)
    {
        var source = edits.Source.Bytes;
        var specifiers = declaration.Specifiers;
        foreach (var specifier in specifiers)
        {
            if (!isRemoved(specifier))
                continue;
            var next = JsChars.SkipTrivia(source, specifier.End);
            var hasComma = source[next] == ',';
            if (specifier.Kind == NodeKind.ImportNamespaceSpecifier || (specifier.Kind == NodeKind.ImportDefaultSpecifier && !hasComma))
                edits.Overwrite(specifier.Start, specifier.End, " {}");
            else
                edits.Remove(specifier.Start, hasComma ? next + 1 : specifier.End);
        }
    }

    /// <summary>Whether the statement is in a list, as opposed to being the body of another.</summary>
    public static bool IsListed(Node statement) => statement.Parent.Kind is NodeKind.Program or NodeKind.BlockStatement or NodeKind.StaticBlock or NodeKind.SwitchCase;

    private static bool StartsListedStatement(Node node)
    {
        while (node.Parent.Start == node.Start && node.Kind != NodeKind.ExpressionStatement && node.Exists)
            node = node.Parent;
        return node.Kind == NodeKind.ExpressionStatement && IsListed(node);
    }
}
