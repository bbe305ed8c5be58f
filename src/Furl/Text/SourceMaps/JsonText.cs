using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Furl.Text.SourceMaps;

/// <summary>JSON strings exactly as JavaScript writes and reads them; System.Text.Json refuses lone surrogates.</summary>
internal static class JsonText
{
    private const int BlockLength = 16 << 10;
    private const int MaxEscapeLength = 6;
    private const byte SurrogateLead = 0xED;

    public static string Quote(string text)
    {
        using var json = new ByteBuilder(text.Length + 2);
        AppendQuoted(json, text);
        return json.ToString();
    }

    public static void AppendQuoted(ByteBuilder json, string text)
    {
        json.Append((byte)'"');
        AppendEscaped(json, Wtf8.Encode(text));
        json.Append((byte)'"');
    }

    public static void AppendEscaped(ByteBuilder json, ReadOnlySpan<byte> text)
    {
        for (var at = 0; at < text.Length;)
        {
            var end = Math.Min(text.Length, at + BlockLength);
            var written = EscapeBlock(text, ref at, end, json.Reserve((end - at) * MaxEscapeLength + 2 * Vector128<byte>.Count));
            json.Length += written;
        }
    }

    /// <summary>The value of a valid JSON string's inside.</summary>
    public static string Unescape(ReadOnlySpan<char> json)
    {
        var text = new StringBuilder(json.Length);
        while (json.IndexOf('\\') is >= 0 and var at)
        {
            var letter = json[at + 1];
            text.Append(json[..at]).Append(letter switch
            {
                'u' => (char)int.Parse(json.Slice(at + 2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture),
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'b' => '\b',
                'f' => '\f',
                _ => letter,
            });
            json = json[(at + (letter == 'u' ? 6 : 2))..];
        }

        return text.Append(json).ToString();
    }

    private static unsafe int EscapeBlock(ReadOnlySpan<byte> text, ref int position, int end, Span<byte> json)
    {
        // Control characters with a one-letter escape, and 'u' for the others.
        var letters = "uuuuuuuubtnufruuuuuuuuuuuuuuuuuu"u8;
        fixed (byte* source = text, start = json)
        {
            var target = start;
            var at = position;
            while (at < end)
            {
                // Whole vectors are stored ahead of need; what follows a special byte is then written over.
                if (at + 2 * Vector128<byte>.Count <= end)
                {
                    var block = Vector128.Load(source + at);
                    var special = (Vector128.LessThan(block, Vector128.Create((byte)' ')) | Vector128.Equals(block, Vector128.Create((byte)'"'))
                        | Vector128.Equals(block, Vector128.Create((byte)'\\'))).ExtractMostSignificantBits();
                    if (!Vector128.EqualsAny(block, Vector128.Create(SurrogateLead)))
                    {
                        block.Store(target);
                        var done = 0;
                        for (; special != 0; special &= special - 1)
                        {
                            var index = BitOperations.TrailingZeroCount(special);
                            target = Escape(source[at + index], target + index - done, letters);
                            done = index + 1;
                            Vector128.Load(source + at + done).Store(target);
                        }

                        target += Vector128<byte>.Count - done;
                        at += Vector128<byte>.Count;
                        continue;
                    }
                }

                var unit = source[at++];
                if (unit is < (byte)' ' or (byte)'"' or (byte)'\\')
                {
                    target = Escape(unit, target, letters);
                }
                else if (unit == SurrogateLead && at + 1 < text.Length && source[at] >= 0xA0)
                {
                    target = EscapeInHex(0xD000 | (source[at] & 0x3F) << 6 | (source[at + 1] & 0x3F), target);
                    at += 2;
                }
                else
                {
                    *target++ = unit;
                }
            }

            position = at;
            return (int)(target - start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe byte* Escape(byte unit, byte* target, ReadOnlySpan<byte> letters)
    {
        var letter = unit < letters.Length ? letters[unit] : unit;
        if (letter == 'u')
            return EscapeInHex(unit, target);
        target[0] = (byte)'\\';
        target[1] = letter;
        return target + 2;
    }

    private static unsafe byte* EscapeInHex(int unit, byte* target)
    {
        target[0] = (byte)'\\';
        target[1] = (byte)'u';
        for (var digit = 0; digit < 4; digit++)
            target[2 + digit] = "0123456789abcdef"u8[(unit >> (12 - 4 * digit)) & 15];
        return target + MaxEscapeLength;
    }
}
