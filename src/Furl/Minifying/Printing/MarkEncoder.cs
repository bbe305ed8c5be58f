using Furl.Text.SourceMaps;

namespace Furl.Minifying;

/// <summary>A chunk's text as a way to the original files. Threads share it.</summary>
internal sealed record ChunkOrigins(LineIndex Lines, TracedText Source);

/// <summary>Traces places in printed code to the original files and encodes them as they come, so that no whole map is ever held.</summary>
internal static class MarkEncoder
{
    // An encoder's lists grow to the size of a part, so each thread keeps one.
    [ThreadStatic]
    private static MappingEncoder? t_encoder;

    /// <param name="origins">Where the marks' positions lead.</param>
    /// <param name="code">The printed code.</param>
    /// <param name="marks">The marks in it.</param>
    /// <param name="start">The offset that the marks have for the start of the code.</param>
    public static MappedStretch Encode(ChunkOrigins origins, ReadOnlySpan<byte> code, ReadOnlySpan<Mark> marks, int start)
    {
        var encoder = Interlocked.Exchange(ref t_encoder, null) ?? new();
        var cursor = default(LineIndex.Cursor);
        var columns = new Columns(code, encoder);
        // The next few marks are usually in the same copied text as the one that was traced last.
        var (traced, tracedPosition) = (default(Origin), 0);
        foreach (var (offset, position, name) in marks)
        {
            var column = columns.MoveTo(offset - start);
            var distance = position - tracedPosition;
            if (distance >= 0 && distance < traced.CopiedColumns)
            {
                encoder.Add(column, traced.File, traced.Line, traced.Column + distance);
                encoder.AddName(name);
                continue;
            }

            var chunkColumn = origins.Lines.Locate(tracedPosition = position, ref cursor);
            if (origins.Source.TryTrace(cursor.Line, chunkColumn, name, out traced))
                encoder.Add(column, traced);
            traced.CopiedColumns = Math.Min(traced.CopiedColumns, origins.Lines.PlainLength(position, cursor));
        }

        var stretch = encoder.Finish(columns.MoveTo(code.Length));
        t_encoder = encoder;
        return stretch;
    }

    /// <summary>Counts columns while moving forwards, and tells the encoder of line breaks.</summary>
    private ref struct Columns(ReadOnlySpan<byte> code, MappingEncoder encoder)
    {
        private readonly ReadOnlySpan<byte> _code = code;

        // Up to the end of the plain stretch, each byte is a column.
        private int _plainEnd = PlainLength(code), _lineStart;

        public int MoveTo(int offset)
        {
            while (_plainEnd < offset)
            {
                var unit = _code[_plainEnd++];
                if (unit == '\n')
                {
                    encoder.EndLine();
                    _lineStart = _plainEnd;
                }
                else
                    _lineStart += unit >= 0xF0 ? -1 : (unit & 0xC0) == 0x80 ? 1 : 0;
                _plainEnd += PlainLength(_code[_plainEnd..]);
            }

            return offset - _lineStart;
        }

        private static int PlainLength(ReadOnlySpan<byte> text) => text.IndexOfAnyExceptInRange((byte)('\n' + 1), (byte)0x7F) is >= 0 and var length ? length : text.Length;
    }
}
