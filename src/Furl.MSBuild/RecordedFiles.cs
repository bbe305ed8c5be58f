using System.Collections.Concurrent;
using System.IO.Hashing;
using Furl.Files;
using Furl.Watching;

namespace Furl.MSBuild;

internal enum Question { Content, Kind, Link, Listing }

/// <summary>A question that a build asked the file system, and a digest of the answer.</summary>
internal sealed record Answer(Question Question, string Path, string Digest);

/// <summary>
/// Remembers every answer of the file system, misses included. While all of them stay the same, so does the bundle:
/// unlike times, this notices deleted files, and new ones that change what an import means.
/// </summary>
internal sealed class RecordedFiles(IFileSystem files, string project) : IFileSystem
{
    private readonly ConcurrentDictionary<(Question Question, string Path), string> _digests = [];
    private readonly ConcurrentDictionary<string, DirectoryEntry[]> _listings = [];

    public PathRules Paths => files.Paths;

    public string CurrentDirectory => project;

    public byte[]? ReadFile(string path, out FileError? error)
    {
        var bytes = files.ReadFile(path, out error);
        _digests.TryAdd((Question.Content, path), bytes is null ? "" : DigestOf(bytes));
        return bytes;
    }

    public List<DirectoryEntry>? ListDirectory(string path)
    {
        var entries = files.ListDirectory(path);
        _listings.TryAdd(path, [.. entries ?? []]);
        return entries;
    }

    public EntryKind KindOf(string path)
    {
        var kind = files.KindOf(path);
        _digests.TryAdd((Question.Kind, path), kind.ToString());
        return kind;
    }

    public string? ReadLink(string path)
    {
        var target = files.ReadLink(path);
        _digests.TryAdd((Question.Link, path), target ?? "");
        return target;
    }

    /// <param name="outputs">Files that the build wrote. Their coming is no change of its input.</param>
    public List<Answer> Answers(IEnumerable<string> outputs)
    {
        var written = new HashSet<string>();
        foreach (var output in outputs)
        {
            for (var path = output; path is not null && path != project && written.Add(path);)
                path = Path.GetDirectoryName(path);
        }
        return
        [
            .. _digests.Select(pair => new Answer(pair.Key.Question, pair.Key.Path, pair.Value)),
            .. _listings.Select(pair => new Answer(Question.Listing, pair.Key, DigestOf(pair.Key, pair.Value, written))),
        ];
    }

    /// <summary>Asks the questions of an earlier build again.</summary>
    public bool GivesSameAnswers(IReadOnlyList<Answer> earlier, IEnumerable<string> outputs)
    {
        foreach (var (question, path, _) in earlier)
        {
            _ = question switch
            {
                Question.Content => ReadFile(path, out _),
                Question.Kind => KindOf(path),
                Question.Link => ReadLink(path),
                _ => (object?)ListDirectory(path),
            };
        }
        return Answers(outputs).ToHashSet().SetEquals(earlier);
    }

    private static string DigestOf(ReadOnlySpan<byte> bytes) => Convert.ToHexString(XxHash128.Hash(bytes));

    private string DigestOf(string folder, DirectoryEntry[] entries, HashSet<string> written)
    {
        // Folders above the project, such as the home folder, change all the time.
        var isAbove = folder != project && Paths.Contains(folder, project);
        var names = entries
            .Where(entry => !written.Contains(Path.Join(folder, entry.Name)) && !InputWatcher.IsSideFile(entry.Name))
            .Where(entry => entry.Name is not ("bin" or "obj") && Path.GetExtension(entry.Name) is not (".cs" or ".cshtml" or ".razor" or ".user" or ".binlog"))
            .Where(entry => !isAbove || entry.Name is "node_modules" or "package.json" or "tsconfig.json" or "jsconfig.json" || IsScript(entry))
            .Select(entry => $"{entry.Name}/{entry.Kind}");
        return DigestOf(Text.Wtf8.Encode(string.Join('/', names.Order(StringComparer.Ordinal))));

        static bool IsScript(DirectoryEntry entry) => Path.GetExtension(entry.Name) is ".js" or ".mjs" or ".cjs" or ".jsx" or ".ts" or ".mts" or ".cts" or ".tsx";
    }
}
