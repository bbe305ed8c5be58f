using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Lowering;

/// <summary>Questions about where a node stands and what it holds.</summary>
internal static class Shapes
{
    public static List<Node> ToList(NodeList nodes)
    {
        var list = new List<Node>(nodes.Count);
        foreach (var node in nodes)
            list.Add(node);
        return list;
    }

    /// <summary>A node and those in it, leaving out the insides of those that <paramref name="enters"/> refuses.</summary>
    public static IEnumerable<Node> Within(Node root, Func<Node, bool>? enters = null)
    {
        var pending = new Stack<Node>([root]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            if (node != root && enters?.Invoke(node) == false)
                continue;
            foreach (var child in node.Children)
                pending.Push(child);
        }
    }

    /// <summary>The decorators in <c>@a export class B {}</c> stand before the nodes that they belong to.</summary>
    public static int StartOf(Node node)
    {
        var declaration = node.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration ? node.Declaration : node;
        return declaration.IsClass && declaration.Decorators.Count > 0 ? Math.Min(node.Start, declaration.Decorators[0].Start) : node.Start;
    }

    public static bool IsInStatementList(Node statement) =>
        statement.Parent.Kind is NodeKind.Program or NodeKind.BlockStatement or NodeKind.StaticBlock or NodeKind.SwitchCase;

    public static bool IsBody(Node node) => node.Kind is NodeKind.Program or NodeKind.StaticBlock || (node.Kind == NodeKind.BlockStatement && node.Parent.IsFunction);

    public static bool IsFieldValue(Node node) => node.Parent.Kind == NodeKind.PropertyDefinition && node.Parent.Value == node;

    public static bool IsMethodValue(Node function) => function.Parent is { Kind: NodeKind.MethodDefinition } or { Kind: NodeKind.Property, IsMethod: true } && function.Parent.Value == function;

    /// <summary>A field's value, or an expression directly in a parameter.</summary>
    public static bool IsOutsideAnyBody(Node node)
    {
        var parent = node.Parent;
        if (IsFieldValue(node))
            return true;
        if (!(parent.Kind == NodeKind.AssignmentPattern && parent.Right == node) && !(parent.Kind == NodeKind.Property && parent.IsComputed && parent.Key == node))
            return false;
        return OutermostPattern(parent) is { Parent.IsFunction: true } pattern && pattern != pattern.Parent.Body;
    }

    public static Node OutermostPattern(Node part)
    {
        for (var parent = part.Parent; ; (part, parent) = (parent, parent.Parent))
        {
            var isPart = parent.Kind switch
            {
                NodeKind.ArrayPattern or NodeKind.ObjectPattern or NodeKind.RestElement => true,
                NodeKind.AssignmentPattern => parent.Left == part,
                NodeKind.Property => parent.Parent.Kind == NodeKind.ObjectPattern && parent.Value == part,
                _ => false,
            };
            if (!isPart)
                return part;
        }
    }

    /// <summary>Whether an expression is written to, in any of the ways that there are.</summary>
    public static bool IsAssigned(Node node) => node.Parent.Kind switch
    {
        NodeKind.AssignmentExpression or NodeKind.ForInStatement or NodeKind.ForOfStatement => node.Parent.Left == node,
        NodeKind.UpdateExpression => true,
        _ => OutermostPattern(node) != node,
    };

    /// <summary>Whether an expression is called, so that its object becomes <c>this</c>.</summary>
    public static bool IsCalled(Node node) => node.Parent.Kind is NodeKind.CallExpression or NodeKind.TaggedTemplateExpression && node.Parent.Callee == node;

    public static bool AcceptsAssignment(Node node) => node.IsParenthesized || node.Parent.Kind switch
    {
        NodeKind.ExpressionStatement or NodeKind.VariableDeclarator or NodeKind.ReturnStatement or NodeKind.ThrowStatement or NodeKind.IfStatement
            or NodeKind.ArrayExpression or NodeKind.SequenceExpression or NodeKind.TemplateLiteral or NodeKind.SpreadElement
            or NodeKind.ArrowFunctionExpression or NodeKind.Property => true,
        NodeKind.CallExpression or NodeKind.NewExpression => node.Parent.Callee != node,
        NodeKind.AssignmentExpression => node.Parent.Operator == Operator.Assign,
        _ => false,
    };

    public static bool IsHeadOfNew(Node node)
    {
        while (!node.IsParenthesized && node.Parent.Kind is NodeKind.MemberExpression or NodeKind.TaggedTemplateExpression && node.Parent.Object == node)
            node = node.Parent;
        return !node.IsParenthesized && node.Parent.Kind == NodeKind.NewExpression && node.Parent.Callee == node;
    }

    public static bool IsAnonymous(Node node) => node.Kind == NodeKind.ArrowFunctionExpression || ((node.IsFunction || node.IsClass) && node.Id.IsNone);

    /// <summary>The function, field or static block that a node runs in; none at the top level.</summary>
    public static Node OwnerOf(Node node)
    {
        while (node.Exists && !IsFieldValue(node) && !node.Parent.IsFunction && node.Parent.Kind != NodeKind.StaticBlock)
            node = node.Parent;
        return node.Parent;
    }

    /// <summary>The function, field or static block whose <c>this</c> a node sees.</summary>
    public static Node ThisOwnerOf(Node node)
    {
        do
            node = OwnerOf(node);
        while (node.Kind == NodeKind.ArrowFunctionExpression);
        return node;
    }

    /// <summary>Whether a statement or field is ended only by what follows it.</summary>
    public static bool LacksSemicolon(Node node) => node.Kind switch
    {
        NodeKind.ExpressionStatement or NodeKind.ReturnStatement or NodeKind.ThrowStatement or NodeKind.PropertyDefinition => true,
        NodeKind.VariableDeclaration => node.Parent.Kind is < NodeKind.ForStatement or > NodeKind.ForOfStatement || node.Parent.Body == node,
        NodeKind.ExportDefaultDeclaration => node.Declaration.Kind < NodeKind.Program,
        _ => false,
    } && node.Text[^1] != ';';

    /// <summary>Whether an identifier names a variable, rather than a property or a label.</summary>
    public static bool IsVariable(Node identifier) => identifier.Kind == NodeKind.Identifier && identifier.Parent.Kind switch
    {
        NodeKind.MemberExpression => identifier.Parent.IsComputed || identifier.Parent.Object == identifier,
        NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition => identifier.Parent.IsComputed || identifier.Parent.Key != identifier,
        NodeKind.MetaProperty or NodeKind.LabeledStatement or NodeKind.BreakStatement or NodeKind.ContinueStatement => false,
        _ => true,
    };

    public static IEnumerable<Atom> VariablesIn(Node node) => Within(node).Where(IsVariable).Select(static identifier => identifier.Name);

    public static IEnumerable<Atom> NamesBoundBy(Node pattern) =>
        Within(pattern, static node => node.Kind is (>= NodeKind.ArrayPattern and <= NodeKind.RestElement) or NodeKind.Property)
            .Where(node => IsVariable(node) && (node == pattern || OutermostPattern(node) == OutermostPattern(pattern))).Select(static identifier => identifier.Name);

    /// <summary>Every name that a function's body declares, in any of its blocks.</summary>
    public static HashSet<Atom> NamesDeclaredIn(Node body) =>
    [
        .. Within(body, static node => node.Kind >= NodeKind.Program && !node.IsFunction)
            .Where(static node => node.Kind is NodeKind.VariableDeclarator or NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration)
            .SelectMany(static node => NamesBoundBy(node.Id)),
    ];

    /// <summary>The statement with all its labels.</summary>
    public static Node WithLabels(Node statement)
    {
        while (statement.Parent.Kind == NodeKind.LabeledStatement)
            statement = statement.Parent;
        return statement;
    }

    public static Node WithoutLabels(Node statement)
    {
        while (statement.Kind == NodeKind.LabeledStatement)
            statement = statement.Body;
        return statement;
    }
}
