namespace Furl.Chunking;

/// <summary>
/// A set of entry numbers, as a path in a tree that all sets share. Entries are added in rising order, one at a time for
/// all sets, so equal sets are one object and a module needs no list of its own.
/// </summary>
internal sealed class EntrySet
{
    private readonly EntrySet? _rest;
    private EntrySet? _latestChild;

    public EntrySet() => Highest = -1;

    private EntrySet(EntrySet rest, int entry) => (_rest, Highest) = (rest, entry);

    public int Highest { get; }

    public EntrySet With(int entry) => _latestChild?.Highest == entry ? _latestChild : _latestChild = new EntrySet(this, entry);

    /// <summary>From the highest down.</summary>
    public IEnumerable<int> Entries()
    {
        for (var set = this; set._rest is not null; set = set._rest)
            yield return set.Highest;
    }

    /// <summary>Rollup lists the sets of the first 32 entries by their bit patterns, then all others as they were found.</summary>
    public uint SortKey => Highest >= 32 ? uint.MaxValue : Entries().Aggregate(0u, static (bits, entry) => bits | 1u << entry);
}
