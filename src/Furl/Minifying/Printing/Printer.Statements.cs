using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

// Statements.
internal sealed partial class Printer
{
    private bool _isFrozen;

    private void Block(Term block)
    {
        Open();
        foreach (var statement in block)
            Statement(statement);
        Close();
    }

    private void Body(Term body)
    {
        if (body.Kind == TermKind.Block)
        {
            Space();
            Statement(body, isInline: true);
        }
        else if (body.IsEmpty)
            Write(';');
        else
        {
            _indent++;
            Statement(body);
            _indent--;
        }
    }

    private void Statement(Term term, bool isInline = false)
    {
        if (term.IsEmpty)
            return;
        if (_stack.IsLow)
        {
            DeepStack.Continue((this, term, isInline), static call => call.Item1.Statement(call.term, call.isInline));
            return;
        }

        if (!isInline)
            StartLine();
        Mark(term.Position);
        var wasFrozen = _isFrozen;
        _isFrozen |= term.Has(TermFlags.Frozen);
        if (!TryPrintCompound(term))
        {
            Simple(term);
            _needsSemicolon = true;
        }

        _isFrozen = wasFrozen;
    }

    /// <summary>The statements that end with a semicolon.</summary>
    private void Simple(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Expression:
                ExpressionStatement(term.First);
                break;
            case TermKind.Declaration:
                Declaration(term);
                break;
            case TermKind.Return or TermKind.Throw:
                Word(term.Kind == TermKind.Return ? "return"u8 : "throw"u8);
                if (term.First.Exists)
                    Space();
                Expression(term.First);
                break;
            case TermKind.Break or TermKind.Continue:
                Word(term.Kind == TermKind.Break ? "break"u8 : "continue"u8);
                if (!term.Atom.IsNone)
                    Word(term.Atom.Utf8);
                break;
            case TermKind.DoWhile:
                Word("do"u8);
                Body(term.First);
                StartLine();
                Header("while"u8, term.Second);
                break;
            case TermKind.Import:
                Import(term);
                break;
            case TermKind.Export:
                Word("export"u8);
                Specifiers(term.First, isImport: false);
                break;
            case TermKind.ExportDefault:
                Word("export default"u8);
                _defaultExportStart = term.Has(TermFlags.Hoisted) ? -1 : _code.Length;
                Expression(term.First, Precedence.Assignment);
                break;
            case TermKind.Directive:
                Write(term.Bytes);
                break;
            default:
                Word(term.Bytes);
                break;
        }
    }

    private bool TryPrintCompound(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Block:
                Block(term);
                break;
            case TermKind.If:
                If(term);
                break;
            case TermKind.FunctionDeclaration:
                Function(term);
                break;
            case TermKind.ClassDeclaration:
                Class(term);
                break;
            case TermKind.For or TermKind.ForIn or TermKind.ForOf:
                For(term);
                break;
            case TermKind.Switch:
                Switch(term);
                break;
            case TermKind.Try:
                Try(term);
                break;
            case TermKind.Labeled:
                Word(term.Atom.Utf8);
                Write(':');
                Body(term.First);
                break;
            case TermKind.With:
                Header("with"u8, term.First);
                Body(term.Second);
                break;
            case TermKind.Gap:
                EndText();
                break;
            default:
                return false;
        }

        return true;
    }

    private void ExpressionStatement(Term expression)
    {
        // A string by itself could be taken for a directive.
        if (expression.Kind == TermKind.String)
        {
            Parenthesized(expression);
            return;
        }

        var first = expression.Kind == TermKind.Sequence ? expression.First : expression;
        // Its value is unused, and `!function(){}()` is shorter than parentheses.
        if (first is { Kind: TermKind.Call, First.Kind: TermKind.Function } && _part.Options.Compress && !IsAnnotated(first))
            Write('!');
        else
            _statementStart = _code.Length;
        Expression(expression);
    }

    private void Declaration(Term declaration)
    {
        Word(declaration.DeclarationKind switch
        {
            DeclarationKind.Var => "var"u8,
            DeclarationKind.Let => "let"u8,
            DeclarationKind.Const => "const"u8,
            DeclarationKind.Using => "using"u8,
            _ => "await using"u8,
        });
        foreach (var declarator in declaration)
        {
            Expression(declarator.First);
            if (declarator.Second.Exists)
            {
                Write(_isCompact ? "="u8 : " = "u8);
                Expression(declarator.Second, Precedence.Assignment);
            }

            if (declarator.Next.Exists)
                Comma();
        }
    }

    private void Header(ReadOnlySpan<byte> keyword, Term value)
    {
        Word(keyword);
        Space();
        Parenthesized(value);
    }

    private void If(Term term)
    {
        for (; ; term = term.Third)
        {
            Header("if"u8, term.First);
            if (term.Third.Exists && EndsWithOpenIf(term.Second))
            {
                Open();
                Statement(term.Second);
                Close();
            }
            else
                Body(term.Second);
            if (term.Third.IsNone)
                return;
            StartLine();
            Word("else"u8);
            if (term.Third.Kind != TermKind.If)
                break;
            Mark(term.Third.Position);
        }

        Body(term.Third);
    }

    /// <summary>Whether an <c>else</c> after it would go to an <c>if</c> inside it.</summary>
    private static bool EndsWithOpenIf(Term statement)
    {
        for (; statement.Kind is TermKind.If or TermKind.For or TermKind.ForIn or TermKind.ForOf or TermKind.Labeled or TermKind.With; statement = statement.Last)
        {
            if (statement.Kind == TermKind.If && statement.Third.IsNone)
                return true;
        }

        return false;
    }

    private void For(Term loop)
    {
        Word(loop.Has(TermFlags.Async) ? "for await("u8 : "for("u8);
        _isInForInit = true;
        if (loop.First.Kind == TermKind.Declaration)
            Declaration(loop.First);
        else if (loop.Kind == TermKind.ForOf && HasName(loop.First, "async"u8))
            Parenthesized(loop.First);
        else
            Expression(loop.First);
        _isInForInit = false;
        if (loop.Kind == TermKind.For)
        {
            Write(';');
            Expression(loop.Second);
            Write(';');
            Expression(loop.Third);
        }
        else
        {
            Word(loop.Kind == TermKind.ForIn ? "in"u8 : "of"u8);
            Expression(loop.Second, loop.Kind == TermKind.ForIn ? Precedence.Sequence : Precedence.Assignment);
        }

        Write(')');
        Body(loop.Last);
    }

    private void Switch(Term term)
    {
        Header("switch"u8, term.First);
        Open();
        for (var clause = term.Second; clause.Exists; clause = clause.Next)
        {
            StartLine();
            Word(clause.First.IsEmpty ? "default"u8 : "case"u8);
            Expression(clause.First);
            Write(':');
            _indent++;
            foreach (var statement in clause.Second)
                Statement(statement);
            _indent--;
        }

        Close();
    }

    private void Try(Term term)
    {
        Word("try"u8);
        Block(term.First);
        if (term.Second is { Kind: TermKind.Catch } handler)
        {
            Word("catch"u8);
            if (!handler.First.IsEmpty)
                Parenthesized(handler.First);
            Block(handler.Second);
        }

        if (term.Third.IsNone)
            return;
        Word("finally"u8);
        Block(term.Third);
    }

    private void Import(Term import)
    {
        Word(import.Phase switch { ImportPhase.Source => "import source"u8, ImportPhase.Defer => "import defer"u8, _ => "import"u8 });
        var specifier = import.First;
        if (specifier.Exists && specifier.Bytes.IsEmpty)
        {
            Name(specifier.First);
            if ((specifier = specifier.Next).Exists)
                Comma();
        }

        if (specifier.Exists && specifier.Bytes is [(byte)'*'])
        {
            Write("*as"u8);
            Name(specifier.First);
        }
        else if (specifier.Exists)
            Specifiers(specifier, isImport: true);
        if (import.First.Exists)
            Word("from"u8);
        Write(import.Bytes);
    }

    private void Specifiers(Term first, bool isImport)
    {
        Write('{');
        for (var specifier = first; specifier.Exists; specifier = specifier.Next)
        {
            var isRenamed = !HasName(specifier.First, specifier.Bytes);
            if (isRenamed && isImport)
                Write([.. specifier.Bytes, .. " as"u8]);
            Name(specifier.First);
            if (isRenamed && !isImport)
                Write([.. " as "u8, .. specifier.Bytes]);
            if (specifier.Next.Exists)
                Comma();
        }

        Write('}');
    }
}
