using System.Globalization;
using Furl.Diagnostics;

namespace Furl.Cli.Terminal;

/// <summary>
/// Applies --filterLogs to the engine's logs. A log passes if any filter matches; a filter is <c>field:pattern</c> conditions joined
/// by <c>&amp;</c>, where <c>!</c> negates a condition and <c>*</c> matches any text.
/// </summary>
internal sealed class LogFilter(string[] filters)
{
    public bool IsEmpty => filters.Length == 0;

    public bool Allows(Log log) => IsEmpty || filters.Any(filter => filter.Split('&').All(condition => Holds(condition, log)));

    private static bool Holds(string condition, Log log)
    {
        var isNegated = condition.StartsWith('!');
        var parts = condition[(isNegated ? 1 : 0)..].Split(':', 2);
        return isNegated != (Field(log, parts[0]) is { } value && Matches(value, parts.ElementAtOrDefault(1) ?? ""));
    }

    private static string? Field(Log log, string name) => (name switch
    {
        "code" => log.Code,
        "message" => log.Message,
        "loc.file" => log.Location?.File,
        "loc.line" => log.Location?.Source.PositionOf(log.Location.Start).Line,
        "loc.column" => log.Location?.Source.PositionOf(log.Location.Start).Column,
        _ => log[name],
    }) switch
    {
        null => null,
        bool flag => flag ? "true" : "false",
        IEnumerable<string> texts => $"[{string.Join(',', texts.Select(text => $"\"{text.Replace("\\", "\\\\")}\""))}]",
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };

    private static bool Matches(ReadOnlySpan<char> value, string pattern)
    {
        var parts = pattern.Split('*');
        if (parts.Length == 1)
            return value.SequenceEqual(pattern);
        if (!value.StartsWith(parts[0]))
            return false;
        value = value[parts[0].Length..];
        foreach (var part in parts.AsSpan(1..^1))
        {
            var index = value.IndexOf(part);
            if (index < 0)
                return false;
            value = value[(index + part.Length)..];
        }
        return value.EndsWith(parts[^1]);
    }
}
