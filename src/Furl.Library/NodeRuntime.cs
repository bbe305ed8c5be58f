using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Furl.Diagnostics;

namespace Furl.Library;

/// <summary>Starts the JavaScript tools that a project has installed. Arguments never pass through a shell.</summary>
internal static class NodeRuntime
{
    public const string NpmPackageName = "furl-bundler";

    public static string? Find() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "node.exe" : "node"))
            .FirstOrDefault(File.Exists);

    /// <summary>The project's own copy of Furl's npm package, under either name, or else the one that this executable is part of.</summary>
    public static string? FindNpmPackage(string project) => FoldersAbove(project)
        .SelectMany(folder => new[] { Path.Join(folder, "node_modules", NpmPackageName), Path.Join(folder, "node_modules", "rollup") })
        .Concat(FoldersAbove(AppContext.BaseDirectory))
        .FirstOrDefault(folder => File.Exists(Path.Join(folder, "dist", "bin", "furl")));

    /// <param name="tool">What the user would call the program.</param>
    /// <param name="folder">Its working directory.</param>
    /// <param name="arguments">Node's arguments.</param>
    /// <param name="isPiped">Whether Furl talks to it on standard input and output, or the user does.</param>
    public static Process Start(string tool, string folder, IEnumerable<string> arguments, bool isPiped)
    {
        var start = new ProcessStartInfo(Find() ?? throw new BuildException(LibraryLogs.NodeMissing(tool)), arguments) { WorkingDirectory = folder };
        if (isPiped)
        {
            start.RedirectStandardInput = start.RedirectStandardOutput = true;
            start.StandardInputEncoding = start.StandardOutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw new BuildException(LibraryLogs.NodeMissing(tool));
        }
    }

    /// <summary>The text of a script that is embedded in this assembly.</summary>
    public static string Script(string name)
    {
        using var reader = new StreamReader(typeof(NodeRuntime).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static IEnumerable<string> FoldersAbove(string start)
    {
        for (var folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
            yield return folder;
    }
}
