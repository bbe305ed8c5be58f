using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Furl.Text.SourceMaps;

/// <summary>Finds lines and UTF-16 columns for many offsets in one text. It is fastest when they are close together.</summary>
internal sealed class LineIndex
{
    private readonly List<int> _lineStarts = [0];

    /// <summary>The end of each character outside ASCII, and by how much bytes exceed UTF-16 units up to there.</summary>
    private readonly List<int> _wideEnds = [0], _excess = [0];

    public LineIndex(ReadOnlySpan<byte> text)
    {
        _lineStarts.Capacity = text.Count((byte)'\n') + 2;
        AddLineStarts(text);
        for (var at = 0; at < text.Length && text[at..].IndexOfAnyInRange((byte)0xC0, byte.MaxValue) is >= 0 and var found;)
        {
            var lead = text[at += found];
            _wideEnds.Add(at += lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2);
            _excess.Add(_excess[^1] + (lead >= 0xE0 ? 2 : 1));
        }

        _lineStarts.Add(int.MaxValue);
        _wideEnds.Add(int.MaxValue);
    }

    // Lines are too short for a search each.
    private void AddLineStarts(ReadOnlySpan<byte> text)
    {
        var at = 0;
        for (; at + Vector128<byte>.Count <= text.Length; at += Vector128<byte>.Count)
        {
            var breaks = Vector128.Equals(Vector128.Create(text[at..]), Vector128.Create((byte)'\n')).ExtractMostSignificantBits();
            for (; breaks != 0; breaks &= breaks - 1)
                _lineStarts.Add(at + BitOperations.TrailingZeroCount(breaks) + 1);
        }

        for (; at < text.Length; at++)
        {
            if (text[at] == '\n')
                _lineStarts.Add(at + 1);
        }
    }

    /// <summary>Where the last lookup ended. Each thread has its own.</summary>
    public struct Cursor
    {
        public int Line, Wide, WideAtLineStart;
    }

    /// <summary>Returns the column, and leaves the line in the cursor.</summary>
    public int Locate(int offset, ref Cursor cursor)
    {
        var lineStarts = CollectionsMarshal.AsSpan(_lineStarts);
        var start = lineStarts[Seek(lineStarts, offset, ref cursor.Line)];
        if (_excess.Count == 1)
            return offset - start;
        var wideEnds = CollectionsMarshal.AsSpan(_wideEnds);
        return offset - start - (_excess[Seek(wideEnds, offset, ref cursor.Wide)] - _excess[Seek(wideEnds, start, ref cursor.WideAtLineStart)]);
    }

    /// <summary>How many bytes from the offset that was just located are a column each, on the same line.</summary>
    public int PlainLength(int offset, in Cursor cursor)
    {
        // A wide character starts at most four bytes before its end.
        return Math.Min(_lineStarts[cursor.Line + 1], _wideEnds[cursor.Wide + 1] - 4) - offset;
    }

    private static int Seek(ReadOnlySpan<int> starts, int offset, ref int index)
    {
        for (var steps = 0; steps < 16; steps++)
        {
            if (offset < starts[index])
                index--;
            else if (offset >= starts[index + 1])
                index++;
            else
                return index;
        }

        var found = starts.BinarySearch(offset);
        return index = found >= 0 ? found : ~found - 1;
    }
}
