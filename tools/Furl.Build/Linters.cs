namespace Furl.Tasks;

internal static class Linters
{
    /// <summary>Runs every check, even after one fails, so that one run shows all that is wrong.</summary>
    public static bool Run(bool fix)
    {
        Prerequisites.NpmPackages(".");
        (string Name, string Program, string[] Arguments)[] checks =
        [
            ("C# layout", "dotnet", ["format", "whitespace", "--folder", "--include", "src/", "tests/Furl.Tests/", "tools/", .. fix ? [] : (string[])["--verify-no-changes"]]),
            ("C# analyzers", "dotnet", ["build", "Furl.slnx", "-p:Lint=true", "--artifacts-path", "artifacts/lint", "--verbosity", "quiet"]),
            ("JavaScript and TypeScript linter", "node", ["node_modules/oxlint/bin/oxlint", "--deny-warnings", .. fix ? (string[])["--fix"] : []]),
            ("Types of js/", "npm", ["run", "--silent", "typecheck"]),
            ("Types of the playground", "node", [Benchmarks.TypeScriptCompiler, "--project", "examples/playground"]),
            ("Types of bench/", "node", [Benchmarks.TypeScriptCompiler, "--project", "bench", "--noEmit"]),
        ];
        List<string> failed = [];
        foreach (var (name, program, arguments) in checks)
        {
            Shell.Announce(name);
            if (!Shell.Succeeds(program, arguments))
                failed.Add(name);
        }
        Console.WriteLine(failed.Count == 0 ? "Lint is clean." : $"Lint failed: {string.Join("; ", failed)}. `./build lint --fix` mends layout.");
        return failed.Count == 0;
    }
}
