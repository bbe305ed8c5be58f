namespace Furl.Syntax;

internal readonly struct NodeList(SyntaxTree tree, int index)
{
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
internal struct ChildEnumerator(Node parent)
{
    private int _nextSlot = parent.IsLeaf ? 4 : 0;
    private int _listAt, _listLast, _current;

    public readonly Node Current => new(parent.Tree, _current);

    public readonly ChildEnumerator GetEnumerator() => this;

    public bool MoveNext()
    {
        while (true)
        {
            while (_listAt < _listLast)
            {
                if ((_current = parent.Tree.Lists[++_listAt]) != 0)
                    return true;
            }

            if (_nextSlot == 4)
                return false;
            _current = System.Runtime.CompilerServices.Unsafe.Add(ref parent.Tree.Nodes[parent.Index].A, _nextSlot++);
            if (_current > 0)
                return true;
            _listAt = -_current;
            _listLast = _listAt + parent.Tree.Lists[_listAt];
        }
    }
}
