namespace Furl.Configuring;

/// <summary>Where an option lives in a configuration.</summary>
internal enum Scope { Input, Output, Command }

/// <summary>The kinds of value that an option takes.</summary>
[Flags]
internal enum Takes
{
    Boolean = 1,
    Text = 2,
    Number = 4,

    /// <summary>Strings. The flag can be repeated.</summary>
    List = 8,

    /// <summary>Strings by name. The flag takes pairs and can be repeated.</summary>
    Map = 16,

    /// <summary>Lists of strings by name. There is no flag.</summary>
    MapOfLists = 32,

    /// <summary>An object of further options, whose flags have dotted names.</summary>
    Group = 64,
}

/// <summary>One option: its flag, its property in furl.json and its line in the help.</summary>
internal sealed record Option(string Name, Takes Takes, string Help)
{
    public Scope Scope { get; init; }

    public char Letter { get; init; }

    /// <summary>What the help calls the value.</summary>
    public string? Placeholder { get; init; }

    /// <summary>The only texts that are valid, if they are few.</summary>
    public string[]? Choices { get; init; }

    /// <summary>Whether one flag can hold several items, between commas.</summary>
    public bool SplitsAtCommas { get; init; }

    /// <summary>What stands between the name and the value of a pair.</summary>
    public char PairSeparator { get; init; } = '=';

    /// <summary>The help shows the flag as <c>--no-name</c>.</summary>
    public bool IsOnByDefault { get; init; }

    /// <summary>The option runs JavaScript, so the native command hands over to Node.</summary>
    public bool NeedsNode { get; init; }

    public bool Accepts(Takes kinds) => (Takes & kinds) != 0;

    public bool HasFlag => Takes != Takes.MapOfLists;

    /// <summary>The last part of a dotted name.</summary>
    public string Key => Name[(Name.LastIndexOf('.') + 1)..];
}

/// <summary>Options that the help lists together.</summary>
internal sealed record OptionSection(string Title, Option[] Options);
