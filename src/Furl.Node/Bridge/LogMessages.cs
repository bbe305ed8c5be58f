using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Text;

namespace Furl.Node.Bridge;

/// <summary>Logs in the shape that Rollup's API gives them.</summary>
internal static class LogMessages
{
    public static string NameOf(LogLevel level) => level switch { LogLevel.Debug => "debug", LogLevel.Info => "info", _ => "warn" };

    public static WireRecord Of(Exception exception) => exception switch
    {
        JavaScriptException thrown => new() { ["thrown"] = thrown.Index, ["message"] = thrown.Log.Message },
        BuildException error => Of(error.Log),
        AggregateException { InnerException: { } first } => Of(first),
        _ => Of(Logs.Internal(exception)),
    };

    public static WireRecord Of(Log log)
    {
        var message = log.Hint is null ? log.Message : $"{log.Message.TrimEnd('.')}; {log.Hint}";
        var record = new WireRecord { ["code"] = log.Code, ["message"] = message };
        if (log.Cause is not null)
            record["cause"] = Of(log.Cause);
        if (log.Location is { } location)
            AddLocation(record, log, location);
        foreach (var (name, value) in log.Fields)
            record[name] = value;
        return record;
    }

    /// <summary>The line, column and frame for a plugin's position: an offset in UTF-16 units, or a line and a column.</summary>
    public static object?[] Locate(SourceText source, Value position)
    {
        var (line, column) = (position["line"].Integer, position["column"].Integer);
        if (position.IsNumber)
        {
            var code = source.ToString();
            var before = code.AsSpan(0, Math.Clamp(position.Integer, 0, code.Length));
            (line, column) = (before.Count('\n') + 1, before.Length - before.LastIndexOf('\n') - 1);
        }

        return [line, column, CodeFrame.Of(source, line, column)];
    }

    private static void AddLocation(WireRecord record, Log log, Location location)
    {
        var (line, column, offset) = location.Source.PositionOf(location.Start);

        // Rollup's log has no position, and tools tell logs apart by their fields.
        if (log.Code == "UNRESOLVED_IMPORT")
        {
            record["message"] = $"{ModuleIds.Display(location.File)} ({line}:{column}): {record["message"]}";
            return;
        }

        if (log["loc"] is IReadOnlyDictionary<string, object?> traced)
            (line, column) = ((int)traced["line"]!, (int)traced["column"]!);
        record["pos"] = offset;
        record["loc"] = new WireRecord { ["column"] = column, ["file"] = location.File, ["line"] = line };
        record["frame"] = CodeFrame.Of(location.Source, line, column);
    }
}
