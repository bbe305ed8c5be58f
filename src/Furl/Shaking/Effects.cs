using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>Whether running a node can be observed by kept code or by the world outside.</summary>
internal static class Effects
{
    public static bool Of(Node node, EffectScan scan)
    {
        var kind = node.Kind;
        if (kind is NodeKind.Identifier or NodeKind.JsxIdentifier)
            return node.Slot != 0 && References.HasEffects(node);
        if (kind < NodeKind.ArrayExpression)
            return kind == NodeKind.DebuggerStatement;
        RuntimeHelpers.EnsureSufficientExecutionStack();
        switch (kind)
        {
            case NodeKind.MemberExpression:
                return Members.HasEffects(node, scan);
            case NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression:
                return Calls.HasEffects(node, scan);
            case NodeKind.ChainExpression:
                return OptionalChains.HasEffects(node, scan);
            case NodeKind.AssignmentExpression or NodeKind.UpdateExpression:
                return Assignments.HasEffects(node, scan);
            case NodeKind.UnaryExpression or NodeKind.BinaryExpression:
                return Operations.HasEffects(node, scan);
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
            case NodeKind.ImportExpression or NodeKind.ThrowStatement or NodeKind.WithStatement:
                return true;
            case NodeKind.VariableDeclarator:
                return Declarations.HasEffects(node, scan);
            case NodeKind.ExportNamedDeclaration:
                return node.Declaration.HasEffects(scan);
            case NodeKind.IfStatement:
                return IfFacts.Of(node).HasEffects(scan);
            case NodeKind.Program or NodeKind.BlockStatement or (>= NodeKind.ForStatement and <= NodeKind.ReturnStatement):
                return StatementEffects.Of(node, scan);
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
