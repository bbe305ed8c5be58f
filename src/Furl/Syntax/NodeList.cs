using System.Runtime.CompilerServices;

namespace Furl.Syntax;

internal readonly struct NodeList(SyntaxTree tree, int index)
{
    /// <summary>Its place in <see cref="SyntaxTree.Lists"/>.</summary>
    public int Index => index;

    public int Count => tree.Lists[index];

    public Node this[int position] => new(tree, tree.Lists[index + 1 + position]);

    public Enumerator GetEnumerator() => new(tree, index, index + Count);

    internal struct Enumerator(SyntaxTree tree, int at, int last)
    {
        public readonly Node Current => new(tree, tree.Lists[at]);

        public bool MoveNext() => ++at <= last;
    }
}

/// <summary>The children of any node, slot by slot. Absent ones and holes are skipped.</summary>
internal struct ChildEnumerator
{
    private readonly SyntaxTree _tree;

    // The slots that are still to come, as a queue.
    private int _next, _second, _third, _fourth;
    private int _listAt, _listLast, _current;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChildEnumerator(Node parent)
    {
        _tree = parent.Tree;
        ref readonly var data = ref _tree.Nodes[parent.Index];
        if (!parent.IsLeaf)
            (_next, _second, _third, _fourth) = (data.A, data.B, data.C, data.D);
    }

    public readonly Node Current => new(_tree, _current);

    public readonly ChildEnumerator GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        while (true)
        {
            if (_listAt < _listLast)
                _current = _tree.Lists[++_listAt];
            else if ((_next | _second | _third | _fourth) == 0)
                return false;
            else
                (_current, _next, _second, _third, _fourth) = (_next, _second, _third, _fourth, 0);

            if (_current > 0)
                return true;
            if (_current < 0)
                (_listAt, _listLast) = (-_current, -_current + _tree.Lists[-_current]);
        }
    }
}
