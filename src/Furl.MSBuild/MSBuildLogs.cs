using Furl.Diagnostics;

namespace Furl.MSBuild;

/// <summary>The catalogue of messages about <c>FurlBundle</c> items.</summary>
internal static class MSBuildLogs
{
    public static Log UnknownMetadata(string name, string item, IEnumerable<string> known) =>
        new("UNKNOWN_OPTION", $"the FurlBundle {item} has the metadata {name}, which is not an option")
        {
            Hint = Spelling.Nearest(name, known.Select(Capitalized)) is { } nearest ? $"did you mean {nearest}?" : "remove it",
        };

    public static Log NotAPair(string option, string text) =>
        new("INVALID_OPTION", $"{Capitalized(option)} takes pairs, and \"{text}\" is not one") { Hint = "write NAME=VALUE, with semicolons between pairs" };

    public static Log SeveralOutputs(string source, string item) =>
        new("INVALID_OPTION", $"{source} describes several outputs, so it is unclear which applies to the FurlBundle {item}")
        {
            Hint = "name another file in the Config metadata, or make the configuration file itself the FurlBundle",
        };

    private static string Capitalized(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
