using Furl.Files;

namespace Furl.Watching;

/// <summary>Watches all that one build after another reads through <see cref="Files"/>.</summary>
internal sealed class InputWatcher : IDisposable
{
    private readonly DirectoryMonitor _monitor = DirectoryMonitor.Create();

    public InputWatcher()
    {
        Files = new(DiskFileSystem.Instance, _monitor);
        _monitor.IsOfInterest = Files.DependsOn;
    }

    public ObservedFiles Files { get; }

    /// <summary>Whether a file is of the kind that editors and tools make and remove as they go.</summary>
    public static bool IsSideFile(string path) =>
        Path.GetFileName(path) is ['.' or '#', ..] or [.., '~'] || Path.GetExtension(path) is ".swp" or ".tmp" or ".log";

    /// <summary>Waits until something that was read is different, and returns the paths.</summary>
    /// <param name="outputs">What the last build wrote; null if it failed, when any new file may be the missing one.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public Task<List<string>> WaitAsync(IReadOnlySet<string>? outputs, CancellationToken cancellation) =>
        Task.Factory.StartNew(() => Wait(outputs, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Dispose() => _monitor.Dispose();

    private List<string> Wait(IReadOnlySet<string>? outputs, CancellationToken cancellation)
    {
        if (outputs is not null)
            Files.KeepOnlyUsed();
        using var wake = cancellation.Register(_monitor.Wake);
        while (true)
        {
            var reports = _monitor.Wait(TimeSpan.FromMilliseconds(DirectoryMonitor.QuietMilliseconds));
            cancellation.ThrowIfCancellationRequested();
            if (Files.Refresh(reports, path => outputs is not null && (outputs.Contains(path) || IsSideFile(path))) is { Count: > 0 } changed)
                return [.. changed.Distinct()];
        }
    }
}
