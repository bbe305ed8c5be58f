using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;

namespace Furl.Cli.Options;

/// <summary>
/// Turns arguments into the object that a config function receives: values as they were typed, under the long name
/// and the letter, nested at dots, repeated flags as arrays, and the other words in <c>_</c>.
/// </summary>
internal sealed class FlagParser
{
    private readonly IReadOnlyList<string> _arguments;
    private readonly Func<string, Option?> _find;
    private readonly JsonArray _words = [];
    private readonly JsonObject _flags = [];
    private int _next;

    private FlagParser(IReadOnlyList<string> arguments, Func<string, Option?> find) => (_arguments, _find) = (arguments, find);

    /// <param name="arguments">The command line.</param>
    /// <param name="find">Finds an option by a flag's name or letter, if not in the <see cref="OptionTable"/>.</param>
    public static JsonObject Parse(IReadOnlyList<string> arguments, Func<string, Option?>? find = null) => new FlagParser(arguments, find ?? FindInTable).ParseAll();

    private JsonObject ParseAll()
    {
        _flags["_"] = _words;
        var flagsEnded = false;
        while (_next < _arguments.Count)
        {
            var argument = _arguments[_next++];
            if (flagsEnded || !IsFlag(argument))
                _words.Add((JsonNode)argument);
            else if (argument == "--")
                flagsEnded = true;
            else
                ParseFlag(argument);
        }
        foreach (var (name, value) in _flags.ToArray())
        {
            if (_find(name) is { Letter: not '\0' } option)
                _flags[option.Letter.ToString()] = value?.DeepClone();
        }
        return _flags;
    }

    // "-" and "-.ts" name standard input, and "-- text" can only be a value.
    private static bool IsFlag(string argument) =>
        argument is "--" or ['-', '-', not (' ' or '-'), ..] || (argument is ['-', var letter, ..] && char.IsAsciiLetter(letter));

    private void ParseFlag(string argument)
    {
        var equals = argument.IndexOf('=');
        var name = equals < 0 ? argument : argument[..equals];
        var value = equals < 0 ? null : Unquote(argument[(equals + 1)..]);
        if (name.StartsWith("--no-", StringComparison.Ordinal) && value is null && _find(name[2..]) is null)
        {
            Store(_find(name[5..])?.Name ?? name[5..], false);
        }
        else if (name[1] == '-')
        {
            Read(name[2..], value);
        }
        else
        {
            for (var index = 1; index < name.Length - 1; index++)
                ReadBundledLetter(name[index].ToString(), argument);
            Read(name[^1..], value);
        }
    }

    private void ReadBundledLetter(string letter, string argument)
    {
        var option = _find(letter);
        if (option?.Accepts(Takes.Boolean) == false)
            throw CliLogs.FlagInsideBundle(option, argument).ToException();
        Store(option?.Name ?? letter, true);
    }

    private void Read(string name, string? value)
    {
        var option = _find(name);
        if (value is null && _next < _arguments.Count && !IsFlag(_arguments[_next]) && IsValueOf(option, _arguments[_next]))
            value = _arguments[_next++];
        if (value is null && option?.Accepts(Takes.Boolean) == false)
            throw CliLogs.MissingFlagValue(option).ToException();
        Store(option?.Name ?? name, value is null ? true : Convert(option, value));
    }

    private static Option? FindInTable(string name)
    {
        if (name.StartsWith("output.", StringComparison.Ordinal) && FindInTable(name["output.".Length..]) is { Scope: Scope.Output } output)
            return output;
        return OptionTable.Find(name) ?? (name.Contains('-') ? OptionTable.Find(ToCamelCase(name)) : null);
    }

    private static string ToCamelCase(string name) =>
        string.Concat(name.Split('-').Select((part, index) => index == 0 || part == "" ? part : char.ToUpperInvariant(part[0]) + part[1..]));

    // A flag whose value is optional must not swallow the entry in `furl --sourcemap main.js`.
    private static bool IsValueOf(Option? option, string word)
    {
        if (option is null || !option.Accepts(Takes.Boolean) || word is "true" or "false")
            return true;
        return option.Accepts(Takes.Text) && option.Name switch
        {
            "config" or "extractErrors" or "css-modules" => true,
            "report" => Path.GetExtension(word) is ".html" or ".json",
            "sourcemap" when word.EndsWith(".map", StringComparison.Ordinal) => true,
            _ => word != "-" && word.AsSpan().IndexOfAny('.', '/', '\\') < 0,
        };
    }

    private static JsonNode Convert(Option? option, string value)
    {
        if (option?.Accepts(Takes.Boolean) == true && value is "true" or "false")
            return value == "true";
        var mayBeNumber = option?.Accepts(Takes.Number) ?? value is not ['0', >= '0' and <= '9', ..];
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (mayBeNumber && double.TryParse(value, Plain, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1L << 53)
            return number;
        return value;
    }

    // Package scripts on Windows pass quotes on to the program.
    private static string Unquote(string value) =>
        value is [('"' or '\'') and var quote, .. var inner, var last] && last == quote && !inner.Contains(quote) ? inner : value;

    private void Store(string name, JsonNode value)
    {
        var parent = _flags;
        var path = name.Split('.');
        foreach (var key in path.AsSpan(..^1))
        {
            var group = (parent[key] is JsonArray repeated ? repeated.LastOrDefault() : parent[key]) as JsonObject;
            if (group is null)
                Append(parent, key, group = []);
            parent = group;
        }
        Append(parent, path[^1], value);
    }

    private static void Append(JsonObject parent, string key, JsonNode value)
    {
        var earlier = parent[key];
        if (earlier is JsonArray repeated)
            repeated.Add(value);
        else if (earlier is null || (IsBoolean(earlier) && IsBoolean(value)))
            parent[key] = value;
        else
            parent[key] = new JsonArray(earlier.DeepClone(), value);
    }

    private static bool IsBoolean(JsonNode node) => node.GetValueKind() is JsonValueKind.True or JsonValueKind.False;
}
