namespace Furl.Files;

internal enum EntryKind : byte { Missing, File, Directory, Link }

internal readonly record struct DirectoryEntry(string Name, EntryKind Kind);

/// <summary>Why a file could not be read.</summary>
/// <param name="Code">Node's name for the failure, such as <c>ENOENT</c>.</param>
/// <param name="Reason">The same in words.</param>
internal sealed record FileError(string Code, string Reason)
{
    public static FileError Missing => new("ENOENT", "no such file or directory");

    public static FileError Denied => new("EACCES", "permission denied");

    public static FileError IsDirectory => new("EISDIR", "it is a directory");

    public static FileError TooLarge => new("EFBIG", "it is larger than 2 GB");
}

/// <summary>Where a build's input comes from. Thread-safe, uncached, and a miss never throws.</summary>
internal interface IFileSystem
{
    PathRules Paths { get; }

    string CurrentDirectory { get; }

    /// <summary>The file's bytes in a new array, or null and the reason.</summary>
    byte[]? ReadFile(string path, out FileError? error);

    /// <summary>The entries in no particular order, links not followed; null when they cannot be listed.</summary>
    List<DirectoryEntry>? ListDirectory(string path);

    /// <summary>What is at the path. A link in its last place is not followed.</summary>
    EntryKind KindOf(string path);

    /// <summary>A link's target as stored, which may be relative; null for anything else.</summary>
    string? ReadLink(string path);
}
