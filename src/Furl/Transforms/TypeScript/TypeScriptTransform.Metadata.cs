using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

// `emitDecoratorMetadata`: each type becomes the constructor of its values, as far as its text tells.
internal sealed partial class TypeScriptTransform
{
    /// <summary>The last argument of the call that decorates a class or member, with its comma.</summary>
    private string MetadataOf(Node owner)
    {
        if (!settings.EmitsDecoratorMetadata || (owner.IsClass && ConstructorOf(owner).IsNone))
            return "";
        var entries = DesignOf(owner).Select(static entry => $"\"design:{entry.Key}\": {entry.Value}");
        return $", {{ {string.Join(", ", entries)} }}";
    }

    private (string Key, string Value)[] DesignOf(Node owner)
    {
        if (owner.IsClass)
            return [("paramtypes", ParameterTypesOf(ConstructorOf(owner)))];
        if (owner.Kind == NodeKind.PropertyDefinition)
            return [("type", TypeOf(owner.Key) ?? "Object")];
        var function = owner.Value;
        if (owner.PropertyKind == PropertyKind.Method)
        {
            var result = TypeOf(function) ?? (function.IsAsync ? "Promise" : TypeText.NoType);
            return [("type", "Function"), ("paramtypes", ParameterTypesOf(function)), ("returntype", result)];
        }

        var setter = SetterOf(owner);
        var type = (setter.Exists ? TypeOf(NameOf(setter.Params[0])) : null) ?? TypeOf(function) ?? "Object";
        return [("type", type), ("paramtypes", ParameterTypesOf(setter))];
    }

    private Node SetterOf(Node accessor)
    {
        foreach (var member in accessor.Parent.Members)
        {
            if (member.PropertyKind == PropertyKind.Set && member.IsStatic == accessor.IsStatic && member.Key.Text.SequenceEqual(accessor.Key.Text))
                return member.Value;
        }

        return new(tree, 0);
    }

    private string ParameterTypesOf(Node function)
    {
        List<string> types = [];
        foreach (var parameter in function.Params)
            types.Add(TypeOf(NameOf(parameter)) ?? "Object");
        return $"[{string.Join(", ", types)}]";
    }

    private string? TypeOf(Node owner)
    {
        if (tree.Facts.TypeAnnotations?.TryGetValue(owner.Start, out var range) != true)
            return null;
        var type = TypeText.Of(tree.Source, range);
        if (owner.Kind == NodeKind.RestElement)
            type = TypeText.ElementOf(type);
        while (!owner.IsClass)
            owner = owner.Parent;
        return TypeText.ConstructorOf(type, settings.HasStrictNullChecks, path => ConstructorNamed(path, owner));
    }

    // A name may be a class, or a type that does not exist at run time.
    private string ConstructorNamed(string path, Node at)
    {
        if (KnownConstructorOf(path, at, depth: 0) is { } known)
            return known;
        var root = Atom.Of(path.Split('.')[0]);
        if (_names.Resolve(root, at, out _).Parent.Parent.Kind == NodeKind.ImportDeclaration)
            MetadataImports.Add(root);
        var guard = root.Text == path ? "" : $"typeof {root} !== \"undefined\" && ";
        return $"{guard}typeof {path} === \"function\" ? {path} : Object";
    }

    /// <summary>For a name that is surely no class: an enum, an alias, or a type from another file.</summary>
    private string? KnownConstructorOf(string path, Node at, int depth)
    {
        var parts = path.Split('.');
        var declaration = _names.Resolve(Atom.Of(parts[0]), at, out _);
        if (declaration.IsNone)
            return parts.Length == 1 ? ConstructorOfAlias(Atom.Of(path), depth) : null;
        if (declaration.Parent.Parent.Kind == NodeKind.ImportDeclaration)
        {
            var rest = path[parts[0].Length..];
            var exported = ImportedNameOf(declaration.Parent) is { } name ? name + rest : rest.TrimStart('.');
            var type = ImportedType?.Invoke(declaration.Parent.Parent.Source.StringValue, exported);
            if (type is { KeepsImport: true })
                MetadataImports.Add(declaration.Name);
            return type?.Constructor;
        }

        foreach (var part in parts.AsSpan(1))
        {
            if (!_membersOf.TryGetValue(declaration.Parent, out var members)
                || !members.TryGetValue(Atom.Of(part), out declaration))
                return null;
        }

        return ConstructorOfEnum(declaration.Parent);
    }

    /// <summary>Null for a namespace.</summary>
    private static string? ImportedNameOf(Node specifier) => specifier.Kind switch
    {
        NodeKind.ImportSpecifier => specifier.Imported.NameOrString.Text,
        NodeKind.ImportDefaultSpecifier => "default",
        _ => null,
    };

    private string? ConstructorOfEnum(Node declaration)
    {
        if (declaration.Kind is not (NodeKind.TsEnum or NodeKind.TsEnumMember))
            return null;
        var members = declaration.Kind == NodeKind.TsEnumMember ? [declaration]
            : _membersOf[declaration].Values.Select(static name => name.Parent).Where(_enumValues.ContainsKey).ToList();
        var strings = members.Count(member => _enumValues[member] is string);
        return strings == 0 ? "Number" : strings == members.Count ? "String" : "Object";
    }

    // Unlike an annotation, an alias of a class is only an object.
    private string? ConstructorOfAlias(Atom name, int depth)
    {
        const int LongestChain = 4;
        if (tree.Facts.TypeAliases?.TryGetValue(name, out var range) != true)
            return null;
        return TypeText.ConstructorOf(TypeText.Of(tree.Source, range), settings.HasStrictNullChecks, path =>
            path is "Array" or "Function" ? path
            : (depth < LongestChain ? KnownConstructorOf(path, tree.Root.Statements[0], depth + 1) : null) ?? "Object");
    }
}
