using System.Runtime.InteropServices;
using System.Text;

namespace Furl.Watching;

/// <summary>
/// Watches any number of folders through one inotify instance. <see cref="FileSystemWatcher"/> takes an instance for each
/// folder, of which a user has 128, or else walks all of node_modules.
/// </summary>
internal sealed partial class InotifyMonitor : DirectoryMonitor
{
    private const int CloseOnExec = 0x80000;
    private const uint Modified = 0x2, Attributes = 0x4, MovedFrom = 0x40, MovedTo = 0x80, Created = 0x100, Deleted = 0x200;
    private const uint Overflowed = 0x4000, WatchRemoved = 0x8000, OnlyFolders = 0x1000000;
    private const int Interrupted = 4, NoMemory = 12, NoSpace = 28;
    private const int EventHeaderBytes = 16;

    private readonly int _instance = inotify_init1(CloseOnExec);

    // Links can give one folder several paths.
    private readonly Dictionary<int, HashSet<string>> _foldersByWatch = [];
    private volatile bool _isDisposed;

    public InotifyMonitor()
    {
        if (_instance < 0)
            Fail(Marshal.GetLastPInvokeErrorMessage());
        else
            new Thread(ReadEvents) { IsBackground = true }.Start();
    }

    public override void Dispose()
    {
        // Removing a watch makes an event, which wakes the reader to close the instance.
        lock (_foldersByWatch)
        {
            _isDisposed = true;
            foreach (var watch in _foldersByWatch.Keys)
                _ = inotify_rm_watch(_instance, watch);
        }
    }

    protected override void Start(string folder)
    {
        lock (_foldersByWatch)
        {
            var watch = inotify_add_watch(_instance, folder, Modified | Attributes | MovedFrom | MovedTo | Created | Deleted | OnlyFolders);
            if (watch >= 0)
                (CollectionsMarshal.GetValueRefOrAddDefault(_foldersByWatch, watch, out _) ??= []).Add(folder);
            else if (Marshal.GetLastPInvokeError() is NoSpace or NoMemory)
                Fail("too many folders are being watched");
        }
    }

    private void ReadEvents()
    {
        var buffer = new byte[64 << 10];
        while (!_isDisposed)
        {
            var length = (int)read(_instance, buffer, buffer.Length);
            if (length < 0 && Marshal.GetLastPInvokeError() != Interrupted)
            {
                Fail(Marshal.GetLastPInvokeErrorMessage());
                Report(null);
                break;
            }
            for (var events = buffer.AsSpan(0, Math.Max(0, length)); !events.IsEmpty;)
            {
                var nameBytes = BitConverter.ToInt32(events[12..]);
                var name = Encoding.UTF8.GetString(events.Slice(EventHeaderBytes, nameBytes).TrimEnd((byte)0));
                Dispatch(watch: BitConverter.ToInt32(events), mask: BitConverter.ToUInt32(events[4..]), name);
                events = events[(EventHeaderBytes + nameBytes)..];
            }
        }
        lock (_foldersByWatch)
        {
            _foldersByWatch.Clear();
            _ = close(_instance);
        }
    }

    private void Dispatch(int watch, uint mask, string name)
    {
        if ((mask & Overflowed) != 0)
            Report(null);
        string[] folders;
        lock (_foldersByWatch)
        {
            folders = [.. _foldersByWatch.GetValueOrDefault(watch) ?? []];
            if ((mask & WatchRemoved) != 0)
                _foldersByWatch.Remove(watch);
        }
        foreach (var folder in folders)
            Report(Path.Join(folder, name));
    }

    [LibraryImport("libc", SetLastError = true)]
    private static partial int inotify_init1(int flags);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int inotify_add_watch(int instance, string path, uint mask);

    [LibraryImport("libc")]
    private static partial int inotify_rm_watch(int instance, int watch);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc")]
    private static partial int close(int descriptor);
}
