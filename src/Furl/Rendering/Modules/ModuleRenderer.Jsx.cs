using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Modules;

// JSX under Rollup's `jsx` option, which keeps it or turns it into calls in place.
internal sealed partial class ModuleRenderer
{
    /// <summary>The props argument while it is being written.</summary>
    private struct Props
    {
        public Node First, Key;
        public int End, Spreads;
        public bool HasNamed, IsInObject;
    }

    private void RenderJsx(Node element)
    {
        var options = _module.Graph.Options.Jsx ?? JsxOptions.Preserve;
        var call = options.CallFor(element);
        if (call.Mode == JsxMode.Preserve)
        {
            RenderPreservedJsx(element);
            return;
        }

        var facts = (JsxFacts)element.Owner.NodeFacts[element.Slot]!;
        var (opening, isAutomatic) = (element.Opening, call.Mode == JsxMode.Automatic);
        var factory = $"/*#__PURE__*/{Qualify(facts.Factory!, call.Factory!)}(";
        Props props = new() { End = opening.End };
        if (element.Kind == NodeKind.JsxFragment)
        {
            _code.PrependRight(opening.Start, factory);
            _code.Overwrite(opening.Start, opening.End, Qualify(facts.Fragment!, isAutomatic ? "Fragment" : options.Fragment!), contentOnly: true);
        }
        else
        {
            _code.Overwrite(opening.Start, opening.JsxName.Start, factory, contentOnly: true);
            RenderJsxName(opening.JsxName, quotes: true);
            props = RenderAttributes(opening, isAutomatic);
        }

        if (isAutomatic)
            FinishAutomatic(element, props);
        else
        {
            CloseProps(props, "null");
            RenderJsxChildren(element);
        }

        if (element.Closing.Exists)
            _code.Overwrite(element.Closing.Start, element.Closing.End, ")", contentOnly: true);
        else
            _code.AppendLeft(element.End, ")");
    }

    private string Qualify(Variable variable, string name) => name.IndexOf('.') is >= 0 and var dot ? _names.Of(variable) + name[dot..] : _names.Of(variable);

    private void RenderPreservedJsx(Node node)
    {
        foreach (var child in node.Children)
        {
            if (child.Kind == NodeKind.JsxIdentifier)
                RenderJsxName(child, quotes: false);
            else if (child.Kind > NodeKind.JsxFragment)
                RenderPreservedJsx(child);
            else
                Render(child);
        }
    }

    private void RenderJsxName(Node name, bool quotes)
    {
        var isMember = name.Kind == NodeKind.JsxMemberExpression;
        while (name.Kind == NodeKind.JsxMemberExpression)
            name = name.Object;
        if (name.Slot != 0 && ChangedNameOf(name) is { } changed)
            _code.Overwrite(name.Start, name.End, changed, storeName: true, contentOnly: true);
        else if (name.Slot == 0 && quotes && !isMember)
            _code.Overwrite(name.Start, name.End, JsonText.Quote(Wtf8.Decode(name.Text)));
    }

    private Props RenderAttributes(Node opening, bool takesKeyOut)
    {
        Props props = new() { End = opening.JsxName.End };
        var lastEnd = props.End;
        foreach (var attribute in opening.Attributes)
        {
            lastEnd = attribute.End;
            if (attribute.Kind == NodeKind.JsxSpreadAttribute)
            {
                Unwrap(attribute, attribute.Argument, "");
                _code.AppendLeft(props.End, props.IsInObject ? " }," : ",");
                (props.IsInObject, props.Spreads) = (false, props.Spreads + 1);
            }
            else if (takesKeyOut && attribute.JsxName.Text.SequenceEqual("key"u8))
            {
                RenderAttributeValue(attribute.Value);
                _code.Remove(props.End, attribute.Value.Exists ? attribute.Value.Start : attribute.End);
                props.Key = attribute;
                continue;
            }
            else
            {
                RenderAttribute(attribute);
                _code.AppendLeft(props.End, ",");
                if (!props.IsInObject)
                    _code.PrependRight(attribute.Start, "{ ");
                props.IsInObject = props.HasNamed = true;
            }

            props.End = attribute.End;
            props.First = props.First.Exists ? props.First : attribute;
        }

        _code.Remove(lastEnd, opening.End);
        return props;
    }

    private void RenderAttribute(Node attribute)
    {
        var (name, value) = (attribute.JsxName, attribute.Value);
        var written = Wtf8.Decode(name.Text);
        if (Snippets.Key(written) is var key && key != written)
            _code.Overwrite(name.Start, name.End, key, contentOnly: true);
        if (value.IsNone)
            _code.AppendLeft(name.End, ": true");
        else
            _code.Overwrite(name.End, value.Start, ": ", contentOnly: true);
        RenderAttributeValue(value);
    }

    private void RenderAttributeValue(Node value)
    {
        if (value.Kind == NodeKind.JsxExpressionContainer)
            Unwrap(value, value.Expression, "");
        else if (value.Kind != NodeKind.StringLiteral)
            Render(value);
        else if (value.Text.IndexOfAny("\r\n&\\"u8) >= 0)
            _code.Overwrite(value.Start, value.End, JsonText.Quote(JsxEntities.Decode(Wtf8.Decode(value.StringContent))), contentOnly: true);
    }

    /// <summary>Takes the braces off an expression, and leaves its parentheses.</summary>
    private void Unwrap(Node container, Node expression, string prefix)
    {
        var needsParentheses = expression.Kind == NodeKind.SequenceExpression;
        _code.Overwrite(container.Start, expression.Start, needsParentheses ? prefix + "(" : prefix, contentOnly: true);
        _code.Overwrite(expression.End, container.End, needsParentheses ? ")" : "", contentOnly: true);
        Render(expression);
    }

    private void CloseProps(Props props, string whenEmpty)
    {
        if (props.IsInObject)
            _code.AppendLeft(props.End, " }");
        if (props.Spreads == 0 && !props.HasNamed)
            _code.AppendLeft(props.End, $", {whenEmpty}");
        else if (props.Spreads > (props.HasNamed ? 0 : 1))
        {
            _code.PrependRight(props.First.Start, props.First.Kind == NodeKind.JsxSpreadAttribute ? "Object.assign({}, " : "Object.assign(");
            _code.AppendLeft(props.End, ")");
        }
    }

    // The automatic runtime takes the children as a prop, and the key as a third argument.
    private void FinishAutomatic(Node element, Props props)
    {
        var (first, count) = RenderJsxChildren(element);
        if (count > 0)
        {
            _code.PrependRight(first.Start, $"{(props.IsInObject ? "" : "{ ")}children: {(count > 1 ? "[" : "")}");
            props = props with { End = element.Closing.Start, IsInObject = true, HasNamed = true, First = props.First.Exists ? props.First : first };
            if (count > 1)
                _code.AppendLeft(props.End, "]");
        }

        CloseProps(props, "{}");
        if (props.Key.IsNone)
            return;
        var key = props.Key.Value;
        _code.AppendLeft(props.End, key.Exists ? ", " : ", true");
        if (key.Exists && key.End < props.End)
            _code.Move(key.Start, key.End, props.End);
    }

    private (Node First, int Count) RenderJsxChildren(Node element)
    {
        var (first, count, previousEnd) = (default(Node), 0, element.Opening.End);
        foreach (var child in element.JsxChildren)
        {
            if (!JsxCall.IsRendered(child))
                _code.Remove(previousEnd, child.End);
            else
            {
                _code.AppendLeft(previousEnd, ", ");
                if (child.Kind == NodeKind.JsxText)
                    _code.Overwrite(child.Start, child.End, JsonText.Quote(JsxEntities.Decode(JoinLines(Wtf8.Decode(child.Text)))), contentOnly: true);
                else if (child.Kind is NodeKind.JsxExpressionContainer or NodeKind.JsxSpreadChild)
                    Unwrap(child, child.Expression, child.Kind == NodeKind.JsxSpreadChild ? "..." : "");
                else
                    Render(child);
                first = count++ == 0 ? child : first;
            }

            previousEnd = child.End;
        }

        return (first, count);
    }

    /// <summary>In JSX text, a line break and the white space around it count as one space, and as none at either end.</summary>
    private static string JoinLines(string text)
    {
        var lines = text.Split('\n');
        var trimmed = lines.Select((line, i) => i == 0 ? line : line.TrimStart(' ', '\t', '\r')).Select((line, i) => i == lines.Length - 1 ? line : line.TrimEnd(' ', '\t', '\r'));
        return string.Join(' ', trimmed.Where(static line => line.Length > 0));
    }
}
