using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.Lowering;

namespace Furl.Transforms.TypeScript;

// Legacy decorators become calls after the class. Their text moves there, to just before the class's closing brace,
// and that brace is written anew in front of them.
internal sealed partial class TypeScriptTransform
{
    /// <summary>Inside a class, its name means the class that its decorators return, which takes a second variable.</summary>
    private readonly Dictionary<Node, string> _classAliases = [];
    private bool _usesDecoratorHelpers;

    private string Helpers => field ??= Fresh.Take("decorators");

    /// <summary>A node's own decorators, with -1, and then those of a function's parameters, with their positions.</summary>
    private static List<(Node Decorator, int Parameter)> DecoratorsOf(Node owner, Node function)
    {
        List<(Node, int)> all = [];
        foreach (var decorator in owner.Decorators)
            all.Add((decorator, -1));
        for (var index = 0; index < function.Params.Count; index++)
        {
            if (function.Params[index].Kind != NodeKind.TsParameter)
                continue;
            foreach (var decorator in function.Params[index].Decorators)
                all.Add((decorator, index));
        }

        return all;
    }

    private static List<(Node, int)> DecoratorsOfMember(Node member) =>
        DecoratorsOf(member, member.Kind == NodeKind.MethodDefinition ? member.Value : new(member.Tree, 0));

    private void RenameSelfReferences(Node @class)
    {
        if (@class.Kind != NodeKind.ClassDeclaration || @class.Id.IsNone || DecoratorsOf(@class, ConstructorOf(@class)).Count == 0)
            return;
        foreach (var reference in _names.ReferencesTo(@class.Id))
        {
            if (reference.Start < @class.Body.Start || reference.Start >= @class.End || IsInRemovedTag(reference))
                continue;
            if (!_classAliases.TryGetValue(@class, out var alias))
                alias = _classAliases[@class] = Fresh.Take(@class.Id.Name.Text);
            Edits.Replace(reference, alias);
        }
    }

    private void WriteDecorators(Node @class)
    {
        var ownDecorators = DecoratorsOf(@class, ConstructorOf(@class));
        var members = DecoratedMembersOf(@class);
        if (ownDecorators.Count == 0 && members.Count == 0)
            return;
        if (@class.Kind == NodeKind.ClassExpression)
            throw Error(@class, "Legacy decorators need a class declaration", "declare the class in a statement of its own");
        _usesDecoratorHelpers = true;
        var name = @class.Id.Exists ? @class.Id.Name.Text : Fresh.Take("defaultClass");
        var closing = ownDecorators.Count > 0 ? "};" : "}";
        // Private names can only be read inside the class.
        var staysInside = members.Exists(static entry => entry.Decorators.Exists(static decorator =>
            Shapes.Within(decorator.Item1).Any(static node => node.Kind == NodeKind.PrivateIdentifier)));
        var (pending, holder) = staysInside ? (";static {", "this") : (closing, name);
        foreach (var (member, decorators) in members)
        {
            var isField = member.Kind == NodeKind.PropertyDefinition && !member.IsAccessor;
            pending = MoveDecorators(decorators, $"{pending}\n{Helpers}.{(isField ? "decorateField" : "decorateMember")}([", @class);
            pending += $"], {holder}{(member.IsStatic ? "" : ".prototype")}, {KeyTextOf(member)}{MetadataOf(member)});";
        }

        pending += staysInside ? $"\n}}{closing}" : "";
        var keyword = SkipWordsUntil(EndOfDecorators(@class), 'c');
        if (ownDecorators.Count > 0)
            pending = WriteClassDecorators(@class, name, ownDecorators, pending, keyword);
        else if (@class.Id.IsNone)
            Edits.AppendLeft(keyword + "class".Length, " " + name);
        Edits.Overwrite(@class.End - 1, @class.End, pending, contentOnly: true);
    }

    /// <summary>Instance members are decorated before static ones.</summary>
    private static List<(Node Member, List<(Node, int)> Decorators)> DecoratedMembersOf(Node @class)
    {
        List<(Node Member, List<(Node, int)> Decorators)> members = [];
        foreach (var member in @class.Body.Members)
        {
            if (member.Kind == NodeKind.StaticBlock || member.PropertyKind == PropertyKind.Constructor)
                continue;
            if (DecoratorsOfMember(member) is { Count: > 0 } decorators)
                members.Add((member, decorators));
        }

        return [.. members.OrderBy(static entry => entry.Member.IsStatic)];
    }

    private string WriteClassDecorators(Node @class, string name, List<(Node, int)> decorators, string pending, int keyword)
    {
        var alias = _classAliases.GetValueOrDefault(@class);
        var isDefaultExport = @class.Parent.Kind == NodeKind.ExportDefaultDeclaration;
        if (isDefaultExport)
            Edits.Remove(@class.Parent.Start, @class.Start);
        Edits.PrependRight(keyword, $"let {name} = ");
        if (alias is not null)
            Edits.AppendLeft(@class.Body.Start + 1, $" static {{ {alias} = this; }}");
        pending = MoveDecorators(decorators, $"{pending}\n{name} = {(alias is null ? "" : alias + " = ")}{Helpers}.decorateClass([", @class);
        return $"{pending}], {name}{MetadataOf(@class)});"
            + $"{(alias is null ? "" : $"\nvar {alias};")}{(isDefaultExport ? $"\nexport default {name};" : "")}";
    }

    /// <summary>Writes the pending text in place of the first <c>@</c>, and returns what is pending after the last decorator.</summary>
    private string MoveDecorators(List<(Node Decorator, int Parameter)> decorators, string pending, Node @class)
    {
        var separator = "";
        foreach (var (decorator, parameter) in decorators)
        {
            var opening = parameter < 0 ? "" : $"[{parameter}, ";
            Edits.Overwrite(decorator.Start, decorator.Start + 1, pending + separator + opening);
            Edits.Move(decorator.Start, decorator.End, @class.End - 1);
            (pending, separator) = (parameter < 0 ? "" : "]", ", ");
        }

        return pending;
    }

    private string KeyTextOf(Node member) => member.Key.Kind switch
    {
        NodeKind.PrivateIdentifier => throw Error(member.Key, "A private member cannot have legacy decorators"),
        // The mark lets `minify.properties` shorten the string together with the member.
        NodeKind.Identifier when !member.IsComputed => "/*@__KEY__*/ " + JsString.Quote(member.Key.Name.Text),
        NodeKind.StringLiteral => "/*@__KEY__*/ " + Wtf8.Decode(member.Key.Text),
        _ => _savedKeys.GetValueOrDefault(member) ?? Wtf8.Decode(member.Key.Text),
    };
}
