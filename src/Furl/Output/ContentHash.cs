using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using Furl.Text;

namespace Furl.Output;

/// <summary>The hashes in file names: 128 bits of XXH3, written as one large number.</summary>
internal static class ContentHash
{
    public const int DefaultLength = 8;
    public const int MaxLength = 21;

    public static string Of(string text, HashCharacters characters) => Format(XxHash128.HashToUInt128(Wtf8.Encode(text)), characters);

    public static string Of(OutputContent content, HashCharacters characters)
    {
        var hash = new XxHash128();
        content.WriteTo(hash.Append);
        return Format(hash.GetCurrentHashAsUInt128(), characters);
    }

    public static string Format(UInt128 hash, HashCharacters characters)
    {
        var number = BinaryPrimitives.ReverseEndianness(hash);
        if (characters == HashCharacters.Hex)
            return number.ToString("x32", CultureInfo.InvariantCulture);
        var digits = characters == HashCharacters.Base64
            ? "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
            : "abcdefghijklmnopqrstuvwxyz0123456789";
        Span<char> text = stackalloc char[48];
        var start = text.Length;
        for (var rest = number; rest != 0; rest /= (uint)digits.Length)
            text[--start] = digits[(int)(rest % (uint)digits.Length)];

        // Each leading zero byte stays as one zero digit.
        for (var zeros = (int)UInt128.LeadingZeroCount(number) / 8; zeros > 0; zeros--)
            text[--start] = digits[0];
        return new string(text[start..]);
    }
}
