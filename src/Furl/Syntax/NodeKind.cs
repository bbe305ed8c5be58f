namespace Furl.Syntax;

/// <summary>
/// ESTree's node types, with <c>Literal</c> split by type. Each comment lists the <see cref="Node"/>
/// accessors that apply, in source order.
/// </summary>
internal enum NodeKind : byte
{
    /// <summary>An absent child, or a hole in an array.</summary>
    None,

    // Leaves: their slots hold no children.
    Identifier, // Name
    PrivateIdentifier, // Name, without the #
    JsxIdentifier, // Name
    StringLiteral, // StringValue
    NumberLiteral, // NumberValue
    BigIntLiteral,
    BooleanLiteral, // IsTrue
    NullLiteral,
    RegExpLiteral,
    TemplateElement, // CookedValue; spans the raw text alone
    JsxText,
    ThisExpression,
    Super,
    EmptyStatement,
    DebuggerStatement,
    JsxEmptyExpression,
    JsxOpeningFragment,
    JsxClosingFragment,

    ArrayExpression, // Elements
    ObjectExpression, // Properties
    Property, // Key, Value; PropertyKind, IsComputed, IsShorthand, IsMethod
    SpreadElement, // Argument
    FunctionExpression, // Id, Params, Body; IsAsync, IsGenerator
    ArrowFunctionExpression, // Params, Body; IsAsync
    ClassExpression, // Decorators, Id, SuperClass, Body
    TemplateLiteral, // Quasis, Expressions
    TaggedTemplateExpression, // Tag, Quasi
    MemberExpression, // Object, Property; IsComputed, IsOptional
    CallExpression, // Callee, Arguments; IsOptional
    NewExpression, // Callee, Arguments
    ChainExpression, // Expression
    ImportExpression, // Source, Options; Phase
    MetaProperty, // Meta, Property
    UnaryExpression, // Argument; Operator
    UpdateExpression, // Argument; Operator, IsPrefix
    BinaryExpression, // Left, Right; Operator
    LogicalExpression, // Left, Right; Operator
    AssignmentExpression, // Left, Right; Operator
    ConditionalExpression, // Test, Consequent, Alternate
    SequenceExpression, // Expressions
    AwaitExpression, // Argument
    YieldExpression, // Argument; IsDelegate

    ArrayPattern, // Elements
    ObjectPattern, // Properties
    AssignmentPattern, // Left, Right
    RestElement, // Argument

    ClassBody, // Members
    MethodDefinition, // Decorators, Key, Value; PropertyKind, IsComputed, IsStatic
    PropertyDefinition, // Decorators, Key, Value; IsComputed, IsStatic, IsAccessor
    StaticBlock, // Statements
    Decorator, // Expression

    Program, // Statements
    BlockStatement, // Statements
    ExpressionStatement, // Expression; IsDirective
    VariableDeclaration, // Declarations; DeclarationKind
    VariableDeclarator, // Id, Init
    FunctionDeclaration, // Id, Params, Body; IsAsync, IsGenerator
    ClassDeclaration, // Decorators, Id, SuperClass, Body
    IfStatement, // Test, Consequent, Alternate
    ForStatement, // Init, Test, Update, Body
    ForInStatement, // Left, Right, Body
    ForOfStatement, // Left, Right, Body; IsAwait
    WhileStatement, // Test, Body
    DoWhileStatement, // Body, Test
    SwitchStatement, // Discriminant, Cases
    SwitchCase, // Test, Statements
    TryStatement, // Block, Handler, Finalizer
    CatchClause, // Param, Body
    LabeledStatement, // Label, Body
    BreakStatement, // Label
    ContinueStatement, // Label
    ReturnStatement, // Argument
    ThrowStatement, // Argument
    WithStatement, // Object, Body

    ImportDeclaration, // Specifiers, Source, Attributes; Phase
    ImportSpecifier, // Imported, Local
    ImportDefaultSpecifier, // Local
    ImportNamespaceSpecifier, // Local
    ImportAttribute, // Key, Value
    ExportNamedDeclaration, // Declaration, Specifiers, Source, Attributes
    ExportSpecifier, // Local, Exported
    ExportDefaultDeclaration, // Declaration
    ExportAllDeclaration, // Exported, Source, Attributes

    JsxElement, // Opening, JsxChildren, Closing
    JsxFragment, // Opening, JsxChildren, Closing
    JsxOpeningElement, // JsxName, Attributes; IsSelfClosing
    JsxClosingElement, // JsxName
    JsxAttribute, // JsxName, Value
    JsxSpreadAttribute, // Argument
    JsxExpressionContainer, // Expression
    JsxSpreadChild, // Expression
    JsxMemberExpression, // Object, Property
    JsxNamespacedName, // Left, Right

    // TypeScript that has a meaning at run time. These never get past the transforms.
    TsEnum, // Id, EnumMembers; IsConst
    TsEnumMember, // Key, Value
    TsNamespace, // Id, Body, which is a block or, for `a.b`, another namespace
    TsImportAlias, // Id, Value
    TsExportAssignment, // Expression
    TsParameter, // Decorators, Value; IsProperty
}

internal enum Operator : byte
{
    None,
    Negate, Positive, Not, BitwiseNot, Typeof, Void, Delete, Increment, Decrement,
    Add, Subtract, Multiply, Divide, Remainder, Exponent,
    ShiftLeft, ShiftRight, ShiftRightUnsigned, BitwiseAnd, BitwiseOr, BitwiseXor,
    And, Or, Coalesce,
    Equal, NotEqual, StrictEqual, StrictNotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, In, Instanceof,

    /// <summary>Plain <c>=</c>. A compound assignment holds its binary operator: <c>+=</c> is <see cref="Add"/>.</summary>
    Assign,
}

internal enum DeclarationKind : byte { Var, Let, Const, Using, AwaitUsing }

/// <summary>Properties of objects are <see cref="Init"/>, methods too; methods of classes are <see cref="Method"/>.</summary>
internal enum PropertyKind : byte { Init, Get, Set, Method, Constructor }

internal enum ImportPhase : byte { Evaluation, Source, Defer }

[Flags]
internal enum NodeFlags : ushort
{
    None = 0,
    Parenthesized = 1 << 0,
    Computed = 1 << 1,
    Optional = 1 << 2,
    Async = 1 << 3,
    Generator = 1 << 4,
    Static = 1 << 5,
    Shorthand = 1 << 6,
    Method = 1 << 7,

    /// <summary>The one yes-or-no of a kind: true, prefix, delegate, await, directive, accessor or self-closing.</summary>
    Marked = 1 << 8,
    PureAnnotation = 1 << 9,
    NoSideEffectsAnnotation = 1 << 10,

    /// <summary>A name, string or template element whose source has a backslash.</summary>
    Escaped = 1 << 11,
}
