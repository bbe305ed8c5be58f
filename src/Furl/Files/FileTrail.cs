using System.Collections.Concurrent;

namespace Furl.Files;

/// <summary>
/// A file system that notes what was read, and what was sought in vain, for a host that watches files by itself.
/// </summary>
internal sealed class FileTrail(IFileSystem disk) : IFileSystem
{
    private readonly ConcurrentQueue<string> _paths = new();

    public PathRules Paths => disk.Paths;

    public string CurrentDirectory => disk.CurrentDirectory;

    public byte[]? ReadFile(string path, out FileError? error)
    {
        Note(path);
        return disk.ReadFile(path, out error);
    }

    public List<DirectoryEntry>? ListDirectory(string path) => disk.ListDirectory(path);

    public EntryKind KindOf(string path) => disk.KindOf(path);

    public string? ReadLink(string path) => disk.ReadLink(path);

    public void Note(string path) => _paths.Enqueue(path);

    /// <summary>The paths since the last call.</summary>
    public HashSet<string> Take()
    {
        HashSet<string> paths = [];
        while (_paths.TryDequeue(out var path))
            paths.Add(path);
        return paths;
    }
}
