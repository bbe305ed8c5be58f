namespace Furl.Text.SourceMaps;

/// <summary>A text that is made of stretches, one after another, of which some can be traced.</summary>
internal sealed class JoinedSource : TracedText
{
    private readonly (int Line, int Column, TracedText? Source)[] _pieces;

    /// <summary>For each line, the last piece that starts before it.</summary>
    private readonly int[] _pieceBefore;

    public JoinedSource(IReadOnlyList<MappedStretch> stretches, IReadOnlyList<TracedText?> sources)
    {
        _pieces = new (int, int, TracedText?)[sources.Count + 1];
        _pieceBefore = new int[stretches.Sum(static stretch => stretch.LineBreaks) + 1];
        var (line, column) = (0, 0);
        for (var index = 0; index < sources.Count; index++)
        {
            var (lineBreaks, width, _) = stretches[index];
            _pieces[index] = (line, column, sources[index]);
            _pieceBefore.AsSpan(line + 1, lineBreaks).Fill(index);
            (line, column) = (line + lineBreaks, lineBreaks > 0 ? width : column + width);
        }

        _pieces[^1].Line = int.MaxValue;
    }

    public override int FindRun(int line, int column, out Origin origin)
    {
        origin = default;
        if ((uint)line >= (uint)_pieceBefore.Length || _pieces.Length == 1)
            return LineEnd;
        var index = _pieceBefore[line];
        while (_pieces[index + 1].Line == line && _pieces[index + 1].Column <= column)
            index++;
        ref var piece = ref _pieces[index];
        var margin = line == piece.Line ? piece.Column : 0;
        var runEnd = piece.Source?.FindRun(line - piece.Line, column - margin, out origin) ?? LineEnd;
        var end = (int)Math.Min((long)runEnd + margin, _pieces[index + 1].Line == line ? _pieces[index + 1].Column : LineEnd);
        origin.CopiedColumns = Math.Min(origin.CopiedColumns, end - column);
        return end;
    }
}
