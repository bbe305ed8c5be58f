using System.Runtime.InteropServices;
using System.Text.Unicode;
using Furl.Cli.Terminal;
using Furl.Diagnostics;
using Furl.Output;
using Furl.Writing;

namespace Furl.Cli.Commands;

/// <summary>Takes finished files to the disk or to standard output.</summary>
internal static class Delivery
{
    /// <summary>Ctrl-C and other signals end the process only when the writer has cleaned up or finished.</summary>
    public static void Write(OutputWriter writer, IReadOnlyList<PendingFile> files)
    {
        var cancellation = new CancellationTokenSource();
        var writing = new Lock();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
        lock (writing)
            writer.Write(files, cancellation.Token);

        void Stop(PosixSignalContext signal)
        {
            cancellation.Cancel();
            lock (writing)
                return;
        }
    }

    public static void Print(IReadOnlyList<PendingFile> files, Reporter reporter)
    {
        var output = StandardStream.Output;
        if (files.Count > 1)
        {
            if (files.FirstOrDefault(file => file.Content is SegmentedContent && !Utf8.IsValid(file.Content.ToArray())) is { } binary)
                throw CliLogs.BinaryOnStandardOutput(binary.Name).ToException();
            reporter.Add(LogLevel.Warning, CliLogs.SeveralFilesOnStandardOutput(files.Count));
        }
        foreach (var file in files)
        {
            if (files.Count > 1)
                output.Write(new StatusFormatter(Dialect.Furl, output.Palette).FileHeading(file.Name));
            file.Content.WriteTo(output.Write);
        }
    }
}
