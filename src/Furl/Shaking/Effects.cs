using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>Whether running a node can be observed by kept code or by the world outside.</summary>
internal static class Effects
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Of(Node node, EffectScan scan) => node.Kind switch
    {
        NodeKind.Identifier => References.HasEffects(node),
        < NodeKind.ArrayExpression and not (NodeKind.JsxIdentifier or NodeKind.DebuggerStatement) => false,
        var kind => OfBranch(node, kind, scan),
    };

    // Each case is a call, which keeps the frame of this very frequent method small.
    private static bool OfBranch(Node node, NodeKind kind, EffectScan scan)
    {
        node.Shaker.Stack.Ensure();
        return kind switch
        {
            NodeKind.MemberExpression => Members.HasEffects(node, scan),
            NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression => Calls.HasEffects(node, scan),
            NodeKind.AssignmentExpression or NodeKind.UpdateExpression => Assignments.HasEffects(node, scan),
            NodeKind.UnaryExpression or NodeKind.BinaryExpression => Operations.HasEffects(node, scan),
            NodeKind.ExpressionStatement => Of(node.Expression, scan),
            NodeKind.VariableDeclaration => OfAny(node.Declarations, scan),
            NodeKind.VariableDeclarator => Declarations.HasEffects(node, scan),
            NodeKind.IfStatement => IfFacts.Of(node).HasEffects(scan),
            NodeKind.ForOfStatement => OfRareKind(node, scan),
            NodeKind.Program or NodeKind.BlockStatement or (>= NodeKind.ForStatement and <= NodeKind.ReturnStatement) => StatementEffects.Of(node, scan),
            _ => OfRareKind(node, scan),
        };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool OfRareKind(Node node, EffectScan scan)
    {
        switch (node.Kind)
        {
            case NodeKind.JsxIdentifier:
                return References.HasEffects(node);
            case NodeKind.ChainExpression:
                return OptionalChains.HasEffects(node, scan);
            case NodeKind.ConditionalExpression or NodeKind.LogicalExpression:
                return BranchFacts.Of(node).HasEffects(scan);
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression:
                return node.Id.HasEffects(scan);
            case NodeKind.ArrowFunctionExpression or NodeKind.MetaProperty or NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration:
                return false;
            case NodeKind.ClassDeclaration or NodeKind.ClassExpression:
                return Classes.HasEffects(node, scan);
            case NodeKind.PropertyDefinition:
                return node.Key.HasEffects(scan) || (node.IsStatic && node.Value.HasEffects(scan)) || OfAny(node.Decorators, scan);
            case NodeKind.Decorator:
                return node.Expression.HasEffects(scan) || node.Expression.HasEffectsOn(PropertyPath.Empty, Interaction.UnknownCall, scan);
            case NodeKind.SpreadElement:
                Reaching.Reach(node);
                return node.Argument.HasEffects(scan) || Members.ReadHasEffects(node.Argument, PropertyPath.Unknown, Interaction.UnknownRead, node.Shaker, scan);
            case NodeKind.YieldExpression:
                Reaching.Reach(node);
                return !scan.Inside.Returns || node.Argument.HasEffects(scan);
            case NodeKind.AwaitExpression or NodeKind.ForOfStatement:
                Reaching.Reach(node);
                return true;
            case NodeKind.DebuggerStatement or NodeKind.ImportExpression or NodeKind.ThrowStatement or NodeKind.WithStatement:
                return true;
            case NodeKind.ExportNamedDeclaration:
                return node.Declaration.HasEffects(scan);
            default:
                Reaching.Reach(node);
                foreach (var child in node.Children)
                {
                    if (Of(child, scan))
                        return true;
                }

                return false;
        }
    }

    public static bool OfAny(NodeList nodes, EffectScan scan)
    {
        foreach (var node in nodes)
        {
            if (Of(node, scan))
                return true;
        }

        return false;
    }
}
