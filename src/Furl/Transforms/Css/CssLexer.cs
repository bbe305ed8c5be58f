using System.Globalization;
using System.Text;
using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Transforms.Css;

/// <summary>
/// Splits CSS into tokens and pairs its brackets. A browser forgives what is left open at the end of a file,
/// but in a bundle it would swallow the next file, so here it is an error.
/// </summary>
internal sealed class CssLexer(string path, SourceText source)
{
    public const int MaxNesting = 256;

    private readonly byte[] _text = source.Bytes;

    /// <summary>The tokens, closed by one of kind <see cref="CssTokenKind.End"/>.</summary>
    public CssToken[] ReadAll()
    {
        var tokens = new List<CssToken>(_text.Length / 3 + 1);
        var open = new Stack<int>();
        for (var at = 0; at < _text.Length; at = tokens[^1].End)
        {
            var token = Read(at) with { Last = tokens.Count };
            if (token.Mark is '(' or '[' or '{')
            {
                open.Push(tokens.Count);
                if (open.Count > MaxNesting)
                    throw Error($"Brackets are nested more than {MaxNesting} deep.", "flatten the rules", at);
            }
            else if (token.Mark is ')' or ']' or '}')
            {
                if (!open.TryPop(out var opener))
                    throw Error($"This \"{token.Mark}\" closes nothing.", "remove it", at);
                if (CloserOf(tokens[opener].Mark) != token.Mark)
                    throw Unclosed(tokens[opener]);
                tokens[opener] = tokens[opener] with { Last = tokens.Count };
            }
            tokens.Add(token);
        }
        if (open.Count > 0)
            throw Unclosed(tokens[open.Peek()]);
        tokens.Add(new(CssTokenKind.End, _text.Length, _text.Length) { Last = tokens.Count });
        return [.. tokens];
    }

    /// <summary>The text with its backslash escapes replaced by what they stand for.</summary>
    public static string Unescape(ReadOnlySpan<byte> raw)
    {
        if (!raw.Contains((byte)'\\'))
            return Wtf8.Decode(raw);
        using var text = new ByteBuilder();
        for (var at = 0; at < raw.Length; at++)
        {
            if (raw[at] != '\\' || at + 1 == raw.Length)
            {
                text.Append(raw[at]);
                continue;
            }
            var escape = raw.Slice(at + 1, EscapeLength(raw[at..]) - 1);
            if (char.IsAsciiHexDigit((char)escape[0]))
            {
                var code = int.Parse(escape.TrimEnd(" \t\r\n\f"u8), NumberStyles.AllowHexSpecifier, null);
                text.Append((code > 0 && Rune.IsValid(code) ? new Rune(code) : Rune.ReplacementChar).ToString());
            }
            else if (!IsLineBreak(escape[0]))
            {
                text.Append(escape);
            }
            at += escape.Length;
        }
        return text.ToString();
    }

    /// <summary>Writes any text as one CSS name.</summary>
    public static string EscapeName(string name)
    {
        var text = new StringBuilder();
        for (var index = 0; index < name.Length; index++)
        {
            var character = name[index];
            if (character < ' ' || (char.IsAsciiDigit(character) && (index == 0 || (index == 1 && name[0] == '-'))))
                text.Append(CultureInfo.InvariantCulture, $"\\{(int)character:x} ");
            else
                text.Append(IsNamePart(character) && name != "-" ? "" : "\\").Append(character);
        }
        return text.ToString();
    }

    private static char CloserOf(char opener) => opener == '(' ? ')' : opener == '[' ? ']' : '}';

    private static bool IsLineBreak(int character) => character is '\n' or '\r' or '\f';

    private static bool IsSpace(int character) => character is ' ' or '\t' || IsLineBreak(character);

    private static bool IsDigit(int character) => character is >= '0' and <= '9';

    private static bool IsNameStart(int character) => character is >= 0x80 or '_' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z');

    private static bool IsNamePart(int character) => IsNameStart(character) || IsDigit(character) || character == '-';

    // A hexadecimal escape takes one following space with it.
    private static int EscapeLength(ReadOnlySpan<byte> text)
    {
        var length = 1;
        while (length < Math.Min(7, text.Length) && char.IsAsciiHexDigit((char)text[length]))
            length++;
        if (text[length..].StartsWith("\r\n"u8))
            return length + 2;
        return length < text.Length && (length == 1 || IsSpace(text[length])) ? length + 1 : length;
    }

    private int At(int index) => index < _text.Length ? _text[index] : -1;

    private bool StartsEscape(int at) => At(at) == '\\' && At(at + 1) >= 0 && !IsLineBreak(At(at + 1));

    private bool StartsName(int at) => At(at) == '-' ? At(at + 1) == '-' || IsNameStart(At(at + 1)) || StartsEscape(at + 1) : IsNameStart(At(at)) || StartsEscape(at);

    private bool StartsDigits(int at) => IsDigit(At(at)) || (At(at) == '.' && IsDigit(At(at + 1)));

    private CssToken Read(int at)
    {
        var first = At(at);
        if (IsSpace(first))
            return new(CssTokenKind.Space, at, SkipSpace(at));
        if (first == '/' && At(at + 1) == '*')
        {
            var length = _text.AsSpan(at + 2).IndexOf("*/"u8);
            return length >= 0 ? new(CssTokenKind.Comment, at, at + length + 4) : throw Error("This comment is never closed.", "end it with */", at);
        }
        if (first is '"' or '\'')
            return new(CssTokenKind.String, at, SkipString(at));
        if (StartsDigits(first is '+' or '-' ? at + 1 : at))
            return new(CssTokenKind.Number, at, SkipNumber(at));
        if (first == '#' && (IsNamePart(At(at + 1)) || StartsEscape(at + 1)))
            return new(CssTokenKind.Hash, at, SkipName(at + 1));
        if (first == '@' && StartsName(at + 1))
            return new(CssTokenKind.AtKeyword, at, SkipName(at + 1));
        if (!StartsName(at))
            return new(CssTokenKind.Mark, at, at + 1) { Mark = (char)first };
        var end = SkipName(at);
        if (At(end) != '(')
            return new(CssTokenKind.Name, at, end);
        return Ascii.EqualsIgnoreCase(_text.AsSpan(at..end), "url"u8) && At(SkipSpace(end + 1)) is not ('"' or '\'')
            ? new(CssTokenKind.Url, at, SkipUrl(end))
            : new(CssTokenKind.Function, at, end + 1) { Mark = '(' };
    }

    private int SkipSpace(int at)
    {
        while (IsSpace(At(at)))
            at++;
        return at;
    }

    private int SkipDigits(int at)
    {
        while (IsDigit(At(at)))
            at++;
        return at;
    }

    private int SkipName(int at)
    {
        while (IsNamePart(At(at)) || StartsEscape(at))
            at += At(at) == '\\' ? EscapeLength(_text.AsSpan(at)) : 1;
        return at;
    }

    private int SkipNumber(int at)
    {
        at = SkipDigits(At(at) is '+' or '-' ? at + 1 : at);
        if (At(at) == '.' && IsDigit(At(at + 1)))
            at = SkipDigits(at + 1);
        var exponent = At(at + 1) is '+' or '-' ? at + 2 : at + 1;
        if (At(at) is 'e' or 'E' && IsDigit(At(exponent)))
            at = SkipDigits(exponent);
        return At(at) == '%' ? at + 1 : StartsName(at) ? SkipName(at) : at;
    }

    private int SkipString(int start)
    {
        for (var at = start + 1; at < _text.Length && !IsLineBreak(_text[at]); at += _text[at] == '\\' ? EscapeLength(_text.AsSpan(at)) : 1)
        {
            if (_text[at] == _text[start])
                return at + 1;
        }
        throw Error("This string is not closed on its line.", "add the closing quote; note that // does not start a comment in CSS", start);
    }

    private int SkipUrl(int start)
    {
        for (var at = start; at < _text.Length; at += _text[at] == '\\' ? 2 : 1)
        {
            if (_text[at] == ')')
                return at + 1;
        }
        throw Error("This \"(\" is never closed.", "add \")\"", start);
    }

    private BuildException Unclosed(CssToken opener) => Error($"This \"{opener.Mark}\" is never closed.", $"add \"{CloserOf(opener.Mark)}\"", opener.End - 1);

    private BuildException Error(string problem, string hint, int at) => new(Logs.InvalidCss(problem, hint).At(new(path, source, at, at + 1)));
}
