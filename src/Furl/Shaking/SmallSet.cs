namespace Furl.Shaking;

/// <summary>A set in order of insertion, which may grow while it is walked by index. Most hold a few items, and need no hashing.</summary>
internal struct SmallSet<T> where T : IEquatable<T>
{
    private const int LongestScan = 12;

    private T[]? _items;
    private HashSet<T>? _index;

    public int Count { get; private set; }

    public readonly T this[int position] => _items![position];

    public readonly bool Contains(T item)
    {
        if (_index is not null)
            return _index.Contains(item);
        for (var i = 0; i < Count; i++)
        {
            if (item.Equals(_items![i]))
                return true;
        }

        return false;
    }

    public bool Add(T item)
    {
        if (_index is null ? Contains(item) : !_index.Add(item))
            return false;
        if (_items is null || Count == _items.Length)
            Array.Resize(ref _items, Math.Max(2, Count * 2));
        _items[Count++] = item;
        if (_index is null && Count > LongestScan)
            _index = [.. _items.AsSpan(0, Count)];
        return true;
    }
}
