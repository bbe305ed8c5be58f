using System.Runtime.InteropServices;
using System.Text;

namespace Furl.Files;

/// <summary>Reads through libc: .NET adds locks to every file, and a <c>lstat</c> to every entry whose kind is asked.</summary>
internal static unsafe partial class LinuxFiles
{
    private const int ReadOnlyCloseOnExec = 0x80000;
    private const int FromEnd = 2;
    private const int Interrupted = 4;

    // The layout of `struct dirent` in 64-bit glibc and musl.
    private const int EntryTypeOffset = 18;
    private const int EntryNameOffset = 19;

    public static bool IsSupported => OperatingSystem.IsLinux() && Environment.Is64BitProcess;

    public static byte[]? ReadFile(string path, out FileError? error)
    {
        int file;
        while ((file = Open(path, ReadOnlyCloseOnExec)) < 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
                return Fail(out error);
        }
        try
        {
            return ReadAll(file, out error);
        }
        finally
        {
            _ = Close(file);
        }
    }

    public static List<DirectoryEntry>? ListDirectory(string path, IFileSystem disk)
    {
        var directory = OpenDirectory(path);
        if (directory == 0)
            return null;
        var entries = new List<DirectoryEntry>();
        for (byte* entry; (entry = ReadDirectory(directory)) != null;)
        {
            var bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(entry + EntryNameOffset);
            if (bytes is [(byte)'.'] or [(byte)'.', (byte)'.'])
                continue;
            var name = Encoding.UTF8.GetString(bytes);
            entries.Add(new(name, entry[EntryTypeOffset] switch
            {
                0 => disk.KindOf(disk.Paths.Child(path, name)),
                4 => EntryKind.Directory,
                10 => EntryKind.Link,
                _ => EntryKind.File,
            }));
        }
        _ = CloseDirectory(directory);
        return entries;
    }

    private static byte[]? ReadAll(int file, out FileError? error)
    {
        var size = Seek(file, 0, FromEnd);
        if (size > Array.MaxLength)
        {
            // Some file systems give a directory a huge size; reading tells the two apart.
            byte probe;
            if (ReadAt(file, &probe, 1, 0) < 0)
                return Fail(out error);
            error = FileError.TooLarge;
            return null;
        }

        // Pipes and generated files do not know their size.
        var isSized = size > 0;
        var bytes = GC.AllocateUninitializedArray<byte>(isSized ? (int)size : 4096);
        var length = 0;
        while (length < bytes.Length)
        {
            nint count;
            fixed (byte* free = &bytes[length])
                count = isSized ? ReadAt(file, free, bytes.Length - length, length) : Read(file, free, bytes.Length - length);
            if (count == 0)
                break;
            if (count < 0 && Marshal.GetLastPInvokeError() != Interrupted)
                return Fail(out error);
            length += (int)Math.Max(count, 0);
            if (isSized || length < bytes.Length)
                continue;
            if (length == Array.MaxLength)
            {
                error = FileError.TooLarge;
                return null;
            }
            Array.Resize(ref bytes, (int)Math.Min(length * 2L, Array.MaxLength));
        }
        error = null;
        return length == bytes.Length ? bytes : bytes[..length];
    }

    private static byte[]? Fail(out FileError? error)
    {
        error = Marshal.GetLastPInvokeError() switch
        {
            2 => FileError.Missing,
            13 => FileError.Denied,
            20 => new("ENOTDIR", "a part of its path is not a directory"),
            21 => FileError.IsDirectory,
            var number => new("EIO", Marshal.GetPInvokeErrorMessage(number)),
        };
        return null;
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "lseek")]
    private static partial long Seek(int file, long offset, int origin);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(int file, byte* buffer, nint count);

    [LibraryImport("libc", EntryPoint = "pread", SetLastError = true)]
    private static partial nint ReadAt(int file, byte* buffer, nint count, long offset);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int file);

    [LibraryImport("libc", EntryPoint = "opendir", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint OpenDirectory(string path);

    [LibraryImport("libc", EntryPoint = "readdir")]
    private static partial byte* ReadDirectory(nint directory);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int CloseDirectory(nint directory);
}
