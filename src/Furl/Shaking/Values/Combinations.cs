namespace Furl.Shaking.Values;

/// <summary>One of two values, as the result of calling <c>a ? f : g</c>.</summary>
internal sealed class EitherValue(Value first, Value second) : Entity
{
    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) =>
        new(new EitherValue(first.ReturnAt(path, call, asker).Value, second.ReturnAt(path, call, asker).Value));

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
        first.HasEffectsOn(path, interaction, scan) || second.HasEffectsOn(path, interaction, scan);

    public override void Forget(PropertyPath path)
    {
        first.Forget(path);
        second.Forget(path);
    }
}

/// <summary>Whatever another value has under a key, as a class inherits from its parent's <c>prototype</c>.</summary>
internal sealed class MemberOf(Value owner, PropertyKey key) : Entity
{
    public override Constant ValueAt(PropertyPath path, IDependent? asker) => owner.ValueAt(path.Prepend(key), asker);

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) => owner.ReturnAt(path.Prepend(key), call, asker);

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) => owner.HasEffectsOn(path.Prepend(key), interaction, scan);

    public override void Forget(PropertyPath path) => owner.Forget(path.Prepend(key));

    public override void Receive(PropertyPath path, in Interaction interaction) => owner.Receive(path.Prepend(key), interaction);
}
