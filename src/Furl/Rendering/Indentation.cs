using System.Text;
using Furl.Graph;

namespace Furl.Rendering;

internal static class Indentation
{
    /// <summary>The indentation of the first module that has any.</summary>
    public static string Of(List<Module> modules) => modules.Select(static module => Guess(module.OriginalSource.Bytes)).FirstOrDefault(static indent => indent is not null) ?? "\t";

    /// <summary>Indents every line that is not empty.</summary>
    public static string Apply(string text, string indent)
    {
        if (indent.Length == 0 || text.Length == 0)
            return text;
        var indented = new StringBuilder(text.Length + text.Length / 8);
        for (var at = 0; at < text.Length; at++)
        {
            if ((at == 0 || text[at - 1] == '\n') && text[at] != '\n')
                indented.Append(indent);
            indented.Append(text[at]);
        }

        return indented.ToString();
    }

    private static string? Guess(ReadOnlySpan<byte> source)
    {
        var (tabbed, spaced, fewestSpaces) = (0, 0, int.MaxValue);
        foreach (var range in source.Split((byte)'\n'))
        {
            var line = source[range];
            if (line is [(byte)'\t', ..])
            {
                tabbed++;
            }
            else if (line.StartsWith("  "u8))
            {
                spaced++;
                fewestSpaces = Math.Min(fewestSpaces, line.Length - line.TrimStart((byte)' ').Length);
            }
        }

        return tabbed + spaced == 0 ? null : tabbed >= spaced ? "\t" : new string(' ', fewestSpaces);
    }
}
