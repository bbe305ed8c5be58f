using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Furl.Memory;

namespace Furl.Minifying;

/// <summary>Hands out the memory of one part's terms and symbols. One thread uses it at a time.</summary>
internal sealed unsafe class Arena(ChunkMemory memory)
{
    private const int BlockSize = 32 << 10;

    private byte* _free, _limit;

    /// <summary>The memory is not cleared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void* Allocate(int size)
    {
        size = (size + 7) & ~7;
        if (_limit - _free < size)
            Grow(Math.Max(size, BlockSize));
        var start = _free;
        _free += size;
        return start;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int size)
    {
        _free = memory.Take(size);
        _limit = _free + size;
    }
}

/// <summary>
/// The memory of all parts of a chunk. It lies outside the collected heap, because millions of linked nodes
/// live until the chunk is printed and then die together.
/// </summary>
internal sealed unsafe class ChunkMemory(int chunkLength) : IDisposable
{
    private const int SmallSlab = 64 << 10;

    private readonly Lock _gate = new();
    private readonly List<nint> _slabs = [];
    private byte* _free, _limit;

    public byte* Take(int size)
    {
        lock (_gate)
        {
            if (_limit - _free < size)
                AddSlab(size);
            _free += size;
            return _free - size;
        }
    }

    public void Dispose()
    {
        foreach (var slab in _slabs)
            NativeMemory.AlignedFree((void*)slab);
        _slabs.Clear();
        _free = _limit = null;
    }

    private void AddSlab(int size)
    {
        // Touching small pages one by one would take longer than building the tree in them.
        var isHuge = chunkLength >= HugePages.Size / 8 && size <= HugePages.Size && HugePages.AreWorthIt;
        var length = (nuint)Math.Max(size, chunkLength >= HugePages.Size / 8 ? HugePages.Size : SmallSlab);
        _free = (byte*)NativeMemory.AlignedAlloc(length, isHuge ? HugePages.Size : 8u);
        _limit = _free + length;
        _slabs.Add((nint)_free);
        if (isHuge && HugePages.Use((nuint)_free, length))
            HugePages.Populate((nuint)_free);
    }
}
