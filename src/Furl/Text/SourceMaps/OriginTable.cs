using System.Runtime.InteropServices;

namespace Furl.Text.SourceMaps;

/// <summary>
/// The runs of a transformed text, leading straight to the original files. Each transform's map is joined with the
/// table before it once, so finding an origin is one search however many transforms there were.
/// </summary>
internal sealed class OriginTable : TracedText
{
    /// <summary>Each segment starts a run. Sources index <see cref="_files"/>, and names <see cref="_names"/>.</summary>
    private readonly Mappings _runs;
    private readonly OriginalFile[] _files;
    private readonly Atom[] _names;

    private OriginTable(Mappings runs, OriginalFile[] files, Atom[] names) => (_runs, _files, _names) = (runs, files, names);

    /// <summary>The table of a text that <paramref name="map"/> leads from to <paramref name="inputs"/>.</summary>
    public static OriginTable Of(SourceMap map, TracedText[] inputs)
    {
        Atom[] names = [.. map.Names.Select(static name => name.Length == 0 ? default : Atom.Of(name))];
        // A map of original files is a table already.
        if (Array.TrueForAll(inputs, static input => input is OriginalFile))
            return new(map.Mappings, Array.ConvertAll(inputs, static input => (OriginalFile)input), names);

        var joined = new Builder(map.Mappings);
        for (var line = 0; line < map.Mappings.LineCount; line++)
        {
            if (line > 0)
                joined.EndLine();
            var segments = map.Mappings[line];
            for (var index = 0; index < segments.Length; index++)
            {
                var segment = segments[index];
                if ((uint)segment.Source >= (uint)inputs.Length)
                    joined.Add(segment.Column, default);
                else if (segment.Name == Mapping.Verbatim)
                    joined.AddCopy(inputs[segment.Source], segment, EndOf(segments, index));
                else
                    joined.AddPoint(inputs[segment.Source], segment, NameAt(names, segment.Name));
            }
        }

        return joined.ToTable();
    }

    /// <inheritdoc cref="TracedText.Through"/>
    public new OriginTable Through(IReadOnlyList<SourceMapStep> steps) => (OriginTable)base.Through(steps);

    public override int FindRun(int line, int column, out Origin origin)
    {
        origin = default;
        if ((uint)line >= (uint)_runs.LineCount || _runs[line] is not { IsEmpty: false } runs)
            return LineEnd;

        // Tools leave out the segment for a line's indentation, so the first run also covers what is before it.
        var index = 0;
        for (var count = runs.Length; count > 1; count -= count >> 1)
        {
            if (runs[index + (count >> 1)].Column <= column)
                index += count >> 1;
        }

        var run = runs[index];
        if (!TryRead(run, out origin) || run.Name != Mapping.Verbatim)
            return EndOf(runs, index);
        if (column < run.Column)
            return run.Column;
        origin.Column += column - run.Column;
        origin.CopiedColumns = EndOf(runs, index) - column;
        return EndOf(runs, index);
    }

    /// <summary>The table as mappings, without the runs that come from nowhere.</summary>
    public MappedStretch Encode()
    {
        using var encoder = new MappingEncoder();
        for (var line = 0; line < _runs.LineCount; line++)
        {
            if (line > 0)
                encoder.EndLine();
            foreach (var run in _runs[line])
            {
                if (TryRead(run, out var origin))
                    encoder.Add(run.Column, origin);
            }
        }

        return encoder.Finish(lastLineWidth: 0);
    }

    private bool TryRead(Mapping run, out Origin origin)
    {
        var isMapped = (uint)run.Source < (uint)_files.Length;
        origin = isMapped ? new(_files[run.Source], run.SourceLine, run.SourceColumn, NameAt(_names, run.Name)) : default;
        return isMapped;
    }

    private static int EndOf(ReadOnlySpan<Mapping> runs, int index) =>
        index + 1 < runs.Length ? runs[index + 1].Column : LineEnd;

    private static Atom NameAt(Atom[] names, int index) => (uint)index < (uint)names.Length ? names[index] : default;

    private sealed class Builder(Mappings like)
    {
        private readonly Mappings _runs = new(like.Count, like.LineCount);
        private readonly Dictionary<OriginalFile, int> _fileNumbers = [];
        private readonly List<OriginalFile> _files = [];
        private readonly List<Atom> _names = [];
        private int _lastFile = -1;

        public void EndLine() => _runs.EndLine();

        /// <summary>New text stands as a whole for one place in the input.</summary>
        public void AddPoint(TracedText input, Mapping segment, Atom name)
        {
            input.TryTrace(segment.SourceLine, segment.SourceColumn, name, out var origin);
            Add(segment.Column, origin with { CopiedColumns = 0 });
        }

        /// <summary>Copied text takes over each of the input's runs that it overlaps.</summary>
        public void AddCopy(TracedText input, Mapping segment, int end)
        {
            var shift = (long)segment.Column - segment.SourceColumn;
            for (var column = segment.SourceColumn; ;)
            {
                var next = input.FindRun(segment.SourceLine, column, out var origin);
                Add((int)(column + shift), origin);
                if (next == LineEnd || next <= column || next + shift >= end)
                    return;
                column = next;
            }
        }

        public void Add(int column, in Origin origin)
        {
            if (origin.File is null)
            {
                _runs.Add(new(column, -1, 0, 0));
                return;
            }

            var name = origin.CopiedColumns > 0 ? Mapping.Verbatim : origin.Name.IsNone ? Mapping.NoName : _names.Count;
            if (name >= 0)
                _names.Add(origin.Name);
            _runs.Add(new(column, NumberOf(origin.File), origin.Line, origin.Column, name));
        }

        public OriginTable ToTable() => new(_runs, [.. _files], [.. _names]);

        private int NumberOf(OriginalFile file)
        {
            if (_lastFile >= 0 && _files[_lastFile] == file)
                return _lastFile;
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(_fileNumbers, file, out var isKnown);
            if (!isKnown)
            {
                number = _files.Count;
                _files.Add(file);
            }

            return _lastFile = number;
        }
    }
}
