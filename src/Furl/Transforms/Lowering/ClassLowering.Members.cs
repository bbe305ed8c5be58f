using Furl.Syntax;

namespace Furl.Transforms.Lowering;

// The body of a lowered class: its methods stay, and its fields become statements.
internal sealed partial class ClassLowering
{
    /// <summary>What <c>super()</c> becomes in each constructor: a function that also sets up the fields, or itself and then those statements.</summary>
    private readonly Dictionary<int, (string? Function, Fragment Fields)> _superCalls = [];

    private void Body(Plan plan, string name, bool hasStaticCode)
    {
        var node = plan.Node;
        Print(node.SuperClass.Exists ? "class % extends % {" : "class %% {", name, node.SuperClass.Exists ? plan.Heritage : "");
        var fields = Initializers(plan, isStatic: false).ToList();
        if (fields.Count > 0 && !plan.Members.Exists(IsConstructor))
            Print(node.SuperClass.Exists ? "\nconstructor() { super(...arguments);% }" : "\nconstructor() {% }", Statements(fields));
        var at = node.Body.Start + 1 + (plan.AssignsFields ? AssignedFieldsMark.Length : 0);
        foreach (var member in plan.Members)
        {
            var isKept = member.Kind == NodeKind.MethodDefinition || IsAutoAccessor(member);
            if (isKept)
                Copy(at, member.Start);
            if (IsConstructor(member) && fields.Count > 0)
                Constructor(plan, member.Value, Statements(fields));
            else if (isKept)
                Method(plan, member);
            at = member.End;
        }

        if (hasStaticCode)
            Print($"\nstatic {StaticKey}() {{% }}", Statements([.. Initializers(plan, isStatic: true)]));
        Copy(at, node.Body.End);
    }

    private static bool IsConstructor(Node member) => member is { Kind: NodeKind.MethodDefinition, PropertyKind: PropertyKind.Constructor };

    private Fragment Statements(List<Fragment> expressions) => Do(() => expressions.ForEach(expression => Print("\n%;", expression)));

    private void Method(Plan plan, Node member)
    {
        if (!IsPrivate(member) && !plan.Keys.ContainsKey(member.Index) && member.Decorators.Count == 0 && !IsAutoAccessor(member))
        {
            Emit(member);
            return;
        }

        var key = IsPrivate(member) ? HiddenKeyOf(plan, member) : member.IsComputed ? $"[{plan.Keys[member.Index]}]" : (Fragment)member.Key;
        var modifier = member.IsStatic ? "static " : "";
        if (IsAutoAccessor(member))
        {
            var storage = plan.Storage[member.Index];
            Print($"{modifier}get %() {{ return {storage}.get(this); }} {modifier}set %(value) {{ {storage}.set(this, value); }}", key, key);
            return;
        }

        var kind = member.PropertyKind switch { PropertyKind.Get => "get ", PropertyKind.Set => "set ", _ => "" };
        Print($"{modifier}{kind}{(member.Value.IsAsync ? "async " : "")}{(member.Value.IsGenerator ? "*" : "")}%%", key, member.Value);
    }

    /// <summary>The expressions that set up an instance or the class, in order.</summary>
    private IEnumerable<Fragment> Initializers(Plan plan, bool isStatic)
    {
        if ((isStatic ? plan.StaticBrand : plan.InstanceBrand) is { } brand)
            yield return $"{brand}.add(this)";
        if (plan.Decorations is not null && (isStatic || plan.Members.Exists(static member => member is { Kind: NodeKind.MethodDefinition, IsStatic: false, Decorators.Count: > 0 })))
            yield return $"{plan.Decorations}.start(this, {(isStatic ? "true" : "false")})";
        foreach (var member in plan.Members)
        {
            if (member.Kind == NodeKind.StaticBlock && isStatic)
                yield return Do(() => Print("(() => %)()", Do(() => StaticBlock(member))));
            if (member.Kind != NodeKind.PropertyDefinition || member.IsStatic != isStatic)
                continue;
            if (plan.AssignsFields && member is { Value.IsNone: true, Decorators.Count: 0, IsAccessor: false }
                && !IsPrivate(member))
                continue;
            yield return Do(() => Field(plan, member));
            if (plan.Decorated.TryGetValue(member.Index, out var decorated))
                yield return $"{decorated}.finish(this)";
        }
    }

    private void StaticBlock(Node block) => Print("{%}", Do(() => WithTemporaries(() => EmitRange(block, Find('{', block.Start) + 1, block.End - 1))));

    private void Field(Plan plan, Node field)
    {
        var value = field.Value.IsNone ? "void 0"
            : Shapes.IsAnonymous(field.Value) ? Do(() => Print("%(%, %)", Helper("__named"), field.Value, KeyIn(plan, field)))
            : (Fragment)field.Value;
        var stored = plan.Decorated.TryGetValue(field.Index, out var decorated) ? Do(() => Print("%.initial(this, %)", decorated, value)) : value;
        if (IsAutoAccessor(field) || IsPrivate(field))
            Print("%.add(this, %)", IsAutoAccessor(field) ? plan.Storage[field.Index] : VariableOf(field.Key), stored);
        else if (plan.AssignsFields)
            Print("this[%] = %", KeyIn(plan, field), stored);
        else
            Print("%(this, %, %)", Helper("__defineField"), KeyIn(plan, field), stored);
    }

    private void Constructor(Plan plan, Node function, Fragment fields)
    {
        var isDerived = plan.Node.SuperClass.Exists;
        var body = function.Body;
        var calls = Shapes.Within(function).Where(node => node is { Kind: NodeKind.Super, Parent.Kind: NodeKind.CallExpression } && Shapes.ThisOwnerOf(node) == function).ToList();
        var parameters = Shapes.ToList(function.Params);
        var declared = Shapes.NamesDeclaredIn(body);
        declared.UnionWith(parameters.SelectMany(Shapes.NamesBoundBy));
        var hidesName = !plan.AssignsFields && plan.Members.Exists(member =>
            member is { Kind: NodeKind.PropertyDefinition, IsStatic: false, Value.Exists: true }
            && Shapes.VariablesIn(member.Value).Any(declared.Contains));
        // A base class sets up its fields before it evaluates its parameters.
        var hasOnePlace = isDerived
            ? calls is [{ Parent.Parent: { Kind: NodeKind.ExpressionStatement } statement }] && statement.Parent == body
            : plan.AssignsFields || parameters.TrueForAll(static parameter => parameter is { Kind: NodeKind.Identifier }
                or { Kind: NodeKind.RestElement, Argument.Kind: NodeKind.Identifier }
                or { Kind: NodeKind.AssignmentPattern, Left.Kind: NodeKind.Identifier, Right: { IsLiteral: true } or { Kind: NodeKind.ObjectExpression, Properties.Count: 0 } });
        if (hasOnePlace && !hidesName)
        {
            _superCalls[function.Index] = (null, fields);
            Print("constructor(%) ", ParametersOf(function));
            EmitBody(body, (from, to) => Print("%%", isDerived ? "" : fields, Do(() => EmitRange(body, from, to))));
            return;
        }

        if (plan.AssignsFields)
        {
            var initialize = UniqueName("_super");
            _superCalls[function.Index] = (initialize, fields);
            var rest = UniqueName("_values");
            var declaration = $"\nconst {initialize} = (...{rest}) => {{ super(...{rest});%\nreturn this; }};%";
            Print("constructor(%) ", ParametersOf(function));
            EmitBody(body, (from, to) => Print(declaration, fields, Do(() => EmitRange(body, from, to))));
            return;
        }

        // Otherwise the constructor moves into an arrow, where its names hide nothing from the fields.
        var start = isDerived ? UniqueName("_super") : null;
        _superCalls[function.Index] = (start, fields);
        var standIns = string.Join(", ", StandIns(function).Select(_ => UniqueName("_argument")));
        var values = UniqueName("_values");
        Write($"constructor({standIns}) {{");
        Print(isDerived ? $"\nconst {start} = (...{values}) => {{ super(...{values});%\nreturn this; }};" : "%", fields);
        Print("\nreturn ((%) => %)(...arguments); }", ParametersOf(function), body);
    }

    private void SuperCall(Node call)
    {
        if (!_superCalls.TryGetValue(Shapes.ThisOwnerOf(call).Index, out var replacement))
            EmitUnchanged(call);
        else if (replacement.Function is not null)
            Print("%(%)", replacement.Function, ArgumentsOf(call));
        else if (call.IsParenthesized)
            Print("super(%), (() => {%\n})()", ArgumentsOf(call), replacement.Fields);
        else
            Print("super(%);%", ArgumentsOf(call), replacement.Fields);
    }
}
