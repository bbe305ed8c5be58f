using System.Globalization;
using Furl.Graph.Loading;
using Furl.Text;

namespace Furl.Node.Bridge;

/// <summary>The <c>frame</c> field of a log: numbered lines around a position, with a caret under it.</summary>
internal static class CodeFrame
{
    private const int LinesAround = 2;
    private const int Width = 120;
    private const int ShownAfterCaret = 10;
    private const string Ellipsis = "...";

    /// <summary>Empty where the source has no such line.</summary>
    public static string Of(SourceText source, int line, int column)
    {
        if (line < 1 || line > source.Bytes.AsSpan().Count((byte)'\n') + 1)
            return "";
        var first = Math.Max(1, line - LinesAround);
        var lines = LinesFrom(source, first, line + LinesAround - first + 1);
        var marked = lines[line - first];
        var caret = ExpandIndent(marked[..Math.Clamp(column, 0, marked.Length)]).Length;
        var width = Math.Max(Width, caret + ShownAfterCaret + Ellipsis.Length);
        while (lines.Count > 0 && string.IsNullOrWhiteSpace(lines[^1]))
            lines.RemoveAt(lines.Count - 1);
        var digits = Number(first + lines.Count - 1).Length;
        return string.Join('\n', lines.Select((text, index) =>
        {
            var shown = ExpandIndent(text);
            shown = $"{Number(first + index).PadLeft(digits)}: {(shown.Length > width ? shown[..(width - Ellipsis.Length)] + Ellipsis : shown)}";
            return first + index == line ? $"{shown}\n{new string(' ', digits + 2 + caret)}^" : shown;
        }));
    }

    private static List<string> LinesFrom(SourceText source, int first, int count)
    {
        List<string> lines = [];
        for (var start = LogTracing.OffsetOf(source, first - 1, 0); lines.Count < count && start <= source.Length;)
        {
            var length = source.Bytes.AsSpan(start).IndexOf((byte)'\n');
            var end = length < 0 ? source.Length : start + length;
            lines.Add(source.Substring(start, end));
            start = end + 1;
        }

        return lines;
    }

    private static string ExpandIndent(string line)
    {
        var text = line.TrimStart('\t');
        return new string(' ', 2 * (line.Length - text.Length)) + text;
    }

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);
}
