namespace Furl.Minifying;

/// <summary>Each comment lists a kind's children in order, then its other fields. A <c>?</c> marks a last child that may be missing.</summary>
internal enum TermKind : byte
{
    /// <summary>A missing part, a hole in an array or an empty statement.</summary>
    Empty,

    Undefined,
    Null,
    Boolean, // IsTrue
    Number, // Number: finite, and may be negative
    String, // Bytes
    BigInt, // Bytes, as written
    RegExp, // Bytes, as written
    Name, // Symbol
    This,
    Super,
    NewTarget,
    ImportMeta,
    Key, // Atom; Private
    TemplateText, // Bytes: cooked, or raw under a tag
    Directive, // Bytes, with the quotes
    Verbatim, // Bytes: a whole statement
    Break, // Atom
    Continue, // Atom

    /// <summary>Stands in a chunk's wrapper for the statements that other parts hold.</summary>
    Gap,

    Array, // elements
    Object, // properties and spreads
    Property, // key, value?; PropertyKind, Computed, Static; also every member of a class
    Spread, // argument; also a rest element
    Function, // name or Empty, Parameters, Block
    Arrow, // Empty, Parameters, Block
    Class, // name or Empty, heritage or Empty, members and decorators
    Template, // texts and expressions in turn
    Tagged, // tag, Template
    Dot, // object; Atom, Private, Optional
    Index, // object, key; Optional
    Call, // callee, arguments; Optional, Pure
    New, // callee, arguments; Pure
    Chain, // the expression that an optional link may cut short
    ImportCall, // arguments; Bytes: all before the first argument
    Unary, // operand; Operator
    Update, // target; Operator, Prefix
    Binary, // left, right; Operator
    Logical, // left, right; Operator
    Assign, // target, value; Operator
    Conditional, // test, consequent, alternate
    Sequence, // two or more expressions
    Await, // operand
    Yield, // operand?; Delegate

    ArrayPattern, // elements
    ObjectPattern, // properties and a rest element
    Default, // target, value
    Parameters, // patterns
    StaticBlock, // Block
    Decorator, // expression; it comes before its member, or is Static for the class's own

    Block, // statements
    Expression, // expression
    Declaration, // declarators; DeclarationKind
    Declarator, // pattern, value?
    FunctionDeclaration, // as Function
    ClassDeclaration, // as Class
    If, // test, consequent, alternate?
    For, // init or Empty, test or Empty, update or Empty, body; also a while loop
    ForIn, // Declaration or target, object, body
    ForOf, // as ForIn; Async
    DoWhile, // body, test
    Switch, // discriminant, cases
    Case, // test or Empty, a Block that is no scope
    Try, // Block, Catch or Empty, Block?
    Catch, // pattern or Empty, Block
    Labeled, // body; Atom
    Return, // value?
    Throw, // value
    With, // object, body
    Import, // specifiers; Bytes: the source and attributes; Variant: the phase
    Export, // specifiers
    Specifier, // Name; Bytes: the outer name, `*` or nothing for a default import
    ExportDefault, // expression; Hoisted for a function declaration
}

[Flags]
internal enum TermFlags : ushort
{
    None = 0,
    Computed = 1 << 0,
    Optional = 1 << 1,
    Async = 1 << 2,
    Generator = 1 << 3,
    Static = 1 << 4,
    Private = 1 << 5,

    /// <summary>A pure call, or a function whose calls are pure.</summary>
    Pure = 1 << 6,

    /// <summary>A name, or <c>this</c>, that may be reached before it has its first value.</summary>
    Early = 1 << 7,

    /// <summary>A function that reads <c>this</c>, <c>super</c>, <c>arguments</c> or <c>new.target</c>, itself or in its arrows.</summary>
    UsesThis = 1 << 8,

    /// <summary>A statement that must keep its shape.</summary>
    Frozen = 1 << 9,

    /// <summary>An <c>accessor</c> field.</summary>
    Accessor = 1 << 10,

    /// <summary>A function with a directive, which holds for its body alone.</summary>
    HasDirective = 1 << 11,

    // The kinds that have these have no other use for the bit.
    True = Computed,
    Prefix = Computed,
    Delegate = Computed,
    Hoisted = Computed,
    Raw = Computed,
}
