using System.Runtime.InteropServices;

namespace Furl.Tasks;

/// <summary>Makes the npm tarball and the NuGet packages.</summary>
internal static class Packages
{
    private const string Folder = "artifacts/packages";
    private const string ToolRuntimes = "FurlToolRuntimes";

    public static void PackAll()
    {
        PackNpm();
        PackLibraries();
        PackNativeTool();
        Shell.Announce("Packing the portable tool");
        Pack("Furl.Tool", "--runtime", "any", "-p:PublishAot=false");
        // With no runtime, this is the small package that points to the others.
        Pack("Furl.Tool");
    }

    /// <summary>Furl and Furl.MSBuild, which need no native compiler.</summary>
    public static void PackLibraries()
    {
        Shell.Announce("Packing Furl and Furl.MSBuild");
        Pack("Furl.MSBuild");
        Pack("Furl", "--no-build");
    }

    public static void PackNativeTool()
    {
        Prerequisites.Linker();
        Shell.Announce("Packing the native tool");
        var runtime = RuntimeInformation.RuntimeIdentifier;
        // A release names all the platforms that it has built. Anywhere else, there is only this one.
        Environment.SetEnvironmentVariable(ToolRuntimes, Environment.GetEnvironmentVariable(ToolRuntimes) ?? runtime);
        Pack("Furl.Tool", "--runtime", runtime);
    }

    private static void PackNpm()
    {
        Products.BuildNpmPackage();
        Products.BuildBrowserEngine();
        Directory.CreateDirectory(Folder);
        Shell.Announce("Packing furl-bundler");
        Shell.Run("npm", "pack", "--ignore-scripts", "--loglevel=warn", "--pack-destination", Folder);
    }

    private static void Pack(string project, params string[] options) =>
        Shell.Run("dotnet", ["pack", $"src/{project}", "--configuration", "Release", "--output", Folder, "--verbosity", "quiet", .. options]);
}
