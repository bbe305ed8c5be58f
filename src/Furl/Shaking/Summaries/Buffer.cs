using System.Runtime.CompilerServices;

namespace Furl.Shaking.Summaries;

/// <summary>A growing array of structs that are changed in place.</summary>
internal struct Buffer<T>() where T : struct
{
    private T[] _items = new T[256];

    public int Count { get; set; }

    /// <summary>The reference is good until the next <see cref="Add"/>.</summary>
    public readonly ref T this[int index] => ref _items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(in T item)
    {
        if (Count == _items.Length)
            Array.Resize(ref _items, Count * 2);
        _items[Count] = item;
        return Count++;
    }

    public readonly Span<T> AsSpan() => _items.AsSpan(0, Count);

    public readonly T[] ToArray() => AsSpan().ToArray();
}
