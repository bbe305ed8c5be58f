using Furl.Text;

namespace Furl.Syntax;

internal sealed unsafe partial class Parser
{
    /// <summary>Private names that no class has declared yet. A use may come before its declaration.</summary>
    private readonly List<int> _privateNameUses = [];
    private int _classDepth;

    private int ParseDecorators()
    {
        var mark = _itemCount;
        while (_token == Token.At)
            Push(Nested(0, static (parser, _) => parser.ParseDecorator()));
        return EndList(mark);
    }

    // Brackets end a decorator, because in `@a [b]() {}` they are the key.
    private int ParseDecorator()
    {
        var start = _start;
        Next();
        _facts.HasDecoratorsOrUsing = true;
        var expressionStart = _start;
        var expression = _token == Token.OpenParen ? ParseParenthesizedOrArrow() : ParseIdentifier();
        while (true)
        {
            if (Eat(Token.Dot))
                expression = Add(NodeKind.MemberExpression, expressionStart, expression, ParseMemberName());
            else if (_token == Token.OpenParen)
                expression = Add(NodeKind.CallExpression, expressionStart, expression, ParseArguments());
            else if (!(_isTypeScript && EraseTypeSuffix()))
                return Add(NodeKind.Decorator, start, expression);
        }
    }

    /// <summary>Parses from the word <c>class</c>.</summary>
    private int ParseClass(NodeKind kind, int start, int decorators, bool isDefaultExport = false)
    {
        if (_token == Token.Abstract && _isTypeScript)
            EraseModifier();
        Expect(Token.Class);
        if (IsIdentifier && !_options.IsScript && (kind == NodeKind.ClassExpression || _tokenFlags != 0) && new Atom(_name).Utf8.SequenceEqual("await"u8))
            Fail(_start, "\"await\" is a reserved word", "choose another name");
        var nameStart = _start;
        var id = (IsIdentifier && _token != Token.Implements) || (kind == NodeKind.ClassDeclaration && !isDefaultExport) ? ParseBindingIdentifier() : 0;
        EraseAngleBrackets();
        var superClass = Eat(Token.Extends) ? Nested(0, static (parser, _) => parser.ParseOperand()) : 0;
        if (_isTypeScript)
            EraseImplements();
        var body = ParseClassBody(isDerived: superClass != 0);
        CheckStrictSince(nameStart);
        return Add(kind, start, decorators, id, superClass, body);
    }

    private int ParseClassBody(bool isDerived)
    {
        var (start, mark, firstUse, hasConstructor) = (_start, _itemCount, _privateNameUses.Count, false);
        _classDepth++;
        Expect(Token.OpenBrace);
        while (_token != Token.CloseBrace)
        {
            if (Eat(Token.Semicolon))
                continue;
            var member = _isTypeScript ? ParseTypedMember(isDerived) : ParseMember(_start, ParseDecorators(), 0, isDerived);
            if (member == 0)
                continue;
            if (_nodes[member].Variant == (byte)PropertyKind.Constructor)
                hasConstructor = hasConstructor ? throw Error(StartOf(member), "A class can have only one constructor") : true;
            Push(member);
        }

        _classDepth--;
        ResolvePrivateNames(_items.AsSpan(mark.._itemCount), firstUse);
        Next();
        return Add(NodeKind.ClassBody, start, EndList(mark));
    }

    private int ParseMember(int start, int decorators, NodeFlags flags, bool isDerived)
    {
        if (_token == Token.Static && flags == 0 && Peek() is var next && (StartsKey(next) || next is Token.Star or Token.OpenBrace))
        {
            Next();
            flags = NodeFlags.Static;
            if (_token == Token.OpenBrace && decorators == 0)
                return ParseStaticBlock(start);
        }

        if (_token == Token.Accessor && StartsKey(PeekOnLine()))
        {
            Next();
            flags |= NodeFlags.Marked;
            _facts.HasDecoratorsOrUsing = true;
        }

        var prefixStart = _start;
        var (functionFlags, kind) = (flags & NodeFlags.Marked) != 0 ? default : ParseMethodPrefix();
        var hasPrefix = _start != prefixStart;
        var computed = NodeFlags.None;
        var key = _token == Token.PrivateName ? TakeName(NodeKind.PrivateIdentifier) : ParseKey(out computed);
        if (_token is Token.Question or Token.Bang && _isTypeScript)
            EraseToken();
        var isMethod = hasPrefix || (StartsParameters && (flags & NodeFlags.Marked) == 0);
        var isConstructor = computed == 0 && CheckMemberName(key, (flags & NodeFlags.Static) != 0, isMethod, hasPrefix);
        flags |= computed;
        if (!isMethod)
            return ParseField(start, decorators, key, flags);
        kind = isConstructor ? PropertyKind.Constructor : kind == PropertyKind.Init ? PropertyKind.Method : kind;
        var method = ParseMethod(key, functionFlags, kind, isConstructor && isDerived ? Context.SuperCall : 0);
        return method == 0 ? 0 : Add(NodeKind.MethodDefinition, start, decorators, key, method, flags: flags, variant: (byte)kind);
    }

    /// <summary>Returns whether the member is the constructor.</summary>
    private bool CheckMemberName(int key, bool isStatic, bool isMethod, bool hasPrefix)
    {
        if (isStatic && KeyIs(key, "prototype"u8))
            Fail(StartOf(key), "A static member cannot be named \"prototype\"");
        var isConstructor = KeyIs(key, "constructor"u8) && !(isStatic && isMethod);
        if ((isConstructor && (!isMethod || hasPrefix)) || KeyIs(key, "#constructor"u8))
            Fail(StartOf(key), "Only a plain method can be named \"constructor\"");
        return isConstructor;
    }

    private int ParseField(int start, int decorators, int key, NodeFlags flags)
    {
        var outer = EnterFunction(0, Context.NewTarget | Context.SuperProperty | Context.NoArguments);
        EraseAnnotation(StartOf(key));
        var value = Eat(Token.Assign) ? ParseAssignment() : 0;
        LeaveFunction(outer);
        if (_isTypeScript && _token != Token.Semicolon)
            Erase(_lastEnd, _lastEnd);
        EndStatement();
        return Add(NodeKind.PropertyDefinition, start, decorators, key, value, flags: flags);
    }

    private int ParseStaticBlock(int start)
    {
        var outer = EnterFunction(0, Context.NewTarget | Context.SuperProperty | Context.NoArguments | Context.StaticBlock);
        Next();
        var statements = ParseStatementsToBrace(_itemCount);
        LeaveFunction(outer);
        return Add(NodeKind.StaticBlock, start, b: statements);
    }

    private int ParsePrivateNameUse()
    {
        var name = TakeName(NodeKind.PrivateIdentifier);
        if (_classDepth == 0)
            FailUndeclared(name);
        _privateNameUses.Add(name);
        return name;
    }

    private void FailUndeclared(int name) => Fail(StartOf(name), $"No class around this code declares \"#{new Atom(_nodes[name].A)}\"");

    private void ResolvePrivateNames(ReadOnlySpan<int> members, int firstUse)
    {
        Dictionary<int, int>? declared = null;
        foreach (var member in members)
        {
            var key = _nodes[member].B;
            if (KindOf(member) == NodeKind.StaticBlock || KindOf(key) != NodeKind.PrivateIdentifier)
                continue;
            var name = _nodes[key].A;
            if ((declared ??= []).TryAdd(name, member))
                continue;
            var (first, second) = (_nodes[declared[name]], _nodes[member]);
            if (first.Flags != second.Flags || ((PropertyKind)first.Variant, (PropertyKind)second.Variant) is not ((PropertyKind.Get, PropertyKind.Set) or (PropertyKind.Set, PropertyKind.Get)))
                Fail(StartOf(key), $"The class already has a member \"#{new Atom(name)}\"");
            declared[name] = 0;
        }

        var kept = firstUse;
        for (var use = firstUse; use < _privateNameUses.Count; use++)
        {
            if (declared?.ContainsKey(_nodes[_privateNameUses[use]].A) != true)
                _privateNameUses[kept++] = _privateNameUses[use];
        }

        _privateNameUses.RemoveRange(kept, _privateNameUses.Count - kept);
        if (_classDepth == 0 && kept > 0)
            FailUndeclared(_privateNameUses[0]);
    }
}
