using System.Runtime.InteropServices;

namespace Furl.Tasks;

/// <summary>Builds the native command, the Node addon and the npm package, each only when it is stale.</summary>
internal static class Products
{
    private static readonly string[] s_nativeInputs = ["src", "Directory.Build.props", "Directory.Build.targets"];

    private static string ExecutableExtension => OperatingSystem.IsWindows() ? ".exe" : "";

    private static string LibraryExtension => OperatingSystem.IsWindows() ? ".dll" : OperatingSystem.IsMacOS() ? ".dylib" : ".so";

    private static string NodePlatform => OperatingSystem.IsWindows() ? "win32" : OperatingSystem.IsMacOS() ? "darwin" : "linux";

    public static void BuildAll()
    {
        BuildCommand();
        BuildNpmPackage();
    }

    public static void BuildNpmPackage()
    {
        Prerequisites.NpmPackages(".");
        Shell.Announce("Compiling js/");
        Shell.Run("npm", "run", "--silent", "build:js");
        var architecture = RuntimeInformation.OSArchitecture.ToString().ToLowerInvariant();
        Publish("Furl.Node", LibraryExtension, $"dist/native/{NodePlatform}-{architecture}/furl.node");
        // The ./furl script compares this file's time with the sources'.
        File.WriteAllText("artifacts/npm.built", "");
    }

    public static void BuildCommand() => Publish("Furl.Tool", ExecutableExtension, "artifacts/furl/furl" + ExecutableExtension);

    /// <summary>The WebAssembly engine of furl-bundler/browser.</summary>
    public static void BuildBrowserEngine()
    {
        const string Destination = "dist/browser/engine", Staging = "artifacts/browser", Stamp = "artifacts/browser.built";
        using var turn = WaitForOtherBuilds();
        var sourceTime = SourceTime();
        if (Directory.Exists(Destination) && File.GetLastWriteTimeUtc(Stamp) >= sourceTime)
            return;
        Shell.Announce($"Compiling {Destination} for WebAssembly");
        foreach (var folder in ((string[])[Destination, Staging]).Where(Directory.Exists))
            Directory.Delete(folder, recursive: true);
        Shell.Run("dotnet", "publish", "src/Furl.Browser", "--configuration", "Release", "--output", Staging, "--verbosity", "quiet");
        Directory.CreateDirectory(Path.GetDirectoryName(Destination)!);
        Directory.Move($"{Staging}/wwwroot/_framework", Destination);
        // Node would take the runtime's scripts for CommonJS, as the rest of the package is.
        File.WriteAllText($"{Destination}/package.json", """{ "type": "module" }""");
        File.WriteAllText(Stamp, "");
        File.SetLastWriteTimeUtc(Stamp, sourceTime.AddMilliseconds(1));
    }

    private static DateTime SourceTime() => s_nativeInputs.SelectMany(WithDescendants).Max(File.GetLastWriteTimeUtc);

    private static void Publish(string project, string extension, string destination)
    {
        using var turn = WaitForOtherBuilds();
        var sourceTime = SourceTime();
        if (File.Exists(destination) && File.GetLastWriteTimeUtc(destination) >= sourceTime)
            return;
        Prerequisites.Linker();
        Shell.Announce($"Compiling {destination} to native code");
        var staging = $"artifacts/native/{project}";
        Shell.Run("dotnet", "publish", $"src/{project}", "--configuration", "Release", "--use-current-runtime", "-p:PublishAot=true", "--output", staging, "--verbosity", "quiet");

        // A rename leaves running copies alone, and the sources' time keeps an edit made meanwhile stale.
        Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
        File.Copy($"{staging}/{project}{extension}", destination + ".new", overwrite: true);
        File.SetLastWriteTimeUtc(destination + ".new", sourceTime.AddMilliseconds(1));
        File.Move(destination + ".new", destination, overwrite: true);
    }

    // Directories count too: deleting a file changes nothing else.
    private static IEnumerable<string> WithDescendants(string path) =>
        Directory.Exists(path) ? Directory.EnumerateFileSystemEntries(path, "*", SearchOption.AllDirectories).Append(path) : [path];

    private static FileStream WaitForOtherBuilds()
    {
        Directory.CreateDirectory("artifacts");
        while (true)
        {
            try
            {
                return new FileStream("artifacts/build.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists("artifacts/build.lock"))
            {
                Thread.Sleep(TimeSpan.FromSeconds(1));
            }
        }
    }
}
