using System.Text;
using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Jsx;

/// <summary>Turns JSX into calls. Expressions stay where they are, and only the text between them is replaced.</summary>
internal sealed class JsxTransform(SyntaxTree tree, SourceEdits edits, JsxSettings settings, FreshNames names)
{
    private readonly OrderedDictionary<(string Source, string Name), string> _imports = [];

    /// <summary>What will replace the source from <see cref="_at"/> to the next part that is kept.</summary>
    private readonly StringBuilder _pending = new();
    private int _at;

    /// <summary>Whether a tag's name is a variable, as in <c>Foo</c>, and not a string, as in <c>div</c> or <c>X-y</c>.</summary>
    public static bool IsVariableName(Node name) => name.Text[0] is not (>= (byte)'a' and <= (byte)'z') && !name.Text.Contains((byte)'-');

    public void Run()
    {
        for (var index = 1; index < tree.Count; index++)
        {
            if (new Node(tree, index) is { Kind: NodeKind.JsxElement or NodeKind.JsxFragment } element)
                WriteElement(element);
        }

        // Imports are hoisted, and at the end they cannot get in front of a directive.
        foreach (var from in _imports.GroupBy(static import => import.Key.Source))
        {
            var list = string.Join(", ", from.Select(static import => $"{import.Key.Name} as {import.Value}"));
            edits.Append($"\nimport {{ {list} }} from {JsString.Quote(from.Key)};");
        }
    }

    private string Runtime => settings.ImportSource + (settings.DevelopmentFileName is null ? "/jsx-runtime" : "/jsx-dev-runtime");

    private string Import(string source, string name) => _imports.TryGetValue((source, name), out var local) ? local : _imports[(source, name)] = names.Take(name);

    private void WriteElement(Node element)
    {
        _at = element.Start;
        List<Node> children = [], attributes = [];
        foreach (var child in element.JsxChildren)
        {
            if (child.Kind == NodeKind.JsxText ? TextOf(child).Length > 0 : JsxCall.IsRendered(child))
                children.Add(child);
        }

        foreach (var attribute in element.Opening.Attributes)
            attributes.Add(attribute);

        // The automatic runtime takes the key apart from the props, which would let `{...rest}` override a later key.
        var keyAt = attributes.FindLastIndex(static attribute => attribute.Kind == NodeKind.JsxAttribute && attribute.JsxName.Text.SequenceEqual("key"u8));
        var followsSpread = keyAt > 0 && attributes.FindIndex(0, keyAt, static attribute => attribute.Kind == NodeKind.JsxSpreadAttribute) >= 0;
        if (settings.Mode == JsxMode.Classic || followsSpread)
            WriteClassic(element, attributes, children);
        else
            WriteAutomatic(element, attributes, children, keyAt);
        _pending.Append(')');
        Keep(element.End, element.End);
    }

    private void WriteClassic(Node element, List<Node> attributes, List<Node> children)
    {
        WriteCallStart(element, settings.Mode == JsxMode.Classic ? settings.Factory : Import(settings.ImportSource, "createElement"));
        _pending.Append(attributes.Count == 0 ? "null" : "{");
        WriteAll(attributes, WriteAttribute);
        _pending.Append(attributes.Count == 0 ? "" : " }").Append(children.Count == 0 ? "" : ",");
        WriteAll(children, WriteChild);
    }

    private void WriteAutomatic(Node element, List<Node> attributes, List<Node> children, int keyAt)
    {
        var isList = children.Count > 1 || children is [{ Kind: NodeKind.JsxSpreadChild }];
        WriteCallStart(element, Import(Runtime, settings.DevelopmentFileName is not null ? "jsxDEV" : isList ? "jsxs" : "jsx"));
        _pending.Append('{');
        var (key, isFirst) = (default(TextRange), true);
        for (var index = 0; index < attributes.Count; index++)
        {
            if (index == keyAt)
                key = WriteKey(attributes[index]);
            else
                WriteItem(attributes[index], WriteAttribute, ref isFirst);
        }

        if (children.Count > 0)
            _pending.Append(isFirst ? "" : ",").Append(isList ? " children: [" : " children:");
        WriteAll(children, WriteChild);
        _pending.Append(isList ? "] }" : " }");
        if (keyAt >= 0)
        {
            _pending.Append(", ");
            Keep(element.End - 1, element.End - 1);
            edits.Move(key.Start, key.End, element.End - 1);
        }

        if (settings.DevelopmentFileName is not { } file)
            return;
        var (line, column, _) = tree.Source.PositionOf(element.Start);
        _pending.Append(keyAt < 0 ? ", void 0" : "").Append(isList ? ", true" : ", false")
            .Append(FormattableString.Invariant($", {{ fileName: {JsString.Quote(file)}, lineNumber: {line}, columnNumber: {column + 1} }}"));
    }

    /// <summary>Writes the key's value as a range of its own, to be moved behind the props.</summary>
    private TextRange WriteKey(Node attribute)
    {
        Keep(attribute.Start, attribute.Start);
        WriteValue(attribute.Value);
        Keep(attribute.End, attribute.End);
        return new(attribute.Start, attribute.End);
    }

    private void WriteCallStart(Node element, string factory)
    {
        _pending.Append("/*#__PURE__*/").Append(factory).Append('(');
        if (element.Start > 0 && tree.Source.Bytes[element.Start - 1] == '/')
            _pending.Insert(0, ' ');
        var name = element.Opening.JsxName;
        if (name.IsNone)
            _pending.Append(settings.Mode == JsxMode.Classic ? settings.Fragment : Import(Runtime, "Fragment"));
        else if (name.Kind == NodeKind.JsxMemberExpression || (name.Kind == NodeKind.JsxIdentifier && (IsVariableName(name) || name.Name == Names.This)))
            Keep(name.Start, name.End);
        else
            Replace(name, JsString.Quote(NameOf(name)));
        _pending.Append(", ");
    }

    private static string NameOf(Node name) => name.Kind == NodeKind.JsxNamespacedName ? $"{name.Left.Name}:{name.Right.Name}" : name.Name.Text;

    private void WriteAll(List<Node> items, Action<Node> write)
    {
        var isFirst = true;
        foreach (var item in items)
            WriteItem(item, write, ref isFirst);
    }

    /// <summary>An item that starts a line in the source starts one in the output.</summary>
    private void WriteItem(Node item, Action<Node> write, ref bool isFirst)
    {
        var before = tree.Source.Slice(_at, item.Start);
        var lineStart = before.LastIndexOf((byte)'\n');
        var startsLine = lineStart >= 0 && !before[(lineStart + 1)..].ContainsAnyExcept(" \t"u8);
        _pending.Append(isFirst ? "" : ",").Append(startsLine ? Wtf8.Decode(before[lineStart..]) : _pending is [.., '['] ? "" : " ");
        isFirst = false;
        write(item);
    }

    private void WriteAttribute(Node attribute)
    {
        if (attribute.Kind == NodeKind.JsxSpreadAttribute)
        {
            Keep(attribute.Start + 1, attribute.End - 1);
            return;
        }

        Replace(attribute.JsxName, Expressions.PropertyKey(NameOf(attribute.JsxName)));
        _pending.Append(": ");
        WriteValue(attribute.Value);
    }

    private void WriteValue(Node value)
    {
        if (value.IsNone)
            _pending.Append("true");
        else if (value.Kind == NodeKind.StringLiteral)
            Replace(value, JsString.Quote(JsxEntities.Decode(value.StringValue)));
        else
            WriteChild(value);
    }

    private void WriteChild(Node child)
    {
        if (child.Kind == NodeKind.JsxText)
        {
            Replace(child, JsString.Quote(JsxEntities.Decode(TextOf(child))));
        }
        else if (child.Kind is NodeKind.JsxElement or NodeKind.JsxFragment)
        {
            Keep(child.Start, child.End);
        }
        else
        {
            var isSequence = child is { Kind: NodeKind.JsxExpressionContainer, Expression: { Kind: NodeKind.SequenceExpression, IsParenthesized: false } };
            _pending.Append(isSequence ? "(" : "");
            Keep(child.Start + 1, child.End - 1);
            _pending.Append(isSequence ? ")" : "");
        }
    }

    /// <summary>Lines lose the white space where they meet, and those with text left are joined by a space.</summary>
    public static string TextOf(Node text)
    {
        if (text.Text.Contains((byte)'\n') && !text.Text.ContainsAnyExcept(" \t\r\n"u8))
            return "";
        var lines = Wtf8.Decode(text.Text).Split(['\n', '\r', '\u2028', '\u2029']);
        if (lines is [var only])
            return only;
        for (var index = 1; index < lines.Length; index++)
            (lines[index - 1], lines[index]) = (lines[index - 1].TrimEnd(' ', '\t'), lines[index].TrimStart(' ', '\t'));
        return string.Join(' ', lines.Where(static line => line.Length > 0));
    }

    private void Replace(Node node, string text)
    {
        Keep(node.Start, node.End);
        edits.Overwrite(node.Start, node.End, text);
    }

    private void Keep(int start, int end)
    {
        if (start > _at)
            edits.Overwrite(_at, start, _pending.ToString());
        else if (_pending.Length > 0)
            edits.AppendLeft(start, _pending.ToString());
        _pending.Clear();
        _at = end;
    }
}
