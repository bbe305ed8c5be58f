namespace Furl.Shaking;

/// <summary>A set in order of insertion, which may grow while it is walked by index. Most stay empty, and few need hashing.</summary>
internal struct SmallSet<T> where T : IEquatable<T>
{
    private const int LongestScan = 12;

    private Store? _store;

    public readonly int Count => _store?.Count ?? 0;

    public readonly T this[int position] => position == 0 ? _store!.First : _store!.Rest![position - 1];

    public readonly bool Contains(T item)
    {
        if (_store is not { } store)
            return false;
        if (store.Index is not null)
            return store.Index.Contains(item);
        return item.Equals(store.First) || store.Rest.AsSpan(0, store.Count - 1).Contains(item);
    }

    public bool Add(T item)
    {
        if (_store is not { } store)
        {
            _store = new(item);
            return true;
        }

        if (store.Index is null ? Contains(item) : !store.Index.Add(item))
            return false;
        if (store.Rest is null || store.Count > store.Rest.Length)
            Array.Resize(ref store.Rest, store.Count * 2);
        store.Rest[store.Count++ - 1] = item;
        if (store.Index is null && store.Count > LongestScan)
            store.Index = [store.First, .. store.Rest.AsSpan(0, store.Count - 1)];
        return true;
    }

    private sealed class Store(T first)
    {
        public readonly T First = first;
        public T[]? Rest;
        public HashSet<T>? Index;
        public int Count = 1;
    }
}
