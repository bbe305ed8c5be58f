using Furl.Diagnostics;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Graph.Loading;

/// <summary>Moves a log from transformed code to the place that the user wrote.</summary>
internal static class LogTracing
{
    /// <summary>As in Rollup, the log's <c>pos</c> stays an offset into the transformed code.</summary>
    /// <param name="log">A log whose location is in the result of <paramref name="maps"/>.</param>
    /// <param name="source">The module.</param>
    /// <param name="maps">The transforms, oldest first.</param>
    /// <param name="warn">Told when a map has nothing for the place, which then stays where it is.</param>
    public static Log Trace(Log log, ModuleSource source, IReadOnlyList<SourceMapStep> maps, Action<Log>? warn = null)
    {
        if (log.Location is not { } location || (maps.Count == 0 && location.Source == source.Original))
            return log;
        var position = location.Source.PositionOf(location.Start);
        var (line, column) = (position.Line - 1, position.Column);
        for (var step = maps.Count - 1; step >= 0; step--)
        {
            if (maps[step].Map is { } map && !TryTrace(map.Mappings, ref line, ref column))
            {
                // Code that a built-in wrote has no origin, and that is no fault of a map.
                if (step < source.Maps.Count)
                    warn?.Invoke(Logs.UntraceablePosition(source.Id, position));
                return log;
            }
        }

        var start = OffsetOf(source.Original, line, column);
        var text = location.Source.Slice(location.Start, Math.Clamp(location.End, location.Start, location.Source.Length));
        var length = source.Original.Bytes.AsSpan(start).StartsWith(text) ? text.Length : 0;
        log.Location = new(location.File, source.Original, start, start + length);
        log["pos"] = position.Offset;

        // A transform without a map can lead outside the file.
        if (source.Original.PositionOf(start) is var found && (found.Line - 1, found.Column) != (line, column))
            log["loc"] = new OrderedDictionary<string, object?> { ["column"] = column, ["file"] = location.File, ["line"] = line + 1 };
        return log;
    }

    /// <summary>The offset of a line (from 0) and a UTF-16 column, or the nearest that exists.</summary>
    public static int OffsetOf(SourceText source, int line, int column)
    {
        var bytes = source.Bytes.AsSpan();
        var at = 0;
        for (; line > 0 && bytes[at..].IndexOf((byte)'\n') is >= 0 and var length; line--)
            at += length + 1;
        while (column > 0 && at < bytes.Length && bytes[at] != '\n')
        {
            column -= bytes[at] >= 0xF0 ? 2 : 1;
            do
                at++;
            while (at < bytes.Length && (bytes[at] & 0xC0) == 0x80);
        }

        return at;
    }

    /// <summary>Exact inside copied text; elsewhere the start of the segment that the column is in, or of the line's first.</summary>
    private static bool TryTrace(Mappings mappings, ref int line, ref int column)
    {
        if ((uint)line >= (uint)mappings.LineCount)
            return false;
        Mapping? found = null;
        foreach (var segment in mappings[line])
        {
            if (segment.Column > column && found is not null)
                break;
            if (segment.Source >= 0)
                found = segment;
        }

        if (found is not { } origin)
            return false;
        (line, column) = (origin.SourceLine, origin.SourceColumn + (origin.Name == Mapping.Verbatim ? Math.Max(0, column - origin.Column) : 0));
        return true;
    }
}
