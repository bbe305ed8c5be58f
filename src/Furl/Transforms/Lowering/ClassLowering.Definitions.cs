using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Lowering;

// A class with more than plain instance fields is made in an arrow function, which holds its private names and keys:
//
//   let A = (() => { const _x = __privateField(); const A = class A { … }; __take(A, "@static").call(A); return A; })();
//
// Private methods and static code stay in the class for the sake of `super`, under keys that are taken away at once.
internal sealed partial class ClassLowering
{
    /// <summary>
    /// At the start of a class's body, asks for fields as under TypeScript's <c>useDefineForClassFields: false</c>:
    /// they are assigned, see the constructor's parameters, and are left out if they have no value.
    /// </summary>
    public const string AssignedFieldsMark = "/*furl:assign*/";

    private const string StaticKey = "\"@static\"";

    private sealed class Plan(Node node)
    {
        public Node Node => node;

        public List<Node> Members { get; } = Shapes.ToList(node.Body.Members);

        /// <summary>Constants that are declared before the class, in order.</summary>
        public List<(string Name, Fragment Value)> Constants { get; } = [];

        /// <summary>Values that need the surrounding function's <c>await</c> or <c>yield</c>, and so are passed in.</summary>
        public List<(string Name, Fragment Value)> Arguments { get; } = [];

        public Dictionary<int, string> Keys { get; } = [];

        public Dictionary<int, string> Storage { get; } = [];

        public Dictionary<int, string> Decorated { get; } = [];

        /// <summary>Mark the objects that have the private methods.</summary>
        public string? InstanceBrand { get; set; }

        public string? StaticBrand { get; set; }

        public string? Decorations { get; set; }

        public Fragment Heritage { get; set; } = node.SuperClass;

        public bool AssignsFields { get; } = node.Body.Text[1..].StartsWith(Wtf8.Encode(AssignedFieldsMark));

        public bool Suspends { get; init; }
    }

    private void Class(Node node)
    {
        var plan = MakePlan(node);
        var hasStaticCode = Initializers(plan, isStatic: true).Any();
        if (plan.Constants.Count + plan.Arguments.Count == 0 && !hasStaticCode)
        {
            Body(plan, node.Id.Exists ? node.Id.Name.Text : "", hasStaticCode);
            return;
        }

        var isDeclared = node.Kind == NodeKind.ClassDeclaration && node.Id.Exists;
        var parameters = string.Join(", ", plan.Arguments.Select(static argument => argument.Name));
        Write(isDeclared ? $"let {node.Id.Name} = " : "");
        PrintCall(
            node,
            $"{(IsPure(plan) ? "/*#__PURE__*/ " : "")}(({parameters}) => {{%\n}})(%)",
            Do(() => WithTemporaries(() => Definition(plan, hasStaticCode))),
            Do(() => PrintList(plan.Arguments.Select(static argument => argument.Value))));
        Write(isDeclared ? ";" : "");
    }

    private void Definition(Plan plan, bool hasStaticCode)
    {
        var node = plan.Node;
        foreach (var (name, value) in plan.Constants)
            Print("\nconst % = %;", name, value);
        // Inside a decorated class its name means what the decorators return.
        var isNamed = node.Id.Exists && node.Decorators.Count == 0;
        var original = isNamed ? node.Id.Name.Text : UniqueName("_class");
        var result = node.Decorators.Count == 0 ? original : node.Id.Exists ? node.Id.Name.Text : UniqueName("_decorated");
        var body = Do(() => Body(plan, isNamed ? original : "", hasStaticCode));
        if (isNamed)
            Print("\nconst % = %;", original, body);
        else
            Print("\nconst % = %(%, %);", original, Helper("__named"), body, NameOf(node));

        foreach (var member in plan.Members.Where(HasPrivateFunctions).DistinctBy(static member => member.Key.Name))
            Print("\n%.take(%, %);", VariableOf(member.Key), member.IsStatic ? original : original + ".prototype", HiddenKeyOf(plan, member));
        var staticCode = $"{(hasStaticCode ? Helper("__take") : "")}({original}, {StaticKey})";
        if (plan.Decorations is null)
        {
            Write(hasStaticCode ? $"\n{staticCode}.call({result});" : "");
        }
        else
        {
            var initialize = UniqueName("_static");
            Write($"\nconst {initialize} = {staticCode};\n{(result == original ? "" : $"const {result} = ")}{plan.Decorations}.apply({original});");
            Write($"\n{initialize}.call({result});\n{plan.Decorations}.finish({result});");
        }

        Write($"\nreturn {result};");
    }

    /// <summary>The name that a class has or would have been given.</summary>
    private static Fragment NameOf(Node node)
    {
        var parent = node.Parent;
        var source = node.Id.Exists ? node.Id : parent.Kind switch
        {
            NodeKind.VariableDeclarator => parent.Id,
            NodeKind.AssignmentPattern => parent.Left,
            NodeKind.AssignmentExpression when parent.Operator is Operator.Assign or (>= Operator.And and <= Operator.Coalesce) => parent.Left,
            _ => node,
        };
        if (source is { Kind: NodeKind.Identifier, IsParenthesized: false })
            return JsString.Quote(source.Name.Text);
        if (parent.Kind is NodeKind.Property or NodeKind.PropertyDefinition && parent.Value == node && (!parent.IsComputed || parent.Key.IsLiteral))
            return KeyOf(parent);
        return parent.Kind == NodeKind.ExportDefaultDeclaration ? "\"default\"" : "\"\"";
    }

    private static bool IsPrivate(Node member) => member.Kind != NodeKind.StaticBlock && member.Key.Kind == NodeKind.PrivateIdentifier;

    private static bool HasPrivateFunctions(Node member) => IsPrivate(member) && (member.Kind == NodeKind.MethodDefinition || IsAutoAccessor(member));

    /// <summary>Under <c>"#name"</c> a method gets the name that it should have.</summary>
    private static string HiddenKeyOf(Plan plan, Node member)
    {
        var key = "#" + member.Key.Name.Text;
        var isTaken = plan.Members.Exists(other => other.Kind != NodeKind.StaticBlock && other.Key.Kind == NodeKind.StringLiteral && other.Key.StringValue == key);
        return JsString.Quote(isTaken ? key + "@" : key);
    }

    private Plan MakePlan(Node node)
    {
        var plan = new Plan(node)
        {
            Suspends = Shapes.Within(node, static inner => !inner.IsFunction).Any(static inner => inner.Kind is NodeKind.AwaitExpression or NodeKind.YieldExpression),
        };
        var members = plan.Members.FindAll(static member => member.Kind != NodeKind.StaticBlock);
        foreach (var member in members.Where(IsPrivate).DistinctBy(static member => member.Key.Name))
        {
            var brand = !HasPrivateFunctions(member) ? null
                : member.IsStatic ? plan.StaticBrand ??= Constant(plan, "_static", NewField())
                : plan.InstanceBrand ??= Constant(plan, "_instances", NewField());
            plan.Constants.Add((VariableOf(member.Key), brand is null ? NewField() : $"{Helper("__privateMethod")}({brand})"));
        }

        foreach (var member in members.Where(IsAutoAccessor))
            plan.Storage[member.Index] = Constant(plan, "_storage", NewField());
        var isDecorated = node.Decorators.Count > 0 || members.Exists(static member => member.Decorators.Count > 0);
        var needsWrapper = plan.Constants.Count > 0 || members.Count < plan.Members.Count || members.Exists(static member => member is { Kind: NodeKind.PropertyDefinition, IsStatic: true });
        if (isDecorated || (plan.Suspends && needsWrapper) || members.Exists(static member => member is { Kind: NodeKind.PropertyDefinition, IsComputed: true }))
            EvaluateAhead(plan, members, isDecorated);
        return plan;
    }

    private string NewField() => Helper("__privateField") + "()";

    private string Constant(Plan plan, string name, Fragment value)
    {
        plan.Constants.Add((name = UniqueName(name), value));
        return name;
    }

    /// <summary>Decorators, the parent class and computed keys are evaluated once, in the order in which they stand.</summary>
    private void EvaluateAhead(Plan plan, List<Node> members, bool isDecorated)
    {
        string Ahead(string name, Fragment value)
        {
            (plan.Suspends ? plan.Arguments : plan.Constants).Add((name = UniqueName(name), value));
            return name;
        }

        if (isDecorated)
            plan.Decorations = Ahead("_decorations", Do(() => Print("%(%)", Helper("__decorations"), DecoratorsOf(plan.Node))));
        if (plan.Node.SuperClass.Exists)
            plan.Heritage = Ahead("_parent", Unnamed(plan.Node.SuperClass));
        foreach (var member in members)
        {
            var decorators = member.Decorators.Count > 0 ? Ahead("_decorators", DecoratorsOf(member)) : null;
            if (member.IsComputed)
                plan.Keys[member.Index] = Ahead("_key", Do(() => Print("%(%)", Helper("__propertyKey"), member.Key)));
            if (decorators is null)
                continue;
            var kind = member.Kind == NodeKind.PropertyDefinition ? IsAutoAccessor(member) ? "accessor" : "field"
                : member.PropertyKind switch { PropertyKind.Get => "getter", PropertyKind.Set => "setter", _ => "method" };
            var details = $"\"{kind}\", {(member.IsStatic ? "true" : "false")}, {decorators}{(IsPrivate(member) ? ", " + VariableOf(member.Key) : "")}";
            plan.Decorated[member.Index] = Constant(plan, "_member", Do(() => Print("%(%, %, %)", Helper("__decorateMember"), plan.Decorations!, KeyIn(plan, member), details)));
        }
    }

    private static Fragment KeyIn(Plan plan, Node member) => plan.Keys.TryGetValue(member.Index, out var key) ? key : KeyOf(member);

    /// <summary><c>@a.b</c> is called as a method of <c>a</c>.</summary>
    private Fragment DecoratorsOf(Node node) => Do(() => Print("[%]", Do(() => PrintList(Shapes.ToList(node.Decorators).Select(decorator => decorator.Expression switch
    {
        { Kind: NodeKind.MemberExpression, IsComputed: false, Object.Kind: not NodeKind.Super } member => Do(() => BoundMember(member)),
        var value => (Fragment)value,
    })))));

    private void BoundMember(Node member)
    {
        var (owner, again) = Twice(member.Object, mayBeAssigned: true);
        if (IsWanted(member))
            Print("%.get(%).bind(%)", VariableOf(member.Property), owner, again);
        else
            Print("%.%.bind(%)", owner, member.Property, again);
    }

    /// <summary>Whether an unused class can be dropped, as it could before it was lowered.</summary>
    private static bool IsPure(Plan plan) => plan.Decorations is null && plan.Node.SuperClass.Kind is NodeKind.None or NodeKind.Identifier
        && plan.Members.TrueForAll(static member => member.Kind != NodeKind.StaticBlock
            && (!member.IsComputed || member.Key.IsLiteral || member.Key is { Kind: NodeKind.MemberExpression, IsComputed: false } key && key.Object.Text.SequenceEqual("Symbol"u8))
            && (!member.IsStatic || member.Value.IsNone || member.Value.IsFunction || Shapes.Within(member.Value, static inner => !inner.IsFunction).All(IsInert)));

    private static bool IsInert(Node node) => node.IsLiteral || node.IsFunction || node.Kind switch
    {
        NodeKind.Identifier or NodeKind.ThisExpression or NodeKind.ArrayExpression or NodeKind.ObjectExpression or NodeKind.TemplateElement => true,
        NodeKind.Property => !node.IsComputed,
        NodeKind.TemplateLiteral => node.Expressions.Count == 0,
        NodeKind.UnaryExpression => node.Argument.IsLiteral,
        NodeKind.CallExpression => node.HasPureAnnotation,
        NodeKind.NewExpression => node.HasPureAnnotation
            || (node.Arguments.Count == 0 && node.Callee.Kind == NodeKind.Identifier && node.Callee.Name.Text is "Map" or "Set" or "WeakMap" or "WeakSet"),
        _ => false,
    };
}
