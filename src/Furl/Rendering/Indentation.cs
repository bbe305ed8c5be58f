using Furl.Graph;

namespace Furl.Rendering;

/// <summary>The unit of indentation for generated code.</summary>
internal static class Indentation
{
    /// <summary>That of the first module that indents anything, or else a tab.</summary>
    public static string Of(IEnumerable<Module> modules)
    {
        foreach (var module in modules)
        {
            if (UnitOf(module.OriginalSource.Bytes) is { } unit)
                return unit;
        }

        return "\t";
    }

    /// <summary>Puts the margin before each line that is not empty.</summary>
    public static string Apply(string code, string margin) => margin.Length == 0
        ? code
        : string.Join('\n', code.Split('\n').Select(line => line is "" or "\r" ? line : margin + line));

    private static string? UnitOf(ReadOnlySpan<byte> text)
    {
        // A single space is no indentation: it aligns the stars of a comment.
        var (balance, narrowest) = (0, int.MaxValue);
        foreach (var range in text.Split((byte)'\n'))
        {
            var line = text[range];
            if (line is [(byte)'\t', ..])
                (balance, narrowest) = (balance - 1, Math.Min(narrowest, int.MaxValue - 1));
            else if (line is [(byte)' ', (byte)' ', ..])
                (balance, narrowest) =
                    (balance + 1, Math.Min(narrowest, line.Length - line.TrimStart((byte)' ').Length));
        }

        return narrowest == int.MaxValue ? null : balance > 0 ? new string(' ', narrowest) : "\t";
    }
}
