using System.Buffers;
using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

/// <summary>The nodes of a module in which the output differs from the source. No other node is visited.</summary>
internal readonly struct ChangeMap : IDisposable
{
    private readonly NodeData[] _nodes;
    private readonly Change[] _changes;

    private enum Change : byte { None, Inside, Dropped }

    public ChangeMap(SyntaxTree tree)
    {
        (_nodes, _changes) = (tree.Nodes, ArrayPool<Change>.Shared.Rent(tree.Nodes.Length));
        Array.Clear(_changes, 0, _nodes.Length);
    }

    public bool Has(Node node) => _changes[node.Index] != Change.None;

    public bool IsDropped(Node node) => _changes[node.Index] == Change.Dropped;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node)
    {
        for (; node != 0 && _changes[node] == Change.None; node = _nodes[node].Parent)
            _changes[node] = Change.Inside;
    }

    public void Drop(int node)
    {
        Add(node);
        _changes[node] = Change.Dropped;
    }

    /// <summary>
    /// Reads the flat tree once, for new names, missing semicolons, and literals that a margin would change. It also
    /// sets the bits of <paramref name="positions"/> at which a node starts or ends.
    /// </summary>
    public void Scan(BoundTree tree, ReadOnlySpan<string?> newNames, bool hasMargin, ulong[]? positions)
    {
        var (nodes, slots, source) = (_nodes, tree.Slots, tree.Source.Bytes);
        for (var index = 1; index < nodes.Length; index++)
        {
            ref readonly var node = ref nodes[index];
            if (positions is not null)
            {
                var last = node.End - (node.Kind == NodeKind.BlockStatement ? 1 : 0);
                positions[node.Start >> 6] |= 1UL << node.Start;
                positions[last >> 6] |= 1UL << last;
                positions[node.End >> 6] |= 1UL << node.End;
            }

            var changes = node.Kind switch
            {
                NodeKind.Identifier or NodeKind.JsxIdentifier or NodeKind.ThisExpression =>
                    newNames[slots[index]] is not null,
                NodeKind.ExpressionStatement or NodeKind.VariableDeclaration => source[node.End - 1] != ';',
                NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration => true,
                NodeKind.TemplateLiteral => hasMargin,
                NodeKind.StringLiteral => hasMargin && source.AsSpan(node.Start..node.End).Contains((byte)'\n'),
                _ => false,
            };
            if (changes)
                Add(index);
        }
    }

    public void Dispose() => ArrayPool<Change>.Shared.Return(_changes);
}
