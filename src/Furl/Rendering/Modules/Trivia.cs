using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>Finds places in the white space, comments and parentheses between two nodes.</summary>
internal readonly struct Trivia(byte[] source)
{
    public int SkipSpace(int at) => at + WhiteSpace.LeadingLength(source.AsSpan(at));

    public int NextToken(int at) => JsChars.SkipTrivia(source, at);

    /// <summary>The first token after a node that is not one of its closing parentheses.</summary>
    public int TokenAfter(Node node)
    {
        var at = NextToken(node.End);
        while (source[at] == ')')
            at = NextToken(at + 1);
        return at;
    }

    /// <summary>
    /// The start of the next line, if this one ends outside a block comment before the limit; else -1.
    /// </summary>
    public int NextLine(int at, int limit)
    {
        for (; at < limit; at++)
        {
            if (source[at] == '\n')
                return at + 1;
            if (source[at] == '/')
                at = CommentEnd(at) - 1;
        }

        return -1;
    }

    /// <summary>The place before the next token from which on there is no line break, not even in a comment.</summary>
    public int AfterLastLineBreak(int at)
    {
        var (found, token) = (at, NextToken(at));
        while (at < token)
        {
            var end = source[at] == '/' ? CommentEnd(at) : at + (source[at] == 0xE2 ? 3 : 1);
            if (JsChars.LineLength(source.AsSpan(at..end)) < end - at)
                found = end;
            at = end;
        }

        return found;
    }

    /// <summary>
    /// The end of the last token or comment in a range, with the line break that a line comment needs.
    /// </summary>
    public int TrimEnd(int start, int end)
    {
        var between = source.AsSpan(start..end);
        return between.IndexOf("//"u8) >= 0 ? end : end - WhiteSpace.TrailingLength(between);
    }

    private int CommentEnd(int slash)
    {
        var rest = source.AsSpan(slash);
        return slash + rest switch
        {
            [_, (byte)'/', ..] => JsChars.LineLength(rest),
            [_, (byte)'*', ..] when rest[2..].IndexOf("*/"u8) is >= 0 and var end => end + 4,
            _ => 1,
        };
    }
}
