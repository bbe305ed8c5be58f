using Furl.Syntax;

namespace Furl.Transforms.CommonJs;

[Flags]
internal enum Reach : byte
{
    /// <summary>Runs once, whenever the module does.</summary>
    Always = 0,

    /// <summary>In a branch that a constant rules out.</summary>
    Dead = 1,
    Conditional = 2,

    /// <summary>Inside any function or class body.</summary>
    Nested = 4,

    /// <summary>Inside a function that is not called on the spot.</summary>
    Deferred = 8,

    /// <summary>Inside a <c>try</c> that has a <c>catch</c>.</summary>
    Guarded = 16,

    /// <summary>Where <c>this</c> is not the module's.</summary>
    OwnThis = 32,
}

/// <summary>Says of each node whether and when it runs.</summary>
internal sealed class ScriptFlow
{
    private const int MaxConstantDepth = 16;

    private readonly Reach[] _reach;
    private readonly NameIndex _names;
    private readonly bool _isCommonJs;

    private enum Nullish { Null, Undefined }

    public ScriptFlow(SyntaxTree tree, NameIndex names, bool isCommonJs)
    {
        (_reach, _names, _isCommonJs) = (new Reach[tree.Nodes.Length], names, isCommonJs);
        for (var index = tree.Nodes.Length - 1; index > 0; index--)
            _reach[index] = ReachFromParent(new(tree, index));
    }

    public Reach this[Node node] => _reach[node.Index];

    public bool Is(Node node, Reach anyOf) => (_reach[node.Index] & anyOf) != 0;

    /// <summary>What <c>typeof</c> gives in Node for a name that CommonJS defines, or for the <c>define</c> of AMD.</summary>
    public static string? TypeOfGlobal(Node name) => name.Name.Text switch
    {
        "module" or "exports" => "object",
        "require" => "function",
        "define" => "undefined",
        _ => null,
    };

    /// <summary>Null unless the test is constant.</summary>
    public bool? Truth(Node test, int depth = 0) => ValueOf(test, depth) is { } value ? IsTruthy(value) : null;

    public static bool IsCalledOnTheSpot(Node function) => Expressions.IsCalled(function)
        || (Expressions.KeyTakenFrom(function).Text is "call" or "apply" && Expressions.IsCalled(function.Parent));

    private Reach ReachFromParent(Node node)
    {
        var parent = node.Parent;
        var reach = _reach[parent.Index];
        switch (parent.Kind)
        {
            case NodeKind.IfStatement or NodeKind.ConditionalExpression when parent.Test != node:
                return reach | Branch(Truth(parent.Test), runsIf: parent.Consequent == node);
            case NodeKind.LogicalExpression when parent.Right == node:
                return reach | Branch(parent.Operator == Operator.Coalesce ? null : Truth(parent.Left), runsIf: parent.Operator == Operator.And);
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
                reach |= Reach.Nested | (parent.Kind == NodeKind.ArrowFunctionExpression ? 0 : Reach.OwnThis);
                return IsCalledOnTheSpot(parent) && !parent.IsAsync && !parent.IsGenerator ? reach : reach | Reach.Deferred;
            case NodeKind.StaticBlock:
            case NodeKind.PropertyDefinition when parent.Value == node:
                return reach | Reach.Nested | Reach.OwnThis | Reach.Deferred;
            case NodeKind.TryStatement:
                return reach | Reach.Conditional | (parent.Block == node && parent.Handler.Exists ? Reach.Guarded : 0);
            case NodeKind.AssignmentExpression when parent.Operator is Operator.And or Operator.Or or Operator.Coalesce:
            case NodeKind.AssignmentPattern or NodeKind.ChainExpression or NodeKind.LabeledStatement or NodeKind.WithStatement:
            case >= NodeKind.ForStatement and <= NodeKind.SwitchCase:
                return reach | Reach.Conditional;
            default:
                return reach;
        }
    }

    private static Reach Branch(bool? truth, bool runsIf) => truth is null ? Reach.Conditional : truth == runsIf ? Reach.Always : Reach.Dead;

    private static bool IsTruthy(object value) => value is not (false or "" or 0.0 or Nullish);

    /// <summary>A boolean, string, number or <see cref="Nullish"/>; null if it is not constant.</summary>
    private object? ValueOf(Node node, int depth) => ++depth > MaxConstantDepth ? null : node.Kind switch
    {
        NodeKind.BooleanLiteral => node.IsTrue,
        NodeKind.StringLiteral or NodeKind.TemplateLiteral => Expressions.TextOf(node),
        NodeKind.NumberLiteral => node.NumberValue,
        NodeKind.NullLiteral => Nullish.Null,
        NodeKind.Identifier => ValueOfName(node, depth),
        NodeKind.UnaryExpression when node.Operator == Operator.Not => !Truth(node.Argument, depth),
        NodeKind.UnaryExpression when node.Operator == Operator.Void && node.Argument.IsLiteral => Nullish.Undefined,
        NodeKind.UnaryExpression when node.Operator == Operator.Typeof => TypeOf(node.Argument, depth),
        NodeKind.BinaryExpression when node.Operator is >= Operator.Equal and <= Operator.StrictNotEqual
            && ValueOf(node.Left, depth) is { } left && ValueOf(node.Right, depth) is { } right
            && AreEqual(left, right, isStrict: node.Operator >= Operator.StrictEqual) is { } areEqual => areEqual == node.Operator is Operator.Equal or Operator.StrictEqual,
        NodeKind.LogicalExpression when ValueOf(node.Left, depth) is { } first =>
            (node.Operator == Operator.Coalesce ? first is Nullish : IsTruthy(first) == (node.Operator == Operator.And)) ? ValueOf(node.Right, depth) : first,
        _ => null,
    };

    private static bool? AreEqual(object left, object right, bool isStrict) =>
        !isStrict && (left is Nullish || right is Nullish) ? left is Nullish && right is Nullish : isStrict || left.GetType() == right.GetType() ? left.Equals(right) : null;

    private string? TypeOf(Node operand, int depth) =>
        _isCommonJs && operand.Kind == NodeKind.Identifier && TypeOfGlobal(operand) is { } type && _names.Resolve(operand).IsNone ? type : ValueOf(operand, depth) switch
        {
            bool => "boolean",
            string => "string",
            double => "number",
            Nullish nullish => nullish == Nullish.Null ? "object" : "undefined",
            _ => null,
        };

    private object? ValueOfName(Node name, int depth)
    {
        var declaration = _names.Resolve(name);
        if (declaration.IsNone)
            return name.Name == Binding.Names.Undefined ? Nullish.Undefined : null;
        if (declaration.Parent is not { Kind: NodeKind.VariableDeclarator } declarator || ValueOf(declarator.Init, depth) is not { } value)
            return null;

        // Unlike a constant, a variable can be read before it has its value.
        var isSet = declarator.Parent.DeclarationKind == DeclarationKind.Const
            || (name.Start > declarator.End && declarator.Parent.Parent == _names.VarScopeOf(name) && _names.IsNeverReassigned(declaration));
        return isSet ? value : null;
    }
}
