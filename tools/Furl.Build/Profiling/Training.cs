namespace Furl.Tasks.Profiling;

/// <summary>
/// Makes the profile by which the native compiler inlines and lays out code. NativeAOT cannot record one, so Furl runs on
/// the JIT, which counts branches and receivers, and the counts are rewritten in the compiler's format.
/// </summary>
internal static class Training
{
    private const string Profile = "src/Furl.mibc", Folder = "artifacts/training";

    public static void Run()
    {
        Prerequisites.NpmPackages("tests");
        Shell.Announce("Building the training projects on the JIT");
        Shell.Run("dotnet", "build", "src/Furl.Tool", "--configuration", "Release", "-p:PublishAot=false", "--output", Folder, "--verbosity", "quiet");
        var counts = Path.GetFullPath($"{Folder}/counts.txt");
        File.Delete(counts);
        CountInChildProcesses(counts);
        Shell.RunIn("tests", "dotnet", Path.GetFullPath($"{Folder}/Furl.Tool.dll"), "--config", "../tools/Furl.Build/Profiling/training.json", "--silent");

        var names = new RuntimeNames(Directory.EnumerateFiles(Folder, "Furl*.dll"));
        var methods = CountsFile.Read(counts, names);
        MibcFile.Write(Profile, methods);
        Shell.Announce($"{Profile} describes {methods.Count} methods");
    }

    /// <summary>Every method is compiled with counters, and keeps them to the end.</summary>
    private static void CountInChildProcesses(string file)
    {
        Environment.SetEnvironmentVariable("DOTNET_ReadyToRun", "0");
        Environment.SetEnvironmentVariable("DOTNET_TieredPGO", "1");
        Environment.SetEnvironmentVariable("DOTNET_TieredPGO_InstrumentOnlyHotCode", "0");
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCounting", "0");
        Environment.SetEnvironmentVariable("DOTNET_OSR_HitLimit", "100000");
        Environment.SetEnvironmentVariable("DOTNET_WritePGOData", "1");
        Environment.SetEnvironmentVariable("DOTNET_PGODataPath", file);
    }
}
