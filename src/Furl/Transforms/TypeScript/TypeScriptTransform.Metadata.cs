using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

// `emitDecoratorMetadata`: each type becomes the constructor of its values, as far as its text tells.
internal sealed partial class TypeScriptTransform
{
    private const string NoType = "void 0";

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
            var result = TypeOf(function) ?? (function.IsAsync ? "Promise" : NoType);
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
        var type = tree.Source.Substring(range.Start, range.End);
        if (owner.Kind == NodeKind.RestElement)
            type = type.EndsWith("[]", StringComparison.Ordinal) ? type[..^2] : "any";
        return ConstructorOfType(type, owner);
    }

    private string ConstructorOfType(string type, Node at)
    {
        var outline = OutlineOf(type);
        if (outline.Contains("=>", StringComparison.Ordinal))
            return "Function";
        var constructors = outline.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(part => ConstructorOfOutline(part, at)).Where(static constructor => constructor != NoType).Distinct().ToList();
        return constructors.Count > 1 ? "Object" : constructors.FirstOrDefault() ?? NoType;
    }

    /// <summary>The type with the content of its brackets and strings cut down to one letter, and without type arguments.</summary>
    private static string OutlineOf(string type)
    {
        var outline = new System.Text.StringBuilder();
        var depth = 0;
        for (var at = 0; at < type.Length; at++)
        {
            var c = type[at];
            if (c is '"' or '\'' or '`')
                at = Math.Max(at, type.IndexOf(c, at + 1));
            var closes = c is ')' or ']' or '}' || (c == '>' && type[at - 1] != '=');
            depth -= closes ? 1 : 0;
            if (depth == 0 && c != '<' && !(closes && c == '>'))
                outline.Append(closes && type[at - 1] != '[' ? "x" : "").Append(c);
            depth += c is '(' or '[' or '{' or '<' ? 1 : 0;
        }

        return outline.ToString();
    }

    private string ConstructorOfOutline(string type, Node at) => type switch
    {
        "void" or "undefined" or "null" or "never" => NoType,
        "string" or ['"' or '\'' or '`'] => "String",
        "bigint" or ['-' or (>= '0' and <= '9'), .., 'n'] => "BigInt",
        "number" or ['-' or (>= '0' and <= '9'), ..] => "Number",
        "boolean" or "true" or "false" => "Boolean",
        "symbol" or "unique symbol" => "Symbol",
        "any" or "unknown" or "object" or "this" => "Object",
        ['[', ..] or [.., '[', ']'] or "ReadonlyArray" or "readonly [x]" => "Array",
        _ when type.Contains(" is ", StringComparison.Ordinal) => "Boolean",
        _ => Array.TrueForAll(type.Split('.'), static part => JsChars.IsIdentifierName(part)) ? ConstructorNamed(type, at) : "Object",
    };

    // A name may be a class, or a type that does not exist at run time.
    private string ConstructorNamed(string path, Node at)
    {
        var root = Atom.Of(path.Split('.')[0]);
        while (!at.IsClass)
            at = at.Parent;
        var declaration = _names.Resolve(root, at, out _).Parent;
        if (declaration.Kind == NodeKind.TsEnum)
            return declaration.EnumMembers.Count > 0 && _enumValues[declaration.EnumMembers[0]] is string ? "String" : "Number";
        if (declaration.Parent.Kind == NodeKind.ImportDeclaration)
            MetadataImports.Add(root);
        return $"{(root.Text == path ? "" : $"typeof {root} !== \"undefined\" && ")}typeof {path} === \"function\" ? {path} : Object";
    }
}
