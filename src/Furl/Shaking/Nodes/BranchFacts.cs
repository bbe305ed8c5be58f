using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Values;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>A conditional or logical expression. While its test is known, it is the branch that is taken.</summary>
internal sealed class BranchFacts(Node node) : Entity, IDependent
{
    private readonly bool _isLogical = node.Kind == NodeKind.LogicalExpression;
    private Node _taken;
    private Dependents _askers;
    private bool _isDecided, _wasInvalidated, _hasEscaped, _isWhollyIncluded;

    /// <summary>The branch that gives the value, as last decided; absent if either may.</summary>
    public Node DecidedBranch => _taken;

    private Node Test => _isLogical ? node.Left : node.Test;

    private Node First => _isLogical ? node.Left : node.Consequent;

    private Node Second => _isLogical ? node.Right : node.Alternate;

    private Node Taken
    {
        get
        {
            if (!_isDecided)
            {
                _isDecided = true;
                var test = Test.ValueAt(PropertyPath.Empty, this);
                var takesFirst = !_isLogical ? test.Truth : node.Operator switch
                {
                    Operator.Or => test.Truth,
                    Operator.And => !test.Truth,
                    _ => test.IsKnown ? !test.IsNullish : null,
                };
                if (takesFirst is { } first && !_wasInvalidated)
                    _taken = first ? First : Second;
            }

            return _taken;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static BranchFacts Of(Node node) => Unsafe.As<BranchFacts>(node.Facts ??= new BranchFacts(node));

    public void Invalidate()
    {
        if (_wasInvalidated)
            return;
        _wasInvalidated = true;
        var shaker = node.Shaker;
        if (_taken.Exists)
        {
            // The other branch has missed whatever was done to the value so far.
            var other = _taken == First ? Second : First;
            _taken = default;
            other.Escape();
            if (node.IsIncluded)
            {
                var flow = shaker.EnterFlow();
                other.IncludePath(PropertyPath.Unknown);
                shaker.LeaveFlow(flow);
            }
        }

        _askers.InvalidateAll();
        shaker.RequestPass();
    }

    public override Constant ValueAt(PropertyPath path, IDependent? asker)
    {
        if (asker == this && _isLogical)
            return Constant.Unknown;
        if (Taken is { Exists: true } taken)
        {
            _askers.Add(asker);
            return taken.ValueAt(path, asker);
        }

        if (_wasInvalidated)
            return Constant.Unknown;
        var value = _isLogical ? TruthOfEither(path, asker) : ValueOfBoth(path, asker);
        if (value.Kind != ConstantKind.Unknown)
            _askers.Add(asker);
        return value;
    }

    // `a && false` is falsy and `a || true` is truthy, whatever `a` is.
    private Constant TruthOfEither(PropertyPath path, IDependent? asker) =>
        path.IsEmpty && Second.ValueAt(path, asker).Truth is { } truth && node.Operator == (truth ? Operator.Or : Operator.And)
            ? Constant.OfTruth(truth)
            : Constant.Unknown;

    private Constant ValueOfBoth(PropertyPath path, IDependent? asker)
    {
        var first = First.ValueAt(path, asker);
        if (first.Truth is not { } truth)
            return Constant.Unknown;
        var second = Second.ValueAt(path, asker);
        return second.Truth != truth ? Constant.Unknown : first.IsSameAs(second) ? first : Constant.OfTruth(truth);
    }

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker)
    {
        if (Taken is not { Exists: true } taken)
            return new(new EitherValue(First.ReturnAt(path, call, asker).Value, Second.ReturnAt(path, call, asker).Value));
        _askers.Add(asker);
        return taken.ReturnAt(path, call, asker);
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) => Taken is { Exists: true } taken
        ? taken.HasEffectsOn(path, interaction, scan)
        : First.HasEffectsOn(path, interaction, scan) || Second.HasEffectsOn(path, interaction, scan);

    public override void Forget(PropertyPath path)
    {
        if (Taken is { Exists: true } taken)
            taken.Forget(path);
        else if (!path.IsUnknown || (!_hasEscaped && (_hasEscaped = true)))
        {
            First.Forget(path);
            Second.Forget(path);
        }
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        First.Receive(path, interaction);
        Second.Receive(path, interaction);
    }

    public bool HasEffects(EffectScan scan)
    {
        if (Test.HasEffects(scan))
            return true;
        var taken = Taken;
        return (!_isLogical && taken != Second && First.HasEffects(scan)) || (taken != First && Second.HasEffects(scan));
    }

    /// <summary>The only part to keep; absent if the whole expression stays.</summary>
    private Node OnlyPart()
    {
        var taken = Taken;
        return taken.IsNone || (taken != Test && node.Shaker.IsNeeded(Test)) ? default : taken;
    }

    public void IncludeParts(Keep keep)
    {
        if (keep != Keep.Needed)
            _ = Taken;
        if (keep == Keep.Needed && OnlyPart() is { Exists: true } only)
        {
            node.Shaker.Undecided++;
            only.Include(keep);
        }
        else
            Inclusion.IncludeChildren(node, keep);
    }

    public override void IncludePath(PropertyPath path)
    {
        if (OnlyPart() is { Exists: true } only)
            only.IncludePath(path);
        else if (!_isWhollyIncluded)
        {
            _isWhollyIncluded = path.IsUnknown;
            First.IncludePath(path);
            Second.IncludePath(path);
        }
    }

    public override void IncludeArguments(in Interaction call)
    {
        var taken = Taken;
        if (taken.Exists)
            node.Shaker.Undecided++;
        if (taken != Second)
            Expressions.IncludeArguments(First, call);
        if (taken != First)
            Expressions.IncludeArguments(Second, call);
    }
}
