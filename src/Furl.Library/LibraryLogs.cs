using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Library.Planning;

namespace Furl.Library;

/// <summary>The catalogue of the messages of <c>furl lib</c>.</summary>
internal static class LibraryLogs
{
    public const string MissingPathCode = "PACKAGE_PATH_MISSING";

    public static Log NoEntry(string root) =>
        new("UNRESOLVED_ENTRY", $"there is no entry module in {root}") { Hint = "create src/index.js or src/index.ts, or name the entry in the \"source\" field of package.json" };

    public static Log ManifestNotAnObject(string path) =>
        new("INVALID_CONFIG_FILE", $"{ModuleIds.Display(path)} is empty, or is not a JSON object") { Hint = "start with { \"name\": \"my-library\" }" };

    public static Log MissingEntry(string name) =>
        new("UNRESOLVED_ENTRY", $"no file matches the entry \"{name}\"") { Hint = "check the command's arguments and the \"source\" field of package.json" };

    public static Log EntriesShareOutput(string first, string second, string path) =>
        new("OUTPUT_CONFLICT", $"{ModuleIds.Display(first)} and {ModuleIds.Display(second)} would both be built into {ModuleIds.Display(path)}")
        {
            Hint = "rename one of them, or give each its own path in the \"exports\" of package.json",
        };

    public static Log InvalidPattern(string subject, string pattern) => new("INVALID_OPTION", $"{subject} is not a valid regular expression: {pattern}");

    public static Log TerserOptionsIgnored(IEnumerable<string> names) =>
        new("UNSUPPORTED_OPTION", $"Furl's minifier has no equivalent of these Terser options, which therefore do nothing: {string.Join(", ", names)}") { Hint = "remove them" };

    public static Log NodeMissing(string tool) => new("NODE_REQUIRED", $"running {tool} needs Node.js, which is not on the PATH") { Hint = "install Node.js 20 or later" };

    public static Log PackagesMissing(string reason, string[] packages) =>
        new("MISSING_PACKAGE", $"{reason} needs packages that are not all installed") { Hint = $"run: npm install --save-dev {string.Join(' ', packages)}" };

    public static Log NoTestRunner() => new("MISSING_PACKAGE", "the project has neither Vitest nor Jest") { Hint = "run: npm install --save-dev vitest" };

    public static Log TypeScriptMissing(bool isNeeded) =>
        new("MISSING_PACKAGE", isNeeded ? "declarations are made by the project's TypeScript, which is not installed" : "types were neither checked nor declared, because TypeScript is not installed")
        {
            Hint = "run: npm install --save-dev typescript; or pass --no-generateTypes --transpileOnly",
        };

    public static Log TypeScriptTooOld(Version version) =>
        new("MISSING_PACKAGE", $"the project has TypeScript {version}, and Furl needs 5.0 or later") { Hint = "run: npm install --save-dev typescript@5" };

    public static Log TypeError(string code, string message) => new(code, message);

    public static Log TypeErrors(int count) =>
        new("TYPE_ERROR", $"TypeScript found {count} error{(count == 1 ? "" : "s")}, so nothing was written") { Hint = "--transpileOnly builds without the check" };

    public static Log ToolFailed(string tool, string report) => new("TOOL_FAILED", $"{tool} failed: {report}");

    public static Log NotWithTsdxConfig(string flag, string file) =>
        new("UNSUPPORTED_OPTION", $"Furl does not support {flag} in a project that has a {file}") { Hint = "leave out one of the two" };

    public static Log LodashModulesMissing() =>
        new("MISSING_PACKAGE", "the ES module imports lodash-es in place of lodash, but package.json does not list it") { Hint = "run: npm install lodash-es" };

    public static Log ExportNotRelative(PublishedPath path) =>
        new("PACKAGE_PATH_INVALID", $"{path.Place} in package.json is \"{path.Target}\", but Node only accepts paths that start with ./ there");

    public static Log PublishedPathMissing(PublishedPath path) => new(MissingPathCode, $"{path.Place} in package.json is \"{path.Target}\", and there is no such file")
    {
        Hint = path.IsScript ? "correct the path, or add a source of the same name under src/" : "correct the path, or remove it",
    };

    public static Log WrongFormat(PublishedPath path, bool isModule) =>
        new("PACKAGE_FORMAT_MISMATCH", $"{path.Place} in package.json leads to {path.Target}, which {(isModule ? "is an ES module, where a script is expected" : "is not an ES module")}")
        {
            Hint = "give it a file of its own",
        };

    public static Log WrongExtension(PublishedPath path, bool isModule) =>
        new("PACKAGE_FORMAT_MISMATCH", $"{path.Place} in package.json leads to {path.Target}, which Node will run as {(isModule ? "CommonJS, but it is an ES module" : "an ES module, but it is CommonJS")}")
        {
            Hint = $"let its name end in {(isModule ? ".mjs" : ".cjs")}",
        };

    public static Log CommandWithoutHashbang(string source) =>
        new("PACKAGE_FORMAT_MISMATCH", $"{ModuleIds.Display(source)} is built into a command, but a shell will not know to run it with Node") { Hint = "start it with the line #!/usr/bin/env node" };

    public static Log InvalidProjectName(string name) =>
        new("INVALID_OPTION", $"\"{name}\" cannot be the name of an npm package") { Hint = "use small letters, digits and hyphens, as in my-library or @scope/my-library" };

    public static Log FolderInUse(string folder) => new("OUTPUT_CONFLICT", $"{folder} already exists and is not empty") { Hint = "choose another name" };
}
