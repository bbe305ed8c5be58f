using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Furl.Library;

namespace Furl.Cli.Commands;

/// <summary>Hands a build that runs JavaScript to the <c>furl</c> command of the npm package.</summary>
internal static partial class NodeHandover
{
    public static int Run(string[] arguments, string feature)
    {
        var node = NodeRuntime.Find() ?? throw CliLogs.NodeMissing(feature).ToException();
        var package = NodeRuntime.FindNpmPackage(Environment.CurrentDirectory) ?? throw CliLogs.PackageMissing(feature).ToException();
        var script = Path.Join(package, "dist", "bin", "furl");
        // Becoming Node, where the system can, leaves no process in between to swallow signals.
        if (!OperatingSystem.IsWindows())
            _ = execv(node, [node, script, .. arguments, null]);
        try
        {
            using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
            using var process = Process.Start(node, [script, .. arguments]);
            process.WaitForExit();
            return process.ExitCode;
        }
        catch (Win32Exception)
        {
            throw CliLogs.NodeMissing(feature).ToException();
        }
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int execv(string path, string?[] arguments);
}
