using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;

namespace Furl.Library.Projects;

/// <summary>Starts a project's test runner or linter, with defaults where it has no config, and with the user's arguments.</summary>
internal sealed class ProjectTools(Package package)
{
    private static readonly string[] ConfigExtensions = ["js", "mjs", "cjs", "ts", "mts", "cts", "json"];

    public Process StartTests(IReadOnlyList<string> arguments)
    {
        var (jest, vitest) = (package.CommandOf("jest", "jest"), package.CommandOf("vitest", "vitest"));
        var hasJestConfig = HasConfig("jest.config") || package["jest"].ValueKind == JsonValueKind.Object;
        if (vitest is not null && !(jest is not null && hasJestConfig))
        {
            string[] mode = arguments.Any(argument => argument is "--watch" or "-w" or "watch" or "run") ? [] : ["run"];
            string[] defaults = HasConfig("vitest.config") || HasConfig("vite.config") ? [] : ["--globals"];
            return Start("Vitest", [vitest, .. mode, .. arguments, .. defaults]);
        }
        if (jest is null)
            throw new BuildException(LibraryLogs.NoTestRunner());
        var isConfigured = HasConfig("jest.config") || arguments.Any(argument => argument is "-c" || argument.StartsWith("--config", StringComparison.Ordinal));
        return Start("Jest", [jest, .. isConfigured ? [] : (string[])["--config", JestDefaults()], .. arguments]);
    }

    public Process StartLinter(IReadOnlyList<string> arguments)
    {
        var eslint = package.CommandOf("eslint", "eslint") ?? throw new BuildException(LibraryLogs.PackagesMissing("furl lib lint", ["eslint", "@eslint/js", "typescript-eslint"]));
        var forwarded = arguments.Where(argument => argument != "--write-file").ToList();
        var isConfigured = HasConfig("eslint.config") || HasConfig(".eslintrc") || package.HasFile(".eslintrc") || package["eslintConfig"].ValueKind == JsonValueKind.Object
            || arguments.Any(argument => argument is "-c" || argument.StartsWith("--config", StringComparison.Ordinal));
        if (!isConfigured)
        {
            var config = package.At(forwarded.Count < arguments.Count ? "eslint.config.mjs" : "node_modules/.cache/furl/eslint.config.mjs");
            Directory.CreateDirectory(Path.GetDirectoryName(config)!);
            File.WriteAllText(config, NodeRuntime.Script("eslint-defaults.mjs"));
            forwarded.InsertRange(0, ["--config", config]);
        }
        if (!arguments.Any(argument => !argument.StartsWith('-') && (argument.Contains('*') || Path.Exists(package.At(argument)) && !argument.Contains("config", StringComparison.Ordinal))))
            forwarded.AddRange(((string[])["src", "test"]).Where(package.HasFolder).DefaultIfEmpty("."));
        return Start("ESLint", [eslint, .. forwarded]);
    }

    private bool HasConfig(string stem) => ConfigExtensions.Any(extension => package.HasFile($"{stem}.{extension}"));

    private Process Start(string tool, IEnumerable<string> arguments) => NodeRuntime.Start(tool, package.Root, arguments, isPiped: false);

    /// <summary>The <c>jest</c> field of package.json, over settings that make TypeScript and <c>__DEV__</c> work.</summary>
    private string JestDefaults()
    {
        var config = new JsonObject { ["rootDir"] = package.Root, ["globals"] = new JsonObject { ["__DEV__"] = true } };
        if (package.Installed("ts-jest") is not null)
            config["transform"] = new JsonObject { [@"\.tsx?$"] = "ts-jest", [@"\.jsx?$"] = "babel-jest" };
        if (package.Installed("jest-environment-jsdom") is not null)
            config["testEnvironment"] = "jsdom";
        foreach (var (name, value) in package["jest"].ValueKind == JsonValueKind.Object ? JsonObject.Create(package["jest"])! : [])
            config[name] = value?.DeepClone();
        return config.ToJsonString();
    }
}
