using System.Runtime.InteropServices;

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
        for (var at = 0; text[at..].IndexOf((byte)'\n') is >= 0 and var found;)
            _lineStarts.Add(at += found + 1);
        for (var at = 0; at < text.Length && text[at..].IndexOfAnyInRange((byte)0xC0, byte.MaxValue) is >= 0 and var found;)
        {
            var lead = text[at += found];
            _wideEnds.Add(at += lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2);
            _excess.Add(_excess[^1] + (lead >= 0xE0 ? 2 : 1));
        }

        _lineStarts.Add(int.MaxValue);
        _wideEnds.Add(int.MaxValue);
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
