namespace Furl.Syntax;

/// <summary>The parser tests for ranges of tokens, so their order matters.</summary>
internal enum Token : byte
{
    // Names that are variables anywhere.
    Name,
    Abstract, Accessor, As, Assert, Asserts, Async, Declare, Defer, From, Get, Global, Infer, Is, Keyof, Module, Namespace, Of, Out,
    Override, Readonly, Satisfies, Set, Source, Type, Unique, Using,

    // Names that are variables in some places.
    Arguments, Eval, Await, Yield, Let, Static, Implements, Interface, Package, Private, Protected, Public, EscapedStrictKeyword,

    // Reserved words.
    EscapedKeyword, Break, Case, Catch, Class, Const, Continue, Debugger, Default, Delete, Do, Else, Enum, Export, Extends, False, Finally,
    For, Function, If, Import, New, Null, Return, Super, Switch, This, Throw, True, Try, Typeof, Var, Void, While, With,

    // Binary operators, two of them words. The lexer never joins `>` to what follows, since it may close a tag or a type.
    In, Instanceof, Plus, Minus, Star, Slash, Less, Greater, Pipe, Ampersand, OtherBinary,

    Question, Assign, CompoundAssign,

    // Tokens that can extend an operand.
    Dot, OpenParen, OpenBracket, QuestionDot, Backtick, Update, Bang,

    // Tokens that end an expression.
    CloseParen, CloseBracket, CloseBrace, Comma, Semicolon, Colon, End,

    OpenBrace, Arrow, Ellipsis, Tilde, At, String, Number, BigInt, PrivateName,
}

internal static class Keywords
{
    public static Token Of(ReadOnlySpan<byte> name)
    {
        if (name.Length is < 2 or > 10 || name[0] is < (byte)'a' or > (byte)'y')
            return Token.Name;
        Span<char> word = stackalloc char[name.Length];
        for (var at = 0; at < name.Length; at++)
            word[at] = (char)name[at];
        return Of(word);
    }

    public static Token Of(ReadOnlySpan<char> word) => word switch
    {
        "abstract" => Token.Abstract,
        "accessor" => Token.Accessor,
        "arguments" => Token.Arguments,
        "as" => Token.As,
        "assert" => Token.Assert,
        "asserts" => Token.Asserts,
        "async" => Token.Async,
        "await" => Token.Await,
        "break" => Token.Break,
        "case" => Token.Case,
        "catch" => Token.Catch,
        "class" => Token.Class,
        "const" => Token.Const,
        "continue" => Token.Continue,
        "debugger" => Token.Debugger,
        "declare" => Token.Declare,
        "default" => Token.Default,
        "defer" => Token.Defer,
        "delete" => Token.Delete,
        "do" => Token.Do,
        "else" => Token.Else,
        "enum" => Token.Enum,
        "eval" => Token.Eval,
        "export" => Token.Export,
        "extends" => Token.Extends,
        "false" => Token.False,
        "finally" => Token.Finally,
        "for" => Token.For,
        "from" => Token.From,
        "function" => Token.Function,
        "get" => Token.Get,
        "global" => Token.Global,
        "if" => Token.If,
        "implements" => Token.Implements,
        "import" => Token.Import,
        "in" => Token.In,
        "infer" => Token.Infer,
        "instanceof" => Token.Instanceof,
        "interface" => Token.Interface,
        "is" => Token.Is,
        "keyof" => Token.Keyof,
        "let" => Token.Let,
        "module" => Token.Module,
        "namespace" => Token.Namespace,
        "new" => Token.New,
        "null" => Token.Null,
        "of" => Token.Of,
        "out" => Token.Out,
        "override" => Token.Override,
        "package" => Token.Package,
        "private" => Token.Private,
        "protected" => Token.Protected,
        "public" => Token.Public,
        "readonly" => Token.Readonly,
        "return" => Token.Return,
        "satisfies" => Token.Satisfies,
        "set" => Token.Set,
        "source" => Token.Source,
        "static" => Token.Static,
        "super" => Token.Super,
        "switch" => Token.Switch,
        "this" => Token.This,
        "throw" => Token.Throw,
        "true" => Token.True,
        "try" => Token.Try,
        "type" => Token.Type,
        "typeof" => Token.Typeof,
        "unique" => Token.Unique,
        "using" => Token.Using,
        "var" => Token.Var,
        "void" => Token.Void,
        "while" => Token.While,
        "with" => Token.With,
        "yield" => Token.Yield,
        _ => Token.Name,
    };
}
