using System.Globalization;
using System.Text;
using Furl.Text;

namespace Furl.Syntax;

/// <summary>Between strings and their spelling in source.</summary>
internal static class JsString
{
    /// <summary>The value of a string's or template's content; null if an escape is invalid.</summary>
    public static string? Unescape(ReadOnlySpan<byte> content, bool isTemplate)
    {
        var text = Wtf8.Decode(content);
        if (!content.ContainsAny((byte)'\\', (byte)'\r'))
            return text;
        var value = new StringBuilder(text.Length);
        for (var at = 0; at < text.Length;)
        {
            var c = text[at++];
            var isEscape = c == '\\' && at < text.Length;
            if (isEscape)
                c = text[at++];
            if (c == '\r' && at < text.Length && text[at] == '\n')
                at++;
            if (!isEscape)
            {
                value.Append(c == '\r' ? '\n' : c);
            }
            else if (!JsChars.IsLineTerminator(c))
            {
                var codePoint = ReadEscape(c, text, ref at, isTemplate);
                if (codePoint < 0)
                    return null;
                AppendCodePoint(value, codePoint);
            }
        }

        return value.ToString();
    }

    /// <summary>A string literal with this value.</summary>
    public static string Quote(string value, char quote = '"')
    {
        if (!value.AsSpan().ContainsAnyExceptInRange(' ', '~') && !value.AsSpan().ContainsAny(quote, '\\'))
            return string.Concat([quote], value, [quote]);

        // Room for a few escapes.
        var text = new StringBuilder(value.Length + 16).Append(quote);
        for (var at = 0; at < value.Length; at++)
        {
            var c = value[at];
            if (c == quote || c == '\\')
                text.Append('\\').Append(c);
            else if (c is '\n' or '\r' or '\t')
                text.Append(c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t");
            else if (char.IsSurrogatePair(value, at))
                text.Append(c).Append(value[++at]);
            else if (c is < ' ' or '\u2028' or '\u2029' || char.IsSurrogate(c))
                text.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                text.Append(c);
        }

        return text.Append(quote).ToString();
    }

    public static void AppendCodePoint(StringBuilder text, int codePoint)
    {
        if (codePoint > 0xFFFF)
            text.Append(char.ConvertFromUtf32(codePoint));
        else
            text.Append((char)codePoint);
    }

    private static int ReadEscape(char letter, string text, ref int at, bool isTemplate)
    {
        switch (letter)
        {
            case 'x':
                return ReadHex(text, ref at, 2);
            case 'u' when at < text.Length && text[at] == '{':
                var codePoint = ReadHex(text, ref at, text.IndexOf('}', ++at) - at);
                at++;
                return codePoint;
            case 'u':
                return ReadHex(text, ref at, 4);
            case >= '0' and <= '9' when isTemplate:
                return letter == '0' && (at == text.Length || !JsChars.IsDigit(text[at])) ? 0 : -1;
            case >= '0' and <= '7':
                var value = letter - '0';
                for (var end = Math.Min(text.Length, at + (value < 4 ? 2 : 1)); at < end && text[at] is >= '0' and <= '7'; at++)
                    value = value * 8 + text[at] - '0';
                return value;
            default:
                return letter switch { 'n' => '\n', 'r' => '\r', 't' => '\t', 'b' => '\b', 'f' => '\f', 'v' => '\v', _ => letter };
        }
    }

    private static int ReadHex(string text, ref int at, int digits)
    {
        if (digits <= 0 || at + digits > text.Length)
            return -1;
        var value = 0;
        for (; digits > 0; digits--)
        {
            var digit = JsChars.DigitValue(text[at++]);
            if (digit == 16 || (value = value * 16 + digit) > 0x10FFFF)
                return -1;
        }

        return value;
    }
}
