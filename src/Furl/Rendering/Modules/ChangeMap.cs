using System.Buffers;
using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

/// <summary>The nodes of a module in which the output differs from the source. No other node is visited.</summary>
internal readonly struct ChangeMap : IDisposable
{
    private const int BatchSize = 256;

    private static readonly Role[] Roles = [.. Enumerable.Range(0, 256).Select(static kind => RoleOf((NodeKind)kind))];

    private readonly NodeData[] _nodes;
    private readonly Change[] _changes;

    private enum Change : byte { None, Inside, SpaceBefore, Dropped }

    [Flags]
    private enum Role : byte { None = 0, Name = 1, Checked = 2, Literal = 4 }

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
    [SkipLocalsInit]
    public void Scan(BoundTree tree, ReadOnlySpan<string?> newNames, bool hasMargin, ulong[]? positions)
    {
        // The next node's kind cannot be predicted, so the few nodes that need a look are picked without branches.
        var (slots, roles) = (tree.Slots, Roles);
        var wanted = Role.Checked | (hasMargin ? Role.Literal : Role.None);
        Span<int> picked = stackalloc int[BatchSize];
        for (var first = 1; first < _nodes.Length; first += BatchSize)
        {
            var batch = _nodes.AsSpan(first, Math.Min(BatchSize, _nodes.Length - first));
            var count = 0;
            for (var index = 0; index < batch.Length; index++)
            {
                var role = roles[(int)batch[index].Kind];
                var slot = slots[first + index] & -(int)(role & Role.Name);
                picked[count] = first + index;
                count += ((role & wanted) != 0 | newNames[slot] is not null) ? 1 : 0;
            }

            if (positions is not null)
                AddPositions(batch, positions);
            foreach (var index in picked[..count])
                Check(new(tree, index), positions);
        }
    }

    private static void AddPositions(ReadOnlySpan<NodeData> nodes, ulong[] positions)
    {
        foreach (ref readonly var node in nodes)
        {
            var (start, end) = (node.Start, node.End);
            positions[start >> 6] |= 1UL << start;
            positions[end >> 6] |= 1UL << end;
        }
    }

    private static Role RoleOf(NodeKind kind) => kind switch
    {
        NodeKind.Identifier or NodeKind.JsxIdentifier or NodeKind.ThisExpression => Role.Name,
        NodeKind.TemplateLiteral or NodeKind.StringLiteral => Role.Literal,
        NodeKind.ExpressionStatement or NodeKind.VariableDeclaration or NodeKind.BlockStatement
            or NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration or NodeKind.ReturnStatement
            or NodeKind.ThrowStatement or NodeKind.YieldExpression or NodeKind.SwitchCase or NodeKind.IfStatement
            or NodeKind.ForInStatement or NodeKind.ForOfStatement => Role.Checked,
        _ => Role.None,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Check(Node node, ulong[]? positions)
    {
        switch (node.Kind)
        {
            case NodeKind.ExpressionStatement or NodeKind.VariableDeclaration:
                if (node.Tree.Source.Bytes[node.End - 1] != ';')
                    Add(node.Index);
                break;
            case NodeKind.BlockStatement:
                positions?[(node.End - 1) >> 6] |= 1UL << (node.End - 1);
                break;
            case NodeKind.ReturnStatement or NodeKind.ThrowStatement or NodeKind.YieldExpression:
                CheckSpaceBefore(node.Argument);
                break;
            case NodeKind.SwitchCase:
                CheckSpaceBefore(node.Test);
                break;
            case NodeKind.IfStatement:
                CheckSpaceBefore(node.Alternate);
                break;
            case NodeKind.ForInStatement or NodeKind.ForOfStatement:
                CheckSpaceBefore(node.Right);
                break;
            case NodeKind.StringLiteral when !node.Text.Contains((byte)'\n'):
                break;
            default:
                Add(node.Index);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckSpaceBefore(Node operand)
    {
        if (operand.IsNone || !char.IsAsciiLetter((char)operand.Tree.Source.Bytes[operand.Start - 1])
            || IsDropped(operand))
            return;
        Add(operand.Index);
        _changes[operand.Index] = Change.SpaceBefore;
    }

    public void Dispose() => ArrayPool<Change>.Shared.Return(_changes);
}
