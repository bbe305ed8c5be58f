using System.Globalization;
using Furl.Diagnostics;

namespace Furl.Transforms.Lowering;

/// <summary>Syntax that is newer than ES2015.</summary>
[Flags]
internal enum Feature
{
    None = 0,
    Exponent = 1 << 0,

    /// <summary>A pattern after the dots of a declaration: <c>(...[a, b]) => {}</c>.</summary>
    RestPattern = 1 << 1,
    Async = 1 << 2,
    TrailingComma = 1 << 3,

    /// <summary>Also <c>for await</c>.</summary>
    AsyncGenerator = 1 << 4,
    ObjectRestSpread = 1 << 5,
    LooseTemplateEscape = 1 << 6,
    RegExpDotAll = 1 << 7,
    RegExpLookbehind = 1 << 8,

    /// <summary>Named groups and Unicode properties.</summary>
    RegExpNames = 1 << 9,
    OptionalCatchBinding = 1 << 10,
    SeparatorInString = 1 << 11,
    OptionalChain = 1 << 12,
    Coalesce = 1 << 13,
    BigInt = 1 << 14,
    LogicalAssignment = 1 << 15,
    NumericSeparator = 1 << 16,
    ClassField = 1 << 17,
    PrivateMethod = 1 << 18,
    PrivateIn = 1 << 19,
    StaticBlock = 1 << 20,
    TopLevelAwait = 1 << 21,
    RegExpIndices = 1 << 22,
    RegExpSets = 1 << 23,

    /// <summary>Inline flags, and one name for several groups.</summary>
    RegExpModifiers = 1 << 24,
    Using = 1 << 25,

    /// <summary>Also <c>accessor</c>.</summary>
    Decorator = 1 << 26,

    /// <summary><c>export { a as "a-b" }</c>. It matters only where an output has to write one.</summary>
    StringExportName = 1 << 27,
}

/// <summary>The engines that the output must run on, as the syntax that any of them lacks.</summary>
internal sealed record Target(string Name, Feature Missing)
{
    private const int Never = int.MaxValue;
    private const int LatestEdition = 2026;

    /// <summary>The edition and the first versions that have a feature without known faults. A version is 100 × major + minor.</summary>
    private readonly record struct Support(Feature Feature, int Edition, int Chrome, int Firefox, int Safari, int Node);

    private static Support[] Table() =>
    [
        new(Feature.Exponent, 2016, 5200, 5200, 1001, 700),
        new(Feature.RestPattern, 2016, 4900, 5200, 1001, 600),
        new(Feature.Async, 2017, 5500, 5200, 1100, 706),
        new(Feature.TrailingComma, 2017, 5800, 5200, 1000, 800),
        new(Feature.AsyncGenerator, 2018, 6300, 5700, 1200, 1000),
        new(Feature.ObjectRestSpread, 2018, 6000, 5500, 1101, 803),
        new(Feature.LooseTemplateEscape, 2018, 6200, 5300, 1100, 810),
        new(Feature.RegExpDotAll, 2018, 6200, 7800, 1101, 810),
        new(Feature.RegExpLookbehind, 2018, 6200, 7800, 1604, 810),
        new(Feature.RegExpNames, 2018, 6400, 7800, 1101, 1000),
        new(Feature.OptionalCatchBinding, 2019, 6600, 5800, 1101, 1000),
        new(Feature.SeparatorInString, 2019, 6600, 6200, 1200, 1000),
        new(Feature.OptionalChain, 2020, 9100, 7400, 1301, 1609),
        new(Feature.Coalesce, 2020, 8000, 7200, 1301, 1400),
        new(Feature.BigInt, 2020, 6700, 6800, 1400, 1004),
        new(Feature.LogicalAssignment, 2021, 8500, 7900, 1400, 1500),
        new(Feature.NumericSeparator, 2021, 7500, 7000, 1300, 1205),
        new(Feature.ClassField, 2022, 8400, 9000, 1401, 1406),
        new(Feature.PrivateMethod, 2022, 8400, 9000, 1500, 1406),
        new(Feature.PrivateIn, 2022, 9100, 9000, 1500, 1604),
        new(Feature.StaticBlock, 2022, 9400, 9300, 1604, 1611),
        new(Feature.TopLevelAwait, 2022, 8900, 8900, 1500, 1408),
        new(Feature.StringExportName, 2022, 8800, 8700, 1401, 1600),
        new(Feature.RegExpIndices, 2022, 9000, 8800, 1500, 1600),
        new(Feature.RegExpSets, 2024, 11200, 11600, 1700, 2000),
        new(Feature.RegExpModifiers, 2025, 12500, 13200, 2600, 2300),
        new(Feature.Using, 2026, 13400, 14100, Never, 2400),
        new(Feature.Decorator, Never, Never, Never, Never, Never),
    ];

    public bool Lacks(Feature features) => (Missing & features) != 0;

    /// <summary>Reads names such as <c>es2018</c>, <c>node18</c> and <c>safari15.4</c>. Null means that nothing needs lowering.</summary>
    /// <exception cref="BuildException">A name is unknown, or older than ES2015.</exception>
    public static Target? Parse(IEnumerable<string> names)
    {
        string[] all = [.. names.SelectMany(static list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];
        var missing = all.Aggregate(Feature.None, static (features, name) => features | MissingIn(name));
        return missing == Feature.None ? null : new(string.Join(", ", all), missing);
    }

    private static Feature MissingIn(string name)
    {
        var text = name.ToLowerInvariant();
        if (text == "esnext")
            return Feature.None;
        var digits = text.AsSpan().IndexOfAnyInRange('0', '9');
        if (digits <= 0 || VersionOf(text[digits..]) is not { } version)
            throw new BuildException(Logs.UnknownTarget(name));
        var (engine, known) = Normalize(text[..digits], version);
        var oldest = engine switch
        {
            "es" when known is not (2003 or 2005) && (known < 2015 || known > LatestEdition || version % 100 != 0) && version != 501 => throw new BuildException(Logs.UnknownTarget(name)),
            "es" => 2015,
            "chrome" => 5100,
            "firefox" => 5100,
            "safari" => 1000,
            "node" => 600,
            "ie" => Never,
            _ => throw new BuildException(Logs.UnknownTarget(name)),
        };
        if (known < oldest)
            throw new BuildException(Logs.TargetTooOld(name));
        return Table()
            .Where(row => known < engine switch { "es" => row.Edition, "chrome" => row.Chrome, "firefox" => row.Firefox, "safari" => row.Safari, _ => row.Node })
            .Aggregate(Feature.None, static (features, row) => features | row.Feature);
    }

    private static int? VersionOf(string text)
    {
        var numbers = text.Split('.');
        if (numbers.Length > 3 || !Array.TrueForAll(numbers, static number => number.Length is > 0 and <= 4 && number.All(char.IsAsciiDigit)))
            return null;
        return int.Parse(numbers[0], CultureInfo.InvariantCulture) * 100 + (numbers.Length > 1 ? Math.Min(int.Parse(numbers[1], CultureInfo.InvariantCulture), 99) : 0);
    }

    /// <summary>Engines that are built on another count as the oldest version of it that they may have.</summary>
    private static (string Engine, int Version) Normalize(string engine, int version) => engine switch
    {
        "es" => (engine, version switch { < 600 => 2000 + version / 100, < 2000 => 2009 + version / 100, _ => version / 100 }),
        "edge" => ("chrome", version switch { < 1400 => 0, < 1500 => 5200, < 7900 => 5800, _ => version }),
        "opera" => ("chrome", version + 1300),
        "deno" => ("chrome", version >= 200 ? 12900 : version >= 114 ? 9400 : 8400),
        "ios" => ("safari", version >= 1500 ? version : version / 100 * 100 + (version % 100 >= Math.Max(3, version / 100 - 9) ? 1 : 0)),
        _ => (engine, version),
    };
}
