using Furl.Text;

namespace Furl.Syntax;

// What follows `>` or a child's `}` is text, so those tokens are passed with StopAfter and never with Next.
internal sealed unsafe partial class Parser
{
    private int ParseJsx()
    {
        _facts.HasJsx = true;
        var start = _start;
        Next();
        var element = ParseJsxElement(start);
        Next();
        return element;
    }

    private void StopAfter(Token token)
    {
        if (_token != token)
            FailExpected(token);
        _lastEnd = _end;
    }

    /// <summary>Parses from the token after <c>&lt;</c>.</summary>
    private int ParseJsxElement(int start) => Nested(start, static (parser, start) =>
    {
        var opening = parser.ParseJsxOpening(start);
        var isSelfClosing = parser._nodes[opening].Flags != 0;
        return isSelfClosing ? parser.Add(NodeKind.JsxElement, start, opening) : parser.ParseJsxChildren(start, opening);
    });

    private int ParseJsxOpening(int start)
    {
        if (_token == Token.Greater)
            return AddLeaf(NodeKind.JsxOpeningFragment, start, _end);
        var name = ParseJsxName(allowMembers: true);
        var mark = _itemCount;
        EraseAngleBrackets();
        while (_token is not (Token.Slash or Token.Greater))
            Push(ParseJsxAttribute());
        var flags = Eat(Token.Slash) ? NodeFlags.Marked : 0;
        StopAfter(Token.Greater);
        return Add(NodeKind.JsxOpeningElement, start, name, d: EndList(mark), flags: flags);
    }

    private int ParseJsxChildren(int start, int opening)
    {
        var mark = _itemCount;
        while (true)
        {
            var length = new ReadOnlySpan<byte>(_text + _end, _length - _end).IndexOfAny((byte)'<', (byte)'{');
            if (length < 0)
                Fail(start, $"This element has no closing </{JsxNameOf(opening)}>");
            var childStart = _start = _end + length;
            CheckEncoding(_end, childStart);
            if (length > 0)
                Push(AddLeaf(NodeKind.JsxText, _end, childStart));
            _end = childStart + 1;
            Next();
            if (_text[childStart] == '{')
                Push(ParseJsxBraces(childStart));
            else if (!Eat(Token.Slash))
                Push(ParseJsxElement(childStart));
            else
                return ParseJsxClosing(start, opening, EndList(mark), childStart);
        }
    }

    private int ParseJsxClosing(int start, int opening, int children, int closingStart)
    {
        var name = _token == Token.Greater ? 0 : ParseJsxName(allowMembers: true);
        StopAfter(Token.Greater);
        var closing = Add(name == 0 ? NodeKind.JsxClosingFragment : NodeKind.JsxClosingElement, closingStart, name);
        if (!TextOf(name).SequenceEqual(TextOf(_nodes[opening].A)) && JsxNameOf(closing) != JsxNameOf(opening))
            Fail(closingStart, $"Expected </{JsxNameOf(opening)}> but found </{JsxNameOf(closing)}>");
        return Add(name == 0 ? NodeKind.JsxFragment : NodeKind.JsxElement, start, opening, children, closing);
    }

    private string JsxNameOf(int tag) => string.Concat(Wtf8.Decode(TextOf(_nodes[tag].A)).Split());

    /// <summary>Parses from the token after <c>{</c>.</summary>
    private int ParseJsxBraces(int start)
    {
        var kind = Eat(Token.Ellipsis) ? NodeKind.JsxSpreadChild : NodeKind.JsxExpressionContainer;
        var isEmpty = _token == Token.CloseBrace && kind == NodeKind.JsxExpressionContainer;
        var expression = isEmpty ? AddLeaf(NodeKind.JsxEmptyExpression, start + 1, _start) : ParseExpression();
        StopAfter(Token.CloseBrace);
        return Add(kind, start, expression);
    }

    private int ParseJsxName(bool allowMembers)
    {
        var start = _start;
        var name = ParseJsxIdentifier();
        if (Eat(Token.Colon))
            return Add(NodeKind.JsxNamespacedName, start, name, ParseJsxIdentifier());
        while (allowMembers && Eat(Token.Dot))
            name = Add(NodeKind.JsxMemberExpression, start, name, ParseJsxIdentifier());
        return name;
    }

    private int ParseJsxIdentifier()
    {
        if (!IsWord)
            throw Expected("a name");
        if (_text[_end] == '-')
        {
            while (CodePointAt(_end, out var length) is var c && (c == '-' || JsChars.IsIdentifierPart(c)))
                _end += length;
            _name = Atom.Of(new ReadOnlySpan<byte>(_text + _start, _end - _start)).Id;
        }

        return TakeName(NodeKind.JsxIdentifier);
    }

    private int ParseJsxAttribute()
    {
        var start = _start;
        if (Eat(Token.OpenBrace))
        {
            Expect(Token.Ellipsis);
            var argument = ParseAssignment();
            Expect(Token.CloseBrace);
            return Add(NodeKind.JsxSpreadAttribute, start, argument);
        }

        var name = ParseJsxName(allowMembers: false);
        return Add(NodeKind.JsxAttribute, start, name, c: _token == Token.Assign ? ParseJsxValue() : 0);
    }

    private int ParseJsxValue()
    {
        // Strings here have entities and line breaks, but no escapes.
        var start = JsChars.SkipTrivia(_source.Bytes, _end);
        if (_text[start] is (byte)'"' or (byte)'\'')
        {
            var length = _source.Bytes.AsSpan(start + 1).IndexOf(_text[start]);
            if (length < 0)
                Fail(start, "This string has no closing quote");
            (_start, _end) = (start, start + length + 2);
            CheckEncoding(_start, _end);
            return TakeLeaf(NodeKind.StringLiteral);
        }

        Next();
        if (_token == Token.Less)
            return ParseJsx();
        if (!Eat(Token.OpenBrace))
            throw Expected("a string, \"{\" or an element");
        if (_token is Token.CloseBrace or Token.Ellipsis)
            throw Expected("an expression");
        var value = ParseJsxBraces(start);
        Next();
        return value;
    }
}
