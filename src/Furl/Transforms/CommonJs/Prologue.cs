using Furl.Syntax;

namespace Furl.Transforms.CommonJs;

/// <summary>
/// Follows a module from its start for as long as it only defines things and requires others. Those others can then run
/// before it, as imports do, and no code can tell.
/// </summary>
internal sealed class Prologue(CommonJsModule module)
{
    private const int MaxDepth = 100;

    private readonly Dictionary<Node, PassedOn> _passedOn = (module.Shape?.PassedOn ?? [])
        .ToDictionary(static statement => statement.Call);
    private readonly HashSet<Node> _exportsUses = [.. module.ExportsUses];
    private readonly Dictionary<Node, bool> _replacesPrototype = [];
    private bool? _hasOwnExports;
    private int _depth;

    /// <summary>Marks the requires on the way, and returns whether it reached the end.</summary>
    public bool Walk() => PassesAll(module.Tree.Root.Statements);

    private bool PassesAll(NodeList nodes)
    {
        foreach (var node in nodes)
        {
            if (!Passes(node))
                return false;
        }

        return true;
    }

    private bool Passes(Node node)
    {
        var passes = ++_depth < MaxDepth && (node.IsNone || module.Flow.Is(node, Reach.Dead) || _exportsUses.Contains(node) || PassesKind(node));
        _depth--;
        return passes;
    }

    private bool PassesKind(Node node) => node.Kind switch
    {
        NodeKind.Identifier => module.Names.Resolve(node) is { Exists: true, Parent.Parent.Kind: not NodeKind.ImportDeclaration }
            || node.Name.Text is "undefined" or "NaN" or "Infinity" || IsOldBuiltIn(node),
        NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration => true,
        NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration => Passes(node.Declaration),
        NodeKind.BlockStatement => PassesAll(node.Statements),
        NodeKind.ExpressionStatement => Passes(node.Expression),
        NodeKind.VariableDeclaration => node.DeclarationKind <= DeclarationKind.Const && PassesAll(node.Declarations),
        NodeKind.VariableDeclarator => PassesDeclarator(node),
        NodeKind.IfStatement or NodeKind.ConditionalExpression => Passes(node.Test) && Passes(node.Consequent) && Passes(node.Alternate),
        NodeKind.BinaryExpression => node.Operator is not (Operator.In or Operator.Instanceof) && Passes(node.Left) && Passes(node.Right),
        NodeKind.LogicalExpression => Passes(node.Left) && Passes(node.Right),
        NodeKind.UnaryExpression => node.Operator != Operator.Delete && (module.Flow.Truth(node) is not null || Passes(node.Argument)),
        NodeKind.SequenceExpression => PassesAll(node.Expressions),
        NodeKind.TemplateLiteral => node.Expressions.Count == 0,
        NodeKind.ArrayExpression or NodeKind.ObjectExpression or NodeKind.ClassBody => PassesAll(node.Elements),
        NodeKind.ClassDeclaration or NodeKind.ClassExpression => node.Decorators.Count == 0 && Passes(node.SuperClass) && Passes(node.Body),
        NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition =>
            !node.IsComputed && node.Decorators.Count == 0 && ((node.Kind == NodeKind.PropertyDefinition && !node.IsStatic) || Passes(node.Value)),
        NodeKind.AssignmentExpression => node.Operator == Operator.Assign && IsOwn(node.Left) && Passes(node.Right),
        NodeKind.MemberExpression => !Expressions.KeyOf(node).IsNone && (IsOwn(node) || IsOldBuiltIn(node) || PassesRead(node.Object)),
        NodeKind.CallExpression => MakesFreshValue(node) || PassesCall(node),
        NodeKind.NewExpression => MakesFreshValue(node),
        _ => node.IsLeaf || node.IsFunction,
    };

    private bool PassesDeclarator(Node declarator)
    {
        var init = declarator.Init;
        if (declarator.Id.Kind != NodeKind.Identifier)
            return module.RequireAt(init) is { Use: RequireUse.Destructured } && PassesRead(init);
        return (init.Kind == NodeKind.LogicalExpression && ExportsShape.IsHelperLookup(init.Left)) || Passes(init);
    }

    /// <summary>A variable of this module, a property of its own exports, or one of a function that it declares.</summary>
    private bool IsOwn(Node target)
    {
        if (_exportsUses.Contains(target))
            return true;
        if (target.Kind != NodeKind.MemberExpression || Expressions.KeyOf(target).IsNone)
            return target.Kind == NodeKind.Identifier && module.Names.Resolve(target).Exists;
        var owner = target.Object;
        if (_exportsUses.Contains(owner))
            return module.Shape is { IsStatic: true } || (_hasOwnExports ??= module.ExportsUses.TrueForAll(KeepsExportsOwn));
        return IsFreshValue(Expressions.HasKey(owner, "prototype"u8) ? owner.Object : owner) && !(Expressions.HasKey(owner, "prototype"u8) && ReplacesPrototype(owner.Object));
    }

    private bool KeepsExportsOwn(Node use) => !Expressions.IsWritten(use) || (ExportsShape.IsAssigned(use) && IsFreshValue(use.Parent.Right));

    private bool ReplacesPrototype(Node function)
    {
        if (function.Kind != NodeKind.Identifier)
            return false;
        var declaration = module.Names.Resolve(function);
        return _replacesPrototype.TryGetValue(declaration, out var known) ? known : _replacesPrototype[declaration] =
            module.Names.ReferencesTo(declaration).Any(static use => Expressions.KeyTakenFrom(use).Text == "prototype" && Expressions.IsWritten(use.Parent));
    }

    /// <summary>A plain function or a class without a parent: no other module has it, and it has no setters to run.</summary>
    private bool IsFreshValue(Node value)
    {
        if (value.Kind == NodeKind.Identifier && module.Names.Resolve(value) is { Exists: true } declaration && module.Names.IsNeverReassigned(declaration))
            value = declaration.Parent.Kind == NodeKind.VariableDeclarator ? declaration.Parent.Init : declaration.Parent;
        return value.IsFunction || (value.IsClass && value.SuperClass.IsNone && value.Text.IndexOf("set "u8) < 0);
    }

    /// <summary>Polyfills leave these alone, so they read the same at any time.</summary>
    private bool IsOldBuiltIn(Node node)
    {
        for (; node.Kind == NodeKind.MemberExpression; node = node.Object)
        {
            if (Expressions.KeyOf(node).Text is not ("prototype" or "hasOwnProperty" or "toString" or "propertyIsEnumerable" or "slice" or "isArray" or "max" or "min" or "floor" or "ceil"))
                return false;
        }

        return node.Kind == NodeKind.Identifier && node.Name.Text is "Object" or "Array" or "Function" or "String" or "Math" or "Error" && module.Names.Resolve(node).IsNone;
    }

    /// <summary>Reading a member of a required module passes for now; the graph decides whether it can change.</summary>
    private bool PassesRead(Node value)
    {
        if (value.Kind == NodeKind.Identifier && module.Names.Resolve(value) is { Parent.Kind: NodeKind.VariableDeclarator } declaration && module.Names.IsNeverReassigned(declaration))
            value = declaration.Parent.Init;
        else if (!Passes(value))
            return false;
        if (module.RequireAt(value) is not { IsInPrologue: true } require)
            return false;
        require.IsReadInPrologue = true;
        return true;
    }

    /// <summary>A call of a built-in that looks at nothing but its literal arguments.</summary>
    private bool MakesFreshValue(Node call)
    {
        var callee = call.Callee;
        var (global, method) = callee.Kind == NodeKind.MemberExpression ? (callee.Object, "." + Expressions.KeyOf(callee)) : (callee, "");
        if (global.Kind != NodeKind.Identifier || module.Names.Resolve(global).Exists || call.Arguments.Count > 1)
            return false;
        var argument = call.Arguments.Count == 0 ? new(call.Tree, 0) : call.Arguments[0];
        return (call.Kind == NodeKind.NewExpression, global.Name + method) switch
        {
            (true, "Map" or "Set" or "WeakMap" or "WeakSet") => argument.IsNone,
            (false, "Symbol" or "Symbol.for") => argument.Kind is NodeKind.None or NodeKind.StringLiteral,
            (false, "Object.create") => argument.Kind == NodeKind.NullLiteral,
            (false, "Object.freeze") => argument.Kind is NodeKind.ObjectExpression or NodeKind.ArrayExpression && Passes(argument),
            _ => false,
        };
    }

    private bool PassesCall(Node call)
    {
        if (module.RequireAt(call) is { } require)
            return require.IsInPrologue = require.Reach == Reach.Always;
        if (_passedOn.TryGetValue(call, out var passedOn))
            return !passedOn.IsStar || PassesRead(passedOn.From.Call);
        if (ExportsShape.DefinesMarker(call))
            return _exportsUses.Contains(call.Arguments[0]);
        if (call.Arguments.Count != 1 || module.RequireAt(call.Arguments[0]) is null)
            return false;
        return RequireCall.InteropOf(call) switch
        {
            Interop.Default => Passes(call.Arguments[0]),
            Interop.Namespace => PassesRead(call.Arguments[0]),
            _ => false,
        };
    }
}
