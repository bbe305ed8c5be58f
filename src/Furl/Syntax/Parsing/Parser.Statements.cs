using Furl.Text;

namespace Furl.Syntax;

internal sealed unsafe partial class Parser
{
    private readonly List<(int Name, int BodyStart, bool IsLoop)> _labels = [];

    /// <summary>Labels before this one belong to outer functions.</summary>
    private int _firstLabel;

    /// <summary>Where a statement stands, from the place that allows the most to the one that allows the least.</summary>
    private enum Place : byte { TopLevel, Namespace, Block, Case, Label, Branch, Body }

    private int ParseProgram()
    {
        Next();
        var isStrict = PushDirectives(isTopLevel: true) >= 0;
        while (_token != Token.End)
            Push(ParseStatement(Place.TopLevel));
        _lastEnd = _length;
        if (isStrict || (_facts.HasModuleSyntax && !_options.IsScript))
            CheckStrictSince(0);
        return Add(NodeKind.Program, 0, b: EndList(0));
    }

    /// <summary>Returns where "use strict" is, or -1.</summary>
    private int PushDirectives(bool isTopLevel)
    {
        var useStrict = -1;
        while (_token == Token.String)
        {
            var statement = ParseStatement(isTopLevel ? Place.TopLevel : Place.Block);
            Push(statement);
            var expression = _nodes[statement].A;
            if (KindOf(expression) != NodeKind.StringLiteral)
                break;
            _nodes[statement].Flags |= NodeFlags.Marked;
            if (TextOf(expression)[1..^1].SequenceEqual("use strict"u8))
                useStrict = StartOf(statement);
        }

        return useStrict;
    }

    private int ParseStatementsToBrace(int mark)
    {
        while (_token is not (Token.CloseBrace or Token.End))
            Push(ParseStatement(Place.Block));
        Expect(Token.CloseBrace);
        return EndList(mark);
    }

    private int ParseBlock()
    {
        var start = _start;
        Expect(Token.OpenBrace);
        return Add(NodeKind.BlockStatement, start, b: ParseStatementsToBrace(_itemCount));
    }

    private int ParseStatement(Place place)
    {
        if (Descend())
            return OnFreshStack(place, static (parser, place) => parser.ParseStatement(place));
        var annotations = IsAnnotated ? CurrentAnnotations() : default;
        var statement = _isTypeScript ? ParseTypedStatement(place) : ParsePlainStatement(place);
        if (annotations.End != 0)
            Annotate(annotations, statement);
        _depth--;
        return statement;
    }

    private int ParsePlainStatement(Place place) => _token switch
    {
        Token.OpenBrace => ParseBlock(),
        Token.Var or Token.Const => ParseVariableStatement(place),
        Token.Let when StartsLetDeclaration(place) => ParseVariableStatement(place),
        Token.Using or Token.Await when StartsUsingDeclaration(isInFor: false) => ParseVariableStatement(place),
        Token.If => ParseIf(),
        Token.Return => ParseReturn(),
        Token.For => ParseFor(),
        Token.While => ParseWhile(),
        Token.Do => ParseDoWhile(),
        Token.Switch => ParseSwitch(),
        Token.Break or Token.Continue => ParseJump(),
        Token.Throw => ParseThrow(),
        Token.Try => ParseTry(),
        Token.With => ParseWith(),
        Token.Function => ParseFunctionStatement(place),
        Token.Async when PeekOnLine() == Token.Function => ParseFunctionStatement(place),
        Token.Class or Token.At => ParseClassStatement(place),
        Token.Import when Peek() is not (Token.OpenParen or Token.Dot) => ParseImport(place),
        Token.Export => ParseExport(place, 0),
        Token.Semicolon => TakeLeaf(NodeKind.EmptyStatement),
        Token.Debugger => ParseDebugger(),
        _ => ParseExpressionOrLabel(place),
    };

    private int ParseExpressionOrLabel(Place place)
    {
        var start = _start;
        var expression = ParseExpression();
        if (_token == Token.Colon && IsBare(expression, NodeKind.Identifier))
            return ParseLabeled(expression, place);
        EndStatement();
        return Add(NodeKind.ExpressionStatement, start, expression);
    }

    private void CheckDeclarationAllowed(Place place)
    {
        if (place > Place.Case)
            Fail(_start, "A declaration cannot stand alone here", "put it in braces");
    }

    private int ParseFunctionStatement(Place place, bool isDefaultExport = false)
    {
        var start = _start;
        if (place > Place.Case && _token == Token.Function && Peek() != Token.Star && (place == Place.Label || (place == Place.Branch && _options.IsScript)))
            NoteSloppy(start, "A declaration cannot stand alone here");
        else
            CheckDeclarationAllowed(place);
        return ParseFunction(NodeKind.FunctionDeclaration, start, Eat(Token.Async) ? NodeFlags.Async : 0, isDefaultExport);
    }

    private int ParseClassStatement(Place place)
    {
        CheckDeclarationAllowed(place);
        var start = _start;
        var decorators = ParseDecorators();
        return _token == Token.Export ? ParseExport(place, decorators) : ParseClass(NodeKind.ClassDeclaration, start, decorators);
    }

    private bool StartsLetDeclaration(Place place)
    {
        if (place <= Place.Case && _text[_end] == ' ' && JsChars.IsAsciiIdentifierStart(_text[_end + 1]) && _text[_end + 1] != 'i')
            return true;
        var next = Peek(out var isOnNewLine);
        return next == Token.OpenBracket || (next is < Token.In or Token.OpenBrace && !(isOnNewLine && (place > Place.Case || next > Token.EscapedKeyword)));
    }

    private bool StartsUsingDeclaration(bool isInFor)
    {
        var mark = Mark();
        var isAwait = _token == Token.Await && In(Context.Await) && Eat(Token.Await);
        var isUsing = !(isAwait && _newlineBefore) && Eat(Token.Using) && !_newlineBefore && IsIdentifier
            && (isAwait || !isInFor || _token != Token.Of || Peek() is Token.Assign or Token.Colon);
        Rewind(mark);
        return isUsing;
    }

    private int ParseVariableStatement(Place place)
    {
        var start = _start;
        if (_token != Token.Var)
            CheckDeclarationAllowed(place);
        var declaration = ParseVariables(isInFor: false);
        if (place == Place.Case && _nodes[declaration].Variant >= (byte)DeclarationKind.Using)
            NoteTolerated(start, "A \"using\" declaration in a case needs braces around it");
        EndStatement();
        _nodes[declaration].End = _lastEnd;
        return declaration;
    }

    private int ParseVariables(bool isInFor)
    {
        var (start, mark) = (_start, _itemCount);
        var kind = _token switch
        {
            Token.Var => DeclarationKind.Var,
            Token.Let => DeclarationKind.Let,
            Token.Const => DeclarationKind.Const,
            Token.Using => DeclarationKind.Using,
            _ => DeclarationKind.AwaitUsing,
        };
        _facts.HasDecoratorsOrUsing |= kind >= DeclarationKind.Using;
        if (Eat(Token.Await))
            NoteAwait(start);
        Next();
        do
        {
            var isAnnotated = IsAnnotated && kind == DeclarationKind.Const;
            Push(isAnnotated ? Annotate(CurrentAnnotations(), ParseDeclarator(kind, isInFor)) : ParseDeclarator(kind, isInFor));
        }
        while (Eat(Token.Comma));
        return Add(NodeKind.VariableDeclaration, start, EndList(mark), variant: (byte)kind);
    }

    private int ParseDeclarator(DeclarationKind kind, bool isInFor)
    {
        var start = _start;
        if (_token == Token.Let && kind != DeclarationKind.Var)
            Fail(start, "\"let\" is a reserved word", "choose another name");
        var id = kind >= DeclarationKind.Using ? ParseBindingIdentifier() : ParseBindingTarget();
        if (_token == Token.Bang && _isTypeScript && !_newlineBefore)
            EraseToken();
        EraseAnnotation(start);
        var init = Eat(Token.Assign) ? ParseAssignment(isInFor ? Stops.In : Stops.None) : 0;
        if (init == 0 && !In(Context.Ambient) && (kind >= DeclarationKind.Const || KindOf(id) != NodeKind.Identifier) && !(isInFor && _token is Token.In or Token.Of))
            Fail(start, "This declaration needs a value", "add \"=\" and an expression");
        return Add(NodeKind.VariableDeclarator, start, b: id, c: init);
    }

    private int ParseCondition()
    {
        Expect(Token.OpenParen);
        var test = ParseExpression();
        Expect(Token.CloseParen);
        return test;
    }

    // A chain of `else if` is read in a loop and built from its end, so that its length costs no stack.
    private int ParseIf()
    {
        var (mark, alternate) = (_itemCount, 0);
        while (true)
        {
            Push(_start);
            Next();
            Push(ParseCondition());
            Push(ParseStatement(Place.Branch));
            if (!Eat(Token.Else))
                break;
            if (_token == Token.If)
                continue;
            alternate = ParseStatement(Place.Branch);
            break;
        }

        for (; _itemCount > mark; _itemCount -= 3)
            alternate = Add(NodeKind.IfStatement, _items[_itemCount - 3], _items[_itemCount - 2], _items[_itemCount - 1], alternate);
        return alternate;
    }

    private int ParseLoopBody()
    {
        var outer = _context;
        _context |= Context.Break | Context.Continue;
        var body = ParseStatement(Place.Body);
        _context = outer;
        return body;
    }

    private int ParseWhile()
    {
        var start = _start;
        Next();
        return Add(NodeKind.WhileStatement, start, ParseCondition(), d: ParseLoopBody());
    }

    private int ParseDoWhile()
    {
        var start = _start;
        Next();
        var body = ParseLoopBody();
        Expect(Token.While);
        var test = ParseCondition();
        Eat(Token.Semicolon);
        return Add(NodeKind.DoWhileStatement, start, body, test);
    }

    private int ParseFor()
    {
        var start = _start;
        Next();
        var isAwait = Eat(Token.Await);
        if (isAwait)
            NoteAwait(start);
        Expect(Token.OpenParen);
        var (firstToken, firstStart) = (_token, _start);
        var init = _token switch
        {
            Token.Semicolon => 0,
            Token.Var or Token.Const => ParseVariables(isInFor: true),
            Token.Let when StartsLetDeclaration(Place.Block) => ParseVariables(isInFor: true),
            Token.Using or Token.Await when StartsUsingDeclaration(isInFor: true) => ParseVariables(isInFor: true),
            _ => ParseExpression(Stops.In),
        };
        if (_token == Token.Of && KindOf(init) != NodeKind.VariableDeclaration
            && (firstToken == Token.Let || (firstToken == Token.Async && !isAwait && KindOf(init) == NodeKind.Identifier)))
        {
            Fail(firstStart, "The target of a for-of loop cannot start with this word", "put it in parentheses");
        }

        if (isAwait && _token != Token.Of)
            FailExpected(Token.Of);
        if (_token is Token.Of or Token.In)
            return ParseForEach(start, init, isAwait);
        Expect(Token.Semicolon);
        var test = _token == Token.Semicolon ? 0 : ParseExpression();
        Expect(Token.Semicolon);
        var update = _token == Token.CloseParen ? 0 : ParseExpression();
        Expect(Token.CloseParen);
        return Add(NodeKind.ForStatement, start, init, test, update, ParseLoopBody());
    }

    private int ParseForEach(int start, int left, bool isAwait)
    {
        var isOf = _token == Token.Of;
        if (KindOf(left) == NodeKind.VariableDeclaration)
            CheckLoopVariable(left, isOf);
        else
            ToPattern(left, isBinding: false);
        Next();
        var right = isOf ? ParseAssignment() : ParseExpression();
        Expect(Token.CloseParen);
        return Add(isOf ? NodeKind.ForOfStatement : NodeKind.ForInStatement, start, left, right, d: ParseLoopBody(), flags: isAwait ? NodeFlags.Marked : 0);
    }

    private void CheckLoopVariable(int declaration, bool isOf)
    {
        const string Problem = "This loop must declare one variable, without a value";
        var kind = (DeclarationKind)_nodes[declaration].Variant;
        var declarators = ItemsOf(_nodes[declaration].A);
        var first = _nodes[declarators[0]];
        if (declarators.Length > 1 || (first.C != 0 && (isOf || kind != DeclarationKind.Var || KindOf(first.B) != NodeKind.Identifier)))
            Fail(first.Start, Problem);
        // Rollup lets the old `for (var a = 1 in b)` pass at the top level alone.
        if (first.C != 0 && !_options.IsScript && !In(Context.TopLevel))
            Fail(first.Start, Problem);
        if (first.C != 0)
            NoteSloppy(first.Start, Problem);
        if (!isOf && kind >= DeclarationKind.Using)
            Fail(StartOf(declaration), "A for-in loop cannot have a \"using\" declaration");
    }

    private int ParseSwitch()
    {
        var (start, mark, outer, hasDefault) = (_start, _itemCount, _context, false);
        Next();
        var discriminant = ParseCondition();
        Expect(Token.OpenBrace);
        _context |= Context.Break;
        while (_token != Token.CloseBrace)
        {
            var (caseStart, caseMark, test) = (_start, _itemCount, 0);
            if (Eat(Token.Case))
                test = ParseExpression(Stops.Colon);
            else if (!Eat(Token.Default))
                throw Expected("\"case\", \"default\" or \"}\"");
            else
                hasDefault = hasDefault ? throw Error(caseStart, "A switch can have only one default") : true;
            Expect(Token.Colon);
            while (_token is not (Token.Case or Token.Default or Token.CloseBrace or Token.End))
                Push(ParseStatement(Place.Case));
            Push(Add(NodeKind.SwitchCase, caseStart, test, EndList(caseMark)));
        }

        _context = outer;
        Next();
        return Add(NodeKind.SwitchStatement, start, discriminant, EndList(mark));
    }

    private int ParseLabeled(int label, Place place)
    {
        var (start, name) = (StartOf(label), _nodes[label].A);
        if (FindLabel(name) >= 0)
            Fail(start, $"This code is already inside the label \"{new Atom(name)}\"");
        Next();
        var isLoop = _token is Token.For or Token.While or Token.Do;
        for (var outer = _labels.Count - 1; outer >= _firstLabel && _labels[outer].BodyStart == start; outer--)
            _labels[outer] = (_labels[outer].Name, _start, isLoop);
        _labels.Add((name, _start, isLoop));
        var body = ParseStatement(place > Place.Label ? Place.Body : Place.Label);
        _labels.RemoveAt(_labels.Count - 1);
        return Add(NodeKind.LabeledStatement, start, label, d: body);
    }

    private int FindLabel(int name)
    {
        var at = _labels.Count - 1;
        while (at >= _firstLabel && _labels[at].Name != name)
            at--;
        return at >= _firstLabel ? at : -1;
    }

    private int ParseJump()
    {
        var (start, isBreak) = (_start, _token == Token.Break);
        Next();
        var label = CanEndStatement ? 0 : ParseIdentifier();
        if (label == 0 && !In(isBreak ? Context.Break : Context.Continue))
            Fail(start, isBreak ? "\"break\" belongs in a loop or a switch" : "\"continue\" belongs in a loop");
        if (label != 0 && FindLabel(_nodes[label].A) is var target && (target < 0 || !(isBreak || _labels[target].IsLoop)))
            Fail(start, $"No {(isBreak ? "statement" : "loop")} around this code has the label \"{new Atom(_nodes[label].A)}\"");
        EndStatement();
        return Add(isBreak ? NodeKind.BreakStatement : NodeKind.ContinueStatement, start, label);
    }

    private int ParseReturn()
    {
        var start = _start;
        if (!In(Context.Return))
            Fail(start, "\"return\" belongs in a function");
        Next();
        var argument = CanEndStatement ? 0 : ParseExpression();
        EndStatement();
        return Add(NodeKind.ReturnStatement, start, argument);
    }

    private int ParseThrow()
    {
        var start = _start;
        Next();
        if (_newlineBefore)
            Fail(_lastEnd, "The value must start on the same line as \"throw\"");
        var argument = ParseExpression();
        EndStatement();
        return Add(NodeKind.ThrowStatement, start, argument);
    }

    private int ParseTry()
    {
        var (start, handler) = (_start, 0);
        Next();
        var block = ParseBlock();
        var catchStart = _start;
        if (Eat(Token.Catch))
        {
            var parameter = Eat(Token.OpenParen) ? ParseBindingTarget() : 0;
            EraseAnnotation(catchStart);
            if (parameter != 0)
                Expect(Token.CloseParen);
            handler = Add(NodeKind.CatchClause, catchStart, parameter, d: ParseBlock());
        }

        var finalizer = Eat(Token.Finally) ? ParseBlock() : handler != 0 ? 0 : throw Expected("\"catch\" or \"finally\"");
        return Add(NodeKind.TryStatement, start, block, handler, finalizer);
    }

    private int ParseWith()
    {
        const string Problem = "A module cannot have a \"with\" statement";
        var start = _start;
        if (!_options.IsScript)
            Fail(start, Problem, "name the object at each use");
        NoteSloppy(start, Problem);
        Next();
        return Add(NodeKind.WithStatement, start, ParseCondition(), d: ParseStatement(Place.Body));
    }

    private int ParseDebugger()
    {
        var start = _start;
        Next();
        EndStatement();
        return Add(NodeKind.DebuggerStatement, start);
    }
}
