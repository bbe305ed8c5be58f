using System.Text.Json;
using Furl.Text;

namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log InvalidJson(string code, JsonException exception, string path, SourceText source)
    {
        var offset = 0;
        for (var line = 0; line < exception.LineNumber; line++)
            offset += source.Bytes.AsSpan(offset).IndexOf((byte)'\n') + 1;
        offset = Math.Min(source.Length, offset + (int)(exception.BytePositionInLine ?? 0));
        var (problem, hint) = source.Bytes.AsSpan(offset) switch
        {
            [] => ("it ends too early", "complete the value"),
            [(byte)'/', ..] => ("it has a comment", "remove the comment, or name the file .jsonc"),
            [(byte)'[' or (byte)'{', ..] when exception.Message.Contains("epth", StringComparison.Ordinal) => ("it is nested too deeply", "flatten the data"),
            _ => ("this character is not expected here", "look for a missing or extra comma, quote or bracket"),
        };
        return new Log(code, $"This file is not valid JSON: {problem}.") { Hint = hint }.At(new(path, source, offset, Math.Min(offset + 1, source.Length)));
    }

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
