namespace Furl.Syntax;

// Finds where TypeScript's types end. Checking them is the type checker's job, so what is in braces is only counted through.
// These methods return false instead of throwing, because `a < b` makes the parser try them all the time.
internal sealed unsafe partial class Parser
{
    private void ExpectType()
    {
        if (!SkipType())
            throw Expected("a type");
    }

    private bool SkipType() => Nested(0, static (parser, _) => parser.SkipConditionalType() ? 1 : 0) != 0;

    // `extends` without `?` is the constraint of a type parameter or of `infer`.
    private bool SkipConditionalType()
    {
        while (SkipUnionType())
        {
            if (_token != Token.Extends)
                return true;
            while (Eat(Token.Extends))
            {
                if (!SkipUnionType())
                    return false;
            }

            if (!Eat(Token.Question))
                return true;
            if (!SkipType() || !Eat(Token.Colon))
                return false;
        }

        return false;
    }

    private bool SkipUnionType()
    {
        do
        {
            while (_token is Token.Pipe or Token.Ampersand || (IsAtTypeOperator && StartsTypeOperand(Peek())))
                Next();
            if (!SkipPrimaryType())
                return false;
            while (_token == Token.OpenBracket && !_newlineBefore)
            {
                Next();
                if (!((_token == Token.CloseBracket || SkipType()) && Eat(Token.CloseBracket)))
                    return false;
            }
        }
        while (_token is Token.Pipe or Token.Ampersand);
        return true;
    }

    private bool StartsTypeOperand(Token next) =>
        next is <= Token.With or Token.OpenParen or Token.OpenBracket or Token.OpenBrace
        || (_token == Token.Keyof
            && next is Token.String or Token.Number or Token.BigInt or Token.Backtick or Token.Minus);

    private bool IsAtTypeOperator => _token is Token.Keyof or Token.Readonly or Token.Infer or Token.Unique or Token.Typeof
        || (_token == Token.Abstract && Peek() == Token.New)
        || (_token == Token.Asserts && PeekOnLine() is < Token.EscapedKeyword or Token.This);

    private bool SkipPrimaryType()
    {
        switch (_token)
        {
            case Token.Minus:
                Next();
                return Eat(Token.Number) || Eat(Token.BigInt);
            case Token.String or Token.Number or Token.BigInt or Token.True or Token.False or Token.Null or Token.Void or Token.Const:
                Next();
                return true;
            case Token.OpenBrace or Token.OpenBracket or Token.Backtick:
                return SkipBrackets();
            case Token.New or Token.Less:
            case Token.OpenParen when StartsFunctionType():
                Eat(Token.New);
                return (_token != Token.Less || SkipAngleBrackets()) && _token == Token.OpenParen && SkipBrackets() && Eat(Token.Arrow) && SkipType();
            case Token.OpenParen:
                Next();
                return SkipType() && Eat(Token.CloseParen);
            case Token.Import:
                Next();
                return _token == Token.OpenParen && SkipBrackets() && SkipRestOfTypeName();
            case Token.This or < Token.EscapedKeyword:
                Next();
                return _token == Token.Is && !_newlineBefore ? Eat(Token.Is) && SkipType() : SkipRestOfTypeName();
            default:
                return false;
        }
    }

    private bool SkipRestOfTypeName()
    {
        while (Eat(Token.Dot))
        {
            if (!IsWord && _token != Token.PrivateName)
                return false;
            Next();
        }

        return _newlineBefore || !IsAtAngleBracket || SkipAngleBrackets();
    }

    private bool StartsFunctionType()
    {
        var mark = Mark();
        Next();
        var isFunction = _token is Token.CloseParen or Token.Ellipsis;
        if (!isFunction && (_token is Token.OpenBrace or Token.OpenBracket ? SkipBrackets() : (IsIdentifier || _token == Token.This) && Eat(_token)))
            isFunction = _token is Token.Colon or Token.Comma or Token.Question or Token.Assign || (Eat(Token.CloseParen) && _token == Token.Arrow);
        Rewind(mark);
        return isFunction;
    }

    /// <summary>The first half of <c>&lt;&lt;</c> counts, as in <c>Array&lt;&lt;T&gt;() =&gt; T&gt;</c>.</summary>
    private bool IsAtAngleBracket => _token == Token.Less || (_token == Token.OtherBinary && _operator == Operator.ShiftLeft);

    /// <summary>Skips type arguments or type parameters.</summary>
    private bool SkipAngleBrackets()
    {
        _end = _start + 1;
        Next();
        do
        {
            while (_token is Token.Const or Token.In or Token.Out && Peek() < Token.EscapedKeyword)
                Next();
            if (!SkipType() || (Eat(Token.Assign) && !SkipType()))
                return false;
        }
        while (Eat(Token.Comma) && _token != Token.Greater);
        return Eat(Token.Greater);
    }

    /// <summary>Skips from an opening bracket or backtick to past its partner.</summary>
    private bool SkipBrackets()
    {
        var mark = _itemCount;
        do
        {
            if (_token is Token.CloseParen or Token.CloseBracket or Token.CloseBrace or Token.End)
            {
                var opener = (Token)_items[--_itemCount];
                if (_token != (opener == Token.OpenParen ? Token.CloseParen : opener == Token.OpenBracket ? Token.CloseBracket : Token.CloseBrace))
                {
                    _itemCount = mark;
                    return false;
                }

                if (opener == Token.Backtick)
                    _token = Token.Backtick;
            }

            if (_token == Token.Backtick)
                _nodeCount = ScanTemplateElement(_start);
            if (_token is Token.OpenParen or Token.OpenBracket or Token.OpenBrace || (_token == Token.Backtick && _text[_end - 1] == '{'))
                Push((int)_token);
            Next();
        }
        while (_itemCount > mark);
        return true;
    }
}
