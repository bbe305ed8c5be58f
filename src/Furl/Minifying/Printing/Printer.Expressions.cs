using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

// Expressions and patterns.
internal sealed partial class Printer
{
    /// <summary>In the first part of a <c>for</c>, an <c>in</c> needs parentheses.</summary>
    private bool _isInForInit;

    private void Expression(Term term, Precedence needed = Precedence.Sequence)
    {
        if (term.Kind == TermKind.Name)
            Name(term);
        else if (!term.IsLeaf && _stack.IsLow)
            DeepStack.Continue((this, term, needed), static call => call.Item1.Expression(call.term, call.needed));
        else if (Precedences.Of(term) < needed || IsMisread(term, needed))
            Parenthesized(term);
        else
            Bare(term, needed);
    }

    private bool IsMisread(Term term, Precedence needed) => term.Kind switch
    {
        TermKind.Function or TermKind.Class => _code.Length == _statementStart || _code.Length == _defaultExportStart,
        TermKind.Object => _code.Length == _statementStart || _code.Length == _arrowBodyStart,
        TermKind.Assign => term.First.Kind == TermKind.ObjectPattern && (_code.Length == _statementStart || _code.Length == _arrowBodyStart),
        TermKind.Binary => term.Operator == Operator.In && _isInForInit,
        // The mark would go to the outer call in `/*@__PURE__*/a().b()`.
        TermKind.Call or TermKind.New => needed == Precedence.Member && IsAnnotated(term),
        _ => false,
    };

    private bool IsAnnotated(Term term) => term.Has(TermFlags.Pure) && _part.KeepsAnnotations;

    private void Annotation(ReadOnlySpan<byte> comment)
    {
        var at = _code.Length;
        if (_last == '/')
            Write(' ');
        Write(comment);
        if (_statementStart == at)
            _statementStart = _code.Length;
        if (_arrowBodyStart == at)
            _arrowBodyStart = _code.Length;
        if (_defaultExportStart == at)
            _defaultExportStart = _code.Length;
    }

    private void Parenthesized(Term term)
    {
        var wasInForInit = _isInForInit;
        _isInForInit = false;
        Write('(');
        Expression(term);
        Write(')');
        _isInForInit = wasInForInit;
    }

    private void Bare(Term term, Precedence needed)
    {
        // The other kinds begin with an operand, which has its own mark.
        if (term.Kind is <= TermKind.Template or TermKind.New or TermKind.Unary or >= TermKind.Await or TermKind.ImportCall or TermKind.Update && !term.IsEmpty)
            Mark(term.Position);
        switch (term.Kind)
        {
            case TermKind.Dot:
                Dot(term);
                break;
            case TermKind.Call:
                if (IsAnnotated(term))
                    Annotation("/*@__PURE__*/"u8);
                Head(term);
                Arguments(term.Second);
                break;
            case TermKind.Index:
                Head(term);
                Write('[');
                Expression(term.Second);
                Write(']');
                break;
            case TermKind.Assign or TermKind.Default:
                Expression(term.First);
                Space();
                WriteOperator(term.Kind == TermKind.Default ? Operator.Assign : term.Operator, isAssignment: true);
                Space();
                Expression(term.Second, Precedence.Assignment);
                break;
            case TermKind.Binary or TermKind.Logical:
                Binary(term);
                break;
            case TermKind.Unary:
                WriteOperator(term.Operator);
                Expression(term.First, Precedence.Unary);
                break;
            case TermKind.Update:
                if (term.Has(TermFlags.Prefix))
                    WriteOperator(term.Operator);
                Expression(term.First);
                if (!term.Has(TermFlags.Prefix))
                    WriteOperator(term.Operator);
                break;
            case TermKind.Conditional:
                Expression(term.First, Precedence.Conditional + 1);
                Write(_isCompact ? "?"u8 : " ? "u8);
                Expression(term.Second, Precedence.Assignment);
                Write(_isCompact ? ":"u8 : " : "u8);
                Expression(term.Third, Precedence.Assignment);
                break;
            case TermKind.Sequence:
                List(term.First, Precedence.Sequence);
                break;
            case TermKind.New:
                New(term, needed);
                break;
            case TermKind.Array or TermKind.ArrayPattern:
                Write('[');
                List(term.First, Precedence.Assignment);
                if (term.First.Exists && term.Last.IsEmpty)
                    Write(',');
                Write(']');
                break;
            case TermKind.Object or TermKind.ObjectPattern:
                Write('{');
                List(term.First, Precedence.Assignment);
                Write('}');
                break;
            case TermKind.Property:
                Property(term, isInClass: false);
                break;
            case TermKind.Spread:
                Write("..."u8);
                Expression(term.First, Precedence.Assignment);
                break;
            case TermKind.Function:
                Function(term);
                break;
            case TermKind.Arrow:
                Arrow(term);
                break;
            case TermKind.Class:
                Class(term);
                break;
            case TermKind.Template:
                Template(term);
                break;
            case TermKind.Tagged:
                Expression(term.First, Precedence.Member);
                Template(term.Second);
                break;
            case TermKind.Chain:
                Expression(term.First, needed);
                break;
            case TermKind.ImportCall:
                Word(term.Bytes);
                List(term.First, Precedence.Assignment);
                Write(')');
                break;
            case TermKind.Await:
                Word("await"u8);
                Expression(term.First, Precedence.Unary);
                break;
            case TermKind.Yield:
                Word(term.Has(TermFlags.Delegate) ? "yield*"u8 : "yield"u8);
                Expression(term.First, Precedence.Assignment);
                break;
            default:
                Leaf(term);
                break;
        }
    }

    private void Leaf(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Number:
                Number(term);
                break;
            case TermKind.String:
                String(term, allowsTemplate: !_isFrozen);
                break;
            case TermKind.Boolean when _isFrozen || !_part.Options.Compress:
                Word(term.IsTrue ? "true"u8 : "false"u8);
                break;
            case TermKind.Boolean:
                Write(term.IsTrue ? "!0"u8 : "!1"u8);
                break;
            case TermKind.BigInt:
                Word(term.Bytes);
                break;
            case TermKind.RegExp:
                if (_last is (byte)'/' or (byte)'<')
                    Separate();
                Write(term.Bytes);
                _regExpEnd = _code.Length;
                break;
            case TermKind.Key when term.Has(TermFlags.Private):
                Write('#');
                Write(term.Atom.Utf8);
                break;
            case TermKind.Key:
                Word(term.Atom.Utf8);
                break;
            case not TermKind.Empty:
                Word(term.Kind switch
                {
                    TermKind.This => "this"u8,
                    TermKind.Null => "null"u8,
                    TermKind.Undefined => "void 0"u8,
                    TermKind.Super => "super"u8,
                    TermKind.NewTarget => "new.target"u8,
                    _ => "import.meta"u8,
                });
                break;
        }
    }

    private void List(Term first, Precedence needed)
    {
        for (var item = first; item.Exists; item = item.Next)
        {
            Expression(item, needed);
            if (item.Next.Exists)
                Comma();
        }
    }

    private void Arguments(Term first)
    {
        Write('(');
        for (var item = first; item.Exists; item = item.Next)
        {
            // V8 refuses `f(a += 1, { b } = c)`.
            var isLaterPattern = item is { Kind: TermKind.Assign, First.Kind: TermKind.ObjectPattern or TermKind.ArrayPattern } && !item.IsSameNode(first);
            Expression(item, isLaterPattern ? Precedence.Conditional : Precedence.Assignment);
            if (item.Next.Exists)
                Comma();
        }

        Write(')');
    }

    private void Head(Term link)
    {
        Expression(link.First, Precedence.Member);
        if (link.Has(TermFlags.Optional))
            Write("?."u8);
    }

    private void Dot(Term term)
    {
        var start = _code.Length;
        Head(term);
        if (!term.Has(TermFlags.Optional))
        {
            // `1..toString()`
            if (term.First.Kind == TermKind.Number && !_code.Span[start..].ContainsAny(".e)"u8))
                Write('.');
            Write('.');
        }

        Mark(term.NamePosition);
        if (term.Has(TermFlags.Private))
            Write('#');
        Write(term.Atom.Utf8);
    }

    private void Binary(Term term)
    {
        var op = term.Operator;
        var own = Precedences.Of(op);
        // `??` cannot stand next to `||` or `&&`, nor `**` after a prefix operator.
        var operand = op == Operator.Coalesce ? Precedences.Of(Operator.BitwiseOr) : own;
        Expression(term.First, op == Operator.Exponent ? Precedence.Postfix : term.First.Is(TermKind.Logical, op) ? own : operand);
        Space();
        WriteOperator(op);
        Space();
        var isAssociative = op == Operator.Exponent || term.Second.Is(TermKind.Logical, op);
        Expression(term.Second, isAssociative ? own : op == Operator.Coalesce ? operand : own + 1);
    }

    private void New(Term term, Precedence needed)
    {
        if (IsAnnotated(term))
            Annotation("/*@__PURE__*/"u8);
        Word("new"u8);
        var head = term.First;
        while (head.Kind is TermKind.Dot or TermKind.Index or TermKind.Tagged)
            head = head.First;
        if (head.Kind is TermKind.Call or TermKind.ImportCall)
            Parenthesized(term.First);
        else
            Expression(term.First, Precedence.Member);
        if (term.Second.Exists || needed == Precedence.Member)
            Arguments(term.Second);
    }

    private void Template(Term template)
    {
        Write('`');
        foreach (var piece in template)
        {
            if (piece.Kind != TermKind.TemplateText)
            {
                Write("${"u8);
                Expression(piece);
                Write('}');
            }
            else if (piece.Has(TermFlags.Raw))
                _code.Append(piece.Bytes);
            else
                StringPrinter.AppendEscaped(_code, piece.Bytes, (byte)'`');
        }

        Write('`');
    }
}
