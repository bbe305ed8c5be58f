namespace Furl.Syntax;

/// <summary>A range of source to remove, and what takes its place so that the code around it keeps its meaning.</summary>
internal readonly record struct Erasure(int Start, int End, string? Text = null)
{
    /// <summary>Removes a statement or a class member with its documentation comment, and with its lines if it has them to itself.</summary>
    /// <param name="source">The whole text.</param>
    /// <param name="previousEnd">The end of the token before it.</param>
    /// <param name="start">Where it starts.</param>
    /// <param name="end">Where it ends.</param>
    public static Erasure OfStatement(ReadOnlySpan<byte> source, int previousEnd, int start, int end)
    {
        // Without a semicolon, the next statement could continue the one before.
        var next = JsChars.SkipTrivia(source, end);
        var text = next < source.Length && "([`+-/*<"u8.Contains(source[next]) ? ";" : null;
        start = StartOfDocumentation(source, previousEnd, start);
        var lineStart = source[..start].TrimEnd(" \t"u8).Length;
        var lineEnd = source.Length - source[end..].TrimStart(" \t\r"u8).Length;
        var hasOwnLines = (lineStart == 0 || source[lineStart - 1] == '\n') && lineEnd < source.Length && source[lineEnd] == '\n';
        return hasOwnLines ? new(lineStart, lineEnd + 1, text) : new(start, end, text);
    }

    private static int StartOfDocumentation(ReadOnlySpan<byte> source, int at, int start)
    {
        while (true)
        {
            var trivia = source[at..start].TrimStart(" \t\r\n"u8);
            var length = trivia.StartsWith("/*"u8) ? trivia[2..].IndexOf("*/"u8) + 4 : trivia.StartsWith("//"u8) ? JsChars.LineLength(trivia) : 0;
            if (length == 0)
                return start;
            var after = trivia[length..];
            if (trivia.StartsWith("/**"u8) && !after.ContainsAnyExcept(" \t\r\n"u8) && after.Count((byte)'\n') <= 1)
                return SyntaxFacts.IsLicenseComment(trivia[..length]) ? start : start - trivia.Length;
            at = start - after.Length;
        }
    }
}
