using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>
/// Moves through a source, and copies what it is not told to skip or replace. It keeps tokens apart that meet
/// anew, and leaves out the given comments wherever they fall.
/// </summary>
internal sealed class SourceCursor(SpanList spans, List<TextRange>? omittedComments)
{
    private readonly byte[] _source = spans.Source.Bytes;
    private int _nextComment;
    private bool _isAtJoint, _followsOpenStatement;

    /// <summary>The source before it has been dealt with.</summary>
    public int Offset { get; private set; }

    /// <summary>While it is positive, copied lines get no margin.</summary>
    public int LiteralDepth { get; set; }

    public void CopyTo(int end)
    {
        for (; _nextComment < omittedComments?.Count && omittedComments[_nextComment].Start < end; _nextComment++)
        {
            var comment = omittedComments[_nextComment];
            Copy(comment.Start);
            if (comment.End > Offset)
                SkipTo(comment.End);
        }

        Copy(end);
    }

    public void SkipTo(int offset)
    {
        while (_nextComment > 0 && omittedComments![_nextComment - 1].Start >= offset)
            _nextComment--;
        (Offset, _isAtJoint) = (offset, true);
    }

    public void Cut(int start, int end)
    {
        CopyTo(start);
        SkipTo(Math.Max(end, Offset));
    }

    public void Insert(string text)
    {
        Join(text);
        spans.Insert(text);
    }

    public void InsertAt(int offset, string text)
    {
        CopyTo(offset);
        Insert(text);
    }

    public void Replace(int start, int end, string text, Atom name = default)
    {
        Cut(start, end);
        Join(text);
        spans.Replace(start, text, name);
    }

    /// <summary>The last statement has no semicolon, and gets one if the next token could continue it.</summary>
    public void GuardNextToken() => _followsOpenStatement = true;

    private void Copy(int end)
    {
        if (end <= Offset)
            return;
        if (_followsOpenStatement && JsChars.SkipTrivia(_source, Offset) is var token && token < end)
        {
            _followsOpenStatement = false;
            Copy(token);
            Separate(_source[token]);
        }

        if (_isAtJoint && WouldFuse(spans.LastByte, _source[Offset]))
            spans.Insert(" ");
        spans.Copy(Offset, end, LiteralDepth > 0 ? SpanKind.ExactCopy : SpanKind.Copy);
        (Offset, _isAtJoint) = (end, false);
    }

    private void Join(string text)
    {
        if (text.Length == 0)
            return;
        if (_followsOpenStatement && !text.StartsWith("/*", StringComparison.Ordinal))
            Separate(text[0]);
        (_followsOpenStatement, _isAtJoint) = (false, true);
        if (WouldFuse(spans.LastByte, text[0]))
            spans.Insert(" ");
    }

    private void Separate(int token)
    {
        if (token is '(' or '[' or '`' or '+' or '-' or '/' or '<')
            spans.Insert(";");
    }

    private static bool WouldFuse(int last, int next) => last switch
    {
        '+' or '-' => next == last,
        '/' => next is '/' or '*',
        '<' => next == '!',
        _ => IsWordPart(last) && IsWordPart(next),
    };

    private static bool IsWordPart(int unit) => JsChars.IsAsciiIdentifierPart(unit) || unit is '\\' or >= 0x80;
}
