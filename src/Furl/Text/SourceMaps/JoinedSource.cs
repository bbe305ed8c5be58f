namespace Furl.Text.SourceMaps;

/// <summary>A text that is made of stretches, one after another, of which some can be traced.</summary>
internal sealed class JoinedSource : MappedSource
{
    private readonly (int Line, int Column, MappedSource? Source)[] _pieces;

    /// <summary>For each line, the last piece that starts before it.</summary>
    private readonly int[] _pieceBefore;

    public JoinedSource(IReadOnlyList<MappedStretch> stretches, IReadOnlyList<MappedSource?> sources)
    {
        _pieces = new (int, int, MappedSource?)[sources.Count + 1];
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

    public override bool TryTrace(int line, int column, Atom name, out Origin origin)
    {
        origin = default;
        if ((uint)line >= (uint)_pieceBefore.Length || _pieces.Length == 1)
            return false;
        var index = _pieceBefore[line];
        while (_pieces[index + 1].Line == line && _pieces[index + 1].Column <= column)
            index++;
        ref var piece = ref _pieces[index];
        if (piece.Source is null || !piece.Source.TryTrace(line - piece.Line, line == piece.Line ? column - piece.Column : column, name, out origin))
            return false;
        if (_pieces[index + 1].Line == line)
            origin.CopiedColumns = Math.Min(origin.CopiedColumns, _pieces[index + 1].Column - column);
        return true;
    }
}
