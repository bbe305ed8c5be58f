using Furl.Text;

namespace Furl.Syntax;

// TypeScript's statements. A method that returns 0 has read one that is erased whole.
internal sealed unsafe partial class Parser
{
    private int ParseTypedStatement(Place place)
    {
        var (previousEnd, start, progress) = (_lastEnd, _start, CurrentProgress());
        var statement = TryParseTypeScriptDeclaration(place) ?? ParsePlainStatement(place);
        if (statement != 0)
            return statement;
        DropSince(progress);
        _erasures.Add(place > Place.Case ? new(start, _lastEnd, ";") : Erasure.OfStatement(_source.Bytes, previousEnd, start, _lastEnd));
        return AddLeaf(NodeKind.EmptyStatement, start, _lastEnd, 0, NodeFlags.Marked);
    }

    private int? TryParseTypeScriptDeclaration(Place place) => _token switch
    {
        Token.Enum => ParseEnum(),
        Token.Const when Peek() == Token.Enum => ParseEnum(),
        Token.Type when PeekOnLine() < Token.EscapedKeyword && !IsAtCastOfName() => SkipTypeAlias(),
        Token.Interface when PeekOnLine() < Token.EscapedKeyword => SkipInterface(),
        Token.Abstract when PeekOnLine() == Token.Class => ParseClass(NodeKind.ClassDeclaration, _start, 0),
        Token.Namespace or Token.Module when PeekOnLine() < Token.EscapedKeyword && !IsAtCastOfName() => ParseNamespace(),
        Token.Declare when StartsAmbient(PeekOnLine()) => ParseAmbient(place),
        _ => null,
    };

    // `type as string` casts a variable, and `type as = string` declares a type.
    private bool IsAtCastOfName() => Attempt(
        static parser => parser.Eat(parser._token) && parser.IsAtCast && parser.Peek() is not (Token.Assign or Token.Less or Token.OpenBrace), keep: false);

    private static bool StartsAmbient(Token token) => token is Token.Var or Token.Let or Token.Const or Token.Function or Token.Async or Token.Class
        or Token.Abstract or Token.Enum or Token.Namespace or Token.Module or Token.Global or Token.Type or Token.Interface;

    private int? TryParseTypeScriptExport(Place place, bool isDefault)
    {
        if (isDefault)
        {
            return _token == Token.Abstract && PeekOnLine() == Token.Class ? ParseClass(NodeKind.ClassDeclaration, _start, 0, isDefault)
                : _token == Token.Interface ? TryParseTypeScriptDeclaration(place)
                : null;
        }

        if (_token == Token.Import)
            return ParseImport(place);
        if (place == Place.Namespace && _token == Token.Declare
            && PeekOnLine() is Token.Var or Token.Let or Token.Const)
            return ParseAmbient(place, keepsVariables: true);
        if (Eat(Token.As))
        {
            Expect(Token.Namespace);
            ParseWord();
            EndStatement();
            return 0;
        }

        if (_token != Token.Type || Peek() is not (Token.OpenBrace or Token.Star))
            return TryParseTypeScriptDeclaration(place);
        Next();
        _ = _token == Token.Star ? ParseExportAll(_start) : ParseExportList(_start);
        return 0;
    }

    private int DeclareType(int id)
    {
        if (id != 0 && _depth == 1)
            (_facts.TypeNames ??= []).Add(new Atom(_nodes[id].A));
        return 0;
    }

    private int DeclareImportedTypes(int mark)
    {
        foreach (var specifier in _items.AsSpan(mark.._itemCount))
            DeclareType(_nodes[specifier].B);
        return 0;
    }

    private int SkipTypeAlias()
    {
        Next();
        var id = TakeName();
        EraseAngleBrackets();
        Expect(Token.Assign);
        var start = _start;
        ExpectType();
        if (_options.CollectTypeAnnotations && _depth == 1)
            (_facts.TypeAliases ??= [])[new Atom(_nodes[id].A)] = new(start, _lastEnd);
        EndStatement();
        return DeclareType(id);
    }

    private int SkipInterface()
    {
        Next();
        var id = TakeName();
        EraseAngleBrackets();
        while (Eat(Token.Extends) || Eat(Token.Comma))
            ExpectType();
        SkipBraces();
        return DeclareType(id);
    }

    private void SkipBraces()
    {
        if (_token != Token.OpenBrace)
            FailExpected(Token.OpenBrace);
        if (!SkipBrackets())
            throw Expected("a closing bracket that matches");
    }

    /// <summary>The variables that a namespace exports are kept, because their names mean properties of it.</summary>
    private int ParseAmbient(Place place, bool keepsVariables = false)
    {
        EraseModifier();

        // Its users expect values to be filled in, and other modules get them from the object that stands for it.
        if (_token == Token.Const && Peek() == Token.Enum)
            return ParseEnum();
        if (_token is Token.Namespace or Token.Module or Token.Global)
            return DeclareType(SkipAmbientNamespace(""));
        var outer = _context;
        _context |= Context.Ambient;
        var declaration = TryParseTypeScriptDeclaration(place) ?? ParsePlainStatement(place);
        _context = outer;
        if (KindOf(declaration) != NodeKind.VariableDeclaration)
            return declaration == 0 ? 0 : DeclareType(_nodes[declaration].B);
        if (keepsVariables)
            return declaration;
        foreach (var declarator in ItemsOf(_nodes[declaration].A))
            DeclareType(KindOf(_nodes[declarator].B) == NodeKind.Identifier ? _nodes[declarator].B : 0);
        return 0;
    }

    /// <summary>Returns its name, if it has one, and notes where its const enums are.</summary>
    private int SkipAmbientNamespace(string path)
    {
        Next();
        var id = IsIdentifier ? TakeName() : 0;
        for (var name = id; name != 0; name = Eat(Token.Dot) ? ParseWord() : 0)
            path += $"{new Atom(_nodes[name].A)}.";
        if (Eat(Token.String))
        {
            if (_token == Token.OpenBrace)
                SkipBraces();
            else
                EndStatement();
            return id;
        }

        Expect(Token.OpenBrace);
        while (!Eat(Token.CloseBrace))
        {
            if (_token is Token.Namespace or Token.Module && PeekOnLine() < Token.EscapedKeyword)
                Nested(path, static (parser, path) => parser.SkipAmbientNamespace(path));
            else if (_token == Token.Const && Peek() == Token.Enum)
                SkipAmbientEnum(path);
            else if (_token is Token.OpenBrace or Token.OpenBracket or Token.OpenParen or Token.Backtick
                ? !SkipBrackets()
                : _token is Token.CloseBracket or Token.CloseParen or Token.End || !Eat(_token))
            {
                throw Expected("a closing bracket that matches");
            }
        }

        return id;
    }

    private void SkipAmbientEnum(string path)
    {
        var start = _start;
        ParseEnum();
        (_facts.AmbientEnums ??= []).Add((path, new(start, _lastEnd)));
    }

    private int ParseEnum()
    {
        var (start, mark) = (_start, _itemCount);
        var flags = Eat(Token.Const) ? NodeFlags.Marked : 0;
        Next();
        var id = ParseBindingIdentifier();
        Expect(Token.OpenBrace);
        for (; _token != Token.CloseBrace; EndItem(Token.CloseBrace))
        {
            var memberStart = _start;
            var isBracketed = Eat(Token.OpenBracket);
            var key = isBracketed || _token == Token.String ? ParseString() : ParseWord();
            if (isBracketed)
                Expect(Token.CloseBracket);
            Push(Add(NodeKind.TsEnumMember, memberStart, b: key, c: Eat(Token.Assign) ? ParseAssignment() : 0));
        }

        Next();
        return Add(NodeKind.TsEnum, start, b: id, c: EndList(mark), flags: flags);
    }

    /// <summary>Parses from the keyword, or from a dot in the name.</summary>
    private int ParseNamespace()
    {
        var start = _start;
        Next();
        var id = ParseWord();
        var body = _token == Token.Dot ? Nested(0, static (parser, _) => parser.ParseNamespace()) : ParseNamespaceBody();
        return body == 0 ? DeclareType(id) : Add(NodeKind.TsNamespace, start, b: id, d: body);
    }

    private int ParseNamespaceBody()
    {
        var (start, mark, hasValues) = (_start, _itemCount, false);
        var outer = EnterFunction(0, Context.None);
        Expect(Token.OpenBrace);
        while (_token is not (Token.CloseBrace or Token.End))
        {
            var statement = ParseStatement(Place.Namespace);
            var kind = KindOf(statement);
            if (kind is NodeKind.ImportDeclaration or NodeKind.ExportDefaultDeclaration or NodeKind.ExportAllDeclaration or NodeKind.TsExportAssignment
                || (kind == NodeKind.ExportNamedDeclaration && _nodes[statement].A == 0))
            {
                Fail(StartOf(statement), "A namespace can import nothing, and export only declarations");
            }

            hasValues |= kind is not (NodeKind.EmptyStatement or NodeKind.TsImportAlias);
            Push(statement);
        }

        LeaveFunction(outer);
        Expect(Token.CloseBrace);
        return hasValues ? Add(NodeKind.BlockStatement, start, b: EndList(mark)) : 0;
    }

    /// <summary><c>import a = b.c</c> or <c>import a = require("b")</c>, from the name.</summary>
    private int ParseImportAlias(int start, bool isTypeOnly)
    {
        var id = ParseBindingIdentifier();
        Next();
        var valueStart = _start;
        var value = ParseIdentifier();
        if (_token == Token.OpenParen && TextOf(value).SequenceEqual("require"u8))
            value = Add(NodeKind.CallExpression, valueStart, value, ParseArguments());
        while (Eat(Token.Dot))
            value = Add(NodeKind.MemberExpression, valueStart, value, ParseWord());
        EndStatement();
        return isTypeOnly ? DeclareType(id) : Add(NodeKind.TsImportAlias, start, b: id, c: value);
    }

    private int ParseExportAssignment(int start)
    {
        Next();
        return Add(NodeKind.TsExportAssignment, start, ParseExportedExpression());
    }

    /// <summary>Moves past <c>type</c> in a specifier, unless it is the name: <c>{ type as a }</c>, but <c>{ type as }</c>.</summary>
    private NodeFlags EatTypeModifier()
    {
        if (_token != Token.Type || !_isTypeScript)
            return 0;
        var (mark, words) = (Mark(), 0);
        for (; IsWord || _token == Token.String; words++)
            Next();
        Rewind(mark);
        return words % 2 == 0 && Eat(Token.Type) ? NodeFlags.Marked : 0;
    }
}
