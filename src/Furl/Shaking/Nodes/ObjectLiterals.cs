using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Shaking.Values;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>An object literal. Properties that nothing reads are dropped.</summary>
internal sealed class ObjectLiteralFacts(Node node) : ObjectShape, IDependent
{
    private Node _protoProperty;
    private bool _isWhollyIncluded, _hasUnknownKeys;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ObjectLiteralFacts Of(Node node) => Unsafe.As<ObjectLiteralFacts>(node.Facts ??= new ObjectLiteralFacts(node));

    public static PropertyKey KeyOf(Node property, IDependent owner) =>
        property.IsComputed ? PropertyKey.Of(property.Key.ValueAt(PropertyPath.Empty, owner)) : PropertyKey.Of(property.Key);

    /// <summary>A computed key has changed, so any property may be the one that is read.</summary>
    public void Invalidate()
    {
        ForgetAll(mayGainAccessors: true);
        if (_hasUnknownKeys)
            return;
        _hasUnknownKeys = true;
        node.Shaker.RequestPass();
    }

    protected override Member[] Build(out Value prototype)
    {
        prototype = BuiltInPrototype.OfObjects;
        var members = new Member[node.Properties.Count];
        var count = 0;
        foreach (var property in node.Properties)
        {
            var key = property.Kind == NodeKind.SpreadElement ? PropertyKey.Unknown : KeyOf(property, this);
            if (key == PropertyKey.Proto && property is { IsComputed: false, PropertyKind: PropertyKind.Init, IsShorthand: false, IsMethod: false })
                (_protoProperty, prototype) = (property, property.Value.Kind == NodeKind.NullLiteral ? default(Value) : property.Value);
            else
                members[count++] = new(key, property, property.PropertyKind);
        }

        return count == members.Length ? members : members[..count];
    }

    public bool Has(PropertyKey key) => Members.IndexOf(key, isWrite: false) >= 0;

    public void IncludeParts(Keep keep)
    {
        var shaker = node.Shaker;
        var members = Members.All;
        for (var i = members.Length - 1; i >= 0; i--)
        {
            var (key, property) = (members[i].Key, members[i].Value.Node);
            // The language looks up well-known symbols without any code naming them.
            if (key == PropertyKey.OtherSymbol || key == PropertyKey.ToStringTag || (_hasUnknownKeys && property.IsComputed && key.IsExact))
                property.IncludePath(PropertyPath.Unknown);
            if (keep != Keep.Needed || shaker.IsNeeded(property))
                property.Include(keep);
            else if (key == PropertyKey.ValueOf || key == PropertyKey.ToText)
                shaker.TrackConversions();
        }

        if (_protoProperty.Exists)
            _protoProperty.Include(keep);
    }

    public override void IncludePath(PropertyPath path)
    {
        if (path.IsEmpty || _isWhollyIncluded)
            return;
        ref var members = ref Members;
        _isWhollyIncluded = !path.Head.IsExact;
        if (_protoProperty.Exists)
            _protoProperty.IncludePath(path.Head == PropertyKey.Proto ? path.Tail : path);
        if (!path.Head.IsExact)
        {
            for (var i = members.All.Length - 1; i >= 0; i--)
                members.All[i].Value.IncludePath(PropertyPath.Unknown);
            return;
        }

        foreach (var member in members.For(path.Head, isWrite: false))
            member.Value.IncludePath(path.Tail);
        if (members.HasAccessors)
        {
            foreach (var member in members.For(path.Head, isWrite: true))
                member.Value.IncludePath(path.Tail);
        }
    }
}

/// <summary>An array literal. It always keeps all its elements.</summary>
internal sealed class ArrayLiteralFacts(Node node) : ObjectShape
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ArrayLiteralFacts Of(Node node) => Unsafe.As<ArrayLiteralFacts>(node.Facts ??= new ArrayLiteralFacts(node));

    /// <summary>After a spread the index of an element is unknown, so it cannot be followed.</summary>
    public static void Reach(Node node)
    {
        var isAfterSpread = false;
        foreach (var element in node.Elements)
        {
            if (isAfterSpread |= element.Kind == NodeKind.SpreadElement)
                element.Escape();
        }
    }

    protected override Member[] Build(out Value prototype)
    {
        prototype = BuiltInPrototype.OfArrays;
        var members = new Member[node.Elements.Count + 1];
        var (count, isAfterSpread) = (0, false);
        foreach (var element in node.Elements)
        {
            isAfterSpread |= element.Kind == NodeKind.SpreadElement;
            members[count] = new(isAfterSpread ? PropertyKey.UnknownIndex : PropertyKey.OfIndex(count), element.Exists ? element : Value.Undefined);
            count++;
        }

        members[count] = new(PropertyKey.Length, Primitive.Number);
        return members;
    }
}
