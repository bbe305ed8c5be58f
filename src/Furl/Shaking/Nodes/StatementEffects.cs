using Furl.Diagnostics;
using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>The effects of blocks, loops and jumps. A jump is an effect unless its target is being searched too.</summary>
internal static class StatementEffects
{
    /// <summary>asm.js is only valid as it is written.</summary>
    public static bool IsAsm(Node block) =>
        block.Statements.Count > 0 && block.Statements[0] is { Kind: NodeKind.ExpressionStatement, IsDirective: true } first && first.Expression.StringContent.SequenceEqual("use asm"u8);

    public static bool Of(Node node, EffectScan scan)
    {
        switch (node.Kind)
        {
            case NodeKind.Program:
                return OfProgram(node, scan);
            case NodeKind.BlockStatement:
                return IsAsm(node) || OfList(node.Statements, scan);
            case NodeKind.SwitchCase:
                return node.Test.HasEffects(scan) || OfList(node.Statements, scan);
            case NodeKind.ForStatement:
                return node.Init.HasEffects(scan) || node.Test.HasEffects(scan) || node.Update.HasEffects(scan) || OfLoopBody(node.Body, scan);
            case NodeKind.ForInStatement:
                Reaching.Reach(node);
                return Assignments.TargetHasEffects(node.Left, isAlsoRead: false, scan) || node.Right.HasEffects(scan) || OfLoopBody(node.Body, scan);
            case NodeKind.WhileStatement or NodeKind.DoWhileStatement:
                return node.Test.HasEffects(scan) || OfLoopBody(node.Body, scan);
            case NodeKind.SwitchStatement:
                return OfSwitch(node, scan);
            case NodeKind.TryStatement:
                return (node.Shaker.Options.TryCatchDeoptimization ? node.Block.Statements.Count > 0 : node.Block.HasEffects(scan)) || node.Finalizer.HasEffects(scan);
            case NodeKind.LabeledStatement:
                return OfLabeled(node, scan);
            case NodeKind.ReturnStatement:
                if (!scan.Inside.Returns || node.Argument.HasEffects(scan))
                    return true;
                break;
            case NodeKind.BreakStatement or NodeKind.ContinueStatement when node.Label.Exists:
                if (scan.Labels.LastIndexOf(node.Label.Name) < scan.Inside.FirstLabel)
                    return true;
                scan.UsedLabels.Add(node.Label.Name);
                break;
            case NodeKind.BreakStatement when scan.Inside.Breaks:
                scan.HasBreak = true;
                break;
            case NodeKind.ContinueStatement when scan.Inside.Continues:
                break;
            default:
                return true;
        }

        scan.IsUnreachable = true;
        return false;
    }

    private static bool OfProgram(Node program, EffectScan scan)
    {
        foreach (var statement in program.Statements)
        {
            if (!statement.HasEffects(scan))
                continue;
            if (program.Module.Graph.Options.LogSideEffects && program.TryReach())
                program.Module.Graph.Report(LogLevel.Info, Logs.FirstSideEffect(), program.Module, statement);
            return true;
        }

        return false;
    }

    private static bool OfList(NodeList statements, EffectScan scan)
    {
        foreach (var statement in statements)
        {
            if (scan.IsUnreachable)
                break;
            if (statement.HasEffects(scan))
                return true;
        }

        return false;
    }

    private static bool OfLoopBody(Node body, EffectScan scan)
    {
        var outer = (scan.Inside, scan.IsUnreachable, scan.HasBreak);
        scan.Inside.Breaks = scan.Inside.Continues = true;
        if (body.HasEffects(scan))
            return true;
        (scan.Inside, scan.IsUnreachable, scan.HasBreak) = outer;
        return false;
    }

    private static bool OfSwitch(Node node, EffectScan scan)
    {
        if (node.Discriminant.HasEffects(scan))
            return true;
        var (inside, before, hadBreak) = (scan.Inside, scan.IsUnreachable, scan.HasBreak);
        var (everyCaseLeaves, hasDefault) = (true, false);
        scan.Inside.Breaks = true;
        foreach (var clause in node.Cases)
        {
            scan.HasBreak = false;
            if (clause.HasEffects(scan))
                return true;
            everyCaseLeaves &= scan.IsUnreachable && !scan.HasBreak;
            hasDefault |= clause.Test.IsNone;
            scan.IsUnreachable = before;
        }

        (scan.Inside, scan.IsUnreachable, scan.HasBreak) = (inside, hasDefault ? everyCaseLeaves : before, hadBreak);
        return false;
    }

    private static bool OfLabeled(Node node, EffectScan scan)
    {
        var (before, firstUse) = (scan.IsUnreachable, scan.UsedLabels.Count);
        scan.Labels.Add(node.Label.Name);
        if (node.Body.HasEffects(scan))
            return true;
        scan.Labels.RemoveAt(scan.Labels.Count - 1);
        if (StatementInclusion.TakeLabel(scan.UsedLabels, firstUse, node.Label.Name))
            scan.IsUnreachable = before;
        return false;
    }
}
