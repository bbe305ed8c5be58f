using System.Runtime.CompilerServices;

namespace Furl.Text.SourceMaps;

/// <summary>The base-64 variable-length numbers of source maps.</summary>
internal static class Vlq
{
    public const int MaxLength = 7;

    /// <summary>Folded numbers below this take one digit.</summary>
    public const uint OneDigit = 32;

    private static ReadOnlySpan<byte> Digits => "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8;

    public static bool IsSeparator(byte unit) => unit is (byte)',' or (byte)';';

    public static bool HasMore(ReadOnlySpan<byte> text, int at) => at < text.Length && !IsSeparator(text[at]);

    /// <summary>Moves the sign into the lowest bit.</summary>
    public static uint Fold(int value) => (uint)((value ^ (value >> 31)) - (value >> 31)) << 1 | (uint)value >> 31;

    public static uint Digit(uint folded) => Digits[(int)folded & 31];

    /// <summary>Writes a number at an offset and returns the offset after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Write(Span<byte> text, int at, int value)
    {
        var bits = Fold(value);
        for (; bits >= 32; bits >>= 5)
            text[at++] = Digits[(int)(bits & 31) | 32];
        text[at] = Digits[(int)bits & 31];
        return at + 1;
    }

    public static void Append(ByteBuilder text, int value)
    {
        var written = Write(text.Reserve(MaxLength), 0, value);
        text.Length += written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, ref int at)
    {
        uint bits = 0;
        for (var shift = 0; HasMore(text, at); shift += 5)
        {
            var digit = ValueOf(text[at++]);
            bits |= (digit & 31) << shift;
            if (digit < 32)
                break;
        }

        return (bits & 1) != 0 ? -(int)(bits >> 1) : (int)(bits >> 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ValueOf(uint unit) => unit switch
    {
        >= 'a' => (unit - 'a' + 26) & 63,
        >= 'A' => unit - 'A',
        >= '0' => (unit - '0' + 52) & 63,
        '+' => 62,
        '/' => 63,
        _ => 0,
    };
}
