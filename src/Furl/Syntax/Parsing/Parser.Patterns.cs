using Furl.Text;

namespace Furl.Syntax;

// Destructuring: parsed as such in declarations, and converted in place where it first looked like an expression.
internal sealed unsafe partial class Parser
{
    /// <summary>Properties, such as <c>{ a = 1 }</c>, that are errors unless their object becomes a pattern.</summary>
    private readonly List<int> _patternOnlyProperties = [];

    private void CheckPatternOnlyProperties()
    {
        foreach (var property in _patternOnlyProperties)
        {
            if (KindOf(_nodes[property].Parent) != NodeKind.ObjectExpression)
                continue;
            if ((_nodes[property].Flags & NodeFlags.Shorthand) != 0)
                Fail(StartOf(property), "Only a destructuring pattern can give a property a default value", "use \":\" in place of \"=\"");
            Fail(StartOf(property), "An object can set \"__proto__\" only once");
        }
    }

    private int ParseBindingTarget() =>
        _token is Token.OpenBracket or Token.OpenBrace ? Nested(0, static (parser, _) => parser.ParseBindingPattern()) : ParseBindingIdentifier();

    private int ParseBindingElement() => ParseDefault(_start, ParseBindingTarget());

    private int ParseDefault(int start, int target) => Eat(Token.Assign) ? Add(NodeKind.AssignmentPattern, start, target, ParseAssignment()) : target;

    private int ParseBindingPattern()
    {
        var (start, mark, isArray) = (_start, _itemCount, _token == Token.OpenBracket);
        var close = isArray ? Token.CloseBracket : Token.CloseBrace;
        Next();
        while (_token != close)
        {
            if (_token == Token.Ellipsis)
            {
                Push(ParseRest(allowPattern: isArray));
                break;
            }

            Push(!isArray ? ParseBindingProperty() : _token == Token.Comma ? 0 : ParseBindingElement());
            EndItem(close);
        }

        Expect(close);
        return Add(isArray ? NodeKind.ArrayPattern : NodeKind.ObjectPattern, start, EndList(mark));
    }

    private int ParseRest(bool allowPattern)
    {
        var start = _start;
        Next();
        return Add(NodeKind.RestElement, start, allowPattern ? ParseBindingTarget() : ParseBindingIdentifier());
    }

    private int ParseBindingProperty()
    {
        var (start, keyToken) = (_start, _token);
        var key = ParseKey(out var computed);
        if (Eat(Token.Colon))
            return Add(NodeKind.Property, start, b: key, c: ParseBindingElement(), flags: computed);
        CheckAssignedName(key);
        return ParseShorthand(key, keyToken);
    }

    private void CheckAssignedName(int name)
    {
        if (TextOf(name).SequenceEqual("eval"u8) || TextOf(name).SequenceEqual("arguments"u8))
            NoteSloppy(StartOf(name), $"\"{Wtf8.Decode(TextOf(name))}\" cannot be assigned");
    }

    private void CheckSimpleTarget(int node)
    {
        if (KindOf(node) == NodeKind.Identifier)
            CheckAssignedName(node);
        else if (KindOf(node) != NodeKind.MemberExpression)
            Fail(StartOf(node), "Only a variable or a property can be assigned");
    }

    /// <summary>Turns an expression into the target of an assignment or, with <paramref name="isBinding"/>, into a parameter.</summary>
    private int ToPattern(int node, bool isBinding)
    {
        var kind = KindOf(node);
        if (isBinding && (IsParenthesized(node) || kind is not (NodeKind.Identifier or NodeKind.ArrayExpression or NodeKind.ArrayPattern or NodeKind.ObjectExpression or NodeKind.ObjectPattern)))
            Fail(StartOf(node), "A parameter must be a name or a destructuring pattern");
        if (kind is NodeKind.ArrayExpression or NodeKind.ArrayPattern or NodeKind.ObjectExpression or NodeKind.ObjectPattern && !IsParenthesized(node))
            return Nested((node, isBinding), static (parser, call) => parser.ToDestructuring(call.node, call.isBinding));
        CheckSimpleTarget(node);
        return node;
    }

    private int ToDestructuring(int node, bool isBinding)
    {
        var isArray = KindOf(node) is NodeKind.ArrayExpression or NodeKind.ArrayPattern;
        _nodes[node].Kind = isArray ? NodeKind.ArrayPattern : NodeKind.ObjectPattern;
        foreach (var item in ItemsOf(_nodes[node].A))
        {
            if (KindOf(item) == NodeKind.Property)
                ToElement(_nodes[item].C, isBinding);
            else if (item != 0)
                ToElement(item, isBinding);
            if (!isArray && KindOf(item) == NodeKind.RestElement)
                CheckSimpleTarget(_nodes[item].A);
        }

        return node;
    }

    private void ToElement(int node, bool isBinding)
    {
        var data = _nodes + node;
        if (data->Kind is NodeKind.SpreadElement or NodeKind.RestElement)
        {
            if (data->Flags != 0)
                Fail(data->Start, "A rest element must be last, with no comma after it");
            data->Kind = NodeKind.RestElement;
            ToPattern(data->A, isBinding);
        }
        else if (data->Kind == NodeKind.AssignmentPattern || (IsBare(node, NodeKind.AssignmentExpression) && data->Variant == (byte)Operator.Assign))
        {
            // The left side became a pattern when "=" was read.
            if (isBinding || data->Kind == NodeKind.AssignmentPattern)
                ToPattern(data->A, isBinding);
            data->Kind = NodeKind.AssignmentPattern;
        }
        else
        {
            ToPattern(node, isBinding);
        }
    }
}
