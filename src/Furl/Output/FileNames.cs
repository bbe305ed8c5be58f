using System.Globalization;
using System.Text;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;

namespace Furl.Output;

/// <summary>File name patterns, and the names that are safe to write.</summary>
internal static class FileNames
{
    /// <summary>The text for <c>[name]</c> or <c>[name:size]</c>; null if the pattern may not use it.</summary>
    public delegate string? Placeholder(string name, int? size);

    /// <summary>Replaces the characters that file systems or URLs treat specially. A drive letter is kept.</summary>
    public static string Sanitize(string name)
    {
        char[]? safe = null;
        for (var at = name.Length > 1 && char.IsAsciiLetter(name[0]) && name[1] == ':' ? 2 : 0; at < name.Length; at++)
        {
            if (IsSpecial(name[at]))
                (safe ??= name.ToCharArray())[at] = '_';
        }

        return safe is null ? name : new string(safe);
    }

    public static string WithoutExtension(string path) => path[..^Paths.ExtName(path).Length];

    public static string Expand(string pattern, string option, Placeholder textOf)
    {
        // In an import, as on Windows, a backslash divides folders. So it has to on every system.
        pattern = pattern.Replace('\\', '/');
        if (ModuleIds.IsPath(pattern))
            throw new BuildException(Logs.PatternIsPath(pattern, option));
        var name = new StringBuilder();
        var at = 0;
        while (pattern.IndexOf('[', at) is >= 0 and var open)
        {
            var wordEnd = SkipWhile(pattern, open + 1, static letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
            var close = pattern.AsSpan(wordEnd) is [':', >= '0' and <= '9', ..] ? SkipWhile(pattern, wordEnd + 1, char.IsAsciiDigit) : wordEnd;
            if (wordEnd == open + 1 || pattern.AsSpan(close) is not [']', ..])
            {
                name.Append(pattern, at, open + 1 - at);
                at = open + 1;
                continue;
            }

            var word = pattern[(open + 1)..wordEnd];
            int? size = close == wordEnd ? null
                : int.TryParse(pattern.AsSpan()[(wordEnd + 1)..close], CultureInfo.InvariantCulture, out var digits) ? digits : int.MaxValue;
            var text = (size is null || word == "hash" ? textOf(word, size is 0 ? null : size) : null)
                ?.Replace('\\', '/')
                ?? throw new BuildException(Logs.UnknownPlaceholder(pattern[open..(close + 1)], option));
            if (ModuleIds.IsPath(text))
                throw new BuildException(Logs.PlaceholderIsPath(text, word, option));
            name.Append(pattern, at, open - at).Append(text);
            at = close + 1;
        }

        return name.Append(pattern, at, pattern.Length - at).ToString();
    }

    /// <summary>Throws unless the name stays inside the output folder.</summary>
    public static void CheckIsInsideOutput(string fileName)
    {
        var normal = PathRules.Posix.Normalize(fileName.Replace('\\', '/')).TrimEnd('/');
        if (ModuleIds.IsAbsolute(fileName) || normal is "." or ".." or ['/', ..] or ['.', '.', '/', ..])
            throw new BuildException(Logs.FileOutsideOutput(fileName));
    }

    private static bool IsSpecial(char letter) =>
        letter is < ' ' or '\x7F' or '\u2028' or '\u2029' || "\"#$%&*+,:;<=>?[]^`{|}".Contains(letter)
        || (letter == '\\' && !OperatingSystem.IsWindows());

    private static int SkipWhile(string text, int at, Func<char, bool> test)
    {
        while (at < text.Length && test(text[at]))
            at++;
        return at;
    }
}
