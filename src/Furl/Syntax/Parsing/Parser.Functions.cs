namespace Furl.Syntax;

// Functions, methods and arrow functions, with the parentheses and `async` that may turn out to start one.
internal sealed unsafe partial class Parser
{
    private readonly record struct OuterFunction(Context Context, int FirstLabel, int SuspensionStart);

    private OuterFunction EnterFunction(NodeFlags flags, Context context)
    {
        var outer = new OuterFunction(_context, _firstLabel, _suspensionStart);
        _context = context | ((flags & NodeFlags.Async) != 0 ? Context.Await : 0) | ((flags & NodeFlags.Generator) != 0 ? Context.Yield : 0);
        (_firstLabel, _suspensionStart) = (_labels.Count, -1);
        return outer;
    }

    private void LeaveFunction(OuterFunction outer) => (_context, _firstLabel, _suspensionStart) = outer;

    /// <summary>Parses from the word <c>function</c>.</summary>
    private int ParseFunction(NodeKind kind, int start, NodeFlags flags, bool isDefaultExport = false)
    {
        Next();
        if (Eat(Token.Star))
            flags |= NodeFlags.Generator;

        // A declaration's name belongs to the code around it, an expression's to the function itself.
        var id = kind == NodeKind.FunctionDeclaration && (IsWord || !isDefaultExport) ? ParseBindingIdentifier() : 0;
        var outer = EnterFunction(flags, Context.Return | Context.NewTarget);
        if (kind == NodeKind.FunctionExpression && IsWord)
            id = ParseBindingIdentifier();
        var parameters = ParseParameters();
        var body = kind == NodeKind.FunctionDeclaration && EndsSignature() ? 0 : ParseFunctionBody(start, parameters);
        LeaveFunction(outer);
        return body == 0 ? DeclareType(id) : Add(kind, start, b: id, c: parameters, d: body, flags: flags);
    }

    private bool StartsParameters => _token == Token.OpenParen || (_token == Token.Less && _isTypeScript);

    /// <summary>Returns 0 for a TypeScript signature without a body.</summary>
    private int ParseMethod(int key, NodeFlags flags, PropertyKind kind, Context context)
    {
        var start = _start;
        var outer = EnterFunction(flags, context | Context.Return | Context.NewTarget | Context.SuperProperty);
        var parameters = ParseParameters();
        if (kind == PropertyKind.Get && parameters != 0)
            Fail(StartOf(key), "A getter takes no parameters");
        if (kind == PropertyKind.Set && (ItemsOf(parameters) is not [var value] || KindOf(value) == NodeKind.RestElement))
            Fail(StartOf(key), "A setter takes exactly one parameter");
        var body = EndsSignature() ? 0 : ParseFunctionBody(start, parameters);
        LeaveFunction(outer);
        return body == 0 ? 0 : Add(NodeKind.FunctionExpression, start, c: parameters, d: body, flags: flags);
    }

    private int ParseParameters()
    {
        var (start, mark) = (_start, _itemCount);
        EraseAngleBrackets();
        Expect(Token.OpenParen);
        if (_token == Token.This && _isTypeScript)
            EraseThisParameter();
        while (_token != Token.CloseParen)
        {
            var parameter = _isTypeScript ? ParseTypedParameter() : _token == Token.Ellipsis ? ParseRest(allowPattern: true) : ParseBindingElement();
            Push(parameter);
            if (KindOf(parameter) == NodeKind.RestElement && !_isTypeScript)
                break;
            EndItem(Token.CloseParen);
        }

        Expect(Token.CloseParen);
        EraseAnnotation(start);
        CheckNoSuspensionSince(start);
        return EndList(mark);
    }

    private void CheckNoSuspensionSince(int start)
    {
        if (_suspensionStart >= start)
            Fail(_suspensionStart, "Parameters cannot use \"await\" or \"yield\"");
    }

    private int ParseFunctionBody(int functionStart, int parameters)
    {
        var (start, mark) = (_start, _itemCount);
        Expect(Token.OpenBrace);
        var useStrict = _token == Token.String ? PushDirectives(isTopLevel: false) : -1;
        var statements = ParseStatementsToBrace(mark);
        if (useStrict >= 0)
        {
            CheckStrictSince(functionStart);
            foreach (var parameter in ItemsOf(parameters))
            {
                if (KindOf(parameter) is not (NodeKind.Identifier or NodeKind.TsParameter))
                    Fail(useStrict, "A function with default, rest or destructured parameters cannot say \"use strict\"");
            }
        }

        return Add(NodeKind.BlockStatement, start, b: statements);
    }

    private int ParseParenthesizedOrArrow()
    {
        var (start, mark, canBeArrow, stops) = (_start, _itemCount, _start == _arrowStart, _arrowStops);
        Next();
        var (innerStart, innerEnd, arrowOnlyAt) = (_start, 0, -1);
        do
        {
            if (_token is Token.CloseParen or Token.Ellipsis)
            {
                arrowOnlyAt = _start;
                if (_token == Token.Ellipsis)
                    Push(FinishArrowParameter(ParseRest(allowPattern: true), ref arrowOnlyAt));
                break;
            }

            Push(FinishArrowParameter(ParseAssignment(), ref arrowOnlyAt));
            innerEnd = _lastEnd;
        }
        while (Eat(Token.Comma));
        Expect(Token.CloseParen);
        if (canBeArrow && IsAtArrow(mark, arrowOnlyAt >= 0 ? Stops.None : stops))
            return ParseArrowAfterExpressions(start, mark, 0, stops);
        if (arrowOnlyAt >= 0)
            Fail(arrowOnlyAt, "Expected an expression here, or \"=>\" after the parentheses");
        var node = _itemCount == mark + 1 ? _items[--_itemCount] : Add(NodeKind.SequenceExpression, innerStart, b: EndList(mark));
        if (IsBare(node, NodeKind.SequenceExpression))
            _nodes[node].End = innerEnd;
        _nodes[node].Flags |= NodeFlags.Parenthesized;
        return node;
    }

    private int ParseAsync()
    {
        var (start, end, name, canBeArrow, stops) = (_start, _end, _name, _start == _arrowStart, _arrowStops);
        Next();
        if (_token == Token.Function && !_newlineBefore)
            return ParseFunction(NodeKind.FunctionExpression, start, NodeFlags.Async);
        if (canBeArrow && !_newlineBefore && IsIdentifier && Peek() == Token.Arrow)
        {
            if (_token == Token.Await)
                Fail(_start, "\"await\" is a reserved word", "choose another name");
            return ParseArrowAfterName(start, ParseBindingIdentifier(), NodeFlags.Async);
        }

        if (canBeArrow && !_newlineBefore && (_token == Token.OpenParen || EraseTypeParametersBeforeParen()))
        {
            var (mark, firstNode, arrowOnlyAt) = (_itemCount, _nodeCount, -1);
            for (Next(); _token != Token.CloseParen; EndItem(Token.CloseParen))
                Push(FinishArrowParameter(_token == Token.Ellipsis ? ParseSpread() : ParseAssignment(), ref arrowOnlyAt));
            Next();
            if (!IsAtArrow(mark, arrowOnlyAt >= 0 ? Stops.None : stops) && arrowOnlyAt < 0)
                return Add(NodeKind.CallExpression, start, AddLeaf(NodeKind.Identifier, start, end, name), EndList(mark));
            CheckNoAwaitName(firstNode);
            return ParseArrowAfterExpressions(start, mark, NodeFlags.Async, stops);
        }

        var identifier = AddLeaf(NodeKind.Identifier, start, end, name);
        return _token == Token.Arrow ? ParseArrowAfterName(start, identifier, 0) : identifier;
    }

    /// <summary>The parameters of an async arrow function were read before it was known to be one.</summary>
    private void CheckNoAwaitName(int firstNode)
    {
        for (var node = firstNode; node < _nodeCount && _facts.FirstSloppySyntax is not null; node++)
        {
            if (KindOf(node) != NodeKind.Identifier || !TextOf(node).SequenceEqual("await"u8))
                continue;
            var parent = _nodes[node].Parent;
            if (parent == 0 || _nodes[parent].B != node || KindOf(parent) is not (NodeKind.Property or NodeKind.MemberExpression))
                Fail(StartOf(node), "\"await\" is a reserved word", "choose another name");
        }
    }

    private int ParseArrowAfterName(int start, int name, NodeFlags flags)
    {
        if (start != _arrowStart)
            Fail(_start, "An arrow function cannot be an operand", "put it in parentheses");
        Push(name);
        return ParseArrowAfterExpressions(start, _itemCount - 1, flags, _arrowStops);
    }

    private int ParseArrowAfterExpressions(int start, int mark, NodeFlags flags, Stops stops)
    {
        CheckNoSuspensionSince(start);
        for (var item = mark; item < _itemCount; item++)
            ToElement(_items[item], isBinding: true);
        return ParseArrowBody(start, EndList(mark), flags, stops);
    }

    private int ParseArrowBody(int start, int parameters, NodeFlags flags, Stops stops)
    {
        if (_newlineBefore)
            Fail(_start, "\"=>\" must be on the same line as the parameters");
        var outer = EnterFunction(flags, (_context & Context.InheritedByArrows) | Context.Return);
        Expect(Token.Arrow);
        var body = _token == Token.OpenBrace ? ParseFunctionBody(start, parameters) : ParseAssignment(stops);
        LeaveFunction(outer);
        return Add(NodeKind.ArrowFunctionExpression, start, c: parameters, d: body, flags: flags);
    }
}
