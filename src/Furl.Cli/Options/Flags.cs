using System.Text.Json.Nodes;
using Furl.Diagnostics;

namespace Furl.Cli.Options;

/// <summary>Parsed flags in the shape of a configuration: lists split, pairs as objects, presets inside their groups.</summary>
internal sealed class Flags
{
    private readonly List<string> _unknown = [];

    /// <param name="typed">What <see cref="FlagParser"/> returned, perhaps changed by a config function.</param>
    public Flags(JsonObject typed)
    {
        foreach (var (name, value) in typed)
        {
            if (name != "_" && value is not null && !IsLetterOfFlag(name))
                Add(name, value);
        }
        if (typed["output"] is JsonObject output)
        {
            foreach (var (name, value) in output)
            {
                if (OptionTable.Find(name) is { Scope: Scope.Output } && value is not null)
                    Add(name, value);
                else
                    _unknown.Add($"output.{name}");
            }
        }
        AddEntries(typed);
        if (Output["globals"] is JsonObject globals)
            Input["external"] = Input["external"].Texts().Union(globals.Select(pair => pair.Key)).ToJsonArray();
    }

    public JsonObject Input { get; } = [];

    public JsonObject Output { get; } = [];

    /// <summary>The flags that steer the command, which a configuration cannot hold.</summary>
    public JsonObject Command { get; } = [];

    public IReadOnlyList<string> Unknown => _unknown;

    /// <summary>Whether <c>--watch</c> itself was given; <c>--watch.buildDelay</c> alone does not start watching.</summary>
    public bool Watches { get; private set; }

    public bool IsOn(string commandFlag) => Command[commandFlag].AsBoolean() == true;

    private static bool IsLetterOfFlag(string name) => name.Length == 1 && OptionTable.Find(name) is not null;

    private void Add(string name, JsonNode value)
    {
        if (OptionTable.Find(name) is not { } option)
        {
            // Flags that start with "config" are the config function's own.
            if (!name.StartsWith("config", StringComparison.Ordinal) && !(name == "output" && value is JsonObject))
                _unknown.Add(name);
            return;
        }
        var scope = option.Scope switch { Scope.Input => Input, Scope.Output => Output, _ => Command };
        if (option.Name == "watch")
            Watches = value.Items().LastOrDefault(item => item is not JsonObject).AsBoolean() == true;
        if (option.Name != "input")
            scope[option.Name] = Normalize(option, value);
    }

    private void AddEntries(JsonObject typed)
    {
        var words = typed["_"].Texts();
        var flagged = typed["input"];
        if (flagged is JsonObject named)
        {
            Input["input"] = named.DeepClone();
            return;
        }
        if (words.Length > 0 && flagged is not null)
            throw CliLogs.EntriesGivenTwice().ToException();
        var entries = flagged is null ? words : flagged.Texts();
        if (entries.Any(IsNamedEntry))
            Input["input"] = NameEntries(entries);
        else if (entries.Length > 0)
            Input["input"] = flagged.AsText() ?? (JsonNode)entries.ToJsonArray();
    }

    private static bool IsNamedEntry(string entry) => entry.IndexOf('=') > 0 && !File.Exists(entry);

    private static JsonObject NameEntries(string[] entries)
    {
        var named = new JsonObject();
        foreach (var entry in entries)
        {
            var equals = IsNamedEntry(entry) ? entry.IndexOf('=') : -1;
            var name = equals < 0 ? Path.GetFileNameWithoutExtension(entry) : entry[..equals];
            if (!named.TryAdd(name, entry[(equals + 1)..]))
                throw CliLogs.EntryNameUsedTwice(name).ToException();
        }
        return named;
    }

    private JsonNode? Normalize(Option option, JsonNode value)
    {
        var items = value.Items();
        var last = items.LastOrDefault();
        if (option.Accepts(Takes.Group))
            return NormalizeGroup(option, items);
        if (last.AsBoolean() is not null)
            return last!.DeepClone();
        if (option.Accepts(Takes.Map))
            return NormalizePairs(option, items);
        if (option.Accepts(Takes.List) && option.Choices?.Contains(last.AsText()) != true)
            return Split(option, value.Texts()).ToJsonArray();
        if (option.Name == "indent" && last.AsText() is { } indent && !string.IsNullOrWhiteSpace(indent))
            throw CliLogs.VisibleIndent(indent).ToException();
        // `-m bundle.js.map` is an old way to ask for a map beside the bundle.
        if (option.Name == "sourcemap" && last.AsText()?.EndsWith(".map", StringComparison.Ordinal) == true)
            return true;
        return last?.DeepClone();
    }

    private static IEnumerable<string> Split(Option option, IEnumerable<string> texts) =>
        option.SplitsAtCommas ? texts.SelectMany(text => text.Split(',', StringSplitOptions.RemoveEmptyEntries)) : texts;

    private JsonNode NormalizeGroup(Option option, JsonNode[] items)
    {
        var group = new JsonObject();
        foreach (var item in items)
        {
            if (item.AsBoolean() == false)
                return false;
            if (item.AsText() is { } preset)
                group["preset"] = option.Accepts(Takes.Text) ? preset : throw OptionLogs.InvalidValue(option, item, isFlag: true).ToException();
            foreach (var (key, value) in item as JsonObject ?? [])
            {
                if (OptionTable.Find($"{option.Name}.{key}") is { } member && value is not null)
                    group[key] = Normalize(member, value);
                else if (option.Name == "watch" && key == "chokidar")
                    group[key] = value?.DeepClone();
                else
                    _unknown.Add($"{option.Name}.{key}");
            }
        }
        return group;
    }

    private static JsonObject NormalizePairs(Option option, JsonNode[] items)
    {
        var pairs = new JsonObject();
        foreach (var item in items)
        {
            foreach (var (key, value) in item as JsonObject ?? [])
                AddDotted(pairs, key, value);
            foreach (var pair in Split(option, item.Texts()))
            {
                // An id can hold a colon, as in node:fs:fs, and an expression can hold an equals sign.
                var separator = option.PairSeparator == ':' ? pair.LastIndexOf(':') : pair.IndexOf('=');
                if (separator <= 0)
                    throw CliLogs.InvalidPair(option, pair).ToException();
                pairs[pair[..separator]] = pair[(separator + 1)..];
            }
        }
        return pairs;
    }

    // `--globals.lodash.debounce=debounce` arrives nested, but names the one module "lodash.debounce".
    private static void AddDotted(JsonObject pairs, string name, JsonNode? value)
    {
        if (value is JsonObject nested)
        {
            foreach (var (key, inner) in nested)
                AddDotted(pairs, $"{name}.{key}", inner);
        }
        else
        {
            var last = value.Items().LastOrDefault();
            pairs[name] = last.AsText() ?? last?.ToJsonString();
        }
    }
}
