using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Shaking.Values;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>Sends each of <see cref="Entity"/>'s questions to the code for a node's kind.</summary>
internal static class Expressions
{
    /// <summary>The entity that answers all questions for a node, if its kind has one.</summary>
    private static Entity? EntityOf(Node node)
    {
        node.Shaker.Stack.Ensure();
        return node.Kind switch
        {
            NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression => FunctionFacts.Of(node),
            NodeKind.ClassDeclaration or NodeKind.ClassExpression => ClassFacts.Of(node),
            NodeKind.ObjectExpression => ObjectLiteralFacts.Of(node),
            NodeKind.ArrayExpression => ArrayLiteralFacts.Of(node),
            NodeKind.CallExpression or NodeKind.TaggedTemplateExpression => CallFacts.Of(node),
            NodeKind.ConditionalExpression or NodeKind.LogicalExpression => BranchFacts.Of(node),
            NodeKind.Property or NodeKind.MethodDefinition when node.PropertyKind is PropertyKind.Get or PropertyKind.Set => AccessorFacts.Of(node),
            _ => null,
        };
    }

    /// <summary>The node that has the same value; absent if there is none.</summary>
    private static Node Inner(Node node) => node.Kind switch
    {
        NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition => node.Value,
        NodeKind.SequenceExpression => node.Expressions[node.Expressions.Count - 1],
        _ => default,
    };

    public static Constant ValueAt(Node node, PropertyPath path, IDependent? asker)
    {
        if (node.Kind == NodeKind.Identifier)
            return References.ValueOf(node).ValueAt(path, asker);
        if (node.IsLiteral || node.Kind == NodeKind.TemplateLiteral)
            return path.IsEmpty ? Literals.ValueOf(node) : Constant.Unknown;
        node.Shaker.Stack.Ensure();
        return node.Kind switch
        {
            NodeKind.MemberExpression => Members.ValueAt(node, path, asker),
            NodeKind.UnaryExpression or NodeKind.BinaryExpression => path.IsEmpty ? Operations.ValueOf(node, asker) : Constant.Unknown,
            NodeKind.ChainExpression => OptionalChains.ValueAt(node, path, asker),
            _ => EntityOf(node)?.ValueAt(path, asker) ?? (Inner(node) is { Exists: true } inner ? ValueAt(inner, path, asker) : Constant.Unknown),
        };
    }

    public static Returned ReturnAt(Node node, PropertyPath path, in Interaction call, IDependent? asker)
    {
        if (EntityOf(node) is { } entity)
            return entity.ReturnAt(path, call, asker);
        switch (node.Kind)
        {
            case NodeKind.Identifier:
                var returned = References.ValueOf(node).ReturnAt(path, call, asker);
                return returned with { IsPure = returned.IsPure || References.IsDeclaredPure(node, path) };
            case NodeKind.MemberExpression:
                return Members.ReturnAt(node, path, call, asker);
            case NodeKind.ThisExpression:
                return VariableFacts.Of(node).ReturnAt(path, call, asker);
            case NodeKind.SequenceExpression:
                // The result is not followed from here, so whatever is done to it goes unseen.
                Inner(node).ReturnAt(path, call, null).Value.Escape();
                return Returned.Unknown;
            default:
                return Literals.TypeOf(node)?.ReturnAt(path, call, asker) ?? (Inner(node) is { Exists: true } inner ? ReturnAt(inner, path, call, asker) : Returned.Unknown);
        }
    }

    public static bool HasEffectsOn(Node node, PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        node.Shaker.Stack.Ensure();
        return node.Kind switch
        {
            NodeKind.Identifier => References.HasEffectsOn(node, path, interaction, scan),
            NodeKind.MemberExpression => Members.HasEffectsOn(node, path, interaction, scan),
            NodeKind.ThisExpression => path.IsEmpty ? interaction.Use != Use.Read : VariableFacts.Of(node).HasEffectsOn(path, interaction, scan),
            _ => EntityOf(node)?.HasEffectsOn(path, interaction, scan) ?? HasEffectsOnResult(node, path, interaction, scan),
        };
    }

    private static bool HasEffectsOnResult(Node node, PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        var isRead = interaction.Use == Use.Read;
        return node.Kind switch
        {
            NodeKind.AssignmentExpression => (interaction.Use == Use.Write && node.Left.IsIncluded) || HasEffectsOn(node.Right, path, interaction, scan),
            NodeKind.NewExpression => !isRead || !path.IsEmpty,
            NodeKind.UnaryExpression when node.Operator == Operator.Void => !isRead || !path.IsEmpty,
            NodeKind.UnaryExpression or NodeKind.BinaryExpression or NodeKind.UpdateExpression or NodeKind.MetaProperty => !isRead || path.Length > 1,
            _ when node.IsLiteral || node.Kind == NodeKind.TemplateLiteral => Literals.HasEffectsOn(node, path, interaction, scan),
            _ => Inner(node) is not { Exists: true } inner || HasEffectsOn(inner, path, interaction, scan),
        };
    }

    public static void Forget(Node node, PropertyPath path)
    {
        switch (node.Kind)
        {
            case NodeKind.Identifier or NodeKind.JsxIdentifier:
                References.Forget(node, path);
                break;
            case NodeKind.ThisExpression or NodeKind.Super:
                VariableFacts.Of(node).Forget(path);
                break;
            case < NodeKind.ArrayExpression or NodeKind.BinaryExpression or NodeKind.UnaryExpression or NodeKind.NewExpression:
                break;
            case NodeKind.MemberExpression:
                Members.Forget(node, path);
                break;
            case NodeKind.ChainExpression or NodeKind.AwaitExpression:
                Forget(node.Expression, path);
                break;
            case NodeKind.ImportExpression:
                DynamicImportFacts.Of(node).Forget(path);
                break;
            default:
                if (EntityOf(node) is { } entity)
                    entity.Forget(path);
                else if (Inner(node) is { Exists: true } inner)
                    Forget(inner, path);
                break;
        }
    }

    public static void Receive(Node node, PropertyPath path, in Interaction interaction)
    {
        switch (node.Kind)
        {
            case NodeKind.Identifier or NodeKind.ThisExpression or NodeKind.Super:
                VariableFacts.Of(node).Receive(path, interaction);
                break;
            case NodeKind.MemberExpression:
                Members.Receive(node, path, interaction);
                break;
            case NodeKind.SpreadElement:
                if (!path.IsEmpty)
                    Receive(node.Argument, PropertyPath.Unknown, interaction);
                break;
            case NodeKind.MetaProperty or NodeKind.TemplateLiteral or (>= NodeKind.StringLiteral and <= NodeKind.RegExpLiteral):
                break;
            default:
                if (EntityOf(node) is { } entity)
                    entity.Receive(path, interaction);
                else if (Inner(node) is { Exists: true } inner)
                    Receive(inner, path, interaction);
                else if (node.Kind != NodeKind.PropertyDefinition)
                    interaction.Escape();
                break;
        }
    }

    public static void IncludeArguments(Node callee, in Interaction call)
    {
        if (callee.Kind == NodeKind.Identifier)
            VariableFacts.Of(callee).IncludeArguments(call);
        else if (callee.Kind == NodeKind.MemberExpression)
            Members.IncludeArguments(callee, call);
        else if (callee.IsFunction || callee.Kind == NodeKind.ConditionalExpression)
            EntityOf(callee)!.IncludeArguments(call);
        else
            call.IncludeAll();
    }
}
