using Furl.Files;
using Furl.Text;

namespace Furl;

/// <summary>A file system in memory, for builds that never touch the disk. Relative paths count from its root. Thread-safe.</summary>
public sealed class InMemoryFiles
{
    internal MemoryFileSystem FileSystem { get; } = new(OperatingSystem.IsWindows() ? @"C:\" : "/", PathRules.Native);

    /// <summary>The text of a file. Setting it creates or replaces the file, and makes its folders.</summary>
    /// <exception cref="FileNotFoundException">There is no such file to read.</exception>
    public string this[string path]
    {
        get => Wtf8.Decode(ReadAllBytes(path));
        set => FileSystem.WriteFile(path, value);
    }

    /// <summary>A copy of a file's content.</summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public byte[] ReadAllBytes(string path) => FileSystem.ReadFile(path, out var error) ?? throw new FileNotFoundException($"Cannot read {path}: {error?.Reason}.", path);

    /// <summary>Creates or replaces a file, and makes its folders.</summary>
    public void WriteAllBytes(string path, ReadOnlySpan<byte> bytes) => FileSystem.WriteFile(path, bytes.ToArray());

    /// <summary>Removes a file, or a folder with all that is in it.</summary>
    public void Delete(string path) => FileSystem.Delete(path);
}
