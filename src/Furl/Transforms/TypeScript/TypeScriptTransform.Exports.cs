using Furl.Syntax;

namespace Furl.Transforms.TypeScript;

/// <param name="Constructor">What metadata records for it.</param>
/// <param name="KeepsImport">As in tsc, an enum that is not const loads its module.</param>
internal sealed record KnownType(string Constructor, bool KeepsImport = false);

/// <summary>What the decorator metadata of other files needs to know about a file's exports.</summary>
internal sealed class ExportedTypes
{
    /// <summary>By name or dotted path, an enum's type, and null for any other value.</summary>
    public Dictionary<string, KnownType?> Values { get; } = [];

    public Dictionary<string, string> Aliases { get; } = [];

    public Dictionary<string, (string Specifier, string Name)> PassedOn { get; } = [];

    public List<string> Stars { get; } = [];
}

internal sealed partial class TypeScriptTransform
{
    /// <summary>
    /// Instead of <see cref="Run"/>. Null if the file is no ES module, whose exports could be listed.
    /// </summary>
    public ExportedTypes? DescribeExports()
    {
        RewriteReferences(FindDeclarations());
        var exports = new ExportedTypes();
        foreach (var statement in tree.Root.Statements)
        {
            if (statement.Kind == NodeKind.TsExportAssignment)
                return null;
            if (statement.Kind == NodeKind.ExportAllDeclaration && statement.Exported.IsNone)
                exports.Stars.Add(statement.Source.StringValue);
            else if (statement.Kind == NodeKind.ExportAllDeclaration)
                exports.Values[statement.Exported.NameOrString.Text] = null;
            else if (statement.Kind == NodeKind.ExportDefaultDeclaration && !IsType(statement.Expression))
                exports.Values["default"] = null;
            else if (statement.Kind == NodeKind.ExportNamedDeclaration && statement.Declaration.Exists)
                NamesDeclaredBy(statement.Declaration).ForEach(name => Describe(exports, name.Name.Text, name));
            else if (statement.Kind == NodeKind.ExportNamedDeclaration)
                DescribeSpecifiers(exports, statement);
        }

        foreach (var name in tree.Facts.TypeAliases?.Keys.ToList() ?? [])
            exports.Aliases[name.Text] = ConstructorOfAlias(name, depth: 0)!;
        return _names.GlobalReferences.Any(static name => name.Name.Text is "module" or "exports") ? null : exports;
    }

    private void DescribeSpecifiers(ExportedTypes exports, Node statement)
    {
        foreach (var specifier in statement.Specifiers)
        {
            var name = specifier.Exported.NameOrString.Text;
            if (specifier.IsTypeOnly)
                continue;
            if (statement.Source.Exists)
                exports.PassedOn[name] = (statement.Source.StringValue, specifier.Local.NameOrString.Text);
            else if (_names.Resolve(specifier.Local) is { Exists: true } declaration)
                Describe(exports, name, declaration);
        }
    }

    private void Describe(ExportedTypes exports, string path, Node name)
    {
        if (ImportedNameOf(name.Parent) is { } imported)
        {
            exports.PassedOn[path] = (name.Parent.Parent.Source.StringValue, imported);
            return;
        }

        var owner = name.Parent.Kind == NodeKind.TsEnumMember ? name.Parent.Parent : name.Parent;
        exports.Values[path] = ConstructorOfEnum(name.Parent) is { } type ? new(type, !owner.IsConst) : null;
        if (!_membersOf.TryGetValue(name.Parent, out var members) || path.Count('.') > LongestPath)
            return;
        foreach (var (key, member) in members)
            Describe(exports, $"{path}.{key}", member);
    }
}
