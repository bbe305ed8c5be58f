using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Nodes;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking;

internal enum Keep : byte
{
    /// <summary>The node, and those of its parts that are needed.</summary>
    Needed,
    Everything,

    /// <summary>Everything, as in a <c>try</c> block, where code often tests for a feature by failing.</summary>
    EverythingInTry,
}

/// <summary>Marks nodes as part of the bundle.</summary>
internal static class Inclusion
{
    /// <summary>Keeps a node and the parts of it that are needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Include(Node node, Keep keep)
    {
        if (!node.IsLeaf)
            IncludeBranch(node, keep);
        else if (node.Exists && (keep != Keep.Needed || !node.IsIncluded))
            IncludeLeaf(node, keep);
    }

    private static void IncludeLeaf(Node node, Keep keep)
    {
        if (!node.IsIncluded)
            IncludeLeafAlone(node);
        if (keep != Keep.Needed && node.Kind is NodeKind.Identifier or NodeKind.JsxIdentifier && node.Slot != 0)
            VariableFacts.Of(node).IncludePath(PropertyPath.Unknown);
    }

    private static void IncludeBranch(Node node, Keep keep)
    {
        ref var marks = ref node.Owner.Marks[node.Index];
        var shaker = node.Shaker;
        if ((marks & Marks.Settled) != 0 && keep == Keep.Needed)
        {
            shaker.Flow.IsUnreachable |= (marks & Marks.EndsFlow) != 0;
            return;
        }

        shaker.Stack.Ensure();
        var (undecided, before) = (shaker.Undecided, shaker.Flow);
        if ((marks & Marks.Included) == 0)
            IncludeAlone(node);
        IncludeParts(node, keep, shaker);
        if (keep == Keep.Needed && shaker.Undecided == undecided && shaker.Flow.Breaks == before.Breaks && !before.IsUnreachable)
            marks |= shaker.Flow.IsUnreachable ? Marks.Settled | Marks.EndsFlow : Marks.Settled;
    }

    private static void IncludeParts(Node node, Keep keep, TreeShaker shaker)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                Members.IncludeParts(node, keep);
                break;
            case NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression:
                Calls.IncludeParts(node, keep);
                break;
            case NodeKind.ExpressionStatement:
                Include(node.Expression, keep);
                break;
            case NodeKind.AssignmentExpression or NodeKind.UpdateExpression:
                Assignments.IncludeParts(node, keep);
                break;
            case NodeKind.UnaryExpression or NodeKind.BinaryExpression:
                Operations.IncludeParts(node, keep);
                break;
            case NodeKind.ConditionalExpression or NodeKind.LogicalExpression:
                BranchFacts.Of(node).IncludeParts(keep);
                break;
            case NodeKind.SequenceExpression:
                IncludeSequence(node, keep);
                break;
            case NodeKind.ObjectExpression:
                ObjectLiteralFacts.Of(node).IncludeParts(keep);
                break;
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
                FunctionFacts.Of(node).IncludeParts(keep);
                break;
            case NodeKind.ClassDeclaration or NodeKind.ClassExpression:
                Classes.IncludeParts(node, keep);
                break;
            case NodeKind.VariableDeclaration:
                Declarations.IncludeDeclarators(node, keep);
                break;
            case NodeKind.VariableDeclarator:
                Declarations.IncludeParts(node, keep);
                break;
            case NodeKind.ImportExpression:
                DynamicImportFacts.Of(node).IncludeParts(keep);
                break;
            case NodeKind.IfStatement:
                IfFacts.Of(node).IncludeParts(keep);
                break;
            case NodeKind.Program or NodeKind.BlockStatement or NodeKind.StaticBlock or (>= NodeKind.ForStatement and <= NodeKind.WithStatement):
                StatementInclusion.IncludeParts(node, keep, shaker);
                break;
            case NodeKind.ExportDefaultDeclaration:
                Include(node.Declaration, keep);
                if (keep != Keep.Needed)
                    shaker.Modules.Use(node.Module, node.Variable, PropertyPath.Unknown, node);
                break;
            case NodeKind.ExportNamedDeclaration:
                Include(node.Declaration, keep);
                break;
            case NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration or NodeKind.MetaProperty:
                break;
            default:
                IncludeChildren(node, keep);
                break;
        }
    }

    private static void IncludeSequence(Node node, Keep keep)
    {
        var last = node.Parent.Kind == NodeKind.ExpressionStatement ? default : node.Expressions[node.Expressions.Count - 1];
        foreach (var expression in node.Expressions)
        {
            if (keep != Keep.Needed || expression == last || node.Shaker.IsNeeded(expression))
                Include(expression, keep);
        }
    }

    public static void IncludeChildren(Node node, Keep keep)
    {
        foreach (var child in node.Children)
            Include(child, keep);
    }

    /// <summary>Marks one node that is not marked yet, and claims the values that it hands to code that is not followed.</summary>
    public static void IncludeAlone(Node node)
    {
        if (node.IsLeaf)
        {
            IncludeLeafAlone(node);
            return;
        }

        node.Mark(Marks.Included);
        Reaching.Reach(node);
        if (node.Kind == NodeKind.MemberExpression)
            Members.IncludeAlone(node);
        else if (node.Kind is not (NodeKind.CallExpression or NodeKind.BlockStatement or NodeKind.ExpressionStatement or NodeKind.VariableDeclaration or NodeKind.IfStatement))
            ClaimValues(node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void IncludeLeafAlone(Node node)
    {
        node.Mark(Marks.Included);
        if (node.Kind is NodeKind.Identifier or NodeKind.JsxIdentifier && node.Slot != 0)
            References.Include(node, PropertyPath.Empty);
        else if (node.Kind is NodeKind.ThisExpression or NodeKind.Super)
            VariableFacts.Of(node).IncludePath(PropertyPath.Empty);
    }

    private static void ClaimValues(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.AssignmentExpression or NodeKind.AssignmentPattern or NodeKind.ForInStatement or NodeKind.ForOfStatement:
                IncludePath(node.Right, PropertyPath.Unknown);
                break;
            case NodeKind.NewExpression:
                IncludePath(node.Callee, PropertyPath.Unknown);
                break;
            case NodeKind.PropertyDefinition:
                IncludePath(node.Value, PropertyPath.Unknown);
                break;
            case NodeKind.AwaitExpression:
                IncludePath(node.Argument, PropertyPath.Of(PropertyKey.Then));
                break;
            case NodeKind.BinaryExpression:
                Operations.IncludeAlone(node);
                break;
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
                FunctionFacts.Of(node).IncludeAlone();
                break;
            case NodeKind.VariableDeclarator:
                Declarations.IncludeAlone(node);
                break;
            case NodeKind.ImportExpression:
                DynamicImportFacts.Of(node).IncludeAlone();
                break;
            case NodeKind.JsxElement or NodeKind.JsxFragment:
                JsxFacts.Include(node);
                break;
            case NodeKind.ArrayExpression or NodeKind.TemplateLiteral or NodeKind.SpreadElement or NodeKind.YieldExpression or NodeKind.ReturnStatement
                or NodeKind.ThrowStatement or NodeKind.Decorator or NodeKind.WithStatement or (> NodeKind.JsxFragment and not NodeKind.JsxMemberExpression):
                foreach (var child in node.Children)
                    IncludePath(child, PropertyPath.Unknown);
                break;
        }
    }

    /// <inheritdoc cref="Entity.IncludePath"/>
    public static void IncludePath(Node node, PropertyPath path)
    {
        switch (node.Kind)
        {
            case NodeKind.None:
                return;
            case NodeKind.Identifier or NodeKind.JsxIdentifier when node.Slot != 0:
                References.IncludePath(node, path);
                return;
            case NodeKind.ThisExpression:
                References.IncludePathOfThis(node, path);
                return;
        }

        node.Shaker.Stack.Ensure();
        if (!node.IsIncluded)
        {
            IncludeAlone(node);
            // Its object may have been passed already in this round.
            if (node.Kind == NodeKind.Property)
                node.Shaker.RequestPass();
        }

        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                Members.IncludePath(node, path);
                break;
            case NodeKind.ObjectExpression:
                ObjectLiteralFacts.Of(node).IncludePath(path);
                break;
            case NodeKind.ConditionalExpression or NodeKind.LogicalExpression:
                BranchFacts.Of(node).IncludePath(path);
                break;
            case NodeKind.JsxMemberExpression:
                IncludePath(node.Object, path.Limit(PropertyPath.MaxLength).Prepend(PropertyKey.Of(node.Property.Name.Text)));
                break;
            case NodeKind.Property:
                IncludePath(node.Value, path);
                break;
            case NodeKind.SequenceExpression:
                IncludePath(node.Expressions[node.Expressions.Count - 1], path);
                break;
            case NodeKind.ChainExpression or NodeKind.AwaitExpression:
                IncludePath(node.Expression, path);
                break;
            case NodeKind.ImportExpression:
                DynamicImportFacts.Of(node).IncludePath(path);
                break;
        }
    }
}
