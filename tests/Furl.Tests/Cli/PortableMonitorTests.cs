using Furl.Files;
using Furl.Watching;

namespace Furl.Tests.Cli;

/// <summary>The monitor of Windows and macOS, which the end-to-end tests do not reach on Linux.</summary>
public sealed class PortableMonitorTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("furl-monitor-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory(Timeout = 20_000)]
    [InlineData("project/src")]
    [InlineData("linked-package")]
    public async Task AReplacedFileIsNoticedInsideAndOutsideTheProject(string place)
    {
        var project = Directory.CreateDirectory(Path.Join(_folder, "project")).FullName;
        var file = Path.Join(Directory.CreateDirectory(Path.Join(_folder, place)).FullName, "a.js");
        File.WriteAllText(file, "1");
        using var monitor = new PortableMonitor(project);
        var files = new ObservedFiles(DiskFileSystem.Instance, monitor);
        monitor.IsOfInterest = files.DependsOn;
        files.ReadFile(file, out _);

        File.WriteAllText(file + ".new", "2");
        File.Move(file + ".new", file, overwrite: true);
        List<string> changed = [];
        while (changed.Count == 0)
            changed = await Task.Run(() => files.Refresh(monitor.Wait(TimeSpan.FromMilliseconds(5)), isClutter: _ => false));

        Assert.Equal([file], changed);
        Assert.Equal("2"u8.ToArray(), files.ReadFile(file, out _));
    }
}
