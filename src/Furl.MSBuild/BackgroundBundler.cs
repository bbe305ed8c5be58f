using System.Collections.Concurrent;
using Furl.Watching;

namespace Furl.MSBuild;

/// <summary>Keeps a project's bundles up to date for as long as the process lives, which is that of <c>dotnet watch</c>.</summary>
internal static class BackgroundBundler
{
    private static readonly ConcurrentDictionary<string, CancellationTokenSource> s_running = [];

    /// <summary>Takes over from an earlier call for the same project, whose settings may have changed since.</summary>
    public static void Start(ProjectSettings project)
    {
        var stop = new CancellationTokenSource();
        if (s_running.TryRemove(project.StateFile, out var earlier))
            earlier.Cancel();
        s_running[project.StateFile] = stop;
        _ = Task.Run(() => WatchAsync(project, stop.Token));
    }

    private static async Task WatchAsync(ProjectSettings project, CancellationToken stop)
    {
        using var watcher = new InputWatcher();
        // The first round only learns what to watch: the build that follows reports on it.
        var result = new ProjectBundler(project, watcher.Files, _ => { }, stop).Run();
        while (true)
        {
            await watcher.WaitAsync(result?.State.Outputs.Select(output => output.Path).ToHashSet(), stop);
            result = new ProjectBundler(project, watcher.Files, diagnostic => Console.Error.WriteLine(diagnostic), stop).Run();
        }
    }
}
