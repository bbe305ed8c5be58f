using Furl.Binding;
using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Assignments, <c>++</c> and <c>--</c>. Writing to something that is dropped is no effect.</summary>
internal static class Assignments
{
    public static bool HasEffects(Node node, EffectScan scan)
    {
        Reaching.Reach(node);
        if (node.Kind == NodeKind.UpdateExpression)
            return TargetHasEffects(node.Argument, isAlsoRead: true, scan);
        return Throws(node.Left) || node.Right.HasEffects(scan) || TargetHasEffects(node.Left, node.Operator != Operator.Assign, scan)
            || Destructuring.HasEffects(node.Left, PropertyPath.Empty, node.Right, scan);
    }

    private static bool Throws(Node target) => target.Kind == NodeKind.Identifier && target.Variable.Kind == SymbolKind.Const;

    public static bool TargetHasEffects(Node target, bool isAlsoRead, EffectScan scan)
    {
        if (target.Kind == NodeKind.MemberExpression)
            return Members.HasEffectsAsTarget(target, isAlsoRead, scan);
        if (target.HasEffects(scan))
            return true;
        var write = Interaction.Write(target);
        if (target.Kind is NodeKind.Identifier or NodeKind.VariableDeclaration)
            return target.Kind == NodeKind.Identifier && target.HasEffectsOn(PropertyPath.Empty, write, scan);
        foreach (var inner in Patterns.TargetsOf(target))
        {
            if (inner.HasEffectsOn(PropertyPath.Empty, write, scan))
                return true;
        }

        return false;
    }

    public static void IncludeParts(Node node, Keep keep)
    {
        if (node.Kind == NodeKind.UpdateExpression)
        {
            IncludeTarget(node.Argument, keep, isAlsoRead: true);
            return;
        }

        var (target, isCompound) = (node.Left, node.Operator != Operator.Assign);
        if (keep != Keep.Needed || isCompound || target.IsIncluded || Throws(target) || IsTargetNeeded(node))
            IncludeTarget(target, keep, isCompound);
        else
            node.Shaker.Undecided++;
        node.Right.Include(keep);
    }

    private static bool IsTargetNeeded(Node assignment)
    {
        var scan = assignment.Shaker.BeginScan();
        var isNeeded = TargetHasEffects(assignment.Left, isAlsoRead: false, scan) || Destructuring.HasEffects(assignment.Left, PropertyPath.Empty, assignment.Right, scan);
        return assignment.Shaker.EndScan(isNeeded);
    }

    public static void IncludeTarget(Node target, Keep keep, bool isAlsoRead)
    {
        if (target.Kind == NodeKind.MemberExpression)
            Members.IncludeAsTarget(target, keep, isAlsoRead);
        else
            target.Include(keep);
        if (isAlsoRead && target.Shaker.TracksConversions)
            Operations.IncludeConversions(target);
    }
}
