using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Cli.Options;
using Furl.Library;

namespace Furl.Cli.Commands;

/// <summary>Hands a build that runs JavaScript to the <c>furl</c> command of the npm package.</summary>
internal static partial class NodeHandover
{
    private const string PackageName = "furl-bundler";

    public static int Run(string[] arguments, string feature)
    {
        var node = NodeRuntime.Find() ?? throw CliLogs.NodeMissing(feature).ToException();
        var script = FindScript() ?? throw CliLogs.PackageMissing(feature).ToException();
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

    /// <summary>The project's own copy of the package, under either name, or else the one that this executable is part of.</summary>
    private static string? FindScript()
    {
        var installed = FoldersAbove(Environment.CurrentDirectory)
            .SelectMany(folder => new[] { Path.Join(folder, "node_modules", PackageName), Path.Join(folder, "node_modules", "rollup") });
        return installed.Concat(FoldersAbove(AppContext.BaseDirectory)).Select(ScriptOf).FirstOrDefault(File.Exists);
    }

    private static IEnumerable<string> FoldersAbove(string start)
    {
        for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
            yield return folder;
    }

    private static string? ScriptOf(string package)
    {
        try
        {
            var path = Path.Join(package, "package.json");
            var manifest = File.Exists(path) ? JsonNode.Parse(File.ReadAllText(path)) : null;
            return manifest.Member("name").AsText() == PackageName ? Path.Join(package, manifest.Member("bin").Member("furl").AsText()) : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or JsonException or ArgumentException)
        {
            return null;
        }
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int execv(string path, string?[] arguments);
}
