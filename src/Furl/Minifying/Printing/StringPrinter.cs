using System.Buffers;
using System.Text;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>Writes text as the inside of a string or template, with as few escapes as are safe, in HTML too.</summary>
internal static class StringPrinter
{
    // Also the first bytes of lone surrogates, line and paragraph separators, and byte order marks.
    private static readonly SearchValues<byte> Special = SearchValues.Create(
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, .. "\"'`\\$<"u8, 0xE2, 0xED, 0xEF]);

    public static byte[] Quoted(ReadOnlySpan<byte> text)
    {
        using var literal = new ByteBuilder();
        AppendQuoted(literal, text, allowsTemplate: false);
        return literal.ToArray();
    }

    public static void AppendQuoted(ByteBuilder output, ReadOnlySpan<byte> text, bool allowsTemplate)
    {
        var quote = (byte)'"';
        var isPlain = !text.ContainsAny(Special);
        if (!isPlain)
        {
            int doubles = text.Count((byte)'"'), singles = text.Count((byte)'\'');
            if (singles < doubles)
                quote = (byte)'\'';
            if (allowsTemplate && text.Count((byte)'`') + text.Count("${"u8) + 2 < Math.Min(singles, doubles) + text.Count((byte)'\n'))
                quote = (byte)'`';
        }

        output.Append(quote);
        if (isPlain)
            output.Append(text);
        else
            AppendEscaped(output, text, quote);
        output.Append(quote);
    }

    public static void AppendEscaped(ByteBuilder output, ReadOnlySpan<byte> text, byte quote)
    {
        while (text.IndexOfAny(Special) is >= 0 and var at)
        {
            output.Append(text[..at]);
            text = text[at..];
            text = text[AppendSpecial(output, text, quote)..];
        }

        output.Append(text);
    }

    /// <summary>Returns how many bytes of the text were used.</summary>
    private static int AppendSpecial(ByteBuilder output, ReadOnlySpan<byte> text, byte quote)
    {
        var unit = text[0];
        if (text is [0xE2, 0x80, 0xA8 or 0xA9, ..] or [0xED, >= 0xA0, _, ..] or [0xEF, 0xBB, 0xBF, ..])
        {
            output.Append($"\\u{(unit & 0xF) << 12 | (text[1] & 0x3F) << 6 | (text[2] & 0x3F):x4}");
            return 3;
        }

        var escape = (char)unit switch
        {
            '\\' => @"\\"u8,
            '\n' when quote != '`' => @"\n"u8,
            '\t' when quote != '`' => @"\t"u8,
            '\r' => @"\r"u8,
            '\b' => @"\b"u8,
            '\f' => @"\f"u8,
            '\v' => @"\v"u8,
            '\0' when text is not [_, >= (byte)'0' and <= (byte)'9', ..] => @"\0"u8,
            '$' when quote == '`' && text.StartsWith("${"u8) => @"\$"u8,
            '<' when text.StartsWith("<!--"u8) => @"\x3c"u8,
            '<' when text.Length >= 8 && Ascii.EqualsIgnoreCase(text[..8], "</script"u8) => @"<\"u8,
            _ => [],
        };
        if (!escape.IsEmpty)
            output.Append(escape);
        else if (unit is < (byte)' ' and not ((byte)'\n' or (byte)'\t'))
            output.Append($"\\x{unit:x2}");
        else if (unit == quote)
            output.Append([(byte)'\\', unit]);
        else
            output.Append(unit);
        return 1;
    }
}
