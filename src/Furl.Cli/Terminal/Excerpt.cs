using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Cli.Terminal;

/// <summary>One line of source, cut to fit a terminal, and the cells that a message points at.</summary>
internal sealed record Excerpt(string Text, int MarkStart, int MarkWidth)
{
    // A minified file is one long line.
    private const int BytesBefore = 70;
    private const int BytesFromMark = 90;

    public static Excerpt Of(Location location)
    {
        var bytes = location.Source.Bytes.AsSpan();
        var start = Math.Clamp(location.Start, 0, bytes.Length);
        // A line that reaches further than this is cut anyway.
        var (first, last) = (Math.Max(0, start - 2 * BytesBefore), Math.Min(bytes.Length, start + 2 * BytesFromMark));
        var lineStart = first + bytes[first..start].LastIndexOf((byte)'\n') + 1;
        var length = bytes[start..last].IndexOfAny((byte)'\r', (byte)'\n');
        var lineEnd = length >= 0 ? start + length : last;
        var from = CharacterStart(bytes, Math.Max(lineStart, start - BytesBefore));
        var to = Math.Max(start, CharacterStart(bytes, Math.Min(lineEnd, start + BytesFromMark)));
        var end = Math.Clamp(location.End, start, to);

        var before = (from > lineStart ? "…" : "") + Show(bytes[from..start]);
        var marked = Show(bytes[start..end]);
        var after = Show(bytes[end..to]) + (to < lineEnd ? "…" : "");
        return new(before + marked + after, Display.Width(before), Math.Max(1, Display.Width(marked)));
    }

    private static string Show(ReadOnlySpan<byte> bytes) => Display.Printable(Wtf8.Decode(bytes)).Replace("\t", "  ");

    private static int CharacterStart(ReadOnlySpan<byte> bytes, int offset)
    {
        while (offset > 0 && offset < bytes.Length && (bytes[offset] & 0xC0) == 0x80)
            offset--;
        return offset;
    }
}
