using Furl.Binding;
using Furl.Syntax;
using Furl.Text.SourceMaps;
using Furl.Transforms.Jsx;

namespace Furl.Rendering.Modules;

// JSX as calls, for the `jsx` option. The white space before each attribute stays.
internal sealed partial class ModuleEmitter
{
    private JsxOptions? Jsx => _chunk.Analysis.Graph.Options.Jsx;

    private void EmitJsx(Node element, JsxOptions options)
    {
        var (call, opening) = (options.CallFor(element), element.Opening);
        List<Node> attributes = [], children = [];
        var key = new Node(_tree, 0);
        foreach (var attribute in opening.Attributes)
        {
            if (call.Mode == JsxMode.Automatic && attribute.Kind == NodeKind.JsxAttribute
                && attribute.JsxName.Text.SequenceEqual("key"u8))
                key = attribute;
            else
                attributes.Add(attribute);
        }

        foreach (var child in element.JsxChildren)
        {
            if (JsxCall.IsRendered(child))
                children.Add(child);
        }

        _out.Replace(element.Start, element.Start + 1, $"/*#__PURE__*/{_names.OfJsx(element, options)}(");
        if (element.Kind == NodeKind.JsxFragment)
            _out.Insert(_names.OfJsx(opening, options));
        else if (opening.JsxName is var name
            && (name.Kind == NodeKind.JsxMemberExpression || _tree.Slots[name.Index] != 0))
            EmitSlice(name);
        else
            EmitInstead(name, JsonText.Quote(JsxNameOf(name)));
        EmitProps(attributes, call.Mode == JsxMode.Automatic ? children : null);
        foreach (var child in call.Mode == JsxMode.Automatic ? [] : children)
        {
            _out.Insert(", ");
            EmitJsxChild(child);
        }

        if (key.Exists)
        {
            _out.Insert(", ");
            EmitJsxValue(key.Value);
        }

        _out.SkipTo(element.End - 1);
        _out.Replace(element.End - 1, element.End, ")");
    }

    private static string JsxNameOf(Node name) =>
        name.Kind == NodeKind.JsxNamespacedName ? $"{name.Left.Name}:{name.Right.Name}" : name.Name.Text;

    /// <summary>Children are given for the automatic runtime, which takes them as a property.</summary>
    private void EmitProps(List<Node> attributes, List<Node>? children)
    {
        var hasChildren = children is { Count: > 0 };
        if (attributes.Count == 0 && !hasChildren)
        {
            _out.Insert(children is null ? ", null" : ", {}");
            return;
        }

        var merges = (attributes.Count > 1 || hasChildren) && attributes.Exists(IsSpread);
        var isInObject = false;
        foreach (var (index, attribute) in attributes.Index())
        {
            _out.Insert(isInObject && IsSpread(attribute) ? " }," : ",");
            var before = _source.AsSpan(0, attribute.Start);
            _out.SkipTo(before.TrimEnd(" \t\r\n"u8).Length);
            _out.CopyTo(attribute.Start);
            if (index == 0 && merges)
                _out.Insert(IsSpread(attribute) ? "Object.assign({}, " : "Object.assign(");
            _out.Insert(!isInObject && !IsSpread(attribute) ? "{ " : "");
            isInObject = !IsSpread(attribute);
            EmitJsxAttribute(attribute);
        }

        if (hasChildren)
        {
            var isList = children!.Count > 1 || children[0].Kind == NodeKind.JsxSpreadChild;
            _out.Insert($", {(isInObject ? "" : "{ ")}children: {(isList ? "[" : "")}");
            foreach (var (index, child) in children.Index())
            {
                _out.Insert(index > 0 ? ", " : "");
                EmitJsxChild(child);
            }

            _out.Insert(isList ? "]" : "");
        }

        _out.Insert((isInObject || hasChildren ? " }" : "") + (merges ? ")" : ""));

        static bool IsSpread(Node attribute) => attribute.Kind == NodeKind.JsxSpreadAttribute;
    }

    private void EmitJsxAttribute(Node attribute)
    {
        if (attribute.Kind == NodeKind.JsxSpreadAttribute)
        {
            EmitSlice(attribute.Argument);
            return;
        }

        EmitInstead(attribute.JsxName, Snippets.Key(JsxNameOf(attribute.JsxName)));
        _out.Insert(": ");
        EmitJsxValue(attribute.Value);
    }

    private void EmitJsxValue(Node value)
    {
        if (value.IsNone)
            _out.Insert("true");
        else if (value.Kind != NodeKind.StringLiteral)
            EmitJsxChild(value);
        else if (value.Text.ContainsAny("\\&\r\n"u8))
            EmitInstead(value, JsonText.Quote(JsxEntities.Decode(value.StringValue)));
        else
            EmitSlice(value);
    }

    private void EmitJsxChild(Node child)
    {
        _out.Insert(child.Kind == NodeKind.JsxSpreadChild ? "..." : "");
        if (child.Kind == NodeKind.JsxText)
            EmitInstead(child, JsonText.Quote(JsxEntities.Decode(JsxTransform.TextOf(child))));
        else
            EmitSlice(child.Kind is NodeKind.JsxElement or NodeKind.JsxFragment ? child : child.Expression);
    }

    /// <summary>Emits a node wherever it lies, and nothing that is around it.</summary>
    private void EmitSlice(Node node)
    {
        var isSequence = node.Kind == NodeKind.SequenceExpression;
        _out.SkipTo(node.Start);
        _out.Insert(isSequence ? "(" : "");
        Emit(node);
        _out.InsertAt(node.End, isSequence ? ")" : "");
    }

    private void EmitInstead(Node node, string text)
    {
        _out.SkipTo(node.Start);
        _out.Replace(node.Start, node.End, text);
    }
}
