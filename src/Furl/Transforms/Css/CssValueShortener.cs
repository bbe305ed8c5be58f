using System.Globalization;
using Furl.Text;

namespace Furl.Transforms.Css;

/// <summary>Finds shorter spellings for the numbers and colours of one declaration.</summary>
internal sealed class CssValueShortener(StyleSheet sheet, CssStatement declaration)
{
    private readonly List<int> _words = sheet.Words(declaration.Body, declaration.Stop);

    /// <summary>Null where the value only looks like numbers and colours: <c>U+0025</c>, <c>progid:…(#ff000000)</c>.</summary>
    public static CssValueShortener? For(StyleSheet sheet, CssStatement declaration) =>
        declaration.Name is "unicode-range" || declaration.IsVariantOf("filter") || declaration.Name.StartsWith("nav-", StringComparison.Ordinal) ? null : new(sheet, declaration);

    /// <summary>New text for a token, or for a function with its arguments; null to keep it.</summary>
    public string? Shorten(int token)
    {
        // A token that touches a neighbour, as in `1.0.5`, could merge with it.
        if (sheet.Tokens[token].Kind is not (CssTokenKind.Number or CssTokenKind.Hash or CssTokenKind.Function or CssTokenKind.Name)
            || !IsSeparator(token - 1) || !IsSeparator(sheet.Tokens[token].Last + 1) || sheet.Replacements.ContainsKey(token))
        {
            return null;
        }
        return sheet.Tokens[token].Kind switch
        {
            CssTokenKind.Number => ShortenNumber(token),
            CssTokenKind.Hash when !sheet.Bytes(token - 1).EndsWith("element("u8) => ShortenHex(sheet.Value(token)),
            CssTokenKind.Function when sheet.Is(token, "rgb("u8) => ShortenRgb(token),
            CssTokenKind.Name when declaration.Name == "font-weight" && _words.Count == 1 => sheet.Is(token, "bold"u8) ? "700" : sheet.Is(token, "normal"u8) ? "400" : null,
            _ => null,
        };
    }

    private static string? ShortenHex(string digits)
    {
        if (digits.Length is not (6 or 8) || !digits.All(char.IsAsciiHexDigit))
            return null;
        var pairs = digits.ToLowerInvariant().Chunk(2).ToList();
        return pairs.TrueForAll(pair => pair[0] == pair[1]) ? "#" + string.Concat(pairs.Select(pair => pair[0])) : null;
    }

    private bool IsSeparator(int token) => sheet.Tokens[token] is { IsBlank: true } or { Kind: CssTokenKind.End } or { Mark: ',' or ':' or ';' or '(' or ')' or '}' or '/' or '!' or '*' };

    private string? ShortenRgb(int function)
    {
        var channels = sheet.Words(function + 1, sheet.Tokens[function].Last);
        if (channels is [var red, var first, var green, var second, var blue] && sheet.Tokens[first].Mark == ',' && sheet.Tokens[second].Mark == ',')
            channels = [red, green, blue];
        var hex = string.Concat(channels.Select(word => byte.TryParse(sheet.Bytes(word), NumberStyles.None, null, out var value) ? value.ToString("x2", null) : "?"));
        return channels.Count == 3 && hex.Length == 6 ? ShortenHex(hex) ?? "#" + hex : null;
    }

    private string? ShortenNumber(int token)
    {
        var text = Wtf8.Decode(sheet.Bytes(token));
        var sign = text[0] is '+' or '-' ? text[..1] : "";
        var unitStart = text.AsSpan(sign.Length).IndexOfAnyExcept(".0123456789") is >= 0 and var length ? sign.Length + length : text.Length;
        var unit = text[unitStart..];
        if (unit.Any(char.IsAsciiDigit))
            return null;
        var digits = text[sign.Length..unitStart].TrimStart('0');
        // `1.0` keeps its point without a unit: `z-index: 1.0` is invalid, and must stay so.
        if (digits.Contains('.'))
            digits = digits.TrimEnd('0') is var trimmed && !trimmed.EndsWith('.') ? trimmed : unit.Length > 0 ? trimmed[..^1] : trimmed + "0";
        if (digits.Length > 0)
            return sign + digits + unit;
        return unit is "px" or "em" or "rem" && TakesOnlyLengths() && _words.BinarySearch(token) >= 0 ? "0" : sign + "0" + unit;
    }

    // Elsewhere a bare zero may mean something else, as in `flex: 1 0px` or inside calc().
    private bool TakesOnlyLengths() => declaration.Name.Split('-')[0] is "margin" or "padding" or "inset" or "top" or "right" or "bottom" or "left" or "width" or "height" or "gap" or "outline"
        || declaration.Name is "box-shadow" or "text-shadow" or "min-width" or "min-height" or "max-width" or "max-height"
        || (declaration.Name.StartsWith("border", StringComparison.Ordinal) && !declaration.Name.Contains("image", StringComparison.Ordinal));
}
