using System.Numerics;
using System.Runtime.Intrinsics;

namespace Furl.Syntax;

// Finds the ends of literals and checks their form. Node decodes their values later, if anybody asks.
internal sealed unsafe partial class Parser
{
    private void ScanString(int start)
    {
        var quote = _text[start];
        var at = start + 1;
        _tokenFlags = 0;
        while (true)
        {
            var bytes = Vector128.Load(_text + at);
            var stops = (Matches(bytes, (char)quote) | Matches(bytes, '\\') | Vector128.LessThanOrEqual(bytes, Vector128.Create((byte)'\r'))).ExtractMostSignificantBits();
            if (stops == 0)
            {
                at += 16;
                continue;
            }

            at += BitOperations.TrailingZeroCount(stops);
            var c = _text[at++];
            if (c == quote)
                break;
            if (c == '\\')
                at = ScanStringEscape(at);
            else if (c is (byte)'\n' or (byte)'\r' || at > _length)
                Fail(start, "This string has no closing quote", "end it on the same line, or write the line break as \\n");
        }

        (_token, _end) = (Token.String, at);
        if (_hasInvalidUtf8)
            CheckEncoding(start, at);
    }

    private int ScanStringEscape(int at)
    {
        _tokenFlags = NodeFlags.Escaped;
        var backslash = at - 1;
        switch ((char)_text[at])
        {
            case 'u':
                return ScanUnicodeEscape(ref at) >= 0 ? at : throw Error(backslash, "\\u must be followed by four hexadecimal digits, or a code point in braces");
            case 'x' when JsChars.DigitValue(_text[at + 1]) == 16 || JsChars.DigitValue(_text[at + 2]) == 16:
                throw Error(backslash, "\\x must be followed by two hexadecimal digits");
            case '\r' when _text[at + 1] == '\n':
                return at + 2;
            case >= '0' and <= '9' when _text[at] != '0' || JsChars.IsDigit(_text[at + 1]):
                NoteSloppy(backslash, "A string cannot have an octal escape", hasStrictSpelling: true);
                break;
        }

        return at + 1;
    }

    /// <summary>Reads from the <c>u</c> of an escape. Returns -1 if it is invalid.</summary>
    private int ScanUnicodeEscape(ref int at)
    {
        var hasBraces = _text[++at] == '{';
        var first = hasBraces ? ++at : at;
        var value = 0;
        for (int digit; (hasBraces || at < first + 4) && (digit = JsChars.DigitValue(_text[at])) < 16 && value <= 0x10FFFF; at++)
            value = value * 16 + digit;
        return (hasBraces ? at > first && _text[at++] == '}' && value <= 0x10FFFF : at == first + 4) ? value : -1;
    }

    private bool ScanNumber(int start)
    {
        var at = start;
        var (isInteger, isLegacy) = (true, _text[at] == '0' && (JsChars.IsDigit(_text[at + 1]) || _text[at + 1] == '_'));
        if (_text[at] == '0' && JsNumber.RadixOf(_text[at + 1]) is not 10 and var radix)
        {
            at = ScanDigits(at + 2, radix);
        }
        else
        {
            if (_text[at] != '.')
                at = ScanDigits(at, 10);
            var isOctal = isLegacy && CheckLeadingZero(new(_text + start, at - start));
            if (_text[at] == '.' && !isOctal)
                (isInteger, at) = (false, JsChars.IsDigit(_text[at + 1]) ? ScanDigits(at + 1, 10) : at + 1);
            if ((_text[at] | 0x20) == 'e' && !isOctal)
                (isInteger, at) = (false, ScanDigits(_text[at + 1] is (byte)'+' or (byte)'-' ? at + 2 : at + 1, 10));
        }

        _token = isInteger && !isLegacy && _text[at] == 'n' ? Token.BigInt : Token.Number;
        _end = at += _token == Token.BigInt ? 1 : 0;
        if (JsChars.IsAsciiIdentifierPart(_text[at]) || _text[at] == '\\' || (_text[at] >= 0x80 && JsChars.IsIdentifierStart(CodePointAt(at, out _))))
            Fail(at, "A number cannot be followed directly by a letter or by a digit outside its base");
        return true;
    }

    /// <summary>Returns whether digits that start with zero are octal.</summary>
    private bool CheckLeadingZero(ReadOnlySpan<byte> digits)
    {
        if (digits.Contains((byte)'_'))
            Fail(_start, "A number that starts with 0 cannot contain \"_\"");
        NoteSloppy(_start, "A number cannot start with 0; an octal one starts with 0o", hasStrictSpelling: true);
        return !digits.ContainsAny((byte)'8', (byte)'9');
    }

    private int ScanDigits(int at, int radix)
    {
        while (true)
        {
            if (JsChars.DigitValue(_text[at]) >= radix)
                Fail(_start, "This number lacks a digit");
            while (JsChars.DigitValue(_text[at]) < radix)
                at++;
            if (_text[at] != '_')
                return at;
            at++;
        }
    }

    private int ParseRegExp()
    {
        var at = _start + 1;
        for (var isInClass = false; isInClass || _text[at] != '/'; at++)
        {
            if (_text[at] == '\\')
                at++;
            else if (_text[at] is (byte)'[' or (byte)']')
                isInClass = _text[at] == '[';
            if (at >= _length || IsLineBreakAt(at))
                Fail(_start, "This regular expression has no closing \"/\"");
        }

        var flagsStart = ++at;
        for (; JsChars.IsAsciiIdentifierPart(_text[at]) || _text[at] == '\\'; at++)
        {
            if (!"dgimsuvy"u8.Contains(_text[at]) || new ReadOnlySpan<byte>(_text + flagsStart, at - flagsStart).Contains(_text[at]))
                Fail(_start, $"The regular expression flag \"{(char)_text[at]}\" is unknown or repeated");
        }

        _end = at;
        CheckEncoding(_start, at);
        if (RegExpChecker.FindFault(_source.Slice(_start + 1, flagsStart - 1), _source.Slice(flagsStart, at)) is { } fault)
            Fail(_start, $"This regular expression {fault}");
        return TakeLeaf(NodeKind.RegExpLiteral);
    }

    private bool IsLineBreakAt(int at) => _text[at] is (byte)'\n' or (byte)'\r' || (_text[at] == 0xE2 && _text[at + 1] == 0x80 && (_text[at + 2] | 1) == 0xA9);

    private int ParseTemplate(bool isTagged)
    {
        var (start, mark) = (_start, _itemCount);
        while (true)
        {
            var element = ScanTemplateElement(start);
            if (!isTagged && _nodes[element].Flags != 0 && JsString.Unescape(TextOf(element), isTemplate: true) is null)
                Fail(StartOf(element), "This template has an invalid escape", "write a backslash as \\\\");
            Push(element);
            var isLast = _text[_end - 1] == '`';
            Next();
            if (isLast)
                break;
            Push(ParseExpression());
            if (_token != Token.CloseBrace)
                FailExpected(Token.CloseBrace);
        }

        var (quasis, expressions) = (AddList(mark, step: 2), AddList(mark + 1, step: 2));
        _itemCount = mark;
        return Add(NodeKind.TemplateLiteral, start, quasis, expressions);
    }

    /// <summary>Scans text from the current token's end, and extends the token over the delimiter that follows it.</summary>
    private int ScanTemplateElement(int templateStart)
    {
        var (start, at, flags) = (_end, _end, NodeFlags.None);
        while (true)
        {
            var skipped = at < _length ? new ReadOnlySpan<byte>(_text + at, _length - at).IndexOfAny((byte)'`', (byte)'$', (byte)'\\') : -1;
            if (skipped < 0)
                Fail(templateStart, "This template has no closing \"`\"");
            at += skipped;
            if (_text[at] == '\\')
                (flags, at) = (NodeFlags.Escaped, at + 2);
            else if (_text[at] == '$' && _text[at + 1] != '{')
                at++;
            else
                break;
        }

        CheckEncoding(start, at);
        _end = at + (_text[at] == '`' ? 1 : 2);
        return AddLeaf(NodeKind.TemplateElement, start, at, 0, flags);
    }
}
