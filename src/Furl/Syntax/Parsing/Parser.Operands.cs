using System.Runtime.CompilerServices;

namespace Furl.Syntax;

// Primary expressions, and the members, calls and templates that follow them.
internal sealed unsafe partial class Parser
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParseOperand() => IsAnnotated ? Annotate(CurrentAnnotations(), ParsePlainOperand()) : ParsePlainOperand();

    private int ParsePlainOperand()
    {
        var start = _start;
        int node;
        if (_token == Token.Name)
        {
            node = TakeName();
            if (_token == Token.Arrow)
                return ParseArrowAfterName(start, node, 0);
        }
        else
        {
            node = ParsePrimary();
            if (IsBare(node, NodeKind.ArrowFunctionExpression))
                return node;
        }

        return _token is >= Token.Dot and <= Token.Backtick || _isTypeScript ? ParseSuffixes(start, node, allowCalls: true) : node;
    }

    private int ParseSuffixes(int start, int node, bool allowCalls)
    {
        var isChain = false;
        while (true)
        {
            var flags = NodeFlags.None;
            if (_token == Token.QuestionDot)
            {
                if (!allowCalls)
                    Fail(start, "\"new\" cannot be used on an optional chain");
                Next();
                (isChain, flags) = (true, NodeFlags.Optional);
                EraseAngleBrackets();
                if (_token is not (Token.OpenParen or Token.OpenBracket or Token.Backtick))
                {
                    node = Add(NodeKind.MemberExpression, start, node, ParseMemberName(), flags: flags);
                    continue;
                }
            }

            if (Eat(Token.Dot))
            {
                node = Add(NodeKind.MemberExpression, start, node, ParseMemberName());
            }
            else if (_token == Token.OpenParen && allowCalls)
            {
                node = Add(NodeKind.CallExpression, start, node, ParseArguments(), flags: flags);
            }
            else if (Eat(Token.OpenBracket))
            {
                var property = ParseExpression();
                Expect(Token.CloseBracket);
                node = Add(NodeKind.MemberExpression, start, node, property, flags: flags | NodeFlags.Computed);
            }
            else if (_token == Token.Backtick)
            {
                if (isChain)
                    Fail(_start, "An optional chain cannot tag a template");
                node = Add(NodeKind.TaggedTemplateExpression, start, node, ParseTemplate(isTagged: true));
            }
            else if (!(_isTypeScript && EraseTypeSuffix()))
            {
                return isChain ? Add(NodeKind.ChainExpression, start, node) : node;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParseMemberName() => _token == Token.PrivateName ? ParsePrivateNameUse() : ParseWord();

    private int ParseArguments()
    {
        var mark = _itemCount;
        Next();
        while (_token != Token.CloseParen)
        {
            Push(_token == Token.Ellipsis ? ParseSpread() : ParseAssignment());
            EndItem(Token.CloseParen);
        }

        Next();
        return EndList(mark);
    }

    /// <summary>The mark says that a comma follows, which rules out a rest element.</summary>
    private int ParseSpread()
    {
        var start = _start;
        Next();
        var argument = ParseAssignment();
        return Add(NodeKind.SpreadElement, start, argument, flags: _token == Token.Comma ? NodeFlags.Marked : 0);
    }

    private int ParsePrimary() => _token switch
    {
        Token.This => TakeLeaf(NodeKind.ThisExpression),
        Token.Number => TakeLeaf(NodeKind.NumberLiteral),
        Token.String => TakeLeaf(NodeKind.StringLiteral, _tokenFlags),
        Token.BigInt => TakeLeaf(NodeKind.BigIntLiteral),
        Token.True => TakeLeaf(NodeKind.BooleanLiteral, NodeFlags.Marked),
        Token.False => TakeLeaf(NodeKind.BooleanLiteral),
        Token.Null => TakeLeaf(NodeKind.NullLiteral),
        Token.OpenParen => ParseParenthesizedOrArrow(),
        Token.OpenBracket => ParseArray(),
        Token.OpenBrace => ParseObject(),
        Token.Backtick => ParseTemplate(isTagged: false),
        Token.Function => ParseFunction(NodeKind.FunctionExpression, _start, 0),
        Token.Class or Token.At => ParseClass(NodeKind.ClassExpression, _start, ParseDecorators()),
        Token.New => Nested(0, static (parser, _) => parser.ParseNew()),
        Token.Super => ParseSuper(),
        Token.Import => ParseImportExpression(),
        Token.Async => ParseAsync(),
        Token.Slash => ParseRegExp(),
        Token.CompoundAssign when _operator == Operator.Divide => ParseRegExp(),
        Token.Less when _options.Jsx => ParseJsx(),
        <= Token.EscapedKeyword => ParseNameOrArrow(),
        _ => throw Expected("an expression"),
    };

    private int ParseNameOrArrow()
    {
        var (start, isAwait) = (_start, _token == Token.Await);
        var name = ParseIdentifier();
        if (isAwait && !_newlineBefore && _token is Token.Name or Token.This or Token.New or Token.Import or Token.Number or Token.String)
            NoteAwait(start);
        return _token == Token.Arrow ? ParseArrowAfterName(start, name, 0) : name;
    }

    private int ParseSuper()
    {
        var start = _start;
        var node = TakeLeaf(NodeKind.Super);
        if (_token == Token.OpenParen && !In(Context.SuperCall))
            Fail(start, "\"super()\" belongs in the constructor of a class that extends another");
        if (_token is not (Token.OpenParen or Token.Dot or Token.OpenBracket))
            throw Expected("\"(\", \".\" or \"[\" after \"super\"");
        if (!In(Context.SuperProperty))
            Fail(start, "\"super\" belongs in a method or a class");
        if (_token == Token.Dot && Peek() == Token.PrivateName)
            Fail(start, "\"super\" has no private members");
        return node;
    }

    private int ParseNew()
    {
        var start = _start;
        if (_text[JsChars.SkipTrivia(_source.Bytes, _end)] == '.' && Peek() == Token.Dot)
        {
            var meta = TakeName();
            Next();
            if (!IsWritten("target"u8))
                throw Expected("\"target\"");
            if (!In(Context.NewTarget))
                Fail(start, "\"new.target\" belongs in a function or a class");
            return Add(NodeKind.MetaProperty, start, meta, TakeName());
        }

        Next();
        var (calleeStart, annotations) = (_start, CurrentAnnotations());
        var callee = ParsePrimary();
        if (IsBare(callee, NodeKind.ImportExpression) || (KindOf(callee) == NodeKind.Super && _token == Token.OpenParen))
            Fail(calleeStart, "\"new\" cannot be used on \"import()\" or \"super()\"");
        callee = ParseSuffixes(calleeStart, callee, allowCalls: false);
        return Annotate(annotations, Add(NodeKind.NewExpression, start, callee, _token == Token.OpenParen ? ParseArguments() : 0));
    }

    private bool IsWritten(ReadOnlySpan<byte> word) => new ReadOnlySpan<byte>(_text + _start, _end - _start).SequenceEqual(word);

    private int ParseImportExpression()
    {
        var (start, end, name) = (_start, _end, _name);
        var phase = ImportPhase.Evaluation;
        Next();
        if (Eat(Token.Dot))
        {
            if (IsWritten("meta"u8))
            {
                NoteModuleSyntax(start);
                var meta = AddLeaf(NodeKind.Identifier, start, end, name);
                return Add(NodeKind.MetaProperty, start, meta, TakeName());
            }

            phase = Eat(Token.Source) ? ImportPhase.Source : Eat(Token.Defer) ? ImportPhase.Defer : throw Expected("\"meta\", \"source\" or \"defer\"");
        }

        Expect(Token.OpenParen);
        var source = ParseAssignment();
        var options = Eat(Token.Comma) && _token != Token.CloseParen ? ParseAssignment() : 0;
        if (options != 0)
            Eat(Token.Comma);
        Expect(Token.CloseParen);
        _facts.HasDynamicImport = true;
        return Add(NodeKind.ImportExpression, start, c: source, d: options, variant: (byte)phase);
    }

    private int ParseArray()
    {
        var (start, mark) = (_start, _itemCount);
        Next();
        while (_token != Token.CloseBracket)
        {
            Push(_token == Token.Comma ? 0 : _token == Token.Ellipsis ? ParseSpread() : ParseAssignment());
            EndItem(Token.CloseBracket);
        }

        Next();
        return Add(NodeKind.ArrayExpression, start, EndList(mark));
    }

    private int ParseObject()
    {
        var (start, mark, hasPrototype) = (_start, _itemCount, false);
        Next();
        while (_token != Token.CloseBrace)
        {
            var property = _token == Token.Ellipsis ? ParseSpread() : ParseProperty();
            if (SetsPrototype(property))
            {
                if (hasPrototype)
                    _patternOnlyProperties.Add(property);
                hasPrototype = true;
            }

            Push(property);
            EndItem(Token.CloseBrace);
        }

        Next();
        return Add(NodeKind.ObjectExpression, start, EndList(mark));
    }

    private bool SetsPrototype(int property) =>
        _nodes[property] is { Kind: NodeKind.Property, Flags: 0, Variant: (byte)PropertyKind.Init } && KeyIs(_nodes[property].B, "__proto__"u8);

    /// <summary>Whether a key that is not computed spells this name.</summary>
    private bool KeyIs(int key, ReadOnlySpan<byte> name)
    {
        var isString = KindOf(key) == NodeKind.StringLiteral;
        var text = isString ? TextOf(key)[1..^1] : TextOf(key);
        if ((_nodes[key].Flags & NodeFlags.Escaped) != 0)
            text = Text.Wtf8.Encode(JsString.Unescape(text, isTemplate: false)!);
        return text.SequenceEqual(name);
    }

    private int ParseProperty()
    {
        var start = _start;
        var (flags, kind) = _token == Token.Name ? default : ParseMethodPrefix();
        var (keyToken, hasPrefix) = (_token, _start != start);
        var key = ParseKey(out var computed);
        if (hasPrefix || StartsParameters)
        {
            var method = ParseMethod(key, flags, kind, Context.None);
            if (method == 0)
                FailExpected(Token.OpenBrace);
            return Add(NodeKind.Property, start, b: key, c: method, flags: computed | (kind == PropertyKind.Init ? NodeFlags.Method : 0), variant: (byte)kind);
        }

        if (Eat(Token.Colon))
            return Add(NodeKind.Property, start, b: key, c: ParseAssignment(), flags: computed);
        var property = ParseShorthand(key, keyToken);
        if (KindOf(_nodes[property].C) == NodeKind.AssignmentPattern)
            _patternOnlyProperties.Add(property);
        return property;
    }

    private int ParseShorthand(int key, Token keyToken)
    {
        if (keyToken > Token.Instanceof)
            FailExpected(Token.Colon);
        var start = StartOf(key);
        if (keyToken >= Token.Arguments)
            CheckVariableName(keyToken, start, _nodes[key].A);
        return Add(NodeKind.Property, start, b: key, c: ParseDefault(start, Copy(key)), flags: NodeFlags.Shorthand);
    }

    /// <summary>Reads <c>async</c>, <c>*</c>, <c>get</c> or <c>set</c>, unless the word is the key itself.</summary>
    private (NodeFlags Flags, PropertyKind Kind) ParseMethodPrefix()
    {
        if (_token is Token.Get or Token.Set && StartsKey(Peek()))
        {
            var kind = _token == Token.Get ? PropertyKind.Get : PropertyKind.Set;
            Next();
            return (0, kind);
        }

        var flags = NodeFlags.None;
        if (_token == Token.Async && PeekOnLine() is var next && (next == Token.Star || StartsKey(next)))
        {
            Next();
            flags = NodeFlags.Async;
        }

        return (Eat(Token.Star) ? flags | NodeFlags.Generator : flags, PropertyKind.Init);
    }

    private static bool StartsKey(Token token) => token is <= Token.Instanceof or Token.OpenBracket or >= Token.String;

    private int ParseKey(out NodeFlags computed)
    {
        computed = 0;
        if (IsWord)
            return TakeName();
        if (_token is Token.String or Token.Number or Token.BigInt)
            return ParsePrimary();
        if (!Eat(Token.OpenBracket))
            throw Expected("a property name");
        computed = NodeFlags.Computed;
        var key = ParseAssignment();
        Expect(Token.CloseBracket);
        return key;
    }
}
