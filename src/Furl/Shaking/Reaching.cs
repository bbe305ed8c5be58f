using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>
/// Notes, once, what running a node does to other values: what it assigns, passes on or lets escape.
/// Code that is never reached does nothing, which is what keeps values known.
/// </summary>
internal static class Reaching
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reach(Node node)
    {
        if (node.TryReach() && Affects(node.Kind) && Apply(node))
            node.Shaker.RequestPass();
    }

    /// <summary>False for the frequent kinds that have no case below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Affects(NodeKind kind) =>
        kind is not (NodeKind.BinaryExpression or NodeKind.LogicalExpression or NodeKind.Property or (>= NodeKind.BlockStatement and <= NodeKind.VariableDeclarator) or NodeKind.IfStatement);

    private static bool Apply(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                Members.ReachAsRead(node);
                break;
            case NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression:
                Calls.Reach(node);
                break;
            case NodeKind.AssignmentExpression:
                Destructuring.Assign(node.Left, PropertyPath.Empty, node.Right);
                break;
            default:
                return ApplyRareKind(node);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool ApplyRareKind(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.UpdateExpression:
            case NodeKind.UnaryExpression when node.Operator == Operator.Delete:
                node.Argument.Forget(PropertyPath.Empty);
                break;
            case NodeKind.ForInStatement or NodeKind.ForOfStatement:
                Destructuring.ForgetTargets(node.Left);
                if (node.Kind == NodeKind.ForOfStatement)
                    node.Right.Escape();
                break;
            case NodeKind.AssignmentPattern:
                Destructuring.ForgetTargets(node.Left);
                node.Right.Escape();
                break;
            case NodeKind.RestElement:
                Destructuring.SourceOf(node).Value.Forget(PropertyPath.InsideMembers);
                break;
            case NodeKind.SpreadElement:
                node.Argument.Forget(PropertyPath.InsideMembers);
                break;
            case NodeKind.ArrayExpression:
                ArrayLiteralFacts.Reach(node);
                break;
            case NodeKind.ClassDeclaration or NodeKind.ClassExpression:
                Classes.Reach(node);
                break;
            case NodeKind.TemplateLiteral or NodeKind.AwaitExpression or NodeKind.YieldExpression or NodeKind.ThrowStatement or NodeKind.Decorator
                or NodeKind.WithStatement or >= NodeKind.JsxElement:
                foreach (var child in node.Children)
                    child.Escape();
                break;
            default:
                return false;
        }

        return true;
    }
}
