using Furl.Diagnostics;
using Furl.Syntax;

namespace Furl.Transforms.Lowering;

/// <summary>
/// Moves the body and parameters of an async function into a generator, which a helper drives. The generator
/// has no <c>super</c>, nor an arrow's <c>arguments</c>, so the wrapper hands those in through variables.
/// </summary>
internal sealed class AsyncLowering(SyntaxTree tree, Target target, string file) : Rewriter(tree, target, file)
{
    /// <summary>For each lowered function, the variables that its wrapper declares: by their value, their name.</summary>
    private readonly Dictionary<int, OrderedDictionary<string, string>> _handedIn = [];
    private readonly HashSet<int> _arrowsWithThis = [];
    private readonly bool _hasAsync = tree.Source.Bytes.AsSpan().IndexOf("async"u8) >= 0;

    private bool IsLowered(Node node) => node.IsFunction && node.IsAsync && Target.Lacks(node.IsGenerator ? Feature.AsyncGenerator : Feature.Async);

    protected override bool Wants(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.StringLiteral when node.StringContent.SequenceEqual("AsyncFunction"u8):
            case NodeKind.Identifier when node.Text.SequenceEqual("isAsyncFunction"u8)
                && node.Parent.Kind == NodeKind.MemberExpression:
                if (Warnings.Count == 0 && Target.Lacks(Feature.Async))
                    Warnings.Add(At(Logs.LoweredAsyncIsOrdinary(Target.Name), node));
                return false;
            case var _ when !_hasAsync:
                return false;
            case NodeKind.AwaitExpression:
                return IsLowered(Shapes.OwnerOf(node));
            case NodeKind.YieldExpression when node.IsDelegate:
            case NodeKind.ReturnStatement when node.Argument.Exists:
                return Shapes.OwnerOf(node) is { IsGenerator: true } owner && IsLowered(owner);
            case NodeKind.Property or NodeKind.MethodDefinition:
                return Shapes.IsMethodValue(node.Value) && IsLowered(node.Value);
            case NodeKind.ThisExpression:
                return NoteThis(node);
            case NodeKind.Super when WrapperOf(node, isArrowOnly: false).Exists:
                var isMember = node.Parent.Kind == NodeKind.MemberExpression;
                Want(isMember && Shapes.IsCalled(node.Parent) ? node.Parent.Parent : node.Parent);
                NoteThis(node);
                return false;
            case NodeKind.MetaProperty when node.Text[0] == 'n':
            case NodeKind.Identifier when node.Name.Utf8.SequenceEqual("arguments"u8) && Shapes.IsVariable(node):
                return WrapperOf(node, isArrowOnly: true).Exists && Shapes.ThisOwnerOf(node).IsFunction;
            default:
                return IsLowered(node);
        }
    }

    /// <summary>The outermost lowered function between a node and the owner of its <c>this</c>, that one included.</summary>
    private Node WrapperOf(Node node, bool isArrowOnly)
    {
        var wrapper = new Node(Tree, 0);
        while ((node = Shapes.OwnerOf(node)).IsFunction)
        {
            var isArrow = node.Kind == NodeKind.ArrowFunctionExpression;
            if (IsLowered(node) && (isArrow || !isArrowOnly))
                wrapper = node;
            if (!isArrow)
                break;
        }

        return wrapper;
    }

    /// <summary>Returns whether <c>this</c> must be read late, as in an arrow that may run before <c>super()</c>.</summary>
    private bool NoteThis(Node node)
    {
        if (WrapperOf(node, isArrowOnly: true).IsNone)
            return false;
        if (IsInDerivedConstructor(node))
            return true;
        while ((node = Shapes.OwnerOf(node)).Kind == NodeKind.ArrowFunctionExpression)
            _arrowsWithThis.Add(node.Index);
        return false;
    }

    private static bool IsInDerivedConstructor(Node node) =>
        Shapes.ThisOwnerOf(node).Parent is { Kind: NodeKind.MethodDefinition, PropertyKind: PropertyKind.Constructor, Parent.Parent.SuperClass.Exists: true };

    private string HandedIn(Node use, string name, string value)
    {
        var isSuper = use.Kind == NodeKind.Super;
        var variables = _handedIn[WrapperOf(use, isArrowOnly: !isSuper).Index];
        return variables.TryGetValue(value, out var known) ? known : variables[value] = UniqueName(name);
    }

    private string ThisAt(Node use) => IsInDerivedConstructor(use) ? HandedIn(use, "_this", "() => this") + "()" : "this";

    protected override void Rewrite(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.AwaitExpression when Shapes.OwnerOf(node).IsGenerator:
                PrintLoose(node, "yield %(%)", Helper("__awaited"), node.Argument);
                break;
            case NodeKind.AwaitExpression:
                PrintLoose(node, "yield %", node.Argument);
                break;
            case NodeKind.YieldExpression:
                Print("yield* %(%)", Helper("__delegate"), node.Argument);
                break;
            case NodeKind.ReturnStatement:
                Print("return yield %(%);", Helper("__awaited"), node.Argument);
                break;
            case NodeKind.Property or NodeKind.MethodDefinition:
                EmitPlainMethod(node);
                break;
            case NodeKind.ThisExpression:
                PrintCall(node, "%", ThisAt(node));
                break;
            case NodeKind.MetaProperty:
                Write(HandedIn(node, "_newTarget", "new.target"));
                break;
            case NodeKind.Identifier:
                Write((node.Parent is { Kind: NodeKind.Property, IsShorthand: true } ? "arguments: " : "") + HandedIn(node, "_arguments", "arguments"));
                break;
            case NodeKind.MemberExpression:
                SuperProperty(node);
                break;
            case NodeKind.CallExpression when node.Callee.Kind == NodeKind.Super:
                Print("%(%)", HandedIn(node.Callee, "_super", "(...values) => super(...values)"), ArgumentsOf(node));
                break;
            case NodeKind.CallExpression:
                Print("%.call(%%)", Do(() => SuperProperty(node.Callee)), ThisAt(node.Callee.Object), ArgumentsOf(node, ", "));
                break;
            case NodeKind.TaggedTemplateExpression:
                Print("%.bind(%)%", Do(() => SuperProperty(node.Tag)), ThisAt(node.Tag.Object), node.Quasi);
                break;
            case var _ when IsOnlyASample(node):
                PrintCall(node, "%(%)", Helper("__asyncSample"), node.IsGenerator ? "true" : "false");
                break;
            default:
                Function(node);
                break;
        }
    }

    /// <summary>The function is never called. It is there to reach its constructor, which has no global name.</summary>
    private static bool IsOnlyASample(Node function) =>
        Expressions.KeyTakenFrom(function).Text is "constructor" or "__proto__"
        || (function.Parent is { Kind: NodeKind.CallExpression, Arguments.Count: 1 } call && call.Callee != function
            && Expressions.HasKey(call.Callee, "getPrototypeOf"u8));

    private void SuperProperty(Node member)
    {
        var access = HandedIn(member.Object, "_super", "{ get: key => super[key], set: (key, value) => { super[key] = value; } }");
        PrintCall(member, "%(%, %).value", Helper("__superProperty"), access, member.IsComputed ? member.Property : JsString.Quote(member.Property.Name.Text));
    }

    private void Function(Node function)
    {
        var isArrow = function.Kind == NodeKind.ArrowFunctionExpression;
        var parameters = StandIns(function);
        if (isArrow && parameters.Count < function.Params.Count)
            parameters.Add("..." + UniqueName("_rest"));
        var list = string.Join(", ", parameters);
        var variables = _handedIn[function.Index] = [];
        Write(isArrow ? $"({list}) => " : $"{PlainHead(function)}{list}) ");
        var opening = Reserve();
        Write($"{Helper(function.IsGenerator ? "__asyncGenerator" : "__async")}({(!isArrow || _arrowsWithThis.Contains(function.Index) ? "this" : "void 0")}, {(isArrow ? $"[{list}]" : "arguments")}, ");
        Print(function.Body.Kind == NodeKind.BlockStatement ? "function* (%) %)" : "function* (%) { return %; })", ParametersOf(function), function.Body);
        if (isArrow && variables.Count == 0)
            return;
        Fill(opening, $"{{ {string.Concat(variables.Select(static variable => $"const {variable.Value} = {variable.Key}; "))}return ");
        Write("; }");
    }
}
