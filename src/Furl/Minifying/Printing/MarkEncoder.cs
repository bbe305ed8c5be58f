using System.Numerics;
using System.Runtime.Intrinsics;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Minifying;

/// <summary>A chunk's text as a way to the original files. Threads share it.</summary>
internal sealed record ChunkOrigins(LineIndex Lines, MappedSource Source);

/// <summary>Traces places in printed code to the original files and encodes them as they come, so that no whole map is ever held.</summary>
internal sealed class MarkEncoder(ChunkOrigins origins, ByteBuilder code)
{
    // An encoder's lists grow to the size of a part, so each thread keeps one between parts.
    [ThreadStatic]
    private static MappingEncoder? t_idle;

    private readonly MappingEncoder _encoder = Interlocked.Exchange(ref t_idle, null) ?? new();
    private LineIndex.Cursor _cursor;

    // The latest mark is held back: a term inside the marked one may start at the same place, and knows more.
    private int _offset = -1, _position;
    private Atom _name;

    private int _measured, _column;

    // The next few marks are usually in the same copied text.
    private Origin _traced;
    private int _tracedPosition;

    /// <summary>Says that the code printed next came from a position in the chunk, and had a name there.</summary>
    public void Mark(int position, Atom name)
    {
        if (_offset != code.Length)
            Flush();
        (_offset, _position, _name) = (code.Length, position, name);
    }

    /// <summary>Call before printing a space, so that a mark for the next token does not land on it.</summary>
    public void SkipSpace()
    {
        if (_offset == code.Length)
            _offset++;
    }

    /// <summary>The mappings of all that was printed since the last call.</summary>
    public MappedStretch Finish()
    {
        if (_offset < code.Length)
            Flush();
        Measure(code.Length);
        var stretch = _encoder.Finish(_column);
        (_offset, _column) = (-1, 0);
        return stretch;
    }

    /// <summary>Call after the last <see cref="Finish"/>.</summary>
    public void Release() => t_idle = _encoder;

    private void Flush()
    {
        if (_offset < 0)
            return;
        Measure(_offset);
        var name = _name.IsNone ? null : _name.Text;
        var distance = _position - _tracedPosition;
        if (distance >= 0 && distance < _traced.CopiedColumns)
        {
            _encoder.Add(_column, _traced.File, _traced.Line, _traced.Column + distance);
            _encoder.AddName(name);
            return;
        }

        var column = origins.Lines.Locate(_tracedPosition = _position, ref _cursor);
        if (origins.Source.TryTrace(_cursor.Line, column, name, out _traced))
            _encoder.Add(_column, _traced);
        _traced.CopiedColumns = Math.Min(_traced.CopiedColumns, origins.Lines.PlainLength(_position, _cursor));
    }

    private void Measure(int offset)
    {
        // Most marks are a token or two apart, which one vector covers.
        if (offset - _measured <= Vector128<byte>.Count && _measured + Vector128<byte>.Count <= code.Capacity)
        {
            var unusual = Vector128.LessThanOrEqual(code.VectorAt(_measured).AsSByte(), Vector128.Create((sbyte)'\n')).ExtractMostSignificantBits();
            if (BitOperations.TrailingZeroCount(unusual) >= offset - _measured)
            {
                (_measured, _column) = (offset, _column + offset - _measured);
                return;
            }
        }

        var column = _column;
        foreach (var unit in code.Span[_measured..offset])
        {
            if (unit is > (byte)'\n' and < 0x80)
                column++;
            else if (unit != '\n')
                column += unit >= 0xF0 ? 2 : (unit & 0xC0) == 0x80 ? 0 : 1;
            else
            {
                _encoder.EndLine();
                column = 0;
            }
        }

        (_measured, _column) = (offset, column);
    }
}
