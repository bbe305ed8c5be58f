using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

// Parameter properties, and fields as assignments in the constructor.
internal sealed partial class TypeScriptTransform
{
    private static Node ConstructorOf(Node @class)
    {
        foreach (var member in @class.Body.Members)
        {
            if (member.Kind == NodeKind.MethodDefinition && member.PropertyKind == PropertyKind.Constructor)
                return member.Value;
        }

        return new(@class.Tree, 0);
    }

    private static int EndOfDecorators(Node node) => node.Decorators.Count > 0 ? Math.Max(node.Start, node.Decorators[node.Decorators.Count - 1].End) : node.Start;

    private void WriteClass(Node @class)
    {
        var (body, constructor) = (@class.Body, ConstructorOf(@class));
        var (declarations, assignments) = ("", "");
        foreach (var parameter in constructor.Params)
        {
            if (parameter.Kind != NodeKind.TsParameter || !parameter.IsProperty)
                continue;
            var name = NameOf(parameter).Name;
            declarations += settings.AssignsFields ? "" : $" {name};";
            assignments += $" this.{name} = {name};";
        }

        List<TextRange> initializers = [];
        var previousEnd = body.Start + 1;
        foreach (var member in body.Members)
        {
            if (member.Kind == NodeKind.PropertyDefinition)
                declarations += WriteField(member, member.Decorators.Count > 0 ? EndOfDecorators(member) : previousEnd, initializers);
            previousEnd = member.End;
        }

        if (assignments.Length > 0 || initializers.Count > 0)
        {
            var at = constructor.Exists ? StartOfInitializers(@class, constructor) : AddConstructor(@class);
            Edits.AppendLeft(at, assignments);
            foreach (var (start, end) in initializers)
                Edits.Move(start, end, at);
        }

        if (declarations.Length > 0)
            Edits.AppendLeft(body.Start + 1, declarations);
        if (settings.HasLegacyDecorators)
            WriteDecorators(@class);
    }

    /// <summary>Returns what has to stay declared in the class when the field's initializer moves.</summary>
    private string WriteField(Node field, int start, List<TextRange> initializers)
    {
        var isPrivate = field.Key.Kind == NodeKind.PrivateIdentifier;
        var isAssigned = settings.AssignsFields && !field.IsAccessor && (field.Decorators.Count == 0 || settings.HasLegacyDecorators);
        if (field.IsAmbient || (isAssigned && field.Value.IsNone && !isPrivate))
        {
            Edits.Erase(Erasure.OfStatement(Source, start, Math.Max(start, field.Start), field.End) with { Text = null });
            return "";
        }

        // Only an inherited setter can tell a static field from an assignment.
        if (!isAssigned || field.Value.IsNone || (field.IsStatic && (isPrivate || field.Parent.Parent.SuperClass.IsNone)))
            return "";
        var keyStart = field.IsComputed ? SkipWordsUntil(EndOfDecorators(field), '[') : field.Key.Start;
        var isLiteralKey = !field.IsComputed && field.Key.IsLiteral;
        Edits.PrependRight(keyStart, (field.IsStatic ? "{ " : "") + (field.IsComputed ? "this" : isLiteralKey ? "this[" : "this."));
        if (isLiteralKey)
            Edits.PrependLeft(field.Key.End, "]");
        if (field.IsStatic)
            Edits.AppendLeft(field.End, " }");
        else
            initializers.Add(new(start, field.End));
        return isPrivate ? $" #{field.Key.Name};" : "";
    }

    /// <summary>The class's opening brace becomes the constructor's closing one, which gives the initializers a place to move to.</summary>
    private int AddConstructor(Node @class)
    {
        var at = @class.Body.Start;
        Edits.AppendLeft(at, @class.SuperClass.Exists ? "{ constructor() { super(...arguments);" : "{ constructor() {");
        Edits.Overwrite(at, at + 1, " }", contentOnly: true);
        return at;
    }

    private int StartOfInitializers(Node @class, Node constructor)
    {
        if (@class.SuperClass.IsNone || @class.SuperClass.Kind == NodeKind.NullLiteral)
            return constructor.Body.Start + 1;
        if (FindSuperCall(constructor.Body) is not { } statement)
            throw Error(constructor.Parent.Key, "A constructor that initializes properties needs \"super()\" as a statement of its own");
        if (Source[statement.End - 1] != ';')
            Edits.AppendLeft(statement.End, ";");
        return statement.End;
    }

    private static Node? FindSuperCall(Node block)
    {
        foreach (var statement in block.Statements)
        {
            if (statement is { Kind: NodeKind.ExpressionStatement, Expression: { Kind: NodeKind.CallExpression, Callee.Kind: NodeKind.Super } })
                return statement;
            if (statement.Kind == NodeKind.TryStatement && !DeepStack.IsLow && FindSuperCall(statement.Block) is { } inner)
                return inner;
        }

        return null;
    }
}
