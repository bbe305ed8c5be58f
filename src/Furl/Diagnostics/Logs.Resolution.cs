namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log InvalidConfigFile(string problem, Location location) =>
        new Log("INVALID_CONFIG_FILE", $"This file is not valid JSON: {problem}") { Hint = "correct the JSON here" }.At(location);

    public static Log UnreadableConfigFile(string path, string reason) =>
        new("INVALID_CONFIG_FILE", $"Cannot read {path}: {reason}.") { Hint = "check the path and the file's permissions", ["id"] = path };

    public static Log MissingBaseConfig(string path, string specifier) =>
        new("MISSING_BASE_CONFIG", $"{path} extends \"{specifier}\", which was not found, so its settings are left out.")
        {
            Hint = "install the package or correct the path",
            ["id"] = path,
        };

    public static Log CircularBaseConfig(string path) =>
        new("INVALID_CONFIG_FILE", $"{path} extends itself, directly or through other files.") { Hint = "remove one \"extends\"", ["id"] = path };

    public static Log PackagePathNotExported(string specifier, string manifest, IEnumerable<string> conditions, string? nearest) =>
        new("PACKAGE_PATH_NOT_EXPORTED", $"{manifest} does not offer \"{specifier}\" under the conditions {string.Join(", ", conditions)}.")
        {
            Hint = nearest is null ? "import a path that it lists, or choose another --platform" : $"did you mean \"{nearest}\"?",
        };

    public static Log InvalidPackageTarget(string specifier, string manifest, string target) =>
        new("INVALID_PACKAGE_TARGET", $"{manifest} maps \"{specifier}\" to \"{target}\", which is not a path inside the package.")
        {
            Hint = "a target starts with \"./\" and has no \"..\" or \"node_modules\" in it",
        };

    public static Log MissingPackageTarget(string specifier, string manifest, string target) =>
        new("INVALID_PACKAGE_TARGET", $"{manifest} maps \"{specifier}\" to \"{target}\", which does not exist.")
        {
            Hint = "build or reinstall the package",
        };
}
