using System.Runtime.CompilerServices;
using Furl.Text;

namespace Furl.Syntax;

/// <summary>A view of one node, with ESTree's field names. <see cref="NodeKind"/> says which fields each kind has.</summary>
/// <remarks>Members are inlined even in rare branches, because one call on a node moves it from registers to the stack for the whole method.</remarks>
internal readonly partial struct Node(SyntaxTree tree, int index) : IEquatable<Node>
{
    public readonly SyntaxTree Tree = tree;
    public readonly int Index = index;

    private ref readonly NodeData Data
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Tree.Nodes[Index];
    }

    public bool Exists => Index != 0;
    public bool IsNone => Index == 0;
    public NodeKind Kind => Data.Kind;
    public int Start => Data.Start;
    public int End => Data.End;
    public Node Parent { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Tree, Data.Parent); }
    public ReadOnlySpan<byte> Text => Tree.Source.Slice(Start, End);
    public ChildEnumerator Children { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(this); }
    public bool IsLeaf => Kind < NodeKind.ArrayExpression;
    public bool IsLiteral { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind is >= NodeKind.StringLiteral and <= NodeKind.RegExpLiteral; }
    public bool IsFunction { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind is NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression; }
    public bool IsClass { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind is NodeKind.ClassDeclaration or NodeKind.ClassExpression; }

    public Atom Name { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Data.A); }
    public Operator Operator => (Operator)Data.Variant;
    public DeclarationKind DeclarationKind => (DeclarationKind)Data.Variant;
    public PropertyKind PropertyKind => (PropertyKind)Data.Variant;
    public ImportPhase Phase => (ImportPhase)Data.Variant;

    public bool IsParenthesized => Has(NodeFlags.Parenthesized);
    public bool IsComputed => Has(NodeFlags.Computed);
    public bool IsOptional => Has(NodeFlags.Optional);
    public bool IsAsync => Has(NodeFlags.Async);
    public bool IsGenerator => Has(NodeFlags.Generator);
    public bool IsStatic => Has(NodeFlags.Static);
    public bool IsShorthand => Has(NodeFlags.Shorthand);
    public bool IsMethod => Has(NodeFlags.Method);
    public bool IsTrue => Has(NodeFlags.Marked);
    public bool IsPrefix => Has(NodeFlags.Marked);
    public bool IsDelegate => Has(NodeFlags.Marked);
    public bool IsAwait => Has(NodeFlags.Marked);
    public bool IsDirective => Has(NodeFlags.Marked);
    public bool IsAccessor => Has(NodeFlags.Marked);
    public bool IsSelfClosing => Has(NodeFlags.Marked);
    public bool HasPureAnnotation => Has(NodeFlags.PureAnnotation);
    public bool HasNoSideEffectsAnnotation => Has(NodeFlags.NoSideEffectsAnnotation);

    public Node Argument => A;
    public Node Expression => A;
    public Node Left => A;
    public Node Right => B;
    public Node Object => A;
    public Node Meta => A;
    public Node Property => B;
    public Node Callee => A;
    public NodeList Arguments { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.B); }
    public Node Tag => A;
    public Node Quasi => B;
    public NodeList Quasis => List(Data.A);
    public NodeList Expressions { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.B); }
    public NodeList Elements => List(Data.A);
    public NodeList Properties { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.A); }
    public NodeList Members { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.A); }
    public NodeList Decorators => List(Data.A);
    public Node Key => B;
    public Node Value => C;
    public Node Id => B;
    public NodeList Params { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.C); }
    public Node SuperClass => C;
    public Node Body { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind == NodeKind.DoWhileStatement ? A : D; }
    public NodeList Statements { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.B); }
    public NodeList Declarations { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => List(Data.A); }
    public Node Init { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind == NodeKind.ForStatement ? A : C; }
    public Node Test { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind is NodeKind.ForStatement or NodeKind.DoWhileStatement ? B : A; }
    public Node Update => C;
    public Node Consequent => B;
    public Node Alternate => C;
    public Node Discriminant => A;
    public NodeList Cases => List(Data.B);
    public Node Block => A;
    public Node Handler => B;
    public Node Finalizer => C;
    public Node Param => A;
    public Node Label => A;

    public Node Declaration => A;
    public NodeList Specifiers => List(Data.B);
    public Node Source => C;
    public Node Options => D;
    public NodeList Attributes => List(Data.D);

    // `import { a }` and `export { a }` have two nodes with one span, as `{ a }` has for its key and value.
    public Node Imported => A;
    public Node Local { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Kind == NodeKind.ExportSpecifier ? A : B; }
    public Node Exported => B;

    public Node Opening => A;
    public NodeList JsxChildren => List(Data.B);
    public Node Closing => C;
    public Node JsxName => A;

    private Node A { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Tree, Data.A); }
    private Node B { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Tree, Data.B); }
    private Node C { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Tree, Data.C); }
    private Node D { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Tree, Data.D); }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private NodeList List(int slot) => new(Tree, -slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(NodeFlags flags) => (Data.Flags & flags) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Node other) => Index == other.Index && ReferenceEquals(Tree, other.Tree);

    public override bool Equals(object? obj) => obj is Node other && Equals(other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(Tree) * 31 + Index;

    public static bool operator ==(Node left, Node right) => left.Equals(right);

    public static bool operator !=(Node left, Node right) => !left.Equals(right);
}
