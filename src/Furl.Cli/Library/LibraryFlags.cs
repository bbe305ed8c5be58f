using System.Globalization;
using System.Text.Json.Nodes;
using Furl.Cli.Options;
using Furl.Diagnostics;
using Furl.Library;
using Furl.Output;
using Furl.Text.SourceMaps;

namespace Furl.Cli.Library;

/// <summary>The flags of <c>furl lib</c>, which are Microbundle's and TSDX's.</summary>
internal sealed class LibraryFlags
{
    private const Takes Switch = Takes.Boolean;
    private const Takes Text = Takes.Text;

    public static readonly OptionSection[] Sections =
    [
        new("Building",
        [
            new("entry", Takes.List, "Entry modules or globs; default \"source\", or src/index") { Letter = 'i', Placeholder = "FILE" },
            new("output", Text, "The file or folder to build into; default \"main\", or dist") { Letter = 'o', Placeholder = "PATH" },
            new("format", Takes.List, "Of modern, esm, cjs, umd (these four by default), iife, system") { Letter = 'f', Placeholder = "FORMAT,..." },
            new("watch", Switch, "Rebuild whenever a source changes") { Letter = 'w' },
            new("cwd", Text, "The library's folder") { Placeholder = "FOLDER" },
            new("preset", Text, "Build the files that TSDX builds") { Choices = ["microbundle", "tsdx"] },
            new("pkg-main", Switch, "Name each format's file as package.json does") { IsOnByDefault = true },
            new("preserveModules", Switch, "Write one file for each module"),
            new("target", Takes.List, "web (default) or node, or syntax such as es2020 or node18") { Placeholder = "TARGET,..." },
            new("compress", Switch, "Minify; the default, except with --target node"),
            new("sourcemap", Switch | Text, "Write source maps") { Choices = ["inline", "hidden"], IsOnByDefault = true },
            new("strict", Switch, "Start CommonJS and scripts with 'use strict'"),
        ]),
        new("Modules",
        [
            new("external", Takes.List, "Patterns to leave out in place of the dependencies, or none") { Placeholder = "PATTERN,..." },
            new("globals", Takes.List, "The globals that stand for externals in umd and iife") { Placeholder = "ID=NAME,..." },
            new("name", Text, "The global that umd and iife define; default \"amdName\"") { Placeholder = "NAME" },
            new("define", Takes.List, "Replace a name with a value; @NAME with an expression") { Placeholder = "NAME=VALUE,..." },
            new("alias", Takes.List, "Import one module in place of another") { Placeholder = "FROM=TO,..." },
            new("jsx", Text, "The function that JSX calls; default h") { Placeholder = "NAME" },
            new("jsxFragment", Text, "The component for fragments; default Fragment") { Placeholder = "NAME" },
            new("jsxImportSource", Text, "Use this package's automatic JSX runtime") { Placeholder = "PACKAGE" },
            new("css", Text, "Write style sheets to a file, or import them as text") { Choices = ["external", "inline"] },
            new("css-modules", Switch | Text, "Treat all style sheets as CSS Modules, named by a pattern") { Placeholder = "PATTERN" },
            new("workers", Switch, "Also bundle new Worker('./path', { type: 'module' })"),
        ]),
        new("Types",
        [
            new("tsconfig", Text, "The TypeScript configuration; default tsconfig.json") { Placeholder = "FILE" },
            new("generateTypes", Switch, "Write declarations; the default for TypeScript, or with \"types\""),
            new("transpileOnly", Switch, "Do not check types"),
        ]),
        new("As in TSDX",
        [
            new("extractErrors", Switch | Text, "Replace invariant messages by codes, explained at a URL") { Placeholder = "URL" },
            new("noClean", Switch, "Keep older files in dist"),
            new("onSuccess", Text, "When watching, run a command after each good build") { Placeholder = "COMMAND" },
            new("onFirstSuccess", Text, "When watching, run a command after the first good build") { Placeholder = "COMMAND" },
            new("onFailure", Text, "When watching, run a command after each failed build") { Placeholder = "COMMAND" },
            new("verbose", Switch, "When watching, keep earlier messages on the screen"),
        ]),
        new("Other",
        [
            new("template", Text, "What furl lib create makes; default basic") { Choices = ["basic", "react"] },
            new("raw", Switch, "Show sizes in bytes"),
            new("visualize", Switch, "Write stats.html, which shows what the bundles are made of"),
            new("silent", Switch, "Print nothing but errors"),
            new("failAfterWarnings", Switch, "Exit with 1 if there were warnings"),
            new("help", Switch, "Print this help") { Letter = 'h' },
            new("version", Switch, "Print the version") { Letter = 'v' },
        ]),
    ];

    private readonly JsonObject _typed;

    public LibraryFlags(IReadOnlyList<string> arguments)
    {
        _typed = FlagParser.Parse(arguments, Find);
        foreach (var (name, value) in _typed.Where(flag => flag.Key != "_"))
        {
            var option = Find(name) ?? throw CliLogs.UnknownLibraryFlag(name, Spelling.Nearest(name, All.Select(known => known.Name))).ToException();
            var fits = value.Items().All(item => item.AsText() is { } text ? option.Takes != Switch && option.Choices?.Contains(text) != false : option.Accepts(Switch) && item is JsonValue);
            if (!fits)
                throw OptionLogs.InvalidValue(option, value.Items()[^1], isFlag: true).ToException();
        }
    }

    public string[] Words => _typed["_"].Texts();

    private static IEnumerable<Option> All => Sections.SelectMany(section => section.Options);

    public bool IsOn(string name) => Switched(name) == true;

    public string? TextOf(string name) => _typed[name].Items().LastOrDefault().AsText();

    /// <summary>The flags that mean the same to <c>furl</c> itself.</summary>
    public Flags Shared() => new(new() { ["silent"] = IsOn("silent"), ["failAfterWarnings"] = IsOn("failAfterWarnings") });

    public LibraryOptions ToOptions(bool isWatching)
    {
        var targets = List("target");
        return new()
        {
            IsWatching = isWatching,
            IsTsdx = TextOf("preset") == "tsdx",
            Entries = [.. _typed["entry"].Texts(), .. Words],
            Output = TextOf("output") is "" ? throw CliLogs.EmptyDestination().ToException() : TextOf("output"),
            Formats = _typed["format"] is null ? null : [.. List("format").DefaultIfEmpty("").Select(ParseFormat).Distinct()],
            UsesManifestNames = Switched("pkg-main") ?? true,
            PreservesModules = IsOn("preserveModules"),
            IsForNode = targets.Any(target => target.StartsWith("node", StringComparison.Ordinal)),
            SyntaxTargets = [.. targets.Except(["web", "browser", "node"])],
            Compresses = Switched("compress"),
            Sourcemap = OptionValues.ParseSourcemap(_typed["sourcemap"].Items().LastOrDefault().AsSpelling() ?? "true"),
            IsStrict = IsOn("strict"),
            Externals = _typed["external"] is null ? null : [.. List("external").Except(["none"])],
            Globals = TextOf("globals") == "none" ? [] : Pairs("globals"),
            Name = TextOf("name"),
            Define = [.. Pairs("define").Select(ToDefinition)],
            Aliases = Pairs("alias"),
            JsxFactory = TextOf("jsx"),
            JsxFragment = TextOf("jsxFragment"),
            JsxImportSource = TextOf("jsxImportSource"),
            InlinesCss = TextOf("css") == "inline",
            CssModules = _typed["css-modules"].Items().LastOrDefault().AsSpelling(),
            BundlesWorkers = IsOn("workers"),
            TsConfig = TextOf("tsconfig"),
            GeneratesTypes = Switched("generateTypes"),
            ChecksTypes = !IsOn("transpileOnly"),
            ErrorUrl = TextOf("extractErrors") ?? (IsOn("extractErrors") ? "" : null),
            Visualizes = IsOn("visualize"),
        };
    }

    /// <summary>A flag by its letter, or its name with or without hyphens.</summary>
    private static Option? Find(string name) => All.FirstOrDefault(option =>
        name.Length == 1 ? option.Letter == name[0] : string.Equals(option.Name.Replace("-", ""), name.Replace("-", ""), StringComparison.OrdinalIgnoreCase));

    private static LibraryFormat ParseFormat(string name) => name switch
    {
        "modern" => LibraryFormat.Modern,
        "esm" or "es" => LibraryFormat.Esm,
        "cjs" => LibraryFormat.Cjs,
        "umd" => LibraryFormat.Umd,
        "iife" => LibraryFormat.Iife,
        "system" => LibraryFormat.System,
        _ => throw OptionLogs.InvalidValue(new("format", Text, "") { Choices = ["modern", "esm", "cjs", "umd", "iife", "system"] }, name, isFlag: true).ToException(),
    };

    /// <summary>A value is text unless it is a number or a boolean, or its name starts with @.</summary>
    private static KeyValuePair<string, string> ToDefinition(KeyValuePair<string, string> pair) => pair switch
    {
        (['@', .. var name], var expression) => new(name, expression),
        (var name, ['"' or '\'', .. var text, '"' or '\'']) => new(name, JsonText.Quote(text)),
        (_, "true" or "false") => pair,
        (_, not ['0', >= '0' and <= '9', ..]) when decimal.TryParse(pair.Value, NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _) => pair,
        _ => new(pair.Key, JsonText.Quote(pair.Value)),
    };

    private bool? Switched(string name) => _typed[name].Items().LastOrDefault().AsBoolean();

    private string[] List(string name) => [.. _typed[name].Texts().SelectMany(text => text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];

    private KeyValuePair<string, string>[] Pairs(string name) => Array.ConvertAll(List(name), pair =>
        pair.Split('=', 2) is [not "" and var key, var value] ? KeyValuePair.Create(key, value) : throw CliLogs.InvalidPair(Find(name)!, pair).ToException());
}
