namespace Furl.Tasks;

internal static class Benchmarks
{
    public const string TypeScriptCompiler = "node_modules/typescript/bin/tsc";

    public static void Run(string[] options)
    {
        Prerequisites.NpmPackages(".");
        if (!options.Contains("--help"))
        {
            Products.BuildAll();
            // Bun and esbuild put their native commands in place when they are installed.
            Prerequisites.NpmPackages("bench", runsScripts: true);
            Prerequisites.SystemProgram("time", "time");
        }
        Shell.Run("node", TypeScriptCompiler, "--project", "bench");
        Shell.Run("node", ["bench/dist/main.js", .. options]);
    }
}
