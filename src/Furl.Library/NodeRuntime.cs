using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Furl.Diagnostics;

namespace Furl.Library;

/// <summary>Starts the JavaScript tools that a project has installed. Arguments never pass through a shell.</summary>
internal static class NodeRuntime
{
    public static string? Find() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? "node.exe" : "node"))
            .FirstOrDefault(File.Exists);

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
}
