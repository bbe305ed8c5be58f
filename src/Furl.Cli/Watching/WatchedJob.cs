using Furl.Cli.Commands;
using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Files;

namespace Furl.Cli.Watching;

/// <summary>A job, what it has read, and whether it has to run again.</summary>
internal sealed class WatchedJob(IJob job, DirectoryMonitor monitor)
{
    private readonly ObservedFiles _files = new(DiskFileSystem.Instance, monitor);
    private readonly Glob[] _included = Globs(job.WatchOptions.Member("include").Texts());
    private readonly Glob[] _excluded = Globs(job.WatchOptions.Member("exclude").Texts());
    private readonly HashSet<string> _changes = [];
    private HashSet<string> _outputs = [];
    private bool _hasFailed;

    public IJob Job { get; } = job;

    public bool IsStale { get; private set; } = true;

    public bool DependsOn(string path) => _files.DependsOn(path);

    public void Notice(Changes changes)
    {
        var changed = _files.Refresh(changes, IsClutter);
        _changes.UnionWith(changed);
        IsStale |= changed.Exists(IsWatched);
    }

    /// <summary>Returns whether the job succeeded, having printed its error otherwise.</summary>
    public bool Run(Reporter reporter)
    {
        IsStale = false;
        string[] changes = [.. _changes];
        _changes.Clear();
        try
        {
            _outputs = [.. Job.Run(new(reporter, _files) { Changes = changes }), .. Job.Targets.Select(Path.GetFullPath)];
            _files.KeepOnlyUsed();
            _hasFailed = false;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            reporter.Flush();
            Reporter.PrintError(exception);
            _hasFailed = true;
        }
        return !_hasFailed;
    }

    private static Glob[] Globs(string[] patterns) =>
        Array.ConvertAll(patterns, pattern => new Glob(pattern.StartsWith("**", StringComparison.Ordinal) ? pattern : Slashed(Path.GetFullPath(pattern))));

    private static string Slashed(string path) => PathRules.Native.ToForwardSlashes(path);

    private bool IsWatched(string path) =>
        !_excluded.Any(glob => glob.IsMatch(Slashed(path))) && (_included.Length == 0 || _included.Any(glob => glob.IsMatch(Slashed(path))));

    // Editors' side files and the job's own output come and go. After a failure, though, any new file may be the missing one.
    private bool IsClutter(string path) =>
        !_hasFailed && (_outputs.Contains(path) || InputWatcher.IsSideFile(path));
}
