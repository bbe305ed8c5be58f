using System.Numerics;

namespace Furl.Chunking;

/// <summary>A set of small numbers. Sets that meet in one operation have the same capacity.</summary>
internal readonly struct BitSet(int capacity)
{
    private readonly ulong[] _words = new ulong[(capacity + 63) >> 6];

    public static BitSet Full(int capacity)
    {
        var set = new BitSet(capacity);
        set._words.AsSpan().Fill(ulong.MaxValue);
        return set;
    }

    public bool Contains(int number) => (_words[number >> 6] & (1UL << number)) != 0;

    public void Add(int number) => _words[number >> 6] |= 1UL << number;

    public void Clear() => Array.Clear(_words);

    public void UnionWith(BitSet other)
    {
        for (var i = 0; i < _words.Length; i++)
            _words[i] |= other._words[i];
    }

    /// <summary>Keeps the numbers that are in either set, and says whether any was dropped.</summary>
    public bool KeepWithin(BitSet first, BitSet second)
    {
        ulong dropped = 0;
        for (var i = 0; i < _words.Length; i++)
        {
            var allowed = first._words[i] | second._words[i];
            dropped |= _words[i] & ~allowed;
            _words[i] &= allowed;
        }

        return dropped != 0;
    }

    /// <summary>Whether some number is in this set and in <paramref name="filter"/>, but not in <paramref name="allowed"/>.</summary>
    public bool HasAnyOutside(BitSet allowed, BitSet filter)
    {
        for (var i = 0; i < _words.Length; i++)
        {
            if ((_words[i] & filter._words[i] & ~allowed._words[i]) != 0)
                return true;
        }

        return false;
    }

    /// <summary>The summed weights of the numbers that the other set lacks.</summary>
    public long WeightOutside(BitSet other, ReadOnlySpan<long> weights)
    {
        long total = 0;
        for (var i = 0; i < _words.Length; i++)
        {
            for (var bits = _words[i] & ~other._words[i]; bits != 0; bits &= bits - 1)
                total += weights[(i << 6) + BitOperations.TrailingZeroCount(bits)];
        }

        return total;
    }
}
