using System.Runtime.CompilerServices;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>An <c>if</c> statement. While its test is known, only one branch runs.</summary>
internal sealed class IfFacts(Node node) : IDependent
{
    private bool _isDecided;

    /// <summary>The truth of the test, as last decided; null if it is unknown.</summary>
    public bool? DecidedTruth { get; private set; }

    public bool? Truth
    {
        get
        {
            if (!_isDecided)
            {
                var truth = node.Test.ValueAt(PropertyPath.Empty, this).Truth;
                (DecidedTruth, _isDecided) = (_isDecided ? null : truth, true);
            }

            return DecidedTruth;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IfFacts Of(Node node) => Unsafe.As<IfFacts>(node.Facts ??= new IfFacts(node));

    public void Invalidate()
    {
        if (DecidedTruth is not null)
            node.Shaker.RequestPass();
        (DecidedTruth, _isDecided) = (null, true);
    }

    public bool HasEffects(EffectScan scan)
    {
        if (node.Test.HasEffects(scan))
            return true;
        if (Truth is { } truth)
            return (truth ? node.Consequent : node.Alternate).HasEffects(scan);
        var before = scan.IsUnreachable;
        if (node.Consequent.HasEffects(scan))
            return true;
        (var afterConsequent, scan.IsUnreachable) = (scan.IsUnreachable, before);
        if (node.Alternate.HasEffects(scan))
            return true;
        scan.IsUnreachable &= afterConsequent;
        return false;
    }

    public void IncludeParts(Keep keep)
    {
        var shaker = node.Shaker;
        if (keep != Keep.Needed)
        {
            shaker.Conclusions.UntestedIfs.Add(node);
            Inclusion.IncludeChildren(node, keep);
        }
        else if (Truth is { } truth)
        {
            shaker.Undecided++;
            IncludeIfNeeded(node.Test, shaker);
            IncludeIfNeeded(truth ? node.Consequent : node.Alternate, shaker);
        }
        else
        {
            node.Test.Include(keep);
            var before = shaker.Flow.IsUnreachable;
            var afterConsequent = IncludeIfNeeded(node.Consequent, shaker) && shaker.Flow.IsUnreachable;
            shaker.Flow.IsUnreachable = before;
            if (IncludeIfNeeded(node.Alternate, shaker))
                shaker.Flow.IsUnreachable &= afterConsequent;
        }
    }

    private static bool IncludeIfNeeded(Node part, TreeShaker shaker)
    {
        if (part.IsNone || !shaker.IsNeeded(part))
            return false;
        part.Include(Keep.Needed);
        return true;
    }
}
