namespace Furl.Shaking;

/// <summary>A set in order of insertion, which may grow while it is walked by index. Most stay empty, and few need hashing.</summary>
internal struct SmallSet<T> where T : IEquatable<T>
{
    private const int LongestScan = 12;

    private Store? _store;

    public readonly int Count => _store?.Count ?? 0;

    public readonly T this[int position] => position == 0 ? _store!.First : _store!.Rest![position - 1];

    public readonly bool Contains(T item) => IndexOf(item) >= 0;

    public readonly int IndexOf(T item)
    {
        if (_store is not { } store)
            return -1;
        if (item.Equals(store.First))
            return 0;
        if (store.Positions is not null)
            return store.Positions.TryGetValue(item, out var found) ? found : -1;
        for (var position = 1; position < store.Count; position++)
        {
            if (item.Equals(store.Rest![position - 1]))
                return position;
        }

        return -1;
    }

    public bool Add(T item)
    {
        if (_store is not { } store)
        {
            _store = new(item);
            return true;
        }

        if (store.Positions is null ? Contains(item) : !store.Positions.TryAdd(item, store.Count))
            return false;
        if (store.Rest is null)
            store.Rest = new T[3];
        else if (store.Count > store.Rest.Length)
            Array.Resize(ref store.Rest, store.Count * 3);
        store.Rest[store.Count++ - 1] = item;
        if (store.Positions is null && store.Count > LongestScan)
        {
            store.Positions = new(store.Count * 2);
            for (var position = 0; position < store.Count; position++)
                store.Positions[this[position]] = position;
        }

        return true;
    }

    private sealed class Store(T first)
    {
        public readonly T First = first;
        public T[]? Rest;
        public Dictionary<T, int>? Positions;
        public int Count = 1;
    }
}
