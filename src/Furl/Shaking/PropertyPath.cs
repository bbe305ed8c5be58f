using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Furl.Shaking;

/// <summary>
/// The keys that lead from a value to one inside it: <c>b.c</c> in <c>a.b.c</c>. It is one number, and equal paths are equal
/// numbers. Most paths have at most two keys and fit in it; the tails of the others are in a table of the shaker's thread.
/// </summary>
internal readonly record struct PropertyPath
{
    /// <summary>Nothing is followed deeper, which also ends the analysis of recursive structures.</summary>
    public const int MaxLength = 6;

    // From the lowest bit: the head, the length, whether the tail is in the table, and the tail's place there or its only key.
    private const int LengthShift = 32, LengthMask = 31, TailShift = 38;
    private const long HasListedTail = 1L << 37;

    [ThreadStatic]
    private static TailTable? t_tails;

    private readonly long _bits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PropertyPath(PropertyKey head, int length, long tail) => _bits = (uint)head.Code | (long)length << LengthShift | tail;

    public static PropertyPath Empty => default;

    /// <summary>Anything inside the value, at any depth.</summary>
    public static PropertyPath Unknown => Of(PropertyKey.Unknown);

    /// <summary>Anything inside the value's members, but not which members it has.</summary>
    public static PropertyPath InsideMembers => Unknown.Prepend(PropertyKey.Unknown);

    public static PropertyPath UnknownIndex => Of(PropertyKey.UnknownIndex);

    public PropertyKey Head => new((int)_bits);

    public int Length => (int)(_bits >> LengthShift) & LengthMask;

    public PropertyPath Tail => (_bits & HasListedTail) != 0 ? t_tails!.Paths[(int)(_bits >>> TailShift)] : Length == 2 ? Of(new((int)(_bits >> TailShift))) : Empty;

    public bool IsEmpty => _bits == 0;

    public bool IsUnknown => this == Unknown;

    public PropertyKey Last => Length <= 1 ? Head : Tail.Last;

    /// <summary>Ends the life of this thread's paths.</summary>
    public static void ForgetAll() => t_tails = null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PropertyPath Of(PropertyKey key) => new(key, 1, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PropertyPath Prepend(PropertyKey key)
    {
        var onlyKey = (long)Head.Code << TailShift;
        return Length <= 1 && onlyKey >> TailShift == Head.Code ? new(key, Length + 1, onlyKey) : PrependToListed(key, this);
    }

    public PropertyPath Append(PropertyKey key) => Concat(Of(key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PropertyPath Concat(PropertyPath rest) => IsEmpty ? rest : Join(this, rest);

    /// <summary>At most <paramref name="length"/> keys, and then an unknown one for all that is cut off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PropertyPath Limit(int length) => Length <= length ? this : Cut(this, length);

    public PropertyPath ConcatLimited(PropertyPath rest) =>
        IsEmpty || rest.IsEmpty || Length + rest.Length <= MaxLength ? Concat(rest) : Concat(rest.Limit(Math.Max(0, MaxLength - 1 - Length)));

    public bool Equals(PropertyPath other) => _bits == other._bits;

    public override int GetHashCode() => (int)((ulong)_bits * 0x9E3779B97F4A7C15 >> 32);

    private static PropertyPath Join(PropertyPath start, PropertyPath rest) => rest.IsEmpty ? start : start.Tail.Concat(rest).Prepend(start.Head);

    private static PropertyPath Cut(PropertyPath path, int length) => length == 0 ? Unknown : path.Tail.Limit(length - 1).Prepend(path.Head);

    private static PropertyPath PrependToListed(PropertyKey key, PropertyPath path)
    {
        var tail = path.Limit(LengthMask - 2);
        var table = t_tails ??= new();
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(table.Places, tail, out var isListed);
        if (!isListed)
        {
            place = table.Paths.Count;
            table.Paths.Add(tail);
        }

        return new(key, tail.Length + 1, HasListedTail | (long)place << TailShift);
    }

    private sealed class TailTable
    {
        public List<PropertyPath> Paths { get; } = [];

        public Dictionary<PropertyPath, int> Places { get; } = [];
    }
}
