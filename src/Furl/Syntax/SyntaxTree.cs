using Furl.Text;

namespace Furl.Syntax;

/// <summary>
/// One node's storage. A slot holds a node's index when positive, minus a list's index when negative,
/// and nothing when zero. In a name, <see cref="A"/> is the atom. Only the parser and <see cref="Node"/> read slots.
/// </summary>
internal struct NodeData
{
    public NodeKind Kind;

    /// <summary>The operator, declaration kind, property kind or import phase.</summary>
    public byte Variant;
    public NodeFlags Flags;
    public int Start, End, Parent;
    public int A, B, C, D;
}

internal enum AnnotationKind : byte { Pure, NoSideEffects, SourceMappingUrl }

/// <summary>A comment that means something to a bundler. <paramref name="Node"/> is 0 where it applies to nothing.</summary>
internal readonly record struct Annotation(int Start, int End, AnnotationKind Kind, int Node);

/// <summary>A parsed file. It never changes, so builds and outputs can share it.</summary>
internal class SyntaxTree(SourceText source, NodeData[] nodes, int[] lists, int root, Annotation[] annotations, SyntaxFacts facts)
{
    /// <summary>Index 0 is the absent node. Every other node can be reached from the root.</summary>
    public readonly NodeData[] Nodes = nodes;

    /// <summary>Each list is its length followed by node indices. Index 0 is the empty list.</summary>
    public readonly int[] Lists = lists;

    private readonly int _root = root;

    /// <summary>Shares the nodes of <paramref name="tree"/>, for subclasses that add side arrays.</summary>
    protected SyntaxTree(SyntaxTree tree) : this(tree.Source, tree.Nodes, tree.Lists, tree._root, tree.Annotations, tree.Facts) { }

    public SourceText Source { get; } = source;

    /// <summary>In source order.</summary>
    public Annotation[] Annotations { get; } = annotations;

    public SyntaxFacts Facts { get; } = facts;

    /// <summary>The length of <see cref="Nodes"/>, except in a tree that only borrows them from its parser.</summary>
    public int Count { get; init; } = nodes.Length;

    public Node Root => new(this, _root);
}
