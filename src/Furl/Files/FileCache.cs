using System.Collections.Concurrent;

namespace Furl.Files;

/// <summary>One build's view of the file system: each directory is listed, and each link read, once. Thread-safe.</summary>
internal sealed class FileCache
{
    private readonly ConcurrentDictionary<string, Folder> _folders = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, Folder>.AlternateLookup<ReadOnlySpan<char>> _foldersBySpan;

    public FileCache(IFileSystem fileSystem, string? currentDirectory = null)
    {
        FileSystem = fileSystem;
        Paths = fileSystem.Paths;
        CurrentDirectory = Paths.Resolve(currentDirectory ?? fileSystem.CurrentDirectory);
        _foldersBySpan = _folders.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public IFileSystem FileSystem { get; }

    public PathRules Paths { get; }

    public string CurrentDirectory { get; }

    /// <summary>The folder for an absolute, normal path, whether or not it exists.</summary>
    public Folder FolderAt(ReadOnlySpan<char> path)
    {
        if (_foldersBySpan.TryGetValue(path, out var folder))
            return folder;
        var root = Paths.RootLength(path);
        var end = root;
        while (true)
        {
            var part = path[..end];
            if (!_foldersBySpan.TryGetValue(part, out var next))
            {
                var text = part.ToString();
                next = _folders.GetOrAdd(text, new Folder(this, text, folder));
            }
            if (end == path.Length)
                return next;
            folder = next;
            var length = path[(end + 1)..].IndexOf(Paths.Separator);
            end = length < 0 ? path.Length : end + 1 + length;
        }
    }

    /// <summary>The folder that holds an absolute, normal path.</summary>
    public Folder FolderOf(ReadOnlySpan<char> path) => FolderAt(path[..Math.Max(Paths.LastSeparator(path), Paths.RootLength(path))]);

    /// <summary>The entry at an absolute, normal path. Its directory gets listed.</summary>
    public Entry? Find(string path) => Paths.Name(path) is { IsEmpty: false } name ? FolderOf(path).Find(name) : null;

    /// <summary>The entry at an absolute, normal path, with no directory listed.</summary>
    public Entry? Probe(string path) => Paths.Name(path) is { IsEmpty: false } name ? FolderOf(path).Probe(name) : null;

    /// <summary>
    /// Resolution with no built-ins, as in Rollup: the path, or it with <c>.mjs</c> or <c>.js</c>. Only a link in
    /// the last place is followed.
    /// </summary>
    public string? FindModule(string absolutePath, bool preserveSymlinks) =>
        FindFile(absolutePath, preserveSymlinks)
        ?? FindFile(absolutePath + ".mjs", preserveSymlinks)
        ?? FindFile(absolutePath + ".js", preserveSymlinks);

    private string? FindFile(string path, bool preserveSymlinks) => Find(path) switch
    {
        { Kind: EntryKind.File } file => file.Path,
        { Kind: EntryKind.Link } link when preserveSymlinks => link.Path,
        { Kind: EntryKind.Link, IsFile: true } link => link.Real!.Path,
        _ => null,
    };
}
