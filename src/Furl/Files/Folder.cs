using System.Runtime.InteropServices;

namespace Furl.Files;

/// <summary>What one build has learnt about a directory, under the path by which it was reached.</summary>
internal sealed class Folder(FileCache cache, string path, Folder? parent)
{
    private readonly Lock _lock = new();

    // Single answers until the directory is listed; after that, all of its entries.
    private Dictionary<string, Entry> _entries = [];
    private volatile bool _isListed;
    private bool _isUnlistable;
    private Folder? _real;

    public string Path { get; } = path;

    public Folder? Parent { get; } = parent;

    public ReadOnlySpan<char> Name => Parent is null ? default : Path.AsSpan(cache.Paths.LastSeparator(Path) + 1);

    /// <summary>The same directory with every link on its path followed.</summary>
    public Folder Real => _real ?? FindReal(hops: 0);

    /// <summary>An entry, found by listing the directory once. Letter case must match.</summary>
    public Entry? Find(ReadOnlySpan<char> name)
    {
        if (!_isListed)
            List();
        return Probe(name);
    }

    /// <summary>Like <see cref="Find"/>, but never lists: a home or temporary directory above a project can be huge.</summary>
    public Entry? Probe(ReadOnlySpan<char> name)
    {
        var entry = Look(name);
        // A listing does not show which of the names that it lacks were wanted.
        if (entry is null && cache.FileSystem is FileTrail trail)
            trail.Note(cache.Paths.Child(Path, name));
        return entry;
    }

    /// <summary>The subdirectory of that name, if there is one.</summary>
    public Folder? Enter(ReadOnlySpan<char> name) => Probe(name)?.AsFolder;

    /// <summary>All entries, in no particular order.</summary>
    public IEnumerable<Entry> Entries()
    {
        List();
        return _isListed ? _entries.Values : [];
    }

    public Folder FindReal(int hops)
    {
        if (_real is not null)
            return _real;
        if (Parent is null)
            return _real = this;
        if (Parent.Probe(Name) is { Kind: EntryKind.Link } link)
            return _real = link.Follow(hops) is { } target ? cache.FolderAt(target.Path) : this;
        var parent = Parent.FindReal(hops);
        return _real = parent == Parent ? this : cache.FolderAt(cache.Paths.Child(parent.Path, Name));
    }

    private Entry? Look(ReadOnlySpan<char> name)
    {
        Entry? entry;
        if (_isListed)
            return _entries.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out entry) ? entry : null;
        lock (_lock)
        {
            if (!_entries.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out entry) && !_isListed)
            {
                var text = name.ToString();
                _entries[text] = entry = new(cache, this, text, cache.FileSystem.KindOf(cache.Paths.Child(Path, name)));
            }
        }
        return entry?.Kind == EntryKind.Missing ? null : entry;
    }

    private void List()
    {
        lock (_lock)
        {
            if (_isListed || _isUnlistable)
                return;
            if (cache.FileSystem.ListDirectory(Path) is not { } listing)
            {
                // A directory may allow entry but not listing.
                _isUnlistable = true;
                return;
            }
            var entries = new Dictionary<string, Entry>(listing.Count);
            foreach (var (name, kind) in CollectionsMarshal.AsSpan(listing))
                entries[name] = _entries.GetValueOrDefault(name) is { } known && known.Kind == kind ? known : new(cache, this, name, kind);
            _entries = entries;
            _isListed = true;
        }
    }
}
