using Furl.Syntax;

namespace Furl.Transforms.TypeScript;

// A const enum in a `declare namespace` has no object at run time, so every use of it has to become its value.
internal sealed partial class TypeScriptTransform
{
    private const int LongestPath = 32;

    /// <summary>By the member's whole path.</summary>
    private Dictionary<string, object> AmbientValues => field ??= FindAmbientValues();

    // The enums are read once more as ordinary ones, in which they can refer to each other.
    private Dictionary<string, object> FindAmbientValues()
    {
        var code = string.Concat(tree.Facts.AmbientEnums!.Select(ambient =>
            tree.Source.Substring(ambient.Declaration.Start, ambient.Declaration.End) is var text && ambient.Path is ""
                ? $"{text}\n"
                : $"namespace {ambient.Path[..^1]} {{ export {text} }}\n"));
        var enums = Parser.Parse(new(code), new() { File = file, TypeScript = true });
        var reader = new TypeScriptTransform(enums, file, default, null);
        reader.RewriteReferences(reader.FindDeclarations());
        Dictionary<string, object> values = [];
        foreach (var (member, value) in reader._enumValues)
        {
            var path = member.Key.NameOrString.Text;
            for (var container = member.Parent; container.Exists; container = ExporterOf(container))
                path = $"{container.Id.Name}.{path}";
            if (value is not null)
                values[path] = value;
        }

        return values;
    }

    private void InlineAmbientEnums()
    {
        for (var index = 1; tree.Facts.AmbientEnums is not null && index < tree.Count; index++)
        {
            var node = new Node(tree, index);
            if (node.Kind == NodeKind.MemberExpression && !Expressions.IsWritten(node)
                && AmbientValueOf(node) is { } value)
                Inline(node, value);
        }
    }

    private object? AmbientValueOf(Node access)
    {
        var path = "";
        for (var steps = 0; tree.Facts.AmbientEnums is not null && steps < LongestPath; steps++)
        {
            if (access.Kind == NodeKind.MemberExpression && Expressions.KeyOf(access) is { IsNone: false } key)
            {
                (path, access) = ($".{key}{path}", access.Object);
                continue;
            }

            if (access.Kind != NodeKind.Identifier)
                break;
            var declaration = _names.Resolve(access);
            if (declaration.IsNone || declaration.Parent.Kind is NodeKind.TsNamespace or NodeKind.ClassDeclaration
                || (declaration.Parent.Kind == NodeKind.FunctionDeclaration && declaration.Parent.Id == declaration))
            {
                return AmbientValues.GetValueOrDefault(access.Name.Text + path);
            }

            if (declaration.Parent.Kind != NodeKind.TsImportAlias)
                break;
            access = declaration.Parent.Value;
        }

        return null;
    }
}
