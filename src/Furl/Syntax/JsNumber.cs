using System.Globalization;
using System.Numerics;
using System.Text;

namespace Furl.Syntax;

/// <summary>JavaScript's conversions between numbers and text.</summary>
internal static class JsNumber
{
    /// <summary><c>String(value)</c></summary>
    public static string ToString(double value)
    {
        if (value == (int)value)
            return ((int)value).ToString(CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity";
        if (value < 0)
            return "-" + ToString(-value);
        var (digits, point) = ShortestDigits(value);
        if (point is > 0 and <= 21)
            return digits.Length <= point ? digits.PadRight(point, '0') : digits.Insert(point, ".");
        if (point is > -6 and <= 0)
            return "0." + new string('0', -point) + digits;
        return string.Create(CultureInfo.InvariantCulture, $"{(digits.Length > 1 ? digits.Insert(1, ".") : digits)}e{point - 1:+0;-0}");
    }

    /// <summary>The fewest digits that identify a positive number, which is 0.digits × 10^point.</summary>
    public static (string Digits, int Point) ShortestDigits(double value)
    {
        var text = value.ToString("R", CultureInfo.InvariantCulture);
        var exponentAt = text.IndexOf('E', StringComparison.Ordinal);
        var mantissa = exponentAt < 0 ? text : text[..exponentAt];
        var dot = mantissa.IndexOf('.', StringComparison.Ordinal);
        var point = (dot < 0 ? mantissa.Length : dot) + (exponentAt < 0 ? 0 : int.Parse(text.AsSpan(exponentAt + 1), CultureInfo.InvariantCulture));
        var digits = dot < 0 ? mantissa : mantissa.Remove(dot, 1);
        var significant = digits.TrimStart('0');
        return (significant.TrimEnd('0'), point - (digits.Length - significant.Length));
    }

    /// <summary><c>Number(text)</c></summary>
    public static double Parse(ReadOnlySpan<char> text)
    {
        while (text.Length > 0 && JsChars.IsSpace(text[0]))
            text = text[1..];
        while (text.Length > 0 && JsChars.IsSpace(text[^1]))
            text = text[..^1];
        if (text.IsEmpty)
            return 0;
        if (text is "Infinity" or "+Infinity" or "-Infinity")
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        var radix = text is ['0', var prefix, _, ..] ? RadixOf(prefix) : 10;
        if (radix == 10)
        {
            const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
            return text[^1] is (>= '0' and <= '9') or '.' && double.TryParse(text, Style, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        }

        foreach (var digit in text[2..])
        {
            if (JsChars.DigitValue(digit) >= radix)
                return double.NaN;
        }

        return ParseInteger(Encoding.ASCII.GetBytes(text[2..].ToArray()), radix);
    }

    /// <summary>The value of a number literal that the parser accepted.</summary>
    public static double ParseLiteral(ReadOnlySpan<byte> text)
    {
        if (text is [(byte)'0', var prefix, ..])
        {
            if (RadixOf(prefix) is not 10 and var radix)
                return ParseInteger(text[2..], radix);
            if (!text.ContainsAnyExceptInRange((byte)'0', (byte)'7'))
                return ParseInteger(text, 8);
        }

        if (text.Length <= 9 && int.TryParse(text, NumberStyles.None, null, out var integer))
            return integer;
        return text.Contains((byte)'_')
            ? double.Parse(Encoding.ASCII.GetString(text).Replace("_", "", StringComparison.Ordinal), CultureInfo.InvariantCulture)
            : double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    public static BigInteger ParseBigIntLiteral(ReadOnlySpan<byte> text)
    {
        var radix = RadixOf(text[1]);
        var value = BigInteger.Zero;
        foreach (var digit in text[(radix == 10 ? 0 : 2)..^1])
        {
            if (digit != '_')
                value = value * radix + JsChars.DigitValue(digit);
        }

        return value;
    }

    /// <summary><c>value | 0</c></summary>
    public static int ToInt32(double value) => double.IsFinite(value) ? unchecked((int)(long)(Math.Truncate(value) % 4294967296.0)) : 0;

    /// <summary>The radix that a letter after <c>0</c> announces, otherwise 10.</summary>
    public static int RadixOf(int prefix) => (prefix | 0x20) switch { 'x' => 16, 'o' => 8, 'b' => 2, _ => 10 };

    // Digits past 60 bits only break ties in rounding, so they collapse into the lowest bit.
    private static double ParseInteger(ReadOnlySpan<byte> digits, int radix)
    {
        var bits = BitOperations.Log2((uint)radix);
        var (value, shift) = (0L, 0);
        foreach (var digit in digits)
        {
            if (digit == '_')
                continue;
            if (value >> 58 == 0)
                value = value << bits | (long)JsChars.DigitValue(digit);
            else
                (value, shift) = (digit == '0' ? value : value | 1, shift + bits);
        }

        return Math.ScaleB(value, shift);
    }
}
