using System.Buffers;
using Furl.Diagnostics;
using Furl.Output;
using Microsoft.Win32.SafeHandles;

namespace Furl.Writing;

/// <summary>One output file on its way to disk: written beside its place, then renamed into it.</summary>
internal sealed class StagedFile
{
    // Reserving space up front spares ext4 a flush at the rename, but is one more system call.
    private const long ReservedFromBytes = 256 << 10;

    private readonly FileInfo _existing;
    private string? _temporaryPath;
    private SafeFileHandle? _stream;

    public StagedFile(PendingFile file)
    {
        Content = file.Content;
        _existing = new FileInfo(file.FullPath);
        // Renaming over a link would cut it, so replace what it points to.
        if (!IsDevice(file.FullPath) && _existing.LinkTarget is not null)
            _existing = new FileInfo(_existing.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        Replaces = _existing.Exists;
        if (!Replaces && Directory.Exists(Path))
            throw new BuildException(Logs.OutputIsFolder(file.FullPath));
    }

    public string Path => _existing.FullName;

    public OutputContent Content { get; }

    /// <summary>Zero for content that is made while it is written.</summary>
    public long KnownLength => Content is SegmentedContent ? Content.Length : 0;

    public bool Replaces { get; }

    /// <summary>Content of unknown length is likely to be about as long as the file that it replaces.</summary>
    private long ReservedLength =>
        (KnownLength == 0 && Replaces ? _existing.Length + (_existing.Length >> 6) : KnownLength) is var length
            && length >= ReservedFromBytes ? length : 0;

    public void Stage(bool skipsUnchanged, CancellationToken cancellation)
    {
        if (Replaces && (IsDevice(Path) || _existing.Length == 0) && OpenAsStream())
            return;
        var mayBeUnchanged = skipsUnchanged && Replaces && (KnownLength == 0 || KnownLength == _existing.Length);
        using var earlier = mayBeUnchanged ? File.OpenHandle(Path, share: FileShare.ReadWrite | FileShare.Delete) : null;
        SafeFileHandle? temporary = null;
        long offset = 0;
        try
        {
            // The content is made only once: it is compared as it comes, and written from the first difference on.
            Content.WriteTo(block =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (temporary is not null || earlier is null || !HasBytes(earlier, offset, block))
                    WriteAt(temporary ??= StartTemporary(earlier, offset), block, offset);
                offset += block.Length;
            });
            if (earlier is null || offset != _existing.Length)
                temporary ??= StartTemporary(earlier, offset);
            if (temporary is not null && ReservedLength > offset)
                RandomAccess.SetLength(temporary, offset);
        }
        finally
        {
            temporary?.Dispose();
        }
    }

    public void Commit()
    {
        if (_stream is not null)
        {
            using var stream = new FileStream(_stream, FileAccess.Write, bufferSize: 0);
            Content.WriteTo(stream.Write);
        }
        else if (_temporaryPath is not null)
        {
            File.Move(_temporaryPath, Path, overwrite: true);
            _temporaryPath = null;
        }
    }

    public void Discard()
    {
        _stream?.Dispose();
        try
        {
            if (_temporaryPath is not null)
                File.Delete(_temporaryPath);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The failure that led here is the one to report.
        }
    }

    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);

    // /dev/null, /dev/stdout and named pipes are written to, never replaced.
    private bool OpenAsStream()
    {
        var handle = File.OpenHandle(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (IsDevice(Path) || !CanSeek(handle))
            _stream = handle;
        else
            handle.Dispose();
        return _stream is not null;
    }

    private static bool CanSeek(SafeFileHandle handle)
    {
        try
        {
            return RandomAccess.GetLength(handle) >= 0;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    private SafeFileHandle StartTemporary(SafeFileHandle? earlier, long unchangedBytes)
    {
        var path = TemporaryFiles.NewPathIn(_existing.DirectoryName);
        var handle = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, preallocationSize: ReservedLength);
        _temporaryPath = path;
        try
        {
            if (Replaces && !OperatingSystem.IsWindows() && File.GetUnixFileMode(handle) != _existing.UnixFileMode)
                File.SetUnixFileMode(handle, _existing.UnixFileMode);
            if (earlier is not null && unchangedBytes > 0)
                Copy(earlier, handle, unchangedBytes);
            return handle;
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    private static void Copy(SafeFileHandle from, SafeFileHandle to, long count)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BlockWriter.BlockLength);
        for (long offset = 0; offset < count;)
        {
            var read = RandomAccess.Read(from, buffer.AsSpan(0, (int)Math.Min(buffer.Length, count - offset)), offset);
            if (read == 0)
                throw new IOException("another program is changing it");
            WriteAt(to, buffer.AsSpan(0, read), offset);
            offset += read;
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void WriteAt(SafeFileHandle file, ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            RandomAccess.Write(file, bytes, offset);
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new IOException("the file is larger than this system allows");
        }
    }

    private static bool HasBytes(SafeFileHandle file, long offset, ReadOnlySpan<byte> bytes)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(BlockWriter.BlockLength);
        while (!bytes.IsEmpty)
        {
            var read = RandomAccess.Read(file, buffer.AsSpan(0, Math.Min(buffer.Length, bytes.Length)), offset);
            if (read == 0 || !bytes.StartsWith(buffer.AsSpan(0, read)))
                break;
            bytes = bytes[read..];
            offset += read;
        }
        ArrayPool<byte>.Shared.Return(buffer);
        return bytes.IsEmpty;
    }
}
