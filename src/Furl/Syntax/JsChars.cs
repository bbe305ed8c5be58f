using System.Globalization;
using System.Text;

namespace Furl.Syntax;

/// <summary>JavaScript's classes of characters.</summary>
internal static class JsChars
{
    public static bool IsAsciiIdentifierStart(int c) => (uint)((c | 0x20) - 'a') < 26 || c == '_' || c == '$';

    public static bool IsAsciiIdentifierPart(int c) => IsAsciiIdentifierStart(c) || IsDigit(c);

    public static bool IsDigit(int c) => (uint)(c - '0') < 10;

    /// <summary>The value of a hexadecimal digit, or 16 for anything else.</summary>
    public static int DigitValue(int c) => IsDigit(c) ? c - '0' : (uint)((c | 0x20) - 'a') < 6 ? (c | 0x20) - 'a' + 10 : 16;

    // Unassigned code points pass, so that letters newer than the runtime's Unicode tables do.
    public static bool IsIdentifierStart(int codePoint) => codePoint < 0x80
        ? IsAsciiIdentifierStart(codePoint)
        : codePoint is 0x1885 or 0x1886 or 0x2118 or 0x212E or 0x309B or 0x309C
            || (codePoint != 0x2E2F && CharUnicodeInfo.GetUnicodeCategory(codePoint) switch
            {
                <= UnicodeCategory.OtherLetter or UnicodeCategory.LetterNumber => true,
                UnicodeCategory.OtherNotAssigned => codePoint < 0x40000 && (codePoint & 0xFFFE) != 0xFFFE && codePoint is not (>= 0x2000 and < 0x2C00),
                _ => false,
            });

    public static bool IsIdentifierPart(int codePoint) => codePoint < 0x80
        ? IsAsciiIdentifierPart(codePoint)
        : IsIdentifierStart(codePoint)
            || codePoint is 0xB7 or 0x387 or (>= 0x1369 and <= 0x1371) or 0x19DA or 0x200C or 0x200D or 0x30FB or 0xFF65
            || CharUnicodeInfo.GetUnicodeCategory(codePoint) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
                or UnicodeCategory.DecimalDigitNumber or UnicodeCategory.ConnectorPunctuation;

    /// <summary>Whether the text can follow a dot. Reserved words can.</summary>
    public static bool IsIdentifierName(ReadOnlySpan<char> text)
    {
        var isFirst = true;
        foreach (var rune in text.EnumerateRunes())
        {
            if (!(isFirst ? IsIdentifierStart(rune.Value) : IsIdentifierPart(rune.Value)))
                return false;
            isFirst = false;
        }

        return !isFirst;
    }

    /// <summary>Whether a module cannot use the word as a variable.</summary>
    public static bool IsReservedWord(ReadOnlySpan<char> word) => Keywords.Of(word) is >= Token.Arguments and <= Token.Instanceof;

    public static bool IsLineTerminator(int codePoint) => codePoint is '\n' or '\r' or 0x2028 or 0x2029;

    /// <summary>White space or a line terminator.</summary>
    public static bool IsSpace(int codePoint) =>
        codePoint is (>= 9 and <= 13) or ' ' or 0xA0 or 0x1680 or (>= 0x2000 and <= 0x200A) or 0x2028 or 0x2029 or 0x202F or 0x205F or 0x3000 or 0xFEFF;

    /// <summary>The offset of the first token at or after <paramref name="at"/>, past white space and comments.</summary>
    public static int SkipTrivia(ReadOnlySpan<byte> source, int at)
    {
        while (at < source.Length)
        {
            var rest = source[at..];
            var length = 1;
            if (rest.StartsWith("/*"u8))
                length = rest[2..].IndexOf("*/"u8) is >= 0 and var end ? end + 4 : rest.Length;
            else if (rest.StartsWith("//"u8))
                length = LineLength(rest);
            else if (Rune.DecodeFromUtf8(rest, out var rune, out length) != System.Buffers.OperationStatus.Done || !IsSpace(rune.Value))
                break;
            at += length;
        }

        return at;
    }

    /// <summary>The number of bytes before the first line terminator.</summary>
    public static int LineLength(ReadOnlySpan<byte> text)
    {
        for (var at = 0; ; at++)
        {
            var skipped = text[at..].IndexOfAny((byte)'\n', (byte)'\r', (byte)0xE2);
            if (skipped < 0)
                return text.Length;
            at += skipped;
            if (text[at] != 0xE2 || text[at..] is [_, 0x80, 0xA8 or 0xA9, ..])
                return at;
        }
    }
}
