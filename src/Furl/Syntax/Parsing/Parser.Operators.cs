using System.Runtime.CompilerServices;

namespace Furl.Syntax;

// Expressions from the comma down to unary operators.
internal sealed unsafe partial class Parser
{
    /// <summary>Where the innermost assignment expression starts: the only place for an arrow function.</summary>
    private int _arrowStart;
    private Stops _arrowStops;

    /// <summary>Where this function's latest <c>await</c> or <c>yield</c> starts. Parameters may have neither.</summary>
    private int _suspensionStart;

    /// <summary>Tokens that belong to the code around an expression.</summary>
    [Flags]
    private enum Stops : byte
    {
        None = 0,

        /// <summary>In the head of a <c>for</c>.</summary>
        In = 1,

        /// <summary>After <c>?</c> or <c>case</c>, where a colon need not start an arrow function's return type.</summary>
        Colon = 2,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ParseExpression(Stops stops = Stops.None)
    {
        var start = _start;
        var first = ParseAssignment(stops);
        return _token == Token.Comma ? ParseSequence(start, first, stops) : first;
    }

    private int ParseSequence(int start, int first, Stops stops)
    {
        var mark = _itemCount;
        Push(first);
        while (Eat(Token.Comma))
            Push(ParseAssignment(stops));
        return Add(NodeKind.SequenceExpression, start, b: EndList(mark));
    }

    private int ParseAssignment(Stops stops = Stops.None)
    {
        if (Descend())
            return OnFreshStack(stops, static (parser, stops) => parser.ParseAssignment(stops));
        int node;
        if (_token == Token.Yield && In(Context.Yield))
        {
            node = ParseYield(stops);
        }
        else
        {
            var start = _arrowStart = _start;
            _arrowStops = stops;
            node = ParseUnary();
            if (_token is >= Token.In and <= Token.CompoundAssign || (_isTypeScript && IsAtCast))
                node = ParseOperators(start, node, stops);
            else if (KindOf(node) == NodeKind.PrivateIdentifier)
                FailExpected(Token.In);
        }

        _depth--;
        return node;
    }

    private int ParseOperators(int start, int left, Stops stops)
    {
        if (IsBare(left, NodeKind.ArrowFunctionExpression))
            return left;
        left = ParseBinary(start, left, 0, stops);
        if (_token == Token.Question && !(_isTypeScript && IsAtOptionalMark))
        {
            Next();
            var consequent = ParseAssignment(Stops.Colon);
            Expect(Token.Colon);
            return Add(NodeKind.ConditionalExpression, start, left, consequent, ParseAssignment(stops));
        }

        if (_token is not (Token.Assign or Token.CompoundAssign))
            return left;
        var op = _operator;
        if (op == Operator.Assign)
            ToPattern(left, isBinding: false);
        else
            CheckSimpleTarget(left);
        Next();
        return Add(NodeKind.AssignmentExpression, start, left, ParseAssignment(stops), variant: (byte)op);
    }

    private int ParseBinary(int start, int left, int minPrecedence, Stops stops)
    {
        while (true)
        {
            if (_isTypeScript && minPrecedence < Operators.PrecedenceOf(Operator.Less))
                EraseCasts(start, left);
            if (_token == Token.Greater)
                RescanGreater();
            var op = _token switch
            {
                > Token.Instanceof and <= Token.OtherBinary => _operator,
                Token.Instanceof => Operator.Instanceof,
                Token.In when (stops & Stops.In) == 0 => Operator.In,
                _ => Operator.None,
            };
            var precedence = Operators.PrecedenceOf(op);
            if (KindOf(left) == NodeKind.PrivateIdentifier && (op != Operator.In || precedence <= minPrecedence))
                Fail(StartOf(left), "A private name must follow a dot or come before \"in\"");
            if (precedence <= minPrecedence)
                return left;
            if (op == Operator.Exponent && (IsBare(left, NodeKind.UnaryExpression) || IsBare(left, NodeKind.AwaitExpression)))
                Fail(_start, "The left side of \"**\" cannot start with an operator", "put it in parentheses");
            Next();
            var rightStart = _start;
            var right = ParseUnary();
            right = op == Operator.Exponent
                ? Nested((rightStart, right, precedence, stops), static (parser, call) => parser.ParseBinary(call.rightStart, call.right, call.precedence - 1, call.stops))
                : ParseBinary(rightStart, right, precedence, stops);
            if (op == Operator.Coalesce && (IsAndOr(left) || IsAndOr(right)))
                Fail(start, "\"??\" cannot be mixed with \"||\" or \"&&\"", "add parentheses");
            var kind = op is Operator.And or Operator.Or or Operator.Coalesce ? NodeKind.LogicalExpression : NodeKind.BinaryExpression;
            left = Add(kind, start, left, right, variant: (byte)op);
        }
    }

    private bool IsAndOr(int node) => IsBare(node, NodeKind.LogicalExpression) && _nodes[node].Variant != (byte)Operator.Coalesce;

    private int ParseUnary()
    {
        if (_token is not (Token.Name or Token.This))
        {
            var op = _token switch
            {
                Token.Minus => Operator.Negate,
                Token.Plus => Operator.Positive,
                Token.Bang => Operator.Not,
                Token.Tilde => Operator.BitwiseNot,
                Token.Typeof => Operator.Typeof,
                Token.Void => Operator.Void,
                Token.Delete => Operator.Delete,
                Token.Update => _operator,
                _ => Operator.None,
            };
            if (op != Operator.None || (_token == Token.Await && StartsAwait()))
                return ParsePrefixed(op);
            if (_token == Token.PrivateName)
                return ParsePrivateNameUse();
            if (_token == Token.Less && _isTypeScript && !StartsJsx())
                return Nested(0, static (parser, _) => parser.ParseAfterAngleBrackets());
        }

        var start = _start;
        var operand = ParseOperand();
        if (_token != Token.Update || _newlineBefore)
            return operand;
        CheckSimpleTarget(operand);
        var update = _operator;
        Next();
        return Add(NodeKind.UpdateExpression, start, operand, variant: (byte)update);
    }

    // Outside functions the file may be a script, where `await` can be a variable.
    private bool StartsAwait() => In(Context.Await) && !(In(Context.TopLevel) && Peek() is Token.Assign or Token.Dot or (>= Token.CloseParen and <= Token.End));

    /// <summary>A unary expression, or <c>await</c> where there is no operator.</summary>
    private int ParsePrefixed(Operator op)
    {
        if (Descend())
            return OnFreshStack(op, static (parser, op) => parser.ParsePrefixed(op));
        var start = _start;
        Next();
        var argument = ParseUnary();
        _depth--;
        if (KindOf(argument) == NodeKind.PrivateIdentifier)
            Fail(StartOf(argument), "A private name must follow a dot or come before \"in\"");
        switch (op)
        {
            case Operator.None:
                NoteAwait(start);
                return Add(NodeKind.AwaitExpression, start, argument);
            case Operator.Increment or Operator.Decrement:
                CheckSimpleTarget(argument);
                return Add(NodeKind.UpdateExpression, start, argument, flags: NodeFlags.Marked, variant: (byte)op);
            case Operator.Delete:
                CheckDeletable(argument);
                break;
        }

        return Add(NodeKind.UnaryExpression, start, argument, variant: (byte)op);
    }

    private void NoteAwait(int start)
    {
        if (!In(Context.Await))
            Fail(start, "\"await\" needs an async function", "mark the function as async");
        _suspensionStart = start;
        _facts.HasModuleSyntax |= In(Context.TopLevel);
    }

    private void CheckDeletable(int argument)
    {
        if (KindOf(argument) == NodeKind.Identifier)
            NoteSloppy(StartOf(argument), "A variable cannot be deleted");
        if (KindOf(argument) == NodeKind.ChainExpression)
            argument = _nodes[argument].A;
        if (KindOf(argument) == NodeKind.MemberExpression && KindOf(_nodes[argument].B) == NodeKind.PrivateIdentifier)
            Fail(StartOf(argument), "A private member cannot be deleted");
    }

    private int ParseYield(Stops stops)
    {
        var start = _suspensionStart = _start;
        Next();
        if (_newlineBefore || _token is Token.In or (>= Token.CloseParen and <= Token.End))
            return Add(NodeKind.YieldExpression, start);
        var flags = Eat(Token.Star) ? NodeFlags.Marked : 0;
        return Add(NodeKind.YieldExpression, start, ParseAssignment(stops), flags: flags);
    }
}
