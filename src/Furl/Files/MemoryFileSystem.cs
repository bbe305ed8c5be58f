using Furl.Text;

namespace Furl.Files;

/// <summary>Files and links held in memory. Directories come into being with what is put in them.</summary>
internal sealed class MemoryFileSystem(string currentDirectory = "/", PathRules? paths = null) : IFileSystem
{
    private const int MaxLinkHops = 40;

    private readonly Lock _lock = new();
    private readonly Item _roots = new() { Children = [] };

    public PathRules Paths { get; } = paths ?? PathRules.Posix;

    public string CurrentDirectory { get; } = currentDirectory;

    public void WriteFile(string path, string text) => WriteFile(path, Wtf8.Encode(text));

    public void WriteFile(string path, byte[] bytes) => Put(path, new() { Bytes = bytes });

    public void WriteLink(string path, string target) => Put(path, new() { Target = target });

    public void Delete(string path) => Put(path, null);

    public byte[]? ReadFile(string path, out FileError? error)
    {
        var entry = Find(path, followsLast: true);
        error = entry is null ? FileError.Missing : entry.Bytes is null ? FileError.IsDirectory : null;
        return entry?.Bytes?[..];
    }

    public List<DirectoryEntry>? ListDirectory(string path)
    {
        lock (_lock)
            return Find(path, followsLast: true)?.Children?.Select(child => new DirectoryEntry(child.Key, child.Value.Kind)).ToList();
    }

    public EntryKind KindOf(string path) => Find(path, followsLast: false)?.Kind ?? EntryKind.Missing;

    public string? ReadLink(string path) => Find(path, followsLast: false)?.Target;

    private string[] Split(string path)
    {
        path = Paths.Resolve(CurrentDirectory, path);
        var root = Paths.RootLength(path);
        return [path[..root], .. path[root..].Split(Paths.Separator, StringSplitOptions.RemoveEmptyEntries)];
    }

    private void Put(string path, Item? entry)
    {
        var names = Split(path);
        lock (_lock)
        {
            var children = _roots.Children!;
            foreach (var name in names.AsSpan(..^1))
            {
                if (children.GetValueOrDefault(name)?.Children is null)
                    children[name] = new() { Children = [] };
                children = children[name].Children!;
            }
            if (entry is null)
                children.Remove(names[^1]);
            else
                children[names[^1]] = entry;
        }
    }

    private Item? Find(string path, bool followsLast, int hops = 0)
    {
        var names = Split(path);
        lock (_lock)
        {
            Item? entry = _roots;
            for (var index = 0; index < names.Length && entry is not null; index++)
            {
                entry = entry.Children?.GetValueOrDefault(names[index]);
                if (entry?.Target is not { } target || (!followsLast && index == names.Length - 1))
                    continue;
                var directory = names[0] + string.Join(Paths.Separator, names[1..index]);
                var rest = string.Join(Paths.Separator, names[(index + 1)..]);
                return hops < MaxLinkHops ? Find(Paths.Join(Paths.Resolve(directory, target), rest), followsLast, hops + 1) : null;
            }
            return entry;
        }
    }

    private sealed class Item
    {
        public byte[]? Bytes { get; init; }

        public string? Target { get; init; }

        public Dictionary<string, Item>? Children { get; init; }

        public EntryKind Kind => Bytes is not null ? EntryKind.File : Target is not null ? EntryKind.Link : EntryKind.Directory;
    }
}
