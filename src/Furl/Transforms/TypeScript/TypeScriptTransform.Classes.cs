using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.Lowering;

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
        if (LeavesAssigningToLowering(@class))
        {
            MarkForLowering(@class, constructor);
            return;
        }

        var (declarations, assignments) = ("", "");
        foreach (var parameter in constructor.Params)
        {
            if (parameter.Kind != NodeKind.TsParameter || !parameter.IsProperty)
                continue;
            var name = NameOf(parameter).Name;
            declarations += settings.AssignsFields ? "" : $" {name};";
            assignments += $" this.{name} = {name};";
        }

        // Standard decorators need their fields in the class, and the fields before those must not run after them.
        var firstToMove = 0;
        foreach (var member in body.Members)
        {
            if (member is { Kind: NodeKind.PropertyDefinition, IsStatic: false } && !IsAssigned(member)
                && assignments.Length == 0)
                firstToMove = member.IsAmbient ? firstToMove : member.End;
        }

        SaveKeys(@class, member => member.Kind == NodeKind.PropertyDefinition
            && (member.IsAmbient || (IsAssigned(member)
                && (!member.IsStatic || member.Value.IsNone || @class.SuperClass.Exists))));
        List<TextRange> initializers = [];
        var previousEnd = body.Start + 1;
        foreach (var member in body.Members)
        {
            var start = member.Kind != NodeKind.StaticBlock && member.Decorators.Count > 0 ? EndOfDecorators(member)
                : previousEnd;
            if (member.Kind == NodeKind.PropertyDefinition)
                declarations += WriteField(member, start, member.End <= firstToMove ? null : initializers);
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

    /// <summary>A field with a standard decorator has to stay one until the decorator is lowered.</summary>
    private bool LeavesAssigningToLowering(Node @class) =>
        LowersDecorators && settings is { AssignsFields: true, HasLegacyDecorators: false }
        && Shapes.ToList(@class.Body.Members).Exists(static member =>
            member is { Kind: NodeKind.PropertyDefinition, IsAmbient: false, Decorators.Count: > 0 });

    private void MarkForLowering(Node @class, Node constructor)
    {
        var properties = Shapes.ToList(constructor.Params)
            .Where(static parameter => parameter is { Kind: NodeKind.TsParameter, IsProperty: true })
            .Select(static parameter => $" {NameOf(parameter).Name} = {NameOf(parameter).Name};");
        Edits.AppendLeft(@class.Body.Start + 1, ClassLowering.AssignedFieldsMark + string.Concat(properties));
        var previousEnd = @class.Body.Start + 1;
        foreach (var member in @class.Body.Members)
        {
            if (member is { Kind: NodeKind.PropertyDefinition, IsAmbient: true })
                WriteField(member, previousEnd, initializers: null);
            previousEnd = member.End;
        }
    }

    /// <summary>Whether a field's value is assigned, and not defined.</summary>
    private bool IsAssigned(Node member) => member.Kind == NodeKind.PropertyDefinition && settings.AssignsFields
        && (member.Decorators.Count == 0 || settings.HasLegacyDecorators)
        && !(member.IsAccessor && (member.IsStatic || member.IsComputed || member.Value.IsNone));

    /// <summary>Returns what has to stay declared in the class when the field's initializer moves.</summary>
    /// <param name="field">The field.</param>
    /// <param name="start">Where its text starts, with the comments before it.</param>
    /// <param name="initializers">Collects what goes into the constructor; null if the field must run where it
    /// is.</param>
    private string WriteField(Node field, int start, List<TextRange>? initializers)
    {
        var (key, isAssigned) = (field.Key, IsAssigned(field));
        var isPrivate = key.Kind == NodeKind.PrivateIdentifier;
        var savedKey = _savedKeys.GetValueOrDefault(field);
        if (field.IsAmbient || (isAssigned && field.Value.IsNone && !isPrivate))
        {
            var erasure = Erasure.OfStatement(Source, start, Math.Max(start, field.Start), field.End);
            Edits.Remove(erasure.Start, savedKey is null ? erasure.End : key.Start);
            if (savedKey is not null)
                Edits.Remove(key.End, erasure.End);
            return "";
        }

        // Only an inherited setter can tell a static field from an assignment.
        if (!isAssigned || field.Value.IsNone
            || (field.IsStatic && (isPrivate || field.Parent.Parent.SuperClass.IsNone))
            || (!field.IsStatic && initializers is null && (isPrivate || field.IsAccessor)))
        {
            return "";
        }

        var declaration = isPrivate ? $" #{key.Name};" : "";
        if (field.IsAccessor)
            declaration = SplitAccessor(field);
        else
        {
            var keyStart = field.IsComputed ? SkipWordsUntil(EndOfDecorators(field), '[') : key.Start;
            var isLiteralKey = !field.IsComputed && key.IsLiteral;
            var before = field.IsStatic ? "{ " : initializers is null ? $"{FreshPrivateName("assigned")} = " : "";
            Edits.PrependRight(keyStart, before + (field.IsComputed ? "this" : isLiteralKey ? "this[" : "this."));
            if (isLiteralKey)
                Edits.PrependLeft(key.End, "]");
        }

        if (savedKey is not null)
            Edits.AppendLeft(key.Start, savedKey);
        if (field.IsStatic)
            Edits.AppendLeft(field.End, " }");
        else if (savedKey is null)
            initializers?.Add(new(start, field.End));
        else
            initializers?.AddRange([new(start, key.Start), new(key.End, field.End)]);

        return declaration;
    }

    /// <summary>Leaves an assignment to private storage, and returns that storage with its getter and setter.</summary>
    private string SplitAccessor(Node field)
    {
        var (name, storage) = (Wtf8.Decode(field.Key.Text), FreshPrivateName("stored"));
        Edits.Overwrite(EndOfDecorators(field), field.Key.End, $" this.{storage}");
        return $" {storage}; get {name}() {{ return this.{storage}; }} set {name}(value) {{ this.{storage} = value; }}";
    }

    private string FreshPrivateName(string wish)
    {
        string name;
        do
            name = "#" + Fresh.Take(wish);
        while (Source.AsSpan().IndexOf(Wtf8.Encode(name)) >= 0);
        return name;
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
        var calls = Shapes.Within(constructor.Body).Where(node =>
            node is { Kind: NodeKind.CallExpression, Callee.Kind: NodeKind.Super }
            && Shapes.ThisOwnerOf(node) == constructor).ToList();
        if (calls is [{ Parent: { Kind: NodeKind.ExpressionStatement } statement }]
            && statement.Parent == constructor.Body)
        {
            if (Source[statement.End - 1] != ';')
                Edits.AppendLeft(statement.End, ";");
            return statement.End;
        }

        // Anywhere else, each call is followed by a function that initializes, which ends at the body's opening brace.
        var (initialize, at) = (Fresh.Take("initialize"), constructor.Body.Start);
        foreach (var call in calls)
        {
            Edits.PrependRight(call.Start, $"{initialize}(");
            Edits.PrependLeft(call.End, ")");
        }

        Edits.AppendLeft(at, $"{{ const {initialize} = () => {{");
        Edits.Overwrite(at, at + 1, " return this; };", contentOnly: true);
        return at;
    }
}
