using Furl.Graph;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>Which entries can load which. It tells what is certainly there by the time a dynamic entry loads.</summary>
internal sealed class EntryGraph
{
    private readonly EntrySet.Palette _palette;
    private readonly int _staticCount;

    // By dynamic entry: the entries that can ask for it, and those that cannot finish until it has run.
    private readonly EntrySet?[] _loaders, _waiters;

    public EntryGraph(Analysis analysis, Colouring colours)
    {
        var count = colours.Entries.Count;
        (_palette, _staticCount) = (colours.Palette, colours.StaticCount);
        (_loaders, _waiters) = (new EntrySet?[count], new EntrySet?[count]);
        for (var entry = _staticCount; entry < count; entry++)
        {
            var importers = analysis.Live.DynamicImportersOf(colours.Entries[entry]);
            _loaders[entry] = ColourOf(importers.Concat(colours.Entries[entry].ImplicitlyLoadedAfter));
            _waiters[entry] = ColourOf(importers.Where(static importer => importer.Syntax.UsesTopLevelAwait));
        }

        PassOnWaiting();

        EntrySet? ColourOf(IEnumerable<Module> modules) =>
            _palette.Mix(modules.Where(analysis.Order.Contains).Select(module => colours[module]));
    }

    /// <summary>
    /// Whether an entry of the first set may wait, in a top-level <c>await</c>, for one of the second.
    /// </summary>
    public bool WaitsFor(EntrySet waiting, EntrySet awaited)
    {
        for (var entry = awaited.After(_staticCount - 1); entry >= 0; entry = awaited.After(entry))
        {
            if (_waiters[entry]?.Overlaps(waiting) == true)
                return true;
        }

        return false;
    }

    /// <summary>The colour without the entries that always find its modules loaded.</summary>
    public EntrySet Reduce(EntrySet colour)
    {
        var presence = new Presence(this, colour);
        foreach (var entry in colour.Members)
        {
            // Importing from a chunk that awaits this very entry would never finish.
            if (!presence.Precedes(entry) || _waiters[entry]?.Overlaps(colour) == true)
                _palette.Add(entry);
        }

        return _palette.Take()!;
    }

    private void PassOnWaiting()
    {
        for (var hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            for (var entry = _staticCount; entry < _waiters.Length; entry++)
            {
                if (_waiters[entry] is not { } before)
                    continue;
                _palette.Add(before);
                foreach (var waiter in before.Members)
                    _palette.Add(_waiters[waiter]);
                hasGrown |= (_waiters[entry] = _palette.Take()) != before;
            }
        }
    }

    /// <summary>
    /// When the modules of one colour are there. They precede an entry if every chain of loaders from a static entry
    /// to it has one of that colour, so a search backwards looks for a chain that has none.
    /// </summary>
    internal sealed class Presence(EntryGraph graph, EntrySet colour)
    {
        private readonly bool _isInAllStaticEntries = HasAllBelow(colour, graph._staticCount);

        // By set of loaders: whether such a chain leads to one of them.
        private Dictionary<EntrySet, bool>? _isOpen;

        /// <summary>Whether the modules are loaded with each of the entries, or before it.</summary>
        public bool Covers(EntrySet entries)
        {
            for (var entry = entries.After(-1, colour); entry >= 0; entry = entries.After(entry, colour))
            {
                if (!Precedes(entry))
                    return false;
            }

            return true;
        }

        public bool Precedes(int entry) => !IsEarly(entry, colour.First + 1)
            && (_isInAllStaticEntries || graph._loaders[entry] is not { } loaders || !IsOpen(loaders));

        private static bool HasAllBelow(EntrySet set, int limit)
        {
            var entry = 0;
            while (entry < limit && set.Contains(entry))
                entry++;
            return entry == limit;
        }

        // The chain by which an entry was first found has only lower numbers.
        private bool IsEarly(int entry, int limit) => entry < graph._staticCount || entry < limit;

        private bool IsOpen(EntrySet start)
        {
            if ((_isOpen ??= []).TryGetValue(start, out var isOpen))
                return isOpen;
            List<EntrySet> met = [start];
            _isOpen[start] = false;
            for (var next = 0; next < met.Count && !isOpen; next++)
            {
                var set = met[next];
                for (var entry = set.After(-1, colour); entry >= 0 && !isOpen; entry = set.After(entry, colour))
                {
                    if (IsEarly(entry, colour.First))
                        isOpen = true;
                    else if (graph._loaders[entry] is { } loaders && !_isOpen.TryGetValue(loaders, out isOpen))
                    {
                        _isOpen[loaders] = false;
                        met.Add(loaders);
                    }
                }
            }

            // A search that fails has closed all that it met; one that succeeds knows only of its start.
            if (isOpen)
                met.ForEach(set => _isOpen.Remove(set));
            return _isOpen[start] = isOpen;
        }
    }
}
