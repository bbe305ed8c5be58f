using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Furl.Cli.Commands;
using Furl.Cli.Terminal;
using Furl.Library;

namespace Furl.Cli.Library;

/// <summary>The job of <c>furl lib</c>: all files of one library.</summary>
internal sealed class LibraryJob(LibraryFlags flags, LibraryOptions options) : IJob
{
    private readonly LibraryBuilder _builder = new(options);
    private readonly List<PosixSignalRegistration> _signals = [];
    private Process? _hook;
    private bool _hasSucceeded;
    private bool _hasHandler;

    public IReadOnlyList<string> Targets { get; private set; } = [];

    public JsonNode? WatchOptions { get; } = new JsonObject { ["clearScreen"] = !flags.IsOn("verbose") };

    public void CheckWatchable()
    {
        // A library always has a place to write to.
    }

    public IEnumerable<string> Run(JobContext context)
    {
        StopHook();
        try
        {
            var written = Build(context);
            StartHook(!_hasSucceeded && flags.TextOf("onFirstSuccess") is not null ? "onFirstSuccess" : "onSuccess");
            _hasSucceeded = true;
            return written;
        }
        catch
        {
            StartHook("onFailure");
            throw;
        }
    }

    private List<string> Build(JobContext context)
    {
        var start = Stopwatch.GetTimestamp();
        LibraryResult result;
        using (context.Reporter.IsSilent ? null : Progress.Start(() => "Building the library"))
            result = _builder.Build(context.Files, context.Changes ?? [], context.Reporter.Add);
        Delivery.Write(new() { Inputs = result.Inputs, SkipsUnchanged = true }, result.Files);
        Targets = [result.Folder];
        if (options.IsTsdx && !_hasSucceeded && !flags.IsOn("noClean"))
            OutputCleaner.RemoveStaleFiles(result, DateTime.UtcNow - Stopwatch.GetElapsedTime(start));
        foreach (var command in result.Commands)
        {
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(command, File.GetUnixFileMode(command) | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute);
        }

        context.Reporter.Flush();
        if (!context.Reporter.IsSilent)
            context.Reporter.Print(new LibrarySummary(StandardStream.Error.Palette, flags.IsOn("raw")).Of(result, start));
        return [.. result.Files.Select(file => file.FullPath)];
    }

    /// <summary>A hook may be a server, so it runs on until the next build. That of the first success runs on for good.</summary>
    private void StartHook(string name)
    {
        if (!options.IsWatching || flags.TextOf(name) is not { } command)
            return;
        var process = Shell.Start(command);
        if (name == "onFirstSuccess")
            _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => process.Kill(entireProcessTree: true)));
        else
            _hook = process;
        if (!_hasHandler)
            _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => StopHook()));
        _hasHandler = true;
    }

    private void StopHook()
    {
        using var hook = Interlocked.Exchange(ref _hook, null);
        hook?.Kill(entireProcessTree: true);
        hook?.WaitForExit();
    }
}
