using System.Text.Json.Nodes;
using Furl.Cli.Options;
using Furl.Cli.Terminal;

namespace Furl.Cli.Commands;

/// <summary>What a command line asks for. The native command and the npm commands both start here.</summary>
internal sealed class Invocation
{
    private readonly Dialect _dialect;
    private readonly bool _asksForNothing;

    public Invocation(string[] arguments, Dialect dialect, bool hasPipedInput)
    {
        _dialect = dialect;
        Typed = FlagParser.Parse(arguments);
        Flags = new(Typed);
        _asksForNothing = arguments.Length == 0 && !hasPipedInput && ConfigurationPath is null;
    }

    public JsonObject Typed { get; }

    public Flags Flags { get; }

    public string? ConfigurationPath => field ??= ConfigurationSearch.Find(Flags, _dialect);

    /// <summary>Words for the part of the request that runs JavaScript, or null if none does.</summary>
    public string? FeatureThatNeedsNode =>
        ConfigurationPath is { } file && !ConfigurationFile.IsJson(file) ? $"the config {file}"
        : Flags.Command.FirstOrDefault(flag => OptionTable.Find(flag.Key)!.NeedsNode).Key is { } name ? $"--{name}"
        : null;

    public string? HelpOrVersion(Palette palette)
    {
        if (Flags.IsOn("help") || _asksForNothing)
            return HelpText.For(_dialect, palette);
        if (Flags.IsOn("version"))
            return _dialect == Dialect.Furl ? $"furl {Versions.Furl}\n" : $"rollup v{Versions.Rollup}\n";
        return null;
    }
}
