using System.Text;

namespace Furl.Text;

/// <summary>JavaScript's white space and line breaks, which differ a little from .NET's.</summary>
internal static class WhiteSpace
{
    private static bool Is(int codePoint) => codePoint is ' ' or (>= 9 and <= 13) or 0xA0 or 0x1680 or (>= 0x2000 and <= 0x200A)
        or 0x2028 or 0x2029 or 0x202F or 0x205F or 0x3000 or 0xFEFF;

    public static int LeadingLength(ReadOnlySpan<byte> text)
    {
        var length = 0;
        while (length < text.Length)
        {
            Rune.DecodeFromUtf8(text[length..], out var rune, out var size);
            if (!Is(rune.Value))
                break;
            length += size;
        }

        return length;
    }

    public static int TrailingLength(ReadOnlySpan<byte> text)
    {
        var end = text.Length;
        while (end > 0)
        {
            Rune.DecodeLastFromUtf8(text[..end], out var rune, out var size);
            if (!Is(rune.Value))
                break;
            end -= size;
        }

        return text.Length - end;
    }

    public static string TrimStart(string text)
    {
        var start = 0;
        while (start < text.Length && Is(text[start]))
            start++;
        return text[start..];
    }

    public static string TrimEnd(string text)
    {
        var end = text.Length;
        while (end > 0 && Is(text[end - 1]))
            end--;
        return text[..end];
    }
}
