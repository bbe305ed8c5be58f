namespace Furl.Shaking;

/// <summary>The keys that lead from a value to one inside it: <c>b.c</c> in <c>a.b.c</c>. An immutable list.</summary>
internal sealed class PropertyPath : IEquatable<PropertyPath>
{
    /// <summary>Nothing is followed deeper, which also ends the analysis of recursive structures.</summary>
    public const int MaxLength = 6;

    public static readonly PropertyPath Empty = new();

    // Recently made paths, so that the common ones are not allocated again. Builds share it; a lost race costs a copy.
    private static readonly PropertyPath?[] Recent = new PropertyPath?[1 << 13];

    /// <summary>Anything inside the value, at any depth.</summary>
    public static readonly PropertyPath Unknown = Of(PropertyKey.Unknown);

    /// <summary>Anything inside the value's members, but not which members it has.</summary>
    public static readonly PropertyPath InsideMembers = Unknown.Prepend(PropertyKey.Unknown);

    public static readonly PropertyPath UnknownIndex = Of(PropertyKey.UnknownIndex);

    public readonly PropertyKey Head;
    public readonly PropertyPath Tail;
    public readonly int Length;
    private readonly int _hash;

    private PropertyPath() => Tail = this;

    private PropertyPath(PropertyKey head, PropertyPath tail, int hash) => (Head, Tail, Length, _hash) = (head, tail, tail.Length + 1, hash);

    public bool IsEmpty => Length == 0;

    public bool IsUnknown => Length == 1 && Head == PropertyKey.Unknown;

    public PropertyKey Last => Length <= 1 ? Head : Tail.Last;

    public static PropertyPath Of(PropertyKey key) => Empty.Prepend(key);

    public PropertyPath Prepend(PropertyKey key)
    {
        var hash = (int)((uint)(_hash * 31 + key.Code + 17) * 0x9E3779B1);
        ref var recent = ref Recent[(uint)hash >> 19];
        return recent is { } path && path.Head == key && ReferenceEquals(path.Tail, this) ? path : recent = new PropertyPath(key, this, hash);
    }

    public PropertyPath Append(PropertyKey key) => Concat(Of(key));

    public PropertyPath Concat(PropertyPath rest) => IsEmpty ? rest : rest.IsEmpty ? this : Tail.Concat(rest).Prepend(Head);

    /// <summary>At most <paramref name="length"/> keys, and then an unknown one for all that is cut off.</summary>
    public PropertyPath Limit(int length) => Length <= length ? this : length == 0 ? Unknown : Tail.Limit(length - 1).Prepend(Head);

    public PropertyPath ConcatLimited(PropertyPath rest) =>
        IsEmpty || rest.IsEmpty || Length + rest.Length <= MaxLength ? Concat(rest) : Concat(rest.Limit(Math.Max(0, MaxLength - 1 - Length)));

    public bool Equals(PropertyPath? other) =>
        ReferenceEquals(this, other) || (other is not null && _hash == other._hash && Length == other.Length && Head == other.Head && Tail.Equals(other.Tail));

    public override bool Equals(object? obj) => Equals(obj as PropertyPath);

    public override int GetHashCode() => _hash;
}
