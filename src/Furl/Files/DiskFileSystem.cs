using System.IO.Enumeration;

namespace Furl.Files;

internal sealed class DiskFileSystem : IFileSystem
{
    public static readonly DiskFileSystem Instance = new();

    public PathRules Paths => PathRules.Native;

    public string CurrentDirectory => Environment.CurrentDirectory;

    public byte[]? ReadFile(string path, out FileError? error)
    {
        error = FileError.Missing;
        if (!IsWellFormed(path))
            return null;
        if (LinuxFiles.IsSupported)
            return LinuxFiles.ReadFile(path, out error);
        try
        {
            if (!File.Exists(path))
            {
                error = Directory.Exists(path) ? FileError.IsDirectory : error;
                return null;
            }
            // An editor may still have the file open for writing.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            using var bytes = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, Array.MaxLength) : 0);
            stream.CopyTo(bytes);
            error = null;
            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            error = exception is IOException ? new("EIO", exception.Message) : FileError.Denied;
            return null;
        }
    }

    public List<DirectoryEntry>? ListDirectory(string path)
    {
        if (!IsWellFormed(path))
            return null;
        if (LinuxFiles.IsSupported)
            return LinuxFiles.ListDirectory(path, this);
        try
        {
            var options = new EnumerationOptions { AttributesToSkip = 0, IgnoreInaccessible = false };
            return Directory.Exists(path) ? [.. new FileSystemEnumerable<DirectoryEntry>(path, Describe, options)] : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public EntryKind KindOf(string path)
    {
        try
        {
            return IsWellFormed(path) ? Classify(new FileInfo(path)) : EntryKind.Missing;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return EntryKind.Missing;
        }
    }

    public string? ReadLink(string path)
    {
        try
        {
            return IsWellFormed(path) ? new FileInfo(path).LinkTarget : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // Plugins mark virtual modules with a NUL, which would cut the path short in a system call.
    private static bool IsWellFormed(string path) => path.Length > 0 && !path.Contains('\0');

    private static DirectoryEntry Describe(ref FileSystemEntry entry)
    {
        var kind = entry.Attributes.HasFlag(FileAttributes.ReparsePoint) ? Classify(entry.ToFileSystemInfo())
            : entry.IsDirectory ? EntryKind.Directory : EntryKind.File;
        return new(entry.FileName.ToString(), kind);
    }

    // On Windows, files kept in cloud storage are reparse points too, but have no target.
    private static EntryKind Classify(FileSystemInfo info) =>
        (int)info.Attributes == -1 ? EntryKind.Missing
        : info.Attributes.HasFlag(FileAttributes.ReparsePoint) && info.LinkTarget is not null ? EntryKind.Link
        : info.Attributes.HasFlag(FileAttributes.Directory) ? EntryKind.Directory : EntryKind.File;
}
