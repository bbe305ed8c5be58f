using System.Diagnostics;

namespace Furl.Tests.Api;

/// <summary>Runs generated code in Node.</summary>
internal static class Script
{
    public static string Run(BundleOutput output)
    {
        using var folder = new TemporaryFolder();
        folder.Write("package.json", """{ "type": "module" }""");
        foreach (var file in output.Files)
            folder.Write(file.FileName, file.Text);
        using var node = Process.Start(new ProcessStartInfo("node", [folder.PathOf(output.Files[0].FileName)]) { RedirectStandardOutput = true })!;
        var printed = node.StandardOutput.ReadToEnd();
        node.WaitForExit();
        Assert.Equal(0, node.ExitCode);
        return printed.Trim();
    }
}

internal sealed class TemporaryFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("furl-test-").FullName;

    public string PathOf(string name) => Path.Combine(Root, name);

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
