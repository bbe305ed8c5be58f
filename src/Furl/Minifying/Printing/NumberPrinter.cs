using System.Globalization;
using System.Text;
using Furl.Syntax;

namespace Furl.Minifying;

/// <summary>The shortest literal for a finite number.</summary>
internal static class NumberPrinter
{
    public const int MaxLength = 32;

    public static int LengthOf(double value) => Write(value, stackalloc byte[MaxLength]);

    /// <summary>Returns the length.</summary>
    public static int Write(double value, Span<byte> text)
    {
        if (double.IsNegative(value))
        {
            text[0] = (byte)'-';
            return 1 + Write(-value, text[1..]);
        }

        var whole = (int)value;
        if (whole == value && (whole % 1000 != 0 || whole == 0))
        {
            whole.TryFormat(text, out var written, default, CultureInfo.InvariantCulture);
            return written;
        }

        var (digits, point) = JsNumber.ShortestDigits(value);
        var exponent = point - digits.Length;
        var scientific = string.Create(CultureInfo.InvariantCulture, $"{digits}e{exponent}");
        var plainLength = exponent >= 0 ? point : point > 0 ? digits.Length + 1 : 1 - exponent;
        var literal = plainLength > scientific.Length ? scientific
            : exponent >= 0 ? digits.PadRight(point, '0')
            : point > 0 ? digits.Insert(point, ".")
            : "." + digits.PadLeft(-exponent, '0');
        return Encoding.ASCII.GetBytes(literal, text);
    }
}
