namespace Furl.Text.SourceMaps;

/// <summary>Where generated code came from. Lines count from 0.</summary>
internal record struct Origin(OriginalFile File, int Line, int Column, Atom Name)
{
    /// <summary>For so many columns from here the code is a copy, and each comes from the next column of the original.</summary>
    public int CopiedColumns { get; set; }
}

/// <summary>A text whose positions can be traced to original files: a leaf, or a map over other such texts.</summary>
internal abstract class MappedSource
{
    /// <param name="line">The line in this text.</param>
    /// <param name="column">The column in this text.</param>
    /// <param name="name">The name known so far; a name nearer the original replaces it.</param>
    /// <param name="origin">The result, if there is one.</param>
    public abstract bool TryTrace(int line, int column, Atom name, out Origin origin);

    /// <summary>Lays transforms over this text, oldest first. One without a map hides everything beneath it.</summary>
    public MappedSource Through(IReadOnlyList<SourceMapStep> steps)
    {
        var source = this;
        foreach (var step in steps)
            source = new MapLayer(step.Map ?? new SourceMap(new Mappings()), [source]);
        return source;
    }
}

internal sealed class OriginalFile(string path, SourceText? content) : MappedSource
{
    public string Path { get; } = path;

    public SourceText? Content { get; } = content;

    public override bool TryTrace(int line, int column, Atom name, out Origin origin)
    {
        origin = new(this, line, column, name) { CopiedColumns = int.MaxValue };
        return true;
    }
}

internal sealed class MapLayer(SourceMap map, MappedSource[] sources) : MappedSource
{
    public SourceMap Map { get; } = map;

    public override bool TryTrace(int line, int column, Atom name, out Origin origin)
    {
        origin = default;
        if ((uint)line >= (uint)Map.Mappings.LineCount)
            return false;
        var segments = Map.Mappings[line];
        var index = IndexFor(segments, column);
        if (index < 0)
            return false;
        var segment = segments[index];
        if (segment.Name != Mapping.Verbatim || column < segment.Column || (uint)segment.Source >= (uint)sources.Length)
            return TryTrace(segment, name, out origin);
        if (!sources[segment.Source].TryTrace(segment.SourceLine, segment.SourceColumn + column - segment.Column, name, out origin))
            return false;
        if (index + 1 < segments.Length)
            origin.CopiedColumns = Math.Min(origin.CopiedColumns, segments[index + 1].Column - column);
        return true;
    }

    public bool TryTrace(in Mapping segment, Atom name, out Origin origin)
    {
        origin = default;
        if ((uint)segment.Source >= (uint)sources.Length)
            return false;
        if (segment.Name >= 0)
            name = segment.Name < Map.Names.Count && Map.Names[segment.Name] is { Length: > 0 } text ? Atom.Of(text) : default;
        var isTraced = sources[segment.Source].TryTrace(segment.SourceLine, segment.SourceColumn, name, out origin);
        origin.CopiedColumns = 0;
        return isTraced;
    }

    /// <summary>
    /// The segment at the column, else a neighbour. As under Rollup, a search that steps left out of a range of two
    /// finds nothing; only copied text, which plugins' maps never mark, is traced from there.
    /// </summary>
    private static int IndexFor(ReadOnlySpan<Mapping> segments, int column)
    {
        var (low, high) = (0, segments.Length - 1);
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (segments[middle].Column == column)
                return middle;
            if (segments[middle].Column > column)
                high = middle - 1;
            else
                low = middle + 1;
        }

        if (low == high)
            return segments[low].Column > column ? Math.Max(0, low - 1) : low;
        return high >= 0 && segments[high].Name == Mapping.Verbatim ? high : -1;
    }
}
