using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Define;

/// <summary>Replaces global names and their members, such as <c>process.env.NODE_ENV</c>, with expressions.</summary>
internal sealed class Definitions
{
    private readonly List<Definition> _definitions = [];

    /// <param name="Path">The name and then each key. <c>import.meta</c> is two parts.</param>
    /// <param name="Text">The expression.</param>
    /// <param name="Value">Its tree.</param>
    private sealed record Definition(Atom[] Path, string Text, Node Value);

    /// <summary>Of two definitions of one name, the later counts.</summary>
    /// <exception cref="BuildException">A name or an expression is invalid.</exception>
    public Definitions(IEnumerable<KeyValuePair<string, string>> definitions)
    {
        foreach (var (name, text) in definitions)
        {
            var path = name.Split('.');
            if (!Array.TrueForAll(path, static part => JsChars.IsIdentifierName(part)))
                throw new BuildException(Logs.InvalidDefinedName(name));
            var value = Parse(text) ?? throw new BuildException(Logs.InvalidDefinedValue(name, text));
            _definitions.Insert(0, new(Array.ConvertAll(path, Atom.Of), Wtf8.Decode(value.Text), value));
        }
    }

    /// <summary>A search of the bytes, which spares most files any further work.</summary>
    public bool MayAppearIn(SourceText code) => _definitions.Exists(definition => code.Bytes.AsSpan().IndexOf(definition.Path[^1].Utf8) >= 0);

    /// <summary>In CommonJS, <c>module</c> and <c>exports</c> are the file's own variables.</summary>
    public SourceEdits? Apply(SyntaxTree tree, bool isCommonJs = false)
    {
        NameIndex? names = null;
        SourceEdits? edits = null;
        var replacedFrom = int.MaxValue;

        // Going backwards meets `a.b.c` before `a.b`.
        for (var index = tree.Nodes.Length - 1; index > 0; index--)
        {
            var node = new Node(tree, index);
            if (node.Kind is not (NodeKind.Identifier or NodeKind.MemberExpression or NodeKind.MetaProperty) || node.End > replacedFrom)
                continue;
            foreach (var definition in _definitions)
            {
                if (RootOf(node, definition.Path) is not { } root || Expressions.IsWritten(node) || node.Parent.Kind == NodeKind.ExportSpecifier)
                    continue;
                if (isCommonJs && definition.Path is [{ Text: "exports" }, ..] or [{ Text: "module" }]
                    or [{ Text: "module" }, { Text: "exports" }, ..])
                    continue;
                names ??= new(tree);
                if (root.Kind == NodeKind.Identifier && !(names.IsReference(root) && names.Resolve(root).IsNone))
                    continue;
                (edits ??= new(tree.Source)).Replace(node, TextAt(node, definition, names));
                replacedFrom = node.Start;
                break;
            }
        }

        return edits;
    }

    private static Node? Parse(string expression)
    {
        try
        {
            var source = new SourceText($"({expression}\n)");
            var statements = Parser.Parse(source).Root.Statements;
            var value = statements[0].Expression;
            return statements.Count == 1 && value.IsParenthesized && value.Start > 0 && value.End < source.Length ? value : null;
        }
        catch (BuildException)
        {
            return null;
        }
    }

    /// <summary>The name or <c>import.meta</c> that the node starts with, if it spells the path.</summary>
    private static Node? RootOf(Node node, ReadOnlySpan<Atom> path)
    {
        for (; node.Kind == NodeKind.MemberExpression; node = node.Object, path = path[..^1])
        {
            if (path.Length == 1 || Expressions.KeyOf(node) != path[^1])
                return null;
        }

        var isMatch = node.Kind == NodeKind.MetaProperty
            ? path.SequenceEqual([node.Meta.Name, node.Property.Name])
            : node.Kind == NodeKind.Identifier && path.Length == 1 && node.Name == path[0];
        return isMatch ? node : null;
    }

    private static string TextAt(Node node, Definition definition, NameIndex names)
    {
        var (value, root) = (definition.Value, definition.Value);
        while (root.Kind == NodeKind.MemberExpression)
            root = root.Object;
        if (root.Kind == NodeKind.Identifier && root.Start == value.Start)
            return names.Resolve(root.Name, node, out _).IsNone ? definition.Text : "globalThis." + definition.Text;
        var isOneToken = value.Kind is NodeKind.StringLiteral or NodeKind.BooleanLiteral or NodeKind.NullLiteral or NodeKind.NumberLiteral;
        return isOneToken && node.Parent.Kind is not (NodeKind.MemberExpression or NodeKind.ExpressionStatement) ? definition.Text : $"({definition.Text})";
    }
}
