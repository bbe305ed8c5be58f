using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>In <c>a?.b.c()</c>, nothing after the <c>?.</c> runs if <c>a</c> is known to be null or undefined.</summary>
internal static class OptionalChains
{
    private enum Outcome { NoEffects, HasEffects, Skipped }

    public static Constant ValueAt(Node chain, PropertyPath path, IDependent? asker) =>
        ValueOfLink(chain.Expression, path, asker) is { Kind: not ConstantKind.SkippedChain } value ? value : Constant.Undefined;

    public static bool HasEffects(Node chain, EffectScan scan) => Run(chain.Expression, scan) == Outcome.HasEffects;

    private static bool IsLink(Node node) => node.Kind is NodeKind.CallExpression or NodeKind.MemberExpression && !node.Is(Marks.NamespaceMember | Marks.MissingMember);

    private static Node Before(Node link) => link.Kind == NodeKind.CallExpression ? link.Callee : link.Object;

    private static Constant ValueOfLink(Node link, PropertyPath path, IDependent? asker)
    {
        link.Shaker.Stack.Ensure();
        if (IsLink(link) && (link.IsOptional || IsLink(Before(link))))
        {
            var before = ValueOfLink(Before(link), PropertyPath.Empty, asker);
            if (before.Kind == ConstantKind.SkippedChain || (link.IsOptional && before.IsNullish))
                return new(ConstantKind.SkippedChain);
        }

        return link.ValueAt(path, asker);
    }

    private static Outcome Run(Node link, EffectScan scan)
    {
        link.Shaker.Stack.Ensure();
        if (!IsLink(link))
            return link.HasEffects(scan) ? Outcome.HasEffects : Outcome.NoEffects;
        var before = Run(Before(link), scan);
        if (before == Outcome.Skipped)
            return before;
        var isPure = link.Kind == NodeKind.CallExpression && Calls.IsAnnotatedPure(link);
        var hasEffects = before == Outcome.HasEffects && !isPure;
        if (link.IsOptional && Before(link).ValueAt(PropertyPath.Empty, null).IsNullish)
            return hasEffects ? Outcome.HasEffects : Outcome.Skipped;
        Reaching.Reach(link);
        hasEffects = link.Kind == NodeKind.MemberExpression
            ? hasEffects || link.Property.HasEffects(scan) || Members.ReadHasEffects(link, scan)
            : Effects.OfAny(link.Arguments, scan) || hasEffects || (!isPure && link.Callee.HasEffectsOn(PropertyPath.Empty, Interaction.Call(link), scan));
        return hasEffects ? Outcome.HasEffects : Outcome.NoEffects;
    }
}
