using System.Text.Json.Nodes;
using Furl.Diagnostics;

namespace Furl.Configuring;

/// <summary>The catalogue of messages about options and furl.json.</summary>
internal static class OptionLogs
{
    private const string InvalidOption = "INVALID_OPTION";
    private const string UnknownOption = "UNKNOWN_OPTION";

    public static Log InvalidJson(bool atEnd) =>
        new("INVALID_CONFIG", atEnd ? "the configuration ends too early" : "the configuration is not valid JSON")
        {
            Hint = atEnd ? "close every string, { and [" : "check commas, and put names and text in double quotes",
        };

    public static Log InvalidValue(Option option, JsonNode value, bool isFlag)
    {
        var shown = value.AsText() is { } text ? $"\"{text}\"" : value is JsonValue ? value.ToJsonString() : value is JsonArray ? "this list" : "this object";
        var valid = $"it takes {Spelling.Alternatives([.. ValidValues(option)])}";
        return new(InvalidOption, $"{(isFlag ? $"--{option.Name}" : $"\"{option.Name}\"")} cannot be {shown}")
        {
            Hint = OptionHints.ForValue(option, value.AsText() ?? "") is { } guess ? $"{guess} Otherwise {valid}" : valid,
        };
    }

    public static Log NeedsBuiltIns(string name) =>
        new(InvalidOption, $"the {name} option needs the built-ins, which are off") { Hint = "remove it, or turn the built-ins on" };

    public static Log NotAnObject(string subject) => new(InvalidOption, $"{subject} must be an object of options, or a list of such objects");

    public static Log UnknownProperty(string name, Scope scope) =>
        new(UnknownOption, $"\"{name}\" is not an {(scope == Scope.Output ? "output" : "input")} option") { Hint = OptionHints.ForProperty(name, scope) };

    public static Log UnreadableConfiguration(string path, Exception cause) => new("MISSING_CONFIG", $"cannot read {path}: " + cause switch
    {
        FileNotFoundException or DirectoryNotFoundException => "there is no such file",
        UnauthorizedAccessException => Directory.Exists(path) ? "it is a folder" : "permission denied",
        _ => cause.Message,
    });

    public static Log NoInput() => new("MISSING_OPTION", "there is nothing to bundle") { Hint = "name an entry module in the input option" };

    public static Log NoDestination() => new("MISSING_OPTION", "there is nowhere to write to") { Hint = "name an output file or folder" };

    public static Log ExcludeEachOther(string first, string second) => new(InvalidOption, $"{first} and {second} cannot be used together") { Hint = "keep one of them" };

    public static Log NotInApi(string name) =>
        new("UNSUPPORTED_OPTION", $"\"{name}\" has no effect in the .NET API") { Hint = name == "output" ? "pass output options to GenerateAsync or WriteAsync" : "remove it" };

    private static IEnumerable<string> ValidValues(Option option)
    {
        (Takes Kind, string[] Words)[] kinds =
        [
            (Takes.Text, option.Choices?.Select(choice => $"\"{choice}\"").ToArray() ?? ["a string"]),
            (Takes.Boolean, ["true", "false"]),
            (Takes.Number, ["a number from 0 up"]),
            (Takes.List, ["a list of strings"]),
            (Takes.Map, ["an object of strings"]),
            (Takes.MapOfLists, ["an object of lists of strings"]),
            (Takes.Group, ["an object of options"]),
        ];
        return kinds.Where(kind => option.Accepts(kind.Kind)).SelectMany(kind => kind.Words);
    }
}
