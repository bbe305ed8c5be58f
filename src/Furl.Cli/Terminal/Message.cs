using System.Text.Json.Nodes;
using Furl.Cli.Options;
using Furl.Diagnostics;

namespace Furl.Cli.Terminal;

/// <summary>A log as the terminal shows it, whether the engine made it or JavaScript did.</summary>
internal sealed record Message(LogLevel Level, string Text)
{
    public string? Code { get; init; }

    public string? Hint { get; init; }

    public string? File { get; init; }

    /// <summary>From 1, or 0 if unknown.</summary>
    public int Line { get; init; }

    /// <summary>From 0.</summary>
    public int Column { get; init; }

    public Excerpt? Excerpt { get; init; }

    /// <summary>Source lines that JavaScript has already laid out.</summary>
    public string? Frame { get; init; }

    public string? Plugin { get; init; }

    public string? Url { get; init; }

    /// <summary>The class of a JavaScript error.</summary>
    public string? ErrorName { get; init; }

    /// <summary>The calls inside the user's own config or plugin that led to an error.</summary>
    public string? Stack { get; init; }

    public Message? Cause { get; init; }

    public static Message From(LogLevel level, Log log)
    {
        var position = log.Location?.Source.PositionOf(log.Location.Start) ?? default;
        return new(level, Display.Printable(log.Message))
        {
            Code = log.Code,
            Hint = log.Hint is null ? null : Display.Printable(log.Hint),
            File = log.Location?.File,
            Line = position.Line,
            Column = position.Column,
            Excerpt = log.Location is null ? null : Excerpt.Of(log.Location),
        };
    }

    public static Message From(JsonNode log) => new(LevelOf(log["level"].AsText()), log["message"].AsText() ?? "")
    {
        Code = log["code"].AsText(),
        File = log["file"].AsText(),
        Line = (int)(log["line"].AsNumber() ?? 0),
        Column = (int)(log["column"].AsNumber() ?? 0),
        Frame = log["frame"].AsText(),
        Plugin = log["plugin"].AsText(),
        Url = log["url"].AsText(),
        ErrorName = log["name"].AsText(),
        Stack = log["stack"].AsText(),
        Cause = log["cause"] is { } cause ? From(cause) : null,
    };

    private static LogLevel LevelOf(string? name) => name switch
    {
        "debug" => LogLevel.Debug,
        "info" => LogLevel.Info,
        "warn" => LogLevel.Warning,
        _ => LogLevel.Error,
    };
}
