using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Values;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Defining a class. A kept class keeps all its members.</summary>
internal static class Classes
{
    public static bool HasEffects(Node node, EffectScan scan)
    {
        Reaching.Reach(node);
        var hasEffects = node.SuperClass.HasEffects(scan) || node.Body.HasEffects(scan);
        Declarations.MarkInitialized(node.Id);
        return hasEffects || node.Id.HasEffects(scan) || Effects.OfAny(node.Decorators, scan);
    }

    public static void Reach(Node node)
    {
        // Instances are not followed, so anything may be done with their methods and fields.
        foreach (var member in node.Body.Members)
        {
            if (member.Kind != NodeKind.StaticBlock && !member.IsStatic && member.PropertyKind != PropertyKind.Constructor)
                member.Escape();
        }

        if (node.Kind == NodeKind.ClassDeclaration && node.Id.Exists)
            node.Shaker.Conclusions.NamedClasses.Add((node, node.Id));
    }

    public static void IncludeParts(Node node, Keep keep)
    {
        node.SuperClass.Include(keep);
        if (node.Owner.Bindings.Scopes[node.Body.Slot].This is > 0 and var slot)
            node.Owner.VariableAt(slot).IsIncluded = true;
        node.Body.Include(keep);
        foreach (var decorator in node.Decorators)
            decorator.Include(keep);
        Declarations.MarkInitialized(node.Id);
        node.Id.Include(keep);
    }
}

/// <summary>A class as a value: its static members, its prototype, and what constructing it does.</summary>
internal sealed class ClassFacts(Node node) : ObjectShape, IDependent
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ClassFacts Of(Node node) => Unsafe.As<ClassFacts>(node.Facts ??= new ClassFacts(node));

    /// <summary>A computed key has changed.</summary>
    public void Invalidate() => ForgetAll(mayGainAccessors: true);

    protected override Member[] Build(out Value prototype)
    {
        List<Member> statics = [default], methods = [];
        foreach (var member in node.Body.Members)
        {
            var isAccessor = member.PropertyKind is PropertyKind.Get or PropertyKind.Set;
            if (member.Kind == NodeKind.StaticBlock || (member.Kind == NodeKind.PropertyDefinition && !member.IsStatic))
                continue;
            // Private members are not followed, unless reading them runs code.
            var key = member.Key.Kind == NodeKind.PrivateIdentifier && !isAccessor ? PropertyKey.OtherSymbol : ObjectLiteralFacts.KeyOf(member, this);
            (member.IsStatic ? statics : methods).Add(new(key, member, member.PropertyKind));
        }

        var parent = node.SuperClass;
        prototype = parent.Exists ? parent : (Value)BuiltInPrototype.OfObjects;
        statics[0] = new(PropertyKey.Prototype, new ObjectShape([.. methods], parent.Exists ? new MemberOf(parent, PropertyKey.Prototype) : BuiltInPrototype.OfObjects));
        return [.. statics];
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (!path.IsEmpty || !interaction.IsCall)
            return base.HasEffectsOn(path, interaction, scan);
        if (interaction.Use != Use.Construct)
            return true;
        var constructor = node.SuperClass;
        foreach (var member in node.Body.Members)
        {
            if (member.Kind == NodeKind.MethodDefinition && member.PropertyKind == PropertyKind.Constructor)
                constructor = member;
        }

        if (constructor.Exists && constructor.HasEffectsOn(path, interaction, scan))
            return true;
        foreach (var member in node.Body.Members)
        {
            if (member.Kind == NodeKind.PropertyDefinition && !member.IsStatic && member.Value.HasEffects(scan))
                return true;
        }

        return false;
    }
}

/// <summary>A getter or setter as a property: reading or writing it calls its function.</summary>
internal sealed class AccessorFacts(Node accessor) : Entity
{
    private Value _value;

    private Value Value
    {
        get
        {
            if (accessor.PropertyKind == PropertyKind.Set)
                return accessor.Value;
            if (!_value.Exists)
            {
                _value = Value.Unknown;
                _value = accessor.Value.ReturnAt(PropertyPath.Empty, Interaction.UnknownCall, null).Value;
            }

            return _value;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static AccessorFacts Of(Node accessor) => Unsafe.As<AccessorFacts>(accessor.Facts ??= new AccessorFacts(accessor));

    public override Constant ValueAt(PropertyPath path, IDependent? asker) => Value.ValueAt(path, asker);

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) => Value.ReturnAt(path, call, asker);

    public override void Forget(PropertyPath path) => Value.Forget(path);

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
        Runs(path, interaction) ? accessor.Value.HasEffectsOn(path, interaction.AsCall(), scan) : Value.HasEffectsOn(path, interaction, scan);

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        if (Runs(path, interaction))
            accessor.Value.Receive(path, interaction.AsCall());
        else
            Value.Receive(path, interaction);
    }

    private bool Runs(PropertyPath path, in Interaction interaction) =>
        path.IsEmpty && interaction.Use == (accessor.PropertyKind == PropertyKind.Get ? Use.Read : Use.Write);
}
