using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Nodes;

/// <summary>Keeps the needed parts of blocks, loops and jumps, and follows where control can go.</summary>
internal static class StatementInclusion
{
    public static void IncludeParts(Node node, Keep keep, TreeShaker shaker)
    {
        switch (node.Kind)
        {
            case NodeKind.BlockStatement when StatementEffects.IsAsm(node):
                if (node.TryEnter())
                    IncludeList(node.Statements, Keep.Everything, shaker);
                break;
            case NodeKind.Program or NodeKind.BlockStatement or NodeKind.StaticBlock:
                IncludeList(node.Statements, keep, shaker);
                break;
            case NodeKind.SwitchCase:
                node.Test.Include(keep);
                IncludeList(node.Statements, keep, shaker);
                break;
            case >= NodeKind.ForStatement and <= NodeKind.DoWhileStatement:
                IncludeLoop(node, keep, shaker);
                break;
            case NodeKind.SwitchStatement:
                IncludeSwitch(node, keep, shaker);
                break;
            case NodeKind.TryStatement:
                IncludeTry(node, keep, shaker);
                break;
            case NodeKind.LabeledStatement:
                IncludeLabeled(node, keep, shaker);
                break;
            case NodeKind.BreakStatement or NodeKind.ContinueStatement:
                IncludeJump(node, shaker);
                shaker.Flow.IsUnreachable = true;
                break;
            case NodeKind.ReturnStatement or NodeKind.ThrowStatement:
                node.Argument.Include(keep);
                shaker.Flow.IsUnreachable = true;
                break;
            default:
                Inclusion.IncludeChildren(node, node.Kind == NodeKind.WithStatement ? Keep.Everything : keep);
                break;
        }
    }

    private static bool TryEnter(this Node node)
    {
        var isFirst = !node.Is(Marks.Entered);
        node.Mark(Marks.Entered);
        return isFirst;
    }

    private static void IncludeList(NodeList statements, Keep keep, TreeShaker shaker)
    {
        foreach (var statement in statements)
        {
            if (keep != Keep.Needed || (!IsDeclarationOnly(statement) && shaker.IsNeeded(statement)))
                statement.Include(keep);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDeclarationOnly(Node statement) => statement.Kind is NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration or NodeKind.EmptyStatement
        || (statement.Kind == NodeKind.ExportNamedDeclaration && statement.Declaration.IsNone);

    private static void IncludeJump(Node jump, TreeShaker shaker)
    {
        if (jump.Label.Exists)
        {
            // The label has to be reported to its statement in every round.
            shaker.UsedLabels.Add(jump.Label.Name);
            shaker.Undecided++;
        }
        else if (jump.Kind == NodeKind.BreakStatement)
            shaker.Flow.Breaks++;
    }

    private static void IncludeLoop(Node loop, Keep keep, TreeShaker shaker)
    {
        if (loop.Kind is NodeKind.ForInStatement or NodeKind.ForOfStatement)
        {
            Assignments.IncludeTarget(loop.Left, keep == Keep.Needed ? Keep.Everything : keep, isAlsoRead: false);
            loop.Right.Include(keep);
        }
        else if (loop.Kind == NodeKind.ForStatement)
        {
            loop.Init.Include(keep);
            loop.Test.Include(keep);
            loop.Update.Include(keep);
        }
        else
            loop.Test.Include(keep);
        var before = shaker.Flow;
        loop.Body.Include(keep);
        shaker.Flow = before;
    }

    // A case can only be dropped if all after it are: control may fall through it.
    private static void IncludeSwitch(Node node, Keep keep, TreeShaker shaker)
    {
        node.Discriminant.Include(keep);
        var cases = node.Cases;
        var defaultAt = cases.Count - 1;
        while (defaultAt >= 0 && cases[defaultAt].Test.Exists)
            defaultAt--;
        var before = shaker.Flow;
        var everyCaseLeaves = true;
        var isNeeded = keep != Keep.Needed || (defaultAt >= 0 && defaultAt < cases.Count - 1);
        for (var i = cases.Count - 1; i >= 0; i--)
        {
            if (isNeeded = isNeeded || cases[i].IsIncluded || CaseHasEffects(cases[i], shaker))
            {
                cases[i].Include(keep);
                everyCaseLeaves &= shaker.Flow.IsUnreachable && shaker.Flow.Breaks == before.Breaks;
                shaker.Flow = before;
            }
            else
            {
                everyCaseLeaves = before.IsUnreachable;
                shaker.Undecided++;
            }
        }

        if (isNeeded && defaultAt >= 0)
            shaker.Flow.IsUnreachable = everyCaseLeaves;
    }

    private static bool CaseHasEffects(Node clause, TreeShaker shaker)
    {
        var scan = shaker.BeginScan();
        scan.Inside.Breaks = true;
        return shaker.EndScan(clause.HasEffects(scan));
    }

    private static void IncludeTry(Node node, Keep keep, TreeShaker shaker)
    {
        var before = shaker.Flow.IsUnreachable;
        if (!shaker.Options.TryCatchDeoptimization)
            node.Block.Include(keep);
        else if (!node.Is(Marks.Entered))
        {
            // Once is enough, unless the block has jumps to report to the statements around it.
            var (breaks, labels) = (shaker.Flow.Breaks, shaker.UsedLabels.Count);
            var undecided = shaker.Undecided;
            node.Block.Include(Keep.EverythingInTry);
            if (shaker.Flow.Breaks == breaks && shaker.UsedLabels.Count == labels)
            {
                node.Mark(Marks.Entered);
                shaker.Undecided = undecided;
            }
        }

        shaker.Flow.IsUnreachable = before;
        node.Handler.Include(keep);
        shaker.Flow.IsUnreachable = before;
        node.Finalizer.Include(keep);
    }

    private static void IncludeLabeled(Node node, Keep keep, TreeShaker shaker)
    {
        var (before, firstUse) = (shaker.Flow.IsUnreachable, shaker.UsedLabels.Count);
        node.Body.Include(keep);
        if (TakeLabel(shaker.UsedLabels, firstUse, node.Label.Name) || keep != Keep.Needed)
        {
            node.Label.Include(keep);
            shaker.Flow.IsUnreachable = before;
        }
    }

    /// <summary>Removes the label's uses from <paramref name="first"/> on. True if there were any.</summary>
    public static bool TakeLabel(List<Atom> uses, int first, Atom label)
    {
        var count = uses.Count;
        for (var i = count - 1; i >= first; i--)
        {
            if (uses[i] == label)
                uses.RemoveAt(i);
        }

        return uses.Count < count;
    }
}
