using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Furl.Text;

/// <summary>UTF-8 that also holds lone surrogates, which plugins may put in code and expect back.</summary>
internal static class Wtf8
{
    public static byte[] Encode(string text)
    {
        // A lone surrogate and its replacement character both take three bytes.
        var bytes = GC.AllocateUninitializedArray<byte>(Encoding.UTF8.GetByteCount(text));
        Encode(text, bytes);
        return bytes;
    }

    /// <summary>Returns the number of bytes written. Three bytes for each character always suffice.</summary>
    public static int Encode(ReadOnlySpan<char> text, Span<byte> bytes)
    {
        var total = 0;
        while (true)
        {
            var status = Utf8.FromUtf16(text, bytes[total..], out var read, out var written, replaceInvalidSequences: false);
            total += written;
            if (status != OperationStatus.InvalidData)
                return total;
            var surrogate = text[read];
            bytes[total++] = 0xED;
            bytes[total++] = (byte)(0x80 | ((surrogate >> 6) & 0x3F));
            bytes[total++] = (byte)(0x80 | (surrogate & 0x3F));
            text = text[(read + 1)..];
        }
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.Contains((byte)0xED))
            return Encoding.UTF8.GetString(bytes);
        var chars = new char[bytes.Length];
        var total = 0;
        while (true)
        {
            var status = Utf8.ToUtf16(bytes, chars.AsSpan(total), out var read, out var written, replaceInvalidSequences: false);
            total += written;
            bytes = bytes[read..];
            if (status == OperationStatus.Done)
                return new string(chars, 0, total);
            var isSurrogate = bytes is [0xED, >= 0xA0 and <= 0xBF, >= 0x80 and <= 0xBF, ..];
            chars[total++] = isSurrogate ? (char)(0xD000 | (bytes[1] & 0x3F) << 6 | (bytes[2] & 0x3F)) : '\uFFFD';
            bytes = bytes[(isSurrogate ? 3 : 1)..];
        }
    }
}
