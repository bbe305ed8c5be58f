using System.Text.Json.Nodes;

namespace Furl.Tasks;

/// <summary>Installs what a task needs and the machine lacks.</summary>
internal static class Prerequisites
{
    /// <summary>Installs a directory's dependencies, unless each is there in its pinned version.</summary>
    public static void NpmPackages(string directory, bool runsScripts = false)
    {
        var manifest = JsonNode.Parse(File.ReadAllText(Path.Combine(directory, "package.json")))!;
        var wanted = ((string[])["dependencies", "devDependencies"]).SelectMany(list => manifest[list]?.AsObject() ?? []);
        if (wanted.All(package => IsInstalled(directory, package.Key, (string)package.Value!)))
            return;
        Shell.Announce($"Installing the npm packages of {Path.Combine(directory, "package.json")}");
        Shell.RunIn(directory, "npm", "install", "--include=dev", "--no-audit", "--no-fund", $"--ignore-scripts={(runsScripts ? "false" : "true")}");
    }

    public static void Chromium()
    {
        if (Environment.GetEnvironmentVariable("CHROMIUM") is null)
            SystemProgram("chromium", "chromium", "chromium-browser", "google-chrome");
    }

    public static void Linker()
    {
        if (OperatingSystem.IsLinux())
            SystemProgram("build-essential", "clang", "gcc");
    }

    /// <summary>Installs a Debian package unless one of the programs is on the PATH.</summary>
    public static void SystemProgram(string package, params string[] programs)
    {
        if (programs.Any(program => Shell.Find(program) is not null))
            return;
        if (!Environment.IsPrivilegedProcess || Shell.Find("apt-get") is null)
            throw new TaskFailedException($"This task needs `{programs[0]}` on the PATH. On Debian: sudo apt-get install {package}");
        Shell.Announce($"Installing {package}");
        Environment.SetEnvironmentVariable("DEBIAN_FRONTEND", "noninteractive");
        Shell.Run("apt-get", "update", "-qq");
        Shell.Run("apt-get", "install", "-qq", "--yes", "--no-install-recommends", "-o", "Dpkg::Use-Pty=0", package);
    }

    private static bool IsInstalled(string directory, string name, string version)
    {
        var manifest = Path.Combine(directory, "node_modules", name, "package.json");
        return File.Exists(manifest) && (!char.IsAsciiDigit(version[0]) || (string?)JsonNode.Parse(File.ReadAllText(manifest))!["version"] == version);
    }
}
