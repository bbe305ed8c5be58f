using Furl.Graph.Loading;

namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log InvalidCss(string problem, string hint) => new("INVALID_CSS", problem) { Hint = hint };

    public static Log LateCssImport() =>
        new("LATE_CSS_IMPORT", "Browsers ignore an @import that follows other rules, but this one is bundled.") { Hint = "move it to the top of the file" };

    public static Log UnfinishedCssRule() =>
        new("UNFINISHED_CSS_RULE", "This rule has no block, so it is left out.") { Hint = "add { … } or remove it; comments in CSS are /* … */" };

    public static Log TooManyCssImports(string path) =>
        new("INVALID_CSS", $"{path} is imported too many times over, under different layers or conditions.") { Hint = "import each sheet from one place", ["id"] = path };

    public static Log InvalidCssModuleNames(string pattern) =>
        new("INVALID_OPTION", $"\"{pattern}\" is not a pattern for the names in CSS Modules.") { Hint = "use [name], [folder], [local], [hash] and [hash:N] with N from 1 to 24" };

    public static Log MissingCssName(string name, string path, string? nearest) =>
        new("MISSING_CSS_NAME", $"{path} defines no class or value named \"{name}\".")
        {
            Hint = nearest is null ? "define it there, or take a global class with `from global`" : $"did you mean \"{nearest}\"?",
        };

    public static Log FileNotFound(string code, string specifier, string? nearest) =>
        new(code, code == "UNRESOLVED_ASSET" ? $"\"{specifier}\" was not found, so the address stays as it is." : $"\"{specifier}\" was not found.")
        {
            Hint = nearest is null ? "check the path, or install the package" : $"did you mean \"{nearest}\"?",
        };

    public static Log NoFileMatchesImport(string pattern) =>
        new("UNMATCHED_DYNAMIC_IMPORT", $"No file fits \"{pattern}\", so this import is left to the runtime.") { Hint = "check the path, or put /* furl-ignore */ before it" };

    public static Log NotUtf8() => new("INVALID_ENCODING", "The bytes here are not valid UTF-8.") { Hint = "save the file as UTF-8" };

    public static Log UnreadableAsset(string path, string reason) =>
        new("UNREADABLE_FILE", $"Cannot read {path}: {reason}.") { Hint = "check the file's permissions" };

    public static Log NeedsPlugin(string path, string extension) =>
        new("UNSUPPORTED_FILE_TYPE", $"Furl has no built-in for {extension} files such as {path}.")
        {
            Hint = extension == ".node" ? "leave the package that needs it out with --external" : "add a Rollup plugin for them, or import the file with ?raw or ?url",
            ["id"] = path,
        };

    public static Log PageAsEntry(string path) =>
        new("UNSUPPORTED_FILE_TYPE", $"The entry {ModuleIds.Display(path)} is an HTML page, which Furl does not read.")
        {
            Hint = "name the page's script as the entry, or add a Rollup plugin for HTML",
            ["id"] = path,
        };

    public static Log ScriptCopiedAlone(string path, string specifier) =>
        new("UNBUNDLED_SCRIPT", $"{ModuleIds.Display(path)} is copied as it is, so it will not find \"{specifier}\".")
        {
            Hint = "to bundle it, give this address straight to new Worker(); for a plain copy, import it with ?url",
        };

    public static Log DirectiveLeftOut(string directive, string path) =>
        new("MODULE_LEVEL_DIRECTIVE", $"\"{directive}\" in {path} is left out, because the module is bundled into a file without it.")
        {
            Hint = "make the module an entry, or use --preserveModules",
            ["id"] = path,
        };
}
