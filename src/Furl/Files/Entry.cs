namespace Furl.Files;

/// <summary>A file, directory or link in a <see cref="Files.Folder"/>.</summary>
internal sealed class Entry(FileCache cache, Folder folder, string name, EntryKind kind)
{
    private const int MaxLinkHops = 40;

    private string? _path;
    private Entry? _real;
    private Folder? _asFolder;

    public Folder Folder { get; } = folder;

    public string Name { get; } = name;

    public EntryKind Kind { get; } = kind;

    public string Path => _path ??= cache.Paths.Child(Folder.Path, Name);

    /// <summary>Whether this is a file or a link to one.</summary>
    public bool IsFile => Kind == EntryKind.File || (Kind == EntryKind.Link && Real?.Kind == EntryKind.File);

    /// <summary>The directory that this is or links to, under this entry's own path.</summary>
    public Folder? AsFolder => _asFolder ??=
        Kind == EntryKind.Directory || (Kind == EntryKind.Link && Real?.Kind == EntryKind.Directory) ? cache.FolderAt(Path) : null;

    /// <summary>The entry with every link followed; null for a broken or circular link.</summary>
    public Entry? Real => _real ??= Follow(hops: 0);

    public Entry? Follow(int hops)
    {
        if (hops > MaxLinkHops)
            return null;
        var folder = Folder.FindReal(hops);
        if (Kind != EntryKind.Link)
            return folder == Folder ? this : folder.Probe(Name);
        return cache.FileSystem.ReadLink(Path) is { } target
            ? cache.Probe(cache.Paths.Resolve(folder.Path, target))?.Follow(hops + 1)
            : null;
    }
}
