using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Furl.Syntax;

// The lexer holds one token. The parser asks for regular expressions, templates and JSX itself, where it expects them.
internal sealed unsafe partial class Parser
{
    private Token _token;
    private Operator _operator;
    private NodeFlags _tokenFlags;
    private bool _newlineBefore;
    private int _start, _end, _lastEnd, _name;

    private readonly record struct Bookmark(
        Token Token, Operator Operator, NodeFlags Flags, bool NewlineBefore, int Start, int End, int LastEnd, int Name, int Annotations, int Comments);

    /// <summary>A name that may be a variable.</summary>
    private bool IsIdentifier => _token < Token.EscapedKeyword;

    /// <summary>Any name, reserved words included.</summary>
    private bool IsWord => _token <= Token.Instanceof;

    private Bookmark Mark() => new(_token, _operator, _tokenFlags, _newlineBefore, _start, _end, _lastEnd, _name, _annotations.Count, _comments.Count);

    private void Rewind(in Bookmark mark)
    {
        (_token, _operator, _tokenFlags, _newlineBefore, _start, _end, _lastEnd, _name, var annotations, var comments) = mark;
        _annotations.RemoveRange(annotations, _annotations.Count - annotations);
        _comments.RemoveRange(comments, _comments.Count - comments);
        _annotationsEnd = annotations == 0 ? 0 : _annotations[^1].End;
    }

    private Token Peek() => Peek(out _);

    private Token Peek(out bool isOnNewLine)
    {
        var mark = Mark();
        Next();
        (var token, isOnNewLine) = (_token, _newlineBefore);
        Rewind(mark);
        return token;
    }

    /// <summary>The next token, or <see cref="Token.End"/> if a line break comes first.</summary>
    private Token PeekOnLine() => Peek(out var isOnNewLine) is var token && isOnNewLine ? Token.End : token;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Matches(Vector128<byte> bytes, char c) => Vector128.Equals(bytes, Vector128.Create((byte)c));

    private void Next()
    {
        var text = _text;
        var at = _lastEnd = _end;
        _newlineBefore = false;
        while (true)
        {
            at += text[at] == ' ' ? 1 : 0;
            _start = at;
            var c = text[at];
            if ((uint)((c | 0x20) - 'a') < 26)
            {
                ScanName(at);
                return;
            }

            Token token;
            switch ((char)c)
            {
                case '\n' or '\r':
                    _newlineBefore = true;
                    goto case '\t';
                case ' ':
                case '\t':
                    var bytes = Vector128.Load(text + ++at);
                    var blanks = Matches(bytes, ' ') | Matches(bytes, '\t');
                    if (_newlineBefore)
                        blanks |= Matches(bytes, '\n');
                    at += BitOperations.TrailingZeroCount(~blanks.ExtractMostSignificantBits());
                    continue;
                case '(':
                    token = Token.OpenParen;
                    break;
                case ')':
                    token = Token.CloseParen;
                    break;
                case '[':
                    token = Token.OpenBracket;
                    break;
                case ']':
                    token = Token.CloseBracket;
                    break;
                case '{':
                    token = Token.OpenBrace;
                    break;
                case '}':
                    token = Token.CloseBrace;
                    break;
                case ',':
                    token = Token.Comma;
                    break;
                case ';':
                    token = Token.Semicolon;
                    break;
                case ':':
                    token = Token.Colon;
                    break;
                case '.':
                    if (text[at + 1] is (byte)'.' or (>= (byte)'0' and <= (byte)'9'))
                        goto default;
                    token = Token.Dot;
                    break;
                case '=':
                    if (text[at + 1] is (byte)'=' or (byte)'>')
                        goto default;
                    (token, _operator) = (Token.Assign, Operator.Assign);
                    break;
                case '_' or '$':
                    ScanName(at);
                    return;
                case '"' or '\'':
                    ScanString(at);
                    return;
                case '0' or '1' or '2' or '3' or '4' or '5' or '6' or '7' or '8' or '9':
                    ScanNumber(at);
                    return;
                case '/' when text[at + 1] == '/':
                    at = SkipLineComment(at);
                    continue;
                case '/' when text[at + 1] == '*':
                    at = SkipBlockComment(at);
                    continue;
                default:
                    if (ScanOther(at))
                        return;
                    at = _end;
                    continue;
            }

            _token = token;
            _end = at + 1;
            return;
        }
    }

    /// <summary>Scans operators and rare tokens. False means that it skipped trivia, up to <see cref="_end"/>.</summary>
    private bool ScanOther(int at)
    {
        var (second, third) = ((char)_text[at + 1], (char)_text[at + 2]);
        return (char)_text[at] switch
        {
            '+' when second == '+' => Set(Token.Update, 2, Operator.Increment),
            '+' => SetOperator(Token.Plus, 1, Operator.Add),
            '-' when second == '-' && third == '>' && IsFirstOnLine => SkipHtmlComment(at),
            '-' when second == '-' => Set(Token.Update, 2, Operator.Decrement),
            '-' => SetOperator(Token.Minus, 1, Operator.Subtract),
            '*' when second == '*' => SetOperator(Token.OtherBinary, 2, Operator.Exponent),
            '*' => SetOperator(Token.Star, 1, Operator.Multiply),
            '/' => SetOperator(Token.Slash, 1, Operator.Divide),
            '%' => SetOperator(Token.OtherBinary, 1, Operator.Remainder),
            '^' => SetOperator(Token.OtherBinary, 1, Operator.BitwiseXor),
            '&' when second == '&' => SetOperator(Token.OtherBinary, 2, Operator.And),
            '&' => SetOperator(Token.Ampersand, 1, Operator.BitwiseAnd),
            '|' when second == '|' => SetOperator(Token.OtherBinary, 2, Operator.Or),
            '|' => SetOperator(Token.Pipe, 1, Operator.BitwiseOr),
            '?' when second == '?' => SetOperator(Token.OtherBinary, 2, Operator.Coalesce),
            '?' when second == '.' && !JsChars.IsDigit(third) => Set(Token.QuestionDot, 2),
            '?' => Set(Token.Question, 1),
            '=' when second == '>' => Set(Token.Arrow, 2),
            '=' => third == '=' ? Set(Token.OtherBinary, 3, Operator.StrictEqual) : Set(Token.OtherBinary, 2, Operator.Equal),
            '!' when second != '=' => Set(Token.Bang, 1),
            '!' => third == '=' ? Set(Token.OtherBinary, 3, Operator.StrictNotEqual) : Set(Token.OtherBinary, 2, Operator.NotEqual),
            '<' when second == '<' => SetOperator(Token.OtherBinary, 2, Operator.ShiftLeft),
            '<' when second == '=' => Set(Token.OtherBinary, 2, Operator.LessOrEqual),
            '<' when second == '!' && third == '-' && _text[at + 3] == '-' && (_options.IsScript || IsFirstOnLine) => SkipHtmlComment(at),
            '<' => Set(Token.Less, 1, Operator.Less),
            '>' => Set(Token.Greater, 1, Operator.Greater),
            '.' when second != '.' => ScanNumber(at),
            '.' => third == '.' ? Set(Token.Ellipsis, 3) : Set(Token.Dot, 1),
            '`' => Set(Token.Backtick, 1),
            '~' => Set(Token.Tilde, 1),
            '@' => Set(Token.At, 1),
            '#' when second == '!' && (at == 0 || (at == 3 && _source.Bytes is [0xEF, 0xBB, 0xBF, ..])) => SkipTo(EndOfLine(at)),
            '#' => ScanPrivateName(at),
            '\0' when at == _length => Set(Token.End, 0),
            _ => ScanUnicode(at),
        };
    }

    private bool IsFirstOnLine => _newlineBefore || _lastEnd == 0;

    private bool Set(Token token, int length, Operator op = Operator.None)
    {
        (_token, _end, _operator) = (token, _start + length, op);
        return true;
    }

    /// <summary>Sets an operator that <c>=</c> turns into an assignment.</summary>
    private bool SetOperator(Token token, int length, Operator op) =>
        _text[_start + length] == '=' ? Set(Token.CompoundAssign, length + 1, op) : Set(token, length, op);

    private bool SkipTo(int end)
    {
        _end = end;
        return false;
    }

    /// <summary>Extends <c>&gt;</c> to the whole operator.</summary>
    private void RescanGreater()
    {
        if (_text[_start + 1] == '=')
            Set(Token.OtherBinary, 2, Operator.GreaterOrEqual);
        else if (_text[_start + 1] == '>' && _text[_start + 2] == '>')
            SetOperator(Token.OtherBinary, 3, Operator.ShiftRightUnsigned);
        else if (_text[_start + 1] == '>')
            SetOperator(Token.OtherBinary, 2, Operator.ShiftRight);
    }

    private bool ScanUnicode(int at)
    {
        var codePoint = CodePointAt(at, out var length);
        if (JsChars.IsSpace(codePoint))
        {
            _newlineBefore |= JsChars.IsLineTerminator(codePoint);
            return SkipTo(at + length);
        }

        ScanUnusualName(at);
        return true;
    }

    private int CodePointAt(int at, out int length) =>
        Rune.DecodeFromUtf8(new(_text + at, 4), out var rune, out length) == OperationStatus.Done ? rune.Value : throw InvalidUtf8(at);

    private Diagnostics.BuildException InvalidUtf8(int at) => _source.Bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]
        ? Error(at, "The file is encoded as UTF-16", "save it as UTF-8")
        : Error(at, $"The byte 0x{_text[at]:X2} is not valid UTF-8", "save the file as UTF-8");

    /// <summary>Refuses invalid UTF-8 in a literal. Lone surrogates pass, since plugins may produce them.</summary>
    private void CheckEncoding(int at, int end)
    {
        while (_hasInvalidUtf8 && at < end)
        {
            var length = 3;
            if (new ReadOnlySpan<byte>(_text + at, 3) is not [0xED, >= 0xA0 and <= 0xBF, >= 0x80 and <= 0xBF])
                CodePointAt(at, out length);
            at += length;
        }
    }
}
