using System.Collections;

namespace Furl.Chunking;

/// <summary>A set that promises to list its items in the order in which they were added.</summary>
internal sealed class OrderedSet<T> : IReadOnlyCollection<T> where T : notnull
{
    private readonly OrderedDictionary<T, bool> _items = [];

    public int Count => _items.Count;

    public bool Add(T item) => _items.TryAdd(item, true);

    public bool Contains(T item) => _items.ContainsKey(item);

    public IEnumerator<T> GetEnumerator() => _items.Keys.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
