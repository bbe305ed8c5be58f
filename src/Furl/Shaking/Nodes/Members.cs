using System.Runtime.CompilerServices;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Member expressions pass questions on to their object, with their key put in front of the path.</summary>
internal static class Members
{
    private const Marks Linked = Marks.NamespaceMember | Marks.MissingMember;

    /// <summary>The key as written. What is changed or kept goes by this one, since a computed key may turn out otherwise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PropertyKey WrittenKey(Node member) => member.IsComputed ? ComputedKey.Of(member).Written : PropertyKey.Of(member.Property);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PropertyKey CurrentKey(Node member) => member.IsComputed ? ComputedKey.Of(member).Current : PropertyKey.Of(member.Property);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static VariableFacts? LinkedVariable(Node member) => member.MemberVariable is { } variable ? VariableFacts.Of(variable, member.Shaker) : null;

    /// <summary>The path from the object, if its key is known; the asker then also depends on that key.</summary>
    private static PropertyPath? KnownPath(Node member, PropertyPath path, IDependent? asker)
    {
        var key = CurrentKey(member);
        if (key == PropertyKey.Unknown || path.Length >= PropertyPath.MaxLength)
            return null;
        if (member.IsComputed)
            ComputedKey.Of(member).Askers.Add(asker);
        return path.Prepend(key);
    }

    public static Constant ValueAt(Node member, PropertyPath path, IDependent? asker) => member.Is(Linked)
        ? LinkedVariable(member)?.ValueAt(path, asker) ?? Constant.Undefined
        : KnownPath(member, path, asker) is { } full ? member.Object.ValueAt(full, asker) : Constant.Unknown;

    public static Returned ReturnAt(Node member, PropertyPath path, in Interaction call, IDependent? asker) => member.Is(Linked)
        ? LinkedVariable(member)?.ReturnAt(path, call, asker) ?? new(Value.Undefined)
        : KnownPath(member, path, asker) is { } full ? member.Object.ReturnAt(full, call, asker) : Returned.Unknown;

    public static bool HasEffectsOn(Node member, PropertyPath path, in Interaction interaction, EffectScan scan) => member.Is(Linked)
        ? LinkedVariable(member)?.HasEffectsOn(path, interaction, scan) ?? true
        : path.Length >= PropertyPath.MaxLength || member.Object.HasEffectsOn(path.Prepend(CurrentKey(member)), interaction, scan);

    public static void Forget(Node member, PropertyPath path)
    {
        if (path.IsEmpty && member.Object.Kind == NodeKind.Identifier && member.Object.Variable.IsNamespace)
            AssignToNamespace(member);
        member.Shaker.Stack.Ensure();
        if (member.Is(Linked))
            LinkedVariable(member)?.Forget(path);
        else
        {
            var key = WrittenKey(member);
            member.Object.Forget(path.Limit(PropertyPath.MaxLength).Prepend(key == PropertyKey.Unknown ? PropertyKey.UnknownData : key));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AssignToNamespace(Node member)
    {
        if (member.MemberVariable is { } variable)
            member.Shaker.Modules.Use(member.Module, variable, PropertyPath.Unknown, member);
        member.Module.Warn(Logs.ImportReassignment(member.Object.Name.Text), member);
    }

    public static void Receive(Node member, PropertyPath path, in Interaction interaction)
    {
        if (member.Is(Linked))
            LinkedVariable(member)?.Receive(path, interaction);
        else if (DynamicImportFacts.HandledBy(member) is { } import)
            import.ReceiveHandler(member, path, interaction);
        else if (path.Length >= PropertyPath.MaxLength)
            interaction.Escape();
        else
        {
            var key = WrittenKey(member);
            member.Object.Receive(key == PropertyKey.Unknown ? PropertyPath.Unknown : path.Prepend(key), interaction);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void ReachAsRead(Node member) => Reach(member, Interaction.Read(member));

    /// <summary>The read or write may run an accessor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reach(Node member, in Interaction interaction)
    {
        if (member.Is(Linked))
        {
            if (interaction.Use == Use.Read)
                LinkedVariable(member)?.NoteUse(member);
        }
        else if (member.Shaker.Options.PropertyReadSideEffects != PropertyReads.Never && DynamicImportFacts.HandledBy(member) is null)
            member.Object.Receive(PropertyPath.Of(WrittenKey(member)), interaction);
    }

    private static void ReachAsTarget(Node member)
    {
        if (member.Is(Marks.ReachedAsTarget))
            return;
        member.Mark(Marks.ReachedAsTarget);
        Reach(member, Interaction.Write(member));
        member.Shaker.RequestPass();
    }

    public static bool HasEffects(Node member, EffectScan scan)
    {
        Reaching.Reach(member);
        return !member.Is(Linked) && (member.Property.HasEffects(scan) || member.Object.HasEffects(scan) || ReadHasEffects(member, scan));
    }

    public static bool HasEffectsAsTarget(Node member, bool isAlsoRead, EffectScan scan)
    {
        if (isAlsoRead)
            Reaching.Reach(member);
        ReachAsTarget(member);
        return (!member.Is(Linked) && (member.Property.HasEffects(scan) || member.Object.HasEffects(scan) || (isAlsoRead && ReadHasEffects(member, scan))))
            || HasEffectsOn(member, PropertyPath.Empty, Interaction.Write(member), scan);
    }

    public static bool ReadHasEffects(Node member, EffectScan scan) => member.Shaker.Options.PropertyReadSideEffects switch
    {
        PropertyReads.Analyze => member.Object.HasEffectsOn(PropertyPath.Of(CurrentKey(member)), Interaction.Read(member), scan),
        var reads => reads == PropertyReads.Always,
    };

    /// <summary>For reads that are not written as member expressions, such as spreading.</summary>
    public static bool ReadHasEffects(Value value, PropertyPath path, in Interaction read, TreeShaker shaker, EffectScan scan) =>
        shaker.Options.PropertyReadSideEffects switch
        {
            PropertyReads.Analyze => value.HasEffectsOn(path, read, scan),
            var reads => reads == PropertyReads.Always,
        };

    public static void IncludeAlone(Node member)
    {
        if (!member.Is(Linked))
        {
            if (DynamicImportFacts.HandledBy(member) is null)
                member.Object.IncludePath(PropertyPath.Of(WrittenKey(member)));
        }
        else if (member.MemberVariable is { } variable)
            member.Shaker.Modules.Use(member.Module, variable, PropertyPath.Empty, member);
    }

    public static void IncludeParts(Node member, Keep keep)
    {
        if (!member.Is(Linked))
        {
            member.Object.Include(keep);
            if (member.IsComputed)
                member.Property.Include(keep);
            if (member.IsComputed && member.Shaker.TracksConversions)
                Operations.IncludeConversions(member.Property);
        }
        else if (keep != Keep.Needed)
            LinkedVariable(member)?.IncludePath(PropertyPath.Unknown);
    }

    public static void IncludeAsTarget(Node member, Keep keep, bool isAlsoRead)
    {
        if (!member.IsIncluded)
        {
            member.Mark(Marks.Included);
            ReachAsTarget(member);
            IncludeAlone(member);
        }

        if (isAlsoRead)
            Reaching.Reach(member);
        IncludeParts(member, keep);
    }

    public static void IncludePath(Node member, PropertyPath path)
    {
        if (member.Is(Linked))
            LinkedVariable(member)?.IncludePath(path);
        else if (DynamicImportFacts.HandledBy(member) is null)
            member.Object.IncludePath(path.Limit(PropertyPath.MaxLength).Prepend(WrittenKey(member)));
    }

    public static void IncludeArguments(Node member, in Interaction call)
    {
        if (LinkedVariable(member) is { } variable)
            variable.IncludeArguments(call);
        else if (DynamicImportFacts.HandledBy(member) is { } import)
            import.IncludeHandler(member, call);
        else
            call.IncludeAll();
    }

    private sealed class ComputedKey : IDependent
    {
        public readonly PropertyKey Written;
        public Dependents Askers;
        private readonly Node _member;
        private PropertyKey _current;

        private ComputedKey(Node member)
        {
            _member = member;
            var isLiteral = member.Property.IsLiteral;
            Written = isLiteral ? PropertyKey.Of(member.Property) : PropertyKey.Unknown;
            _current = isLiteral ? Written : PropertyKey.None;
        }

        public PropertyKey Current
        {
            get
            {
                if (_current == PropertyKey.None)
                {
                    _current = PropertyKey.Unknown;
                    var key = PropertyKey.Of(_member.Property.ValueAt(PropertyPath.Empty, this));
                    _current = key.IsExact ? key : PropertyKey.Unknown;
                }

                return _current;
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static ComputedKey Of(Node member) => Unsafe.As<ComputedKey>(member.Facts ??= new ComputedKey(member));

        public void Invalidate()
        {
            if (_current == Written)
                return;
            _current = Written;
            _member.Object.Escape();
            _member.Shaker.RequestPass();
            Askers.InvalidateAll();
        }
    }
}
