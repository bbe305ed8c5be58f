using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>An item of a comma-separated list, with the text that goes when it does.</summary>
/// <param name="Node">The item.</param>
/// <param name="Start">Where its text starts, after the previous line's trailing comment.</param>
/// <param name="Comma">The comma after it, or -1.</param>
/// <param name="ContentEnd">The end of the rest of the comma's line.</param>
/// <param name="End">Where the next item's text starts.</param>
internal readonly record struct ListItem(Node Node, int Start, int Comma, int ContentEnd, int End);

/// <summary>Searches the text between nodes, which holds only punctuation, keywords, white space and comments.</summary>
internal readonly struct Gaps(byte[] source)
{
    public byte this[int at] => (uint)at < (uint)source.Length ? source[at] : (byte)0;

    /// <summary>The first place from <paramref name="from"/> on where the token stands outside a comment.</summary>
    public int Find(ReadOnlySpan<byte> token, int from)
    {
        for (var at = from; at < source.Length; at++)
        {
            if (source[at] == '/')
                at = EndOfComment(at) - 1;
            else if (source.AsSpan(at).StartsWith(token))
                return at;
        }

        return -1;
    }

    public int SkipSpace(int from) => from + WhiteSpace.LeadingLength(source.AsSpan(from));

    public int SkipSpaceBackwards(int limit, int from) => from - WhiteSpace.TrailingLength(source.AsSpan(limit, from - limit));

    /// <summary>The first line break outside block comments, starting at the line comment before it if there is one.</summary>
    public bool TryFindLineBreak(int from, int to, out int start, out int end)
    {
        for (start = from; start < to && source.AsSpan(start, to - start).IndexOfAny((byte)'\n', (byte)'/') is >= 0 and var offset;)
        {
            start += offset;
            if (source[start] == '/' && this[start + 1] != '/')
            {
                start = EndOfComment(start);
                continue;
            }

            end = start + source.AsSpan(start, to - start).IndexOf((byte)'\n') + 1;
            if (end > start)
                return true;
            break;
        }

        end = from;
        return false;
    }

    /// <summary>The start of the next line if it begins in the gap, so that a trailing comment stays with its line.</summary>
    public int NextLineStart(int from, int to) => TryFindLineBreak(from, to, out _, out var end) ? end : from;

    public ListItem[] Split(NodeList nodes, int start, int end)
    {
        var items = new ListItem[nodes.Count];
        start = SkipBlanks(NextLineStart(start, nodes[0].Start));
        for (var i = 0; i < items.Length - 1; i++)
        {
            var comma = Find(","u8, nodes[i].End);
            var contentEnd = NextLineStart(comma + 1, nodes[i + 1].Start);
            items[i] = new(nodes[i], start, comma, contentEnd, start = SkipBlanks(contentEnd));
        }

        items[^1] = new(nodes[items.Length - 1], start, -1, end, end);
        return items;
    }

    private int SkipBlanks(int at)
    {
        while (this[at] is (byte)' ' or (byte)'\t' or (byte)'\n' or (byte)'\r')
            at++;
        return at;
    }

    private int EndOfComment(int slash)
    {
        var closer = this[slash + 1] == '/' ? "\n"u8 : "*/"u8;
        var length = this[slash + 1] is (byte)'/' or (byte)'*' ? source.AsSpan(slash + 2).IndexOf(closer) : -1;
        return length < 0 ? slash + 1 : slash + 2 + length + closer.Length;
    }
}
