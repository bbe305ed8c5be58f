using Furl.Syntax;

namespace Furl.Minifying;

// Functions, classes and their members.
internal sealed partial class Printer
{
    private void Function(Term function)
    {
        if (IsAnnotated(function))
            Annotation("/*@__NO_SIDE_EFFECTS__*/"u8);
        if (function.Has(TermFlags.Async))
            Word("async"u8);
        Word(function.Has(TermFlags.Generator) ? "function*"u8 : "function"u8);
        Expression(function.First);
        ParametersAndBody(function);
    }

    private void ParametersAndBody(Term function)
    {
        Arguments(function.Second.First);
        Space();
        FunctionBody(function.Third);
    }

    private void FunctionBody(Term block)
    {
        var wasInForInit = _isInForInit;
        _isInForInit = false;
        Block(block);
        _isInForInit = wasInForInit;
    }

    private void Arrow(Term arrow)
    {
        if (IsAnnotated(arrow))
            Annotation("/*@__NO_SIDE_EFFECTS__*/"u8);
        if (arrow.Has(TermFlags.Async))
            Word("async"u8);
        var parameters = arrow.Second;
        if (parameters.First.Kind == TermKind.Name && parameters.Second.IsNone)
            Name(parameters.First);
        else
            Arguments(parameters.First);
        Write(_isCompact ? "=>"u8 : " => "u8);
        if (arrow.Third.First is { Kind: TermKind.Return, First.Exists: true, Next.IsNone: true } only)
        {
            _arrowBodyStart = _code.Length;
            Expression(only.First, Precedence.Assignment);
        }
        else
            FunctionBody(arrow.Third);
    }

    private void Class(Term term)
    {
        var member = term.Third;
        for (; member.Kind == TermKind.Decorator && member.Has(TermFlags.Static); member = member.Next)
            Decorator(member);
        Word("class"u8);
        Expression(term.First);
        if (!term.Second.IsEmpty)
        {
            Word("extends"u8);
            Expression(term.Second, Precedence.Chain);
        }

        Space();
        Open();
        for (; member.Exists; member = member.Next)
        {
            StartLine();
            Mark(member.Position);
            if (member.Kind == TermKind.Decorator)
                Decorator(member);
            else if (member.Kind == TermKind.StaticBlock)
            {
                Word("static"u8);
                FunctionBody(member.First);
            }
            else
            {
                Property(member, isInClass: true);
                _needsSemicolon = member.PropertyKind == PropertyKind.Init;
            }
        }

        Close();
    }

    private void Decorator(Term decorator)
    {
        Write('@');
        var head = decorator.First.Kind == TermKind.Call && !IsAnnotated(decorator.First) ? decorator.First.First : decorator.First;
        while (head.Kind == TermKind.Dot)
            head = head.First;
        if (head.Kind == TermKind.Name)
            Expression(decorator.First);
        else
            Parenthesized(decorator.First);
        Write(' ');
    }

    private void Property(Term property, bool isInClass)
    {
        Term key = property.First, value = property.Second;
        var kind = property.PropertyKind;
        var isComputed = property.Has(TermFlags.Computed);
        if (kind == PropertyKind.Init && !isInClass && !isComputed && _hasEs2015 && key.Kind == TermKind.Key
            && HasName(value.Kind == TermKind.Default ? value.First : value, key.Atom.Utf8) && !key.Atom.Utf8.SequenceEqual("__proto__"u8))
        {
            Expression(value);
            return;
        }

        if (property.Has(TermFlags.Static))
            Word("static"u8);
        if (property.Has(TermFlags.Accessor))
            Word("accessor"u8);
        if (kind is PropertyKind.Get or PropertyKind.Set)
            Word(kind == PropertyKind.Get ? "get"u8 : "set"u8);
        if (kind == PropertyKind.Method && value.Has(TermFlags.Async))
            Word("async"u8);
        if (kind == PropertyKind.Method && value.Has(TermFlags.Generator))
            Write('*');

        if (isComputed)
        {
            Write('[');
            Expression(key, Precedence.Assignment);
            Write(']');
        }
        else if (key.Kind == TermKind.String)
            String(key, allowsTemplate: false);
        else if (key.Kind == TermKind.Binary)
            Word("1e999"u8);
        else
            Expression(key);

        if (kind != PropertyKind.Init)
            ParametersAndBody(value);
        else if (value.Exists)
        {
            Write(isInClass ? '=' : ':');
            Space();
            Expression(value, Precedence.Assignment);
        }
    }
}
