namespace Furl.Files;

/// <summary>
/// A pattern over paths with forward slashes: <c>*</c>, <c>**</c>, <c>?</c>, <c>[a-z]</c>, <c>{a,b}</c> and
/// <c>@(a|b)</c>. FileSystemGlobbing has only the first two, and package manifests use all.
/// </summary>
internal sealed class Glob
{
    private const int MaxAlternatives = 1024;

    private readonly List<string[]> _alternatives = [];

    public Glob(string pattern)
    {
        var pending = new Stack<string>([pattern]);
        while (pending.TryPop(out var text) && _alternatives.Count < MaxAlternatives)
        {
            if (!TryExpand(text, pending))
                _alternatives.Add(text.Split('/'));
        }
    }

    public bool IsMatch(ReadOnlySpan<char> path)
    {
        foreach (var segments in _alternatives)
        {
            if (MatchesSegments(segments, path))
                return true;
        }
        return false;
    }

    /// <summary>Matches text in which a slash is no different from any other character.</summary>
    public static bool MatchesText(ReadOnlySpan<char> pattern, ReadOnlySpan<char> text)
    {
        int at = 0, star = -1, resume = 0;
        for (var index = 0; index < text.Length;)
        {
            if (at < pattern.Length && pattern[at] == '*')
                (star, resume) = (++at, index);
            else if (at < pattern.Length && MatchOne(pattern[at..], text[index]) is > 0 and var length)
                (at, index) = (at + length, index + 1);
            else if (star >= 0)
                (at, index) = (star, ++resume);
            else
                return false;
        }
        return !pattern[at..].ContainsAnyExcept('*');
    }

    private static bool MatchesSegments(string[] segments, ReadOnlySpan<char> path)
    {
        int at = 0, star = -1, resume = 0;
        for (var index = 0; index <= path.Length;)
        {
            var end = EndOfSegment(path, index);
            if (at < segments.Length && segments[at] == "**")
                (star, resume) = (++at, index);
            else if (at < segments.Length && MatchesText(segments[at], path[index..end]))
                (at, index) = (at + 1, end + 1);
            else if (star >= 0)
                (at, index) = (star, resume = EndOfSegment(path, resume) + 1);
            else
                return false;
        }
        return !segments.AsSpan(at).ContainsAnyExcept("**");
    }

    private static int EndOfSegment(ReadOnlySpan<char> path, int start) => path[start..].IndexOf('/') is >= 0 and var length ? start + length : path.Length;

    /// <summary>The length of the pattern's first item if it matches the character, else zero.</summary>
    private static int MatchOne(ReadOnlySpan<char> pattern, char character)
    {
        if (pattern is ['\\', var escaped, ..])
            return escaped == character ? 2 : 0;
        var close = pattern[0] == '[' ? pattern.IndexOf(']') : -1;
        if (close < 2)
            return pattern[0] == '?' || pattern[0] == character ? 1 : 0;
        var isNegated = pattern[1] is '!' or '^';
        var isInSet = false;
        for (var set = pattern[(isNegated ? 2 : 1)..close]; !set.IsEmpty;)
        {
            var isRange = set is [_, '-', _, ..];
            isInSet |= character >= set[0] && character <= set[isRange ? 2 : 0];
            set = set[(isRange ? 3 : 1)..];
        }
        return isInSet != isNegated ? close + 1 : 0;
    }

    private static bool TryExpand(string pattern, Stack<string> results)
    {
        for (var close = 0; close < pattern.Length; close++)
        {
            if (pattern[close] is not ('}' or ')'))
                continue;
            var isBrace = pattern[close] == '}';
            var open = pattern.LastIndexOf(isBrace ? '{' : '(', close);
            if (open < 0)
                continue;
            var choices = pattern[(open + 1)..close].Split(isBrace ? ',' : '|');
            var hasQuantifier = !isBrace && open > 0 && pattern[open - 1] is '@' or '+' or '?';
            if (choices.Length == 1 && !hasQuantifier)
                continue;
            if (hasQuantifier && pattern[--open] == '?')
                choices = [.. choices, ""];
            foreach (var choice in choices)
                results.Push(pattern[..open] + choice + pattern[(close + 1)..]);
            return true;
        }
        return false;
    }
}
