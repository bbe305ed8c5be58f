using System.Runtime.CompilerServices;

namespace Furl.Syntax;

// Builds the flat tree in scratch buffers. They move when they grow, so never hold a pointer across a call that adds to them.
internal sealed unsafe partial class Parser
{
    private readonly PinnedBuffer<NodeData> _nodeBuffer = new();
    private NodeData* _nodes;
    private int _nodeCount;
    private int[] _lists = new int[1024];
    private int _listsLength;

    /// <summary>The items of the lists that are still open.</summary>
    private int[] _items = new int[256];
    private int _itemCount;

    private void BeginTree()
    {
        (_nodeCount, _listsLength, _itemCount) = (0, 1, 0);

        // Pages that are never written cost nothing, and growing would touch the rest twice.
        var likelyMost = Math.Clamp(_length / 4, 512, 1 << 22);
        if (_nodeBuffer.Items.Length < likelyMost - likelyMost / 4)
            _nodes = _nodeBuffer.Replace(Math.Max(likelyMost, _nodeBuffer.Items.Length * 2));
        _nodes[_nodeCount++] = default;
    }

    private SyntaxTree Finish(int root, bool lendsNodes = false)
    {
        CheckPatternOnlyProperties();
        _nodes[0] = default;
        var nodes = lendsNodes ? _nodeBuffer.Items : GC.AllocateUninitializedArray<NodeData>(_nodeCount);
        if (!lendsNodes)
            _nodeBuffer.Items.AsSpan(0, _nodeCount).CopyTo(nodes);
        _facts.Comments = [.. _comments];
        _facts.Erasures = [.. _erasures];
        return new(_source, nodes, _lists[.._listsLength], root, [.. _annotations], _facts) { Count = _nodeCount };
    }

    private void GrowNodes()
    {
        var full = _nodeBuffer.Items;
        _nodes = _nodeBuffer.Replace(full.Length * 2);
        full.CopyTo(_nodeBuffer.Items, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddLeaf(NodeKind kind, int start, int end, int name = 0, NodeFlags flags = 0)
    {
        if (_nodeCount == _nodeBuffer.Items.Length)
            GrowNodes();
        var node = _nodes + _nodeCount;
        *node = default;
        node->Kind = kind;
        node->Flags = flags;
        node->Start = start;
        node->End = end;
        node->A = name;
        return _nodeCount++;
    }

    /// <summary>Makes the current token a node and moves on.</summary>
    private int TakeLeaf(NodeKind kind, NodeFlags flags = 0)
    {
        var node = AddLeaf(kind, _start, _end, 0, flags);
        Next();
        return node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeName(NodeKind kind = NodeKind.Identifier)
    {
        var node = AddLeaf(kind, _start, _end, _name, _tokenFlags);
        Next();
        return node;
    }

    /// <summary>Adds a node that ends with the previous token. <see cref="Node"/> says which slot is which field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(NodeKind kind, int start, int a = 0, int b = 0, int c = 0, int d = 0, NodeFlags flags = 0, byte variant = 0)
    {
        var index = AddLeaf(kind, start, _lastEnd, a, flags);
        var node = _nodes + index;
        node->Variant = variant;
        node->B = b;
        node->C = c;
        node->D = d;
        Adopt(index, a);
        Adopt(index, b);
        Adopt(index, c);
        Adopt(index, d);
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Adopt(int parent, int slot)
    {
        if (slot > 0)
            _nodes[slot].Parent = parent;
        else if (slot < 0)
            AdoptList(parent, slot);
    }

    private void AdoptList(int parent, int slot)
    {
        foreach (var item in ItemsOf(slot))
            _nodes[item].Parent = parent;
    }

    private Span<int> ItemsOf(int slot) => _lists.AsSpan(1 - slot, _lists[-slot]);

    /// <summary>The second node of a name that plays two parts, as in <c>{ a }</c>.</summary>
    private int Copy(int leaf) => AddLeaf(_nodes[leaf].Kind, _nodes[leaf].Start, _nodes[leaf].End, _nodes[leaf].A, _nodes[leaf].Flags);

    private NodeKind KindOf(int node) => _nodes[node].Kind;

    private int StartOf(int node) => _nodes[node].Start;

    private bool IsParenthesized(int node) => (_nodes[node].Flags & NodeFlags.Parenthesized) != 0;

    private bool IsBare(int node, NodeKind kind) => KindOf(node) == kind && !IsParenthesized(node);

    private ReadOnlySpan<byte> TextOf(int node) => new(_text + _nodes[node].Start, _nodes[node].End - _nodes[node].Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int item)
    {
        if (_itemCount == _items.Length)
            Array.Resize(ref _items, _itemCount * 2);
        _items[_itemCount++] = item;
    }

    /// <summary>Turns the items pushed since <paramref name="mark"/> into a list, and returns its slot value.</summary>
    private int EndList(int mark)
    {
        var list = AddList(mark, step: 1);
        _itemCount = mark;
        return list;
    }

    private int AddList(int firstItem, int step)
    {
        if (firstItem >= _itemCount)
            return 0;
        var list = _listsLength;
        if (list + _itemCount - firstItem >= _lists.Length)
            Array.Resize(ref _lists, (list + _itemCount - firstItem) * 2);
        var (lists, items, at) = (_lists, _items, list + 1);
        for (var item = firstItem; item < _itemCount; item += step)
            lists[at++] = items[item];
        lists[list] = at - list - 1;
        _listsLength = at;
        return -list;
    }
}
