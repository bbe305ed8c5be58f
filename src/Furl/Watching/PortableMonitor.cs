namespace Furl.Watching;

/// <summary>Watches through <see cref="FileSystemWatcher"/>. On Windows and macOS one watcher covers a whole tree cheaply.</summary>
internal sealed class PortableMonitor(string? project = null) : DirectoryMonitor
{
    private readonly string _project = project ?? Environment.CurrentDirectory;
    private readonly Dictionary<string, FileSystemWatcher> _watchers = [];

    public override void Dispose()
    {
        foreach (var watcher in _watchers.Values)
            watcher.Dispose();
    }

    protected override void Start(string folder)
    {
        if (folder.StartsWith(_project + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            return;
        if (_watchers.Remove(folder, out var earlier))
            earlier.Dispose();
        try
        {
            if (Directory.Exists(folder))
                _watchers[folder] = StartWatcher(folder);
        }
        catch (Exception exception) when (exception is UnauthorizedAccessException or FileNotFoundException or ArgumentException)
        {
            // The folder has just gone, which its parent reports, or it cannot be read at all.
        }
        catch (IOException exception)
        {
            Fail(exception.Message);
        }
    }

    private FileSystemWatcher StartWatcher(string folder)
    {
        var watcher = new FileSystemWatcher(folder) { IncludeSubdirectories = folder == _project, InternalBufferSize = 64 << 10 };
        watcher.Created += (_, change) => Report(change.FullPath);
        watcher.Deleted += (_, change) => Report(change.FullPath);
        watcher.Error += (_, _) => Report(null);
        watcher.Changed += (_, change) =>
        {
            // A folder "changes" whenever one of its files does.
            if (!IsWatched(change.FullPath))
                Report(change.FullPath);
        };
        watcher.Renamed += (_, change) =>
        {
            Report(change.OldFullPath);
            Report(change.FullPath);
        };
        watcher.EnableRaisingEvents = true;
        return watcher;
    }
}
