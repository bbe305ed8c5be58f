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

    private enum Change : byte { None, Inside, SpaceBefore, Dropped }

    public ChangeMap(SyntaxTree tree)
    {
        (_nodes, _changes) = (tree.Nodes, ArrayPool<Change>.Shared.Rent(tree.Nodes.Length));
        Array.Clear(_changes, 0, _nodes.Length);
    }

    public bool Has(Node node) => _changes[node.Index] != Change.None;

    public bool IsDropped(Node node) => _changes[node.Index] == Change.Dropped;

    /// <summary>The operand of a keyword gets a space if it has none, as in <c>return"a"</c>.</summary>
    public bool NeedsSpace(Node node) => _changes[node.Index] == Change.SpaceBefore;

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
    /// Reads the flat tree once, for new names, missing semicolons and spaces, and literals that a margin would change.
    /// It also sets the bits of <paramref name="positions"/> at which a node starts or ends.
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
            else if (node.Kind >= NodeKind.YieldExpression)
                CheckKeywordOf(new(tree, index));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckKeywordOf(Node node)
    {
        var operand = node.Kind switch
        {
            NodeKind.ReturnStatement or NodeKind.ThrowStatement or NodeKind.YieldExpression => node.Argument.Index,
            NodeKind.SwitchCase => node.Test.Index,
            NodeKind.IfStatement => node.Alternate.Index,
            NodeKind.ForInStatement or NodeKind.ForOfStatement => node.Right.Index,
            _ => 0,
        };
        if (operand == 0 || !char.IsAsciiLetter((char)node.Tree.Source.Bytes[_nodes[operand].Start - 1])
            || _changes[operand] == Change.Dropped)
            return;
        Add(operand);
        _changes[operand] = Change.SpaceBefore;
    }

    public void Dispose() => ArrayPool<Change>.Shared.Return(_changes);
}
