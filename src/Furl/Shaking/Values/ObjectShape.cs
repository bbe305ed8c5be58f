using System.Runtime.InteropServices;

namespace Furl.Shaking.Values;

/// <summary>The properties of an object, array, class or function, and how much is still known about them.</summary>
internal class ObjectShape : Entity
{
    private MemberTable _members;
    private Value _prototype;
    private bool _isBuilt;

    // Anything may have been done to it, accessors included.
    private bool _isLost;

    // Any property may have been assigned to, but none has become an accessor.
    private bool _isOverwritten;
    private bool _hasUnknownElements;
    private SmallSet<PropertyKey> _overwrittenKeys;
    private Dictionary<PropertyKey, Dependents>? _askersByKey;

    // What its methods and accessors were given. Were those replaced, their replacements would get the same.
    private SmallSet<Value> _received;

    public ObjectShape(Member[] members, Value prototype) => (_members, _prototype, _isBuilt) = (new(members), prototype, true);

    /// <summary>For subclasses that override <see cref="Build"/>.</summary>
    protected ObjectShape() { }

    protected ref MemberTable Members
    {
        get
        {
            if (!_isBuilt)
            {
                // A computed key may ask about this very object, and must find nothing known.
                (_members, _prototype, _isBuilt) = (new([new(PropertyKey.Unknown, Value.Unknown)]), Value.Unknown, true);
                var members = Build(out var prototype);
                (_members, _prototype) = (new(members), prototype);
                if (_isLost || _isOverwritten)
                    EscapeMembers();
            }

            return ref _members;
        }
    }

    /// <summary>Absent for <c>__proto__: null</c>.</summary>
    protected Value Prototype
    {
        get
        {
            _ = Members;
            return _prototype;
        }
    }

    protected virtual Member[] Build(out Value prototype) => throw new InvalidOperationException();

    public override Constant ValueAt(PropertyPath path, IDependent? asker)
    {
        if (path.IsEmpty)
            return Constant.Unknown;
        var member = Watch(path.Head, asker);
        return member.Exists ? member.ValueAt(path.Tail, asker)
            : Prototype.Exists ? Prototype.ValueAt(path, asker)
            : path.Length == 1 ? Constant.Undefined : Constant.Unknown;
    }

    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker)
    {
        if (path.IsEmpty)
            return Returned.Unknown;
        var member = Watch(path.Head, asker);
        return member.Exists ? member.ReturnAt(path.Tail, call, asker) : Prototype.Exists ? Prototype.ReturnAt(path, call, asker) : Returned.Unknown;
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        var key = path.Head;
        if (path.Length > 1 || interaction.IsCall)
        {
            var member = Find(key);
            return member.Exists ? member.HasEffectsOn(path.Tail, interaction, scan) : !Prototype.Exists || Prototype.HasEffectsOn(path, interaction, scan);
        }

        if (key == PropertyKey.UnknownData)
            return false;
        if (_isLost)
            return true;
        var isWrite = interaction.Use == Use.Write;
        var exact = key.IsExact ? Members.IndexOf(key, isWrite) : -1;
        if (Members.HasAccessors && key.IsExact)
        {
            foreach (var member in Members.From(exact, isWrite))
            {
                if (member.IsAccessor && member.Value.HasEffectsOn(PropertyPath.Empty, interaction, scan))
                    return true;
            }
        }
        else if (Members.HasAccessors)
        {
            foreach (var member in Members.All)
            {
                if (member.IsAccessor && member.Answers(isWrite) && member.Value.HasEffectsOn(PropertyPath.Empty, interaction, scan))
                    return true;
            }
        }

        return exact < 0 && Prototype.Exists && Prototype.HasEffectsOn(path, interaction, scan);
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        var key = path.Head;
        var usesValue = interaction.IsCall || path.Length > 1;
        ref var members = ref Members;
        if (_isLost || (usesValue && (_isOverwritten || _overwrittenKeys.Contains(key))))
        {
            interaction.Escape();
            return;
        }

        var isWrite = !usesValue && interaction.Use == Use.Write;
        var exact = key.IsExact ? members.IndexOf(key, isWrite) : -1;
        if (key.IsExact)
        {
            foreach (var member in members.From(exact, isWrite))
            {
                if (usesValue || member.IsAccessor)
                    member.Value.Receive(path.Tail, interaction);
            }

            foreach (var index in exact < 0 && key.IsIndex ? members.Vague : [])
            {
                if (members.All[index].Key == PropertyKey.UnknownIndex)
                    members.All[index].Value.Receive(path.Tail, interaction);
            }
        }
        else if (usesValue || members.HasAccessors || members.Vague.Length > 0)
        {
            for (var i = members.All.Length - 1; i >= 0; i--)
            {
                var member = members.All[i];
                if (member.Key == PropertyKey.UnknownIndex || (member.Answers(isWrite) && (usesValue || member.IsAccessor)))
                    member.Value.Receive(path.Tail, interaction);
            }
        }

        Remember(interaction.Receiver);
        for (int i = 0, count = interaction.Count; i < count; i++)
            Remember(interaction[i]);
        if (exact < 0 && _prototype.Exists)
            _prototype.Receive(path, interaction);
    }

    public override void Forget(PropertyPath path)
    {
        if (_isLost)
            return;
        var key = path.Head;
        ref var members = ref Members;
        if (path.Length == 1)
        {
            if (key == PropertyKey.UnknownIndex)
            {
                ForgetElements();
                return;
            }

            // A new prototype may bring accessors for any key.
            if (!key.IsExact || key == PropertyKey.Proto)
            {
                ForgetAll(mayGainAccessors: key != PropertyKey.UnknownData);
                return;
            }

            if (_overwrittenKeys.Add(key) && _askersByKey is not null && _askersByKey.Remove(key, out var askers))
                askers.InvalidateAll();
        }

        var inside = path.Length == 1 ? PropertyPath.Unknown : path.Tail;
        if (key.IsExact)
        {
            foreach (var member in members.For(key, isWrite: false))
                member.Value.Forget(inside);
            if (members.HasAccessors)
            {
                foreach (var member in members.For(key, isWrite: true))
                    member.Value.Forget(inside);
            }
        }
        else
        {
            for (var i = members.All.Length - 1; i >= 0; i--)
                members.All[i].Value.Forget(inside);
        }

        if (_prototype.Exists)
            _prototype.Forget(path.Length == 1 ? PropertyPath.Unknown.Prepend(key) : path);
    }

    protected void ForgetAll(bool mayGainAccessors)
    {
        _ = Members;
        var wasKnown = !_isLost && !_isOverwritten;
        (mayGainAccessors ? ref _isLost : ref _isOverwritten) = true;
        if (wasKnown)
            EscapeMembers();
    }

    private void EscapeMembers()
    {
        for (var i = _members.All.Length - 1; i >= 0; i--)
            _members.All[i].Value.Escape();
        // The prototype stays the same object, but what it holds can be reached.
        if (_prototype.Exists)
            _prototype.Forget(PropertyPath.InsideMembers);
        var askersByKey = _askersByKey;
        _askersByKey = null;
        if (askersByKey is not null)
        {
            foreach (var askers in askersByKey.Values)
                askers.InvalidateAll();
        }

        for (var i = 0; i < _received.Count; i++)
            _received[i].Escape();
    }

    private void ForgetElements()
    {
        if (_isOverwritten || _hasUnknownElements)
            return;
        _hasUnknownElements = true;
        foreach (var member in _members.All)
        {
            if (member.Key.IsIndex)
                member.Value.Escape();
        }

        foreach (var key in _askersByKey?.Keys.Where(static key => key.IsIndex).ToArray() ?? [])
        {
            if (_askersByKey is not null && _askersByKey.Remove(key, out var askers))
                askers.InvalidateAll();
        }

        for (var i = 0; i < _received.Count; i++)
            _received[i].Forget(PropertyPath.UnknownIndex);
    }

    private void Remember(Value value)
    {
        if (value.Exists && !value.IsInert && !_isLost && !_isOverwritten)
            _received.Add(value);
    }

    /// <summary>The value under a key; absent if the object certainly has none of its own.</summary>
    private Value Find(PropertyKey key)
    {
        ref var members = ref Members;
        if (_isLost || _isOverwritten || !key.IsExact || (_hasUnknownElements && key.IsIndex) || _overwrittenKeys.Contains(key))
            return Value.Unknown;
        var exact = members.IndexOf(key, isWrite: false);
        foreach (var index in members.Vague)
        {
            var vague = members.All[index];
            if (vague.MatchesAnyKey ? index > exact && vague.Answers(isWrite: false) : exact < 0 && key.IsIndex && vague.Key == PropertyKey.UnknownIndex)
                return Value.Unknown;
        }

        return exact < 0 ? default : members.All[exact].Value;
    }

    private Value Watch(PropertyKey key, IDependent? asker)
    {
        var member = Find(key);
        if (asker is not null && !member.IsUnknown)
            CollectionsMarshal.GetValueRefOrAddDefault(_askersByKey ??= [], key, out _).Add(asker);
        return member;
    }
}
