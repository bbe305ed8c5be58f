using Furl.Cli.Commands;
using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Cli.Watching;

/// <summary>Builds after every change, until the process is stopped.</summary>
internal sealed class WatchCommand
{
    private readonly DirectoryMonitor _monitor = DirectoryMonitor.Create();
    private readonly ObservedFiles _configuration;
    private readonly Reporter _reporter;
    private volatile WatchedJob[] _jobs = [];
    private bool _hasMentionedPolling;
    private long _liveBytes;

    private WatchCommand(Flags flags)
    {
        _reporter = new(flags);
        _configuration = new(DiskFileSystem.Instance, _monitor);
        _monitor.IsOfInterest = path => _configuration.DependsOn(path) || _jobs.Any(job => job.DependsOn(path));
    }

    /// <param name="flags">The command's flags.</param>
    /// <param name="plan">Makes the jobs.</param>
    /// <param name="configurationFiles">The files whose change calls for a new plan.</param>
    public static int Run(Flags flags, Func<IReadOnlyList<IJob>> plan, string[] configurationFiles)
    {
        var command = new WatchCommand(flags);
        foreach (var file in configurationFiles)
            command._configuration.ReadFile(Path.GetFullPath(file), out _);
        Environment.SetEnvironmentVariable("ROLLUP_WATCH", "true");
        command.Adopt(plan());
        while (true)
        {
            command.BuildStaleJobs();
            command.WaitForChanges(plan);
        }
    }

    private void Adopt(IReadOnlyList<IJob> planned)
    {
        var jobs = planned.Where(job => job.WatchOptions.AsBoolean() != false).ToList();
        if (jobs.Count == 0)
            throw CliLogs.NothingToWatch().ToException();
        jobs.ForEach(job => job.CheckWatchable());
        _jobs = [.. jobs.Select(job => new WatchedJob(job, _monitor))];
    }

    private void BuildStaleJobs()
    {
        var stale = Array.FindAll(_jobs, job => job.IsStale);
        if (stale.Length == 0)
            return;
        var clearsScreen = StandardStream.Error.IsTerminal && _jobs.All(job => job.Job.WatchOptions.Member("clearScreen").AsBoolean() != false);
        _reporter.Print(Reporter.Lines.WatchHeading(clearsScreen));
        RunHook("onStart", stale);
        foreach (var job in stale)
        {
            RunHook("onBundleStart", job);
            RunHook(job.Run(_reporter) ? "onBundleEnd" : "onError", job);
        }
        RunHook("onEnd", stale);
        if (_monitor.Failure is { } reason && !_hasMentionedPolling)
        {
            _hasMentionedPolling = true;
            _reporter.Add(LogLevel.Warning, CliLogs.WatchingByPolling(reason));
        }
        _reporter.Flush();
        _reporter.Print(Reporter.Lines.WaitingForChanges());
        CollectGarbage();
    }

    /// <summary>Now the build is garbage and nobody waits; in the middle of the next one, most of that would be live.</summary>
    private void CollectGarbage()
    {
        GC.Collect(1);
        // What one rebuild leaves to the next dies old, where the collector would let it pile up.
        if (GC.GetTotalMemory(forceFullCollection: false) - _liveBytes <= _liveBytes / 8)
            return;
        if (_liveBytes > 0)
            GC.Collect();
        _liveBytes = GC.GetTotalMemory(forceFullCollection: false);
    }

    private void WaitForChanges(Func<IReadOnlyList<IJob>> plan)
    {
        var delay = _jobs.Max(job => job.Job.WatchOptions.Member("buildDelay").AsNumber()) ?? 0;
        var changes = _monitor.Wait(TimeSpan.FromMilliseconds(Math.Clamp(delay, DirectoryMonitor.QuietMilliseconds, int.MaxValue)));
        foreach (var job in _jobs)
            job.Notice(changes);
        try
        {
            if (_configuration.Refresh(changes, isClutter: _ => false).Count > 0)
                Adopt(plan());
        }
        catch (BuildException exception)
        {
            // The jobs of the last good configuration carry on.
            Reporter.PrintError(exception);
        }
    }

    private void RunHook(string hook, params WatchedJob[] jobs)
    {
        foreach (var command in jobs.Select(job => job.Job.WatchOptions.Member(hook).AsText()).OfType<string>().Distinct())
        {
            _reporter.Print(Reporter.Lines.RunningHook(hook, command));
            if (Shell.Run(command) is { } failure)
                _reporter.Add(LogLevel.Warning, CliLogs.HookFailed(hook, failure));
        }
    }
}
