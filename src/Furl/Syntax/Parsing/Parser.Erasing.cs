using System.Runtime.CompilerServices;
using Furl.Diagnostics;

namespace Furl.Syntax;

// The TypeScript inside expressions, parameters and classes. It makes no nodes, only notes of what to erase.
internal sealed unsafe partial class Parser
{
    private readonly List<Erasure> _erasures = [];
    private readonly Dictionary<int, bool> _arrowsBeforeColons = [];
    private bool _isTypeScript;

    /// <summary>How much the parser has produced, so that what follows can be dropped.</summary>
    private readonly record struct Progress(int Nodes, int Lists, int Items, int Erasures, int PatternOnlyProperties, int PrivateNameUses);

    private void BeginTypeScript()
    {
        _isTypeScript = _facts.IsTypeScript = _options.TypeScript;
        _erasures.Clear();
        _arrowsBeforeColons.Clear();
    }

    private Progress CurrentProgress() => new(_nodeCount, _listsLength, _itemCount, _erasures.Count, _patternOnlyProperties.Count, _privateNameUses.Count);

    private void DropSince(in Progress progress)
    {
        (_nodeCount, _listsLength, _itemCount) = (progress.Nodes, progress.Lists, progress.Items);
        _erasures.RemoveRange(progress.Erasures, _erasures.Count - progress.Erasures);
        _patternOnlyProperties.RemoveRange(progress.PatternOnlyProperties, _patternOnlyProperties.Count - progress.PatternOnlyProperties);
        _privateNameUses.RemoveRange(progress.PrivateNameUses, _privateNameUses.Count - progress.PrivateNameUses);
    }

    /// <summary>Reads on, and comes back unless <paramref name="read"/> succeeds and <paramref name="keep"/> is set.</summary>
    private bool Attempt(Func<Parser, bool> read, bool keep = true)
    {
        var (mark, progress, state) = (Mark(), CurrentProgress(), (_context, _depth, _classDepth, _firstLabel, _suspensionStart, _labels.Count));
        var hasSucceeded = false;
        try
        {
            hasSucceeded = read(this);
        }
        catch (BuildException) when (_depth <= MaxNesting)
        {
            (_context, _depth, _classDepth, _firstLabel, _suspensionStart, var labels) = state;
            _labels.RemoveRange(labels, _labels.Count - labels);
        }

        if (!(hasSucceeded && keep))
        {
            Rewind(mark);
            DropSince(progress);
        }

        return hasSucceeded;
    }

    private void Erase(int start, int end, string? text = null)
    {
        var joinsWords = start > 0 && start < end && JsChars.IsAsciiIdentifierPart(_text[start - 1]) && JsChars.IsAsciiIdentifierPart(_text[end]);
        _erasures.Add(new(start, end, text ?? (joinsWords ? " " : null)));
    }

    /// <summary>A statement that ends in a type and a line break could, without the type, run on into the next line.</summary>
    private void KeepStatementEnd()
    {
        if (_erasures is [.., var last] && last.End == _lastEnd)
            Erase(_lastEnd, _lastEnd, ";");
    }

    private void EraseToken()
    {
        Erase(_start, _end);
        Next();
    }

    private void EraseModifier()
    {
        var start = _start;
        Next();
        Erase(start, _start);
    }

    /// <summary>Erases <c>: Type</c>, if it is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EraseAnnotation(int ownerStart)
    {
        if (_token == Token.Colon && _isTypeScript)
            EraseColonAndType(ownerStart);
    }

    private void EraseColonAndType(int ownerStart)
    {
        var start = _lastEnd;
        Next();
        var typeStart = _start;
        ExpectType();
        if (_options.CollectTypeAnnotations)
            (_facts.TypeAnnotations ??= [])[ownerStart] = new(typeStart, _lastEnd);
        Erase(start, _lastEnd);
    }

    /// <summary>Erases type parameters or type arguments where nothing else can start with <c>&lt;</c>.</summary>
    private void EraseAngleBrackets()
    {
        if (!_isTypeScript || !IsAtAngleBracket)
            return;
        var start = _start;
        if (!SkipAngleBrackets())
            throw Expected("a type or \">\"");
        Erase(start, _lastEnd);
    }

    /// <summary>Erases <c>!</c> or type arguments after an operand, if they are there.</summary>
    private bool EraseTypeSuffix()
    {
        var start = _lastEnd;
        if (!(_token == Token.Bang && !_newlineBefore ? Eat(Token.Bang) : IsAtAngleBracket && Attempt(static parser => parser.SkipAngleBrackets() && parser.CanFollowTypeArguments)))
            return false;
        Erase(start, _lastEnd);
        return true;
    }

    // In `a < b > c` the brackets compare, and in `a < b >= c` too.
    private bool CanFollowTypeArguments => _text[_lastEnd] is not ((byte)'=' or (byte)'>') && _token switch
    {
        Token.OpenParen or Token.Backtick => true,
        Token.Plus or Token.Minus or Token.Less or Token.Greater => false,
        _ => _newlineBefore || IsAtCast || _token is (>= Token.In and <= Token.Dot) or Token.QuestionDot or (>= Token.CloseParen and <= Token.End),
    };

    private bool EraseTypeParametersBeforeParen()
    {
        var start = _start;
        if (!(_isTypeScript && _token == Token.Less && Attempt(static parser => parser.SkipAngleBrackets() && parser._token == Token.OpenParen)))
            return false;
        Erase(start, _start);
        return true;
    }

    private bool IsAtCast => _token is Token.As or Token.Satisfies && !_newlineBefore;

    private void EraseCasts(int operandStart, int operand)
    {
        if (!IsAtCast)
            return;
        var start = _lastEnd;
        while (IsAtCast)
        {
            Next();
            ExpectType();
        }

        // `a + b as T * c` multiplies the sum.
        var regroups = IsBare(operand, NodeKind.BinaryExpression) && _token is > Token.Instanceof and <= Token.OtherBinary
            && Operators.PrecedenceOf(_operator) > Operators.PrecedenceOf((Operator)_nodes[operand].Variant);
        if (regroups)
            Erase(operandStart, operandStart, "(");
        Erase(start, _lastEnd, regroups ? ")" : null);
    }

    // In a .tsx file only `<T,>`, `<T = …>` and `<T extends …>` start an arrow function.
    private bool StartsJsx() => _options.Jsx && !Attempt(
        static parser =>
        {
            parser.Next();
            parser.Eat(Token.Const);
            return parser.IsIdentifier && parser.Eat(parser._token)
                && (parser._token is Token.Comma or Token.Assign || (parser.Eat(Token.Extends) && parser._token is not (Token.Assign or Token.Greater or Token.Slash)));
        },
        keep: false);

    /// <summary>An assertion, <c>&lt;T&gt;value</c>, or an arrow function with type parameters.</summary>
    private int ParseAfterAngleBrackets()
    {
        var start = _start;
        if (!SkipAngleBrackets())
            throw Expected("a type or \">\"");
        if (_arrowStart == start)
            _arrowStart = _start;

        // Without the assertion, `<T>{}` could turn into a block and `a +<T>+b` into an increment.
        var needsParentheses = _token is Token.OpenBrace or Token.Function or Token.Class or Token.Plus or Token.Minus or Token.Update or Token.Slash;
        Erase(start, _start, needsParentheses ? "(" : null);
        var operand = ParseUnary();
        if (needsParentheses)
            Erase(_lastEnd, _lastEnd, ")");
        return operand;
    }

    private bool IsAtOptionalMark => Peek() is Token.Colon or Token.Comma or Token.CloseParen or Token.Assign;

    /// <summary>Reads what only a parameter can have after an item in parentheses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FinishArrowParameter(int item, ref int arrowOnlyAt)
    {
        if (!_isTypeScript || _token is not (Token.Question or Token.Colon))
            return item;
        arrowOnlyAt = _start;
        return FinishTypedParameter(item);
    }

    private int FinishTypedParameter(int target)
    {
        if (_token == Token.Question)
            EraseToken();
        EraseAnnotation(StartOf(target));
        return ParseDefault(StartOf(target), target);
    }

    /// <summary>Whether <c>=&gt;</c> follows the parentheses, perhaps after a return type, which this erases.</summary>
    private bool IsAtArrow(int firstItem, Stops stops)
    {
        if (_token != Token.Colon || !_isTypeScript)
            return _token == Token.Arrow;

        // In `a ? (b) : c => d` the colon is a return type's only if another one follows the function.
        if ((stops & Stops.Colon) != 0 && !(CouldBeParameters(firstItem) && IsArrowBeforeColon()))
            return false;
        var start = _lastEnd;
        if (!Attempt(static parser => parser.SkipReturnType()))
            return false;
        Erase(start, _start, " ");
        _newlineBefore = false;
        return true;
    }

    private bool CouldBeParameters(int firstItem)
    {
        foreach (var item in _items.AsSpan(firstItem.._itemCount))
        {
            if (KindOf(item) is not (NodeKind.Identifier or NodeKind.ObjectExpression or NodeKind.ArrayExpression or NodeKind.AssignmentExpression or NodeKind.SpreadElement))
                return false;
        }

        return true;
    }

    // The answer is kept, or nested cases would take twice as long for each level.
    private bool IsArrowBeforeColon() => _arrowsBeforeColons.TryGetValue(_start, out var isArrow)
        ? isArrow
        : _arrowsBeforeColons[_start] = Attempt(static parser => parser.SkipReturnType() && parser.SkipArrowBeforeColon(), keep: false);

    private bool SkipReturnType() => Eat(Token.Colon) && SkipType() && _token == Token.Arrow;

    private bool SkipArrowBeforeColon()
    {
        _newlineBefore = false;
        ParseArrowBody(_start, 0, NodeFlags.Async, Stops.Colon);
        return _token == Token.Colon;
    }

    private void EraseThisParameter()
    {
        var start = _start;
        Next();
        if (Eat(Token.Colon))
            ExpectType();
        EndItem(Token.CloseParen);
        Erase(start, _start);
    }

    private bool IsAtAccessModifier => _token is Token.Public or Token.Private or Token.Protected or Token.Readonly or Token.Override;

    private int ParseTypedParameter()
    {
        var (start, decorators, flags) = (_start, ParseDecorators(), NodeFlags.None);
        for (; IsAtAccessModifier && PeekOnLine() < Token.EscapedKeyword; flags = NodeFlags.Marked)
            EraseModifier();
        var parameter = FinishTypedParameter(_token == Token.Ellipsis ? ParseRest(allowPattern: true) : ParseBindingTarget());
        return decorators == 0 && flags == 0 ? parameter : Add(NodeKind.TsParameter, start, decorators, c: parameter, flags: flags);
    }

    /// <summary>Ends an overload, or an abstract or ambient function, if that is what the parameters belong to.</summary>
    private bool EndsSignature()
    {
        if (!_isTypeScript || _token == Token.OpenBrace)
            return false;
        if (!CanEndStatement)
            FailExpected(Token.OpenBrace);
        Eat(Token.Semicolon);
        return true;
    }

    private void EraseImplements()
    {
        EraseAngleBrackets();
        var start = _lastEnd;
        if (!Eat(Token.Implements))
            return;
        do
            ExpectType();
        while (Eat(Token.Comma));
        Erase(start, _lastEnd);
    }

    /// <summary>Returns 0 for a member that is erased whole.</summary>
    private int ParseTypedMember(bool isDerived)
    {
        var (previousEnd, start, progress) = (_lastEnd, _start, CurrentProgress());
        var (decorators, flags) = (ParseDecorators(), NodeFlags.None);
        while ((IsAtAccessModifier || _token is Token.Declare or Token.Abstract or Token.Static) && PeekOnLine() is var next && (StartsKey(next) || next == Token.Star))
        {
            flags |= _token == Token.Static ? NodeFlags.Static : _token is Token.Declare or Token.Abstract ? NodeFlags.Optional : 0;
            if (!Eat(Token.Static))
                EraseModifier();
        }

        var member = 0;
        if (_token == Token.OpenBracket && Attempt(static parser => parser.StartsIndexSignature(), keep: false) && SkipBrackets())
        {
            EraseAnnotation(start);
            if (!Eat(Token.Comma))
                EndStatement();
        }
        else
        {
            member = ParseMember(start, decorators, flags, isDerived);
        }

        if (member != 0 && ((flags & NodeFlags.Optional) == 0 || decorators != 0))
            return member;
        DropSince(progress);
        _erasures.Add(Erasure.OfStatement(_source.Bytes, previousEnd, start, _lastEnd) with { Text = null });
        return 0;
    }

    private bool StartsIndexSignature() => Eat(Token.OpenBracket) && IsIdentifier && Peek() == Token.Colon;
}
