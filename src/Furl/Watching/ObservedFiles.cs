using System.Collections.Concurrent;
using Furl.Files;

namespace Furl.Watching;

/// <summary>
/// The disk as one job has seen it. Every answer is remembered and its folder watched, misses included, so a rebuild
/// asks the disk only about what has changed, and nothing that a build depended on can change unnoticed.
/// </summary>
internal sealed class ObservedFiles(IFileSystem disk, DirectoryMonitor monitor) : IFileSystem
{
    private readonly ConcurrentDictionary<string, Observation> _observations = new();

    // A linked file's changes are reported under the path of its target.
    private readonly ConcurrentDictionary<string, string[]> _linksByTarget = new();
    private int _build;

    /// <summary>Changes whenever a file or folder may have come, gone or become another kind, clutter too.</summary>
    public int Layout { get; private set; }

    public PathRules Paths => disk.Paths;

    public string CurrentDirectory => disk.CurrentDirectory;

    public byte[]? ReadFile(string path, out FileError? error)
    {
        var seen = Observe(path);
        lock (seen)
        {
            seen.Content ??= Read(path);
            error = seen.Content.Error;
            return seen.Content.Bytes;
        }
    }

    public List<DirectoryEntry>? ListDirectory(string path)
    {
        var seen = Observe(path);
        monitor.Watch(path);
        lock (seen)
            return (seen.Listing ??= new(disk.ListDirectory(path))).Entries is { } entries ? [.. entries] : null;
    }

    public EntryKind KindOf(string path) => Identify(path).Kind;

    public string? ReadLink(string path) => Identify(path).LinkTarget;

    public bool DependsOn(string path) =>
        _observations.ContainsKey(path) || _linksByTarget.ContainsKey(path) || _observations.GetValueOrDefault(Path.GetDirectoryName(path) ?? "")?.Listing is not null;

    /// <summary>Looks again at whatever the reports may concern, and returns the paths that really differ.</summary>
    /// <param name="changes">The monitor's reports.</param>
    /// <param name="isClutter">Whether a new or vanished name in a folder can be passed over.</param>
    public List<string> Refresh(Changes changes, Func<string, bool> isClutter)
    {
        var folders = changes.Paths.Where(monitor.IsWatched).ToHashSet();
        var suspects = changes.Paths.Concat(changes.Paths.Select(Path.GetDirectoryName).OfType<string>()).ToHashSet();
        if (changes.IsEverything || folders.Count > 0)
            suspects.UnionWith(_observations.Keys.Concat(_linksByTarget.Keys).Where(path => changes.IsEverything || DirectoryMonitor.IsAtOrBelow(path, folders)));
        suspects.UnionWith([.. suspects.SelectMany(path => _linksByTarget.GetValueOrDefault(path) ?? [])]);

        var changed = new List<string>();
        foreach (var path in suspects)
        {
            if (_observations.TryGetValue(path, out var seen))
                changed.AddRange(Compare(path, seen, isClutter));
        }
        return changed;
    }

    /// <summary>Notes the files that a build lists as its inputs, whether it read them or a cache did.</summary>
    public void MarkAsNamed(IEnumerable<string> paths)
    {
        foreach (var path in paths)
        {
            if (_observations.TryGetValue(path, out var seen))
                (seen.IsNamed, seen.LastBuild) = (true, _build);
        }
    }

    /// <summary>
    /// After a successful build, forgets the inputs that it no longer needed. Other files stay, because a cached
    /// module can depend on one, such as its source map, without reading it again.
    /// </summary>
    public void KeepOnlyUsed()
    {
        foreach (var (path, seen) in _observations)
        {
            if (!seen.IsNamed || seen.LastBuild == _build || seen.Content?.Bytes is null)
                continue;
            _observations.TryRemove(path, out _);
            // Nothing would tell of its going any more.
            if (seen.Identity is not null)
                Layout++;
        }
        _build++;
    }

    private Observation Observe(string path)
    {
        if (!_observations.TryGetValue(path, out var seen))
        {
            // The watch starts before the first read, so that no change falls between them.
            seen = _observations.GetOrAdd(path, new Observation());
            if (!path.Contains('\0'))
                monitor.Watch(Path.GetDirectoryName(path));
        }
        seen.LastBuild = _build;
        return seen;
    }

    private Identity Identify(string path)
    {
        var seen = Observe(path);
        lock (seen)
            return seen.Identity ??= IdentityOf(path);
    }

    private Identity IdentityOf(string path) => disk.KindOf(path) is var kind && kind == EntryKind.Link ? new(kind, disk.ReadLink(path)) : new(kind, null);

    private Content Read(string path)
    {
        if (disk.ReadLink(path) is not null && new FileCache(disk).Probe(path)?.Real?.Path is { } target)
        {
            _linksByTarget.AddOrUpdate(target, [path], (_, links) => [.. links.Union([path])]);
            monitor.Watch(Path.GetDirectoryName(target));
        }
        return new(disk.ReadFile(path, out var error), error);
    }

    private List<string> Compare(string path, Observation seen, Func<string, bool> isClutter)
    {
        var changed = new List<string>();
        var (error, kind) = (seen.Content?.Error, seen.Identity);
        if (seen.Content is { } content && Read(path) is var now && (now.Error != content.Error || !now.Bytes.AsSpan().SequenceEqual(content.Bytes)))
        {
            seen.Content = now;
            changed.Add(path);
        }
        if (seen.Identity is { } identity && (seen.Identity = IdentityOf(path)) != identity && !isClutter(path))
            changed.Add(path);
        if (error != seen.Content?.Error || kind != seen.Identity)
            Layout++;
        if (seen.Listing is { } listing)
        {
            seen.Listing = new(disk.ListDirectory(path));
            var different = (listing.Entries ?? []).ToHashSet();
            different.SymmetricExceptWith(seen.Listing.Entries ?? []);
            if (different.Count > 0)
                Layout++;
            changed.AddRange(different.Select(entry => Path.Join(path, entry.Name)).Where(entry => !isClutter(entry)));
        }
        return changed;
    }

    private sealed record Content(byte[]? Bytes, FileError? Error);

    private sealed record Listing(List<DirectoryEntry>? Entries);

    private sealed record Identity(EntryKind Kind, string? LinkTarget);

    /// <summary>The answers given about one path. Null stands for a question that was never asked.</summary>
    private sealed class Observation
    {
        public Content? Content { get; set; }

        public Listing? Listing { get; set; }

        public Identity? Identity { get; set; }

        public int LastBuild { get; set; }

        public bool IsNamed { get; set; }
    }
}
