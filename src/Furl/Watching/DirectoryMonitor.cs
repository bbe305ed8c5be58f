using System.Diagnostics;

namespace Furl.Watching;

/// <summary>Paths that may have changed. <paramref name="IsEverything"/> means that reports were lost.</summary>
internal sealed record Changes(IReadOnlyCollection<string> Paths, bool IsEverything);

/// <summary>
/// Reports activity in folders. A report is only a reason to look: it may be false, and it does not say what happened.
/// Folders are watched, not files, because editors and git replace files instead of changing them.
/// </summary>
internal abstract class DirectoryMonitor : IDisposable
{
    // Long enough for an editor to finish saving, and too short to notice.
    public const double QuietMilliseconds = 8;

    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    // A file that never comes to rest must not hold builds back for ever.
    private static readonly TimeSpan LongestBurst = TimeSpan.FromMilliseconds(500);

    private readonly HashSet<string> _folders = [];
    private readonly object _reports = new();
    private HashSet<string> _paths = [];
    private bool _lostReports;

    /// <summary>Why the system cannot be relied on to report changes, if it cannot.</summary>
    public string? Failure { get; private set; }

    /// <summary>Whether the user has asked for polling, by the variable that other JavaScript tools obey.</summary>
    private bool IsPolling { get; } = Environment.GetEnvironmentVariable("CHOKIDAR_USEPOLLING")?.ToLowerInvariant() is not (null or "" or "0" or "false");

    public static DirectoryMonitor Create() => OperatingSystem.IsLinux() ? new InotifyMonitor() : new PortableMonitor();

    /// <summary>Watches a folder, which need not exist, and those above it, any of which could be renamed or made.</summary>
    public void Watch(string? folder)
    {
        lock (_folders)
        {
            if (folder is null || !_folders.Add(folder))
                return;
            Watch(Path.GetDirectoryName(folder));
            Start(folder);
        }
    }

    /// <summary>Waits for a report, and then until there has been none for the quiet time.</summary>
    public Changes Wait(TimeSpan quiet)
    {
        Changes changes;
        lock (_reports)
        {
            while (_paths.Count == 0 && !_lostReports)
            {
                // Not `|=`, which would write back the value from before the wait.
                if (!Monitor.Wait(_reports, Failure is null && !IsPolling ? Timeout.InfiniteTimeSpan : PollInterval))
                    _lostReports = true;
            }
            var burst = Stopwatch.StartNew();
            while (Monitor.Wait(_reports, quiet) && burst.Elapsed < LongestBurst + quiet * 10)
                continue;
            changes = new(_paths, _lostReports);
            (_paths, _lostReports) = ([], false);
        }
        RestartReplacedFolders(changes);
        return changes;
    }

    /// <summary>Tells reports that matter from the noise in shared folders such as the home folder.</summary>
    public Func<string, bool> IsOfInterest { get; set; } = _ => true;

    /// <summary>Ends the current or the next wait.</summary>
    public void Wake() => Report(null);

    public abstract void Dispose();

    /// <summary>Starts to watch whatever folder is now at the path, in place of any that was there before.</summary>
    protected abstract void Start(string folder);

    /// <param name="path">Null if reports were lost.</param>
    protected void Report(string? path)
    {
        if (path is not null && !IsWatched(path) && !IsOfInterest(path))
            return;
        lock (_reports)
        {
            if (path is null)
                _lostReports = true;
            else
                _paths.Add(path);
            Monitor.Pulse(_reports);
        }
    }

    protected void Fail(string reason) => Failure ??= reason;

    public bool IsWatched(string path)
    {
        lock (_folders)
            return _folders.Contains(path);
    }

    private void RestartReplacedFolders(Changes changes)
    {
        lock (_folders)
        {
            var replaced = changes.Paths.Where(_folders.Contains).ToHashSet();
            if (replaced.Count == 0 && !changes.IsEverything)
                return;
            // Parents come first, so that a folder made in between is either found or reported.
            foreach (var folder in _folders.Where(folder => changes.IsEverything || IsAtOrBelow(folder, replaced)).OrderBy(folder => folder.Length))
                Start(folder);
        }
    }

    public static bool IsAtOrBelow(string path, HashSet<string> folders)
    {
        var lookup = folders.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var rest = path.AsSpan(); !rest.IsEmpty; rest = Path.GetDirectoryName(rest))
        {
            if (lookup.Contains(rest))
                return true;
        }
        return false;
    }
}
