using System.Numerics;
using System.Runtime.InteropServices;

namespace Furl.Chunking;

/// <summary>
/// A colour: a set of entry numbers, as the words of a bit set from the first to the last that is not zero. It is never
/// empty. One <see cref="Palette"/> makes all sets of an output, so equal sets are one object.
/// </summary>
internal sealed class EntrySet
{
    private readonly int _firstWord;
    private readonly ulong[] _words;

    private EntrySet(int firstWord, ulong[] words) => (_firstWord, _words) = (firstWord, words);

    public int First => (_firstWord << 6) + BitOperations.TrailingZeroCount(_words[0]);

    /// <summary>The number that its bits spell, or the largest one if they do not fit.</summary>
    public uint Value => EndWord > 1 ? uint.MaxValue : (uint)Math.Min(_words[0], uint.MaxValue);

    public IEnumerable<int> Members
    {
        get
        {
            for (var entry = First; entry >= 0; entry = After(entry))
                yield return entry;
        }
    }

    private int EndWord => _firstWord + _words.Length;

    public bool Contains(int entry) => (WordAt(entry >> 6) & (1UL << entry)) != 0;

    /// <summary>The least member above the entry that <paramref name="without"/> lacks, or -1.</summary>
    public int After(int entry, EntrySet? without = null)
    {
        var start = Math.Max(entry + 1, _firstWord << 6);
        for (var (at, mask) = (start >> 6, ulong.MaxValue << start); at < EndWord; at++, mask = ulong.MaxValue)
        {
            if ((_words[at - _firstWord] & mask & ~(without?.WordAt(at) ?? 0)) is not 0 and var bits)
                return (at << 6) + BitOperations.TrailingZeroCount(bits);
        }

        return -1;
    }

    public bool Overlaps(EntrySet other)
    {
        for (var at = Math.Max(_firstWord, other._firstWord); at < Math.Min(EndWord, other.EndWord); at++)
        {
            if ((WordAt(at) & other.WordAt(at)) != 0)
                return true;
        }

        return false;
    }

    private ulong WordAt(int at) => (uint)(at - _firstWord) < (uint)_words.Length ? _words[at - _firstWord] : 0;

    /// <summary>Mixes colours: add entries and sets, then <see cref="Take"/> the result.</summary>
    internal sealed class Palette(int entryCount) : IEqualityComparer<EntrySet>
    {
        private readonly ulong[] _mix = new ulong[(entryCount + 63) >> 6];
        private int _low = int.MaxValue, _high = -1;

        private HashSet<EntrySet> Known => field ??= new(this);

        public void Add(int entry)
        {
            _mix[entry >> 6] |= 1UL << entry;
            (_low, _high) = (Math.Min(_low, entry >> 6), Math.Max(_high, entry >> 6));
        }

        public void Add(EntrySet? set)
        {
            if (set is null)
                return;
            for (var at = 0; at < set._words.Length; at++)
                _mix[set._firstWord + at] |= set._words[at];
            (_low, _high) = (Math.Min(_low, set._firstWord), Math.Max(_high, set.EndWord - 1));
        }

        /// <summary>All that was added since the last time, or null if nothing was.</summary>
        public EntrySet? Take()
        {
            if (_high < 0)
                return null;
            var words = _mix.AsSpan(_low, _high + 1 - _low);
            var set = new EntrySet(_low, words.ToArray());
            words.Clear();
            (_low, _high) = (int.MaxValue, -1);
            if (Known.TryGetValue(set, out var known))
                return known;
            Known.Add(set);
            return set;
        }

        public EntrySet? Mix(params IEnumerable<EntrySet?> sets)
        {
            foreach (var set in sets)
                Add(set);
            return Take();
        }

        bool IEqualityComparer<EntrySet>.Equals(EntrySet? x, EntrySet? y) =>
            x!._firstWord == y!._firstWord && x._words.AsSpan().SequenceEqual(y._words);

        int IEqualityComparer<EntrySet>.GetHashCode(EntrySet obj)
        {
            var hash = new HashCode();
            hash.Add(obj._firstWord);
            hash.AddBytes(MemoryMarshal.AsBytes(obj._words.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
