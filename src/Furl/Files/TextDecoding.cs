using System.Runtime.InteropServices;
using Furl.Text;

namespace Furl.Files;

internal static class TextDecoding
{
    /// <summary>A text file as UTF-8 with no byte-order mark, whether it was saved as UTF-8, UTF-16 or UTF-32. Nothing is validated.</summary>
    public static byte[] ToUtf8(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => bytes[3..],
        [0xFF, 0xFE, 0, 0, ..] => FromUtf32(bytes, isBigEndian: false),
        [0, 0, 0xFE, 0xFF, ..] => FromUtf32(bytes, isBigEndian: true),
        [0xFF, 0xFE, ..] => FromUtf16(bytes.AsSpan(2), isBigEndian: false),
        [0xFE, 0xFF, ..] => FromUtf16(bytes.AsSpan(2), isBigEndian: true),
        // Code starts with ASCII, so its zero bytes give away UTF-16 that has no mark.
        [> 0, 0, > 0, 0, ..] when bytes.Length % 2 == 0 => FromUtf16(bytes, isBigEndian: false),
        [0, > 0, 0, > 0, ..] when bytes.Length % 2 == 0 => FromUtf16(bytes, isBigEndian: true),
        _ => bytes,
    };

    private static byte[] FromUtf16(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        var units = MemoryMarshal.Cast<byte, ushort>(bytes).ToArray();
        if (isBigEndian == BitConverter.IsLittleEndian)
            System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(units, units);
        return Wtf8.Encode(new string(MemoryMarshal.Cast<ushort, char>(units)));
    }

    private static byte[] FromUtf32(byte[] bytes, bool isBigEndian) =>
        Wtf8.Encode(new System.Text.UTF32Encoding(isBigEndian, byteOrderMark: false).GetString(bytes.AsSpan(4)));
}
