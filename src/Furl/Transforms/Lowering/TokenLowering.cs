using System.Globalization;
using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Lowering;

/// <summary>Lowers newer literals, trailing commas and <c>catch</c> without a name.</summary>
internal sealed class TokenLowering(SyntaxTree tree, Target target, string file) : Rewriter(tree, target, file)
{
    private readonly List<string> _templateCaches = [];

    protected override bool Wants(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.NumberLiteral:
                return Target.Lacks(Feature.NumericSeparator) && node.Text.Contains((byte)'_');
            case NodeKind.BigIntLiteral:
                return Target.Lacks(Feature.BigInt) || (Target.Lacks(Feature.NumericSeparator) && node.Text.Contains((byte)'_'));
            case NodeKind.StringLiteral:
                return Target.Lacks(Feature.SeparatorInString) && !Tree.Source.IsAscii && (node.Text.IndexOf("\u2028"u8) >= 0 || node.Text.IndexOf("\u2029"u8) >= 0);
            case NodeKind.RegExpLiteral:
                return Target.Lacks(new RegExpSyntax(node).Features);
            case NodeKind.CatchClause:
                return node.Param.IsNone && Target.Lacks(Feature.OptionalCatchBinding);
            case NodeKind.TemplateElement when Target.Lacks(Feature.LooseTemplateEscape) && node.Has(NodeFlags.Escaped) && node.CookedValue is null:
                Want(node.Parent.Parent);
                Want(Tree.Root);
                return false;
            default:
                return Target.Lacks(Feature.TrailingComma) && TrailingCommaOf(node) >= 0;
        }
    }

    private int TrailingCommaOf(Node node)
    {
        var last = node.Kind switch
        {
            NodeKind.CallExpression or NodeKind.NewExpression when node.Arguments.Count > 0 => node.Arguments[node.Arguments.Count - 1],
            _ when node.IsFunction && node.Params.Count > 0 => node.Params[node.Params.Count - 1],
            _ => new Node(Tree, 0),
        };
        var text = Tree.Source.Bytes;
        for (var at = last.End; last.Exists && (at = JsChars.SkipTrivia(text, at)) < node.End && text[at] is (byte)')' or (byte)','; at++)
        {
            if (text[at] == ',')
                return at;
        }

        return -1;
    }

    protected override void Rewrite(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.BigIntLiteral when Target.Lacks(Feature.BigInt):
                BigInt(node);
                break;
            case NodeKind.NumberLiteral or NodeKind.BigIntLiteral:
                Write(Wtf8.Decode(node.Text).Replace("_", "", StringComparison.Ordinal));
                break;
            case NodeKind.StringLiteral:
                Write(Quote(node.StringValue));
                break;
            case NodeKind.RegExpLiteral:
                RegExp(node);
                break;
            case NodeKind.CatchClause:
                Print("catch (%) %", UniqueName("_error"), node.Body);
                break;
            case NodeKind.TaggedTemplateExpression:
                TaggedTemplate(node);
                break;
            case NodeKind.Program:
                EmitUnchanged(node);
                Write($"\nvar {string.Join(", ", _templateCaches)};");
                break;
            default:
                var comma = TrailingCommaOf(node);
                EmitRange(node, node.Start, comma);
                EmitRange(node, comma + 1, node.End);
                break;
        }
    }

    private static string Quote(string text) =>
        JsString.Quote(text).Replace("\u2028", @"\u2028", StringComparison.Ordinal).Replace("\u2029", @"\u2029", StringComparison.Ordinal);

    private void WarnOnce(Node node, string what)
    {
        if (Warnings.Count == 0)
            Warnings.Add(At(Logs.NeedsNewerEngine(what, Target.Name), node));
    }

    private void BigInt(Node literal)
    {
        var digits = Quote(literal.BigIntValue.ToString(CultureInfo.InvariantCulture));
        if (literal.Parent is { Kind: NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition, IsComputed: false } && literal.Parent.Key == literal)
        {
            Write(digits);
            return;
        }

        WarnOnce(literal, "BigInt");
        PrintCall(literal, "%(%)", Helper("__bigInt"), digits);
    }

    private void RegExp(Node literal)
    {
        var syntax = new RegExpSyntax(literal);
        var flags = Wtf8.Decode(literal.RegExpFlags);
        if (!Target.Lacks(syntax.Features & ~Feature.RegExpDotAll) && (syntax.Features & Feature.RegExpModifiers) == 0)
        {
            Write($"/{syntax.WithExplicitDots()}/{flags.Replace("s", "", StringComparison.Ordinal)}");
            return;
        }

        WarnOnce(literal, "what this regular expression uses");
        PrintCall(literal, "%(%, %)", Helper("__regExp"), Quote(Wtf8.Decode(literal.RegExpPattern)), Quote(flags));
    }

    /// <summary>Each template has one strings object for good, so a variable of the module keeps it.</summary>
    private void TaggedTemplate(Node node)
    {
        var cache = UniqueName("_strings");
        _templateCaches.Add(cache);
        var quasis = Shapes.ToList(node.Quasi.Quasis);
        var cooked = string.Join(", ", quasis.Select(static quasi => quasi.CookedValue is { } value ? Quote(value) : "void 0"));
        var raw = string.Join(", ", quasis.Select(static quasi => Quote(quasi.RawValue)));
        Fragment strings = $"{cache} || ({cache} = {Helper("__templateStrings")}([{cooked}], [{raw}]))";
        PrintCall(node, "%(%)", node.Tag, Do(() => PrintList([strings, .. Shapes.ToList(node.Quasi.Expressions).Select(static value => (Fragment)value)])));
    }
}
