using System.Globalization;
using System.Text;

namespace Furl.Cli.Terminal;

/// <summary>Words, numbers and paths as people read them.</summary>
internal static class Display
{
    public static string Duration(TimeSpan time) => time.TotalMilliseconds < 999.5
        ? string.Create(CultureInfo.InvariantCulture, $"{time.TotalMilliseconds:0} ms")
        : string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.00} s");

    public static string Count(int count, string noun) => string.Create(CultureInfo.InvariantCulture, $"{count:#,0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A path from the working directory, unless the absolute one is shorter.</summary>
    public static string PathOf(string id)
    {
        if (id.Contains('\0') || !Path.IsPathFullyQualified(id))
            return Printable(id.Replace("\0", ""));
        var relative = Path.GetRelativePath(Environment.CurrentDirectory, id);
        return Printable(relative.Length <= id.Length ? relative.Replace(Path.DirectorySeparatorChar, '/') : id);
    }

    /// <summary>Makes control characters visible, so that a source file cannot send commands to the terminal.</summary>
    public static string Printable(string text)
    {
        if (!text.Any(IsControl))
            return text;
        return string.Concat(text.Select(character => !IsControl(character) ? character : character < ' ' ? (char)(0x2400 + character) : '\uFFFD'));
    }

    /// <summary>The number of terminal cells that the text covers.</summary>
    public static int Width(ReadOnlySpan<char> text)
    {
        var width = 0;
        foreach (var rune in text.EnumerateRunes())
            width += Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0 : IsWide(rune.Value) ? 2 : 1;
        return width;
    }

    private static bool IsControl(char character) => char.IsControl(character) && character is not ('\n' or '\t');

    private static bool IsWide(int codePoint) => codePoint is (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3)
        or (>= 0xF900 and <= 0xFAFF) or (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD);
}
