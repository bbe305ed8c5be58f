using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Furl.Minifying;

/// <summary>
/// The memory of one part's terms and symbols. It lies outside the collected heap, because millions of
/// linked nodes live until the chunk is printed and then die together. One thread uses it at a time.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int LargestBlock = 1 << 20;

    private readonly List<nint> _blocks = [];
    private byte* _free, _limit;
    private int _blockSize = 1 << 14;

    /// <summary>The memory is not cleared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void* Allocate(int size)
    {
        size = (size + 7) & ~7;
        if (_limit - _free < size)
            Grow(size);
        var memory = _free;
        _free += size;
        return memory;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int size)
    {
        _blockSize = Math.Min(_blockSize * 2, LargestBlock);
        size = Math.Max(size, _blockSize);
        _free = (byte*)NativeMemory.Alloc((nuint)size);
        _limit = _free + size;
        _blocks.Add((nint)_free);
    }

    public void Dispose()
    {
        foreach (var block in _blocks)
            NativeMemory.Free((void*)block);
        _blocks.Clear();
        _free = _limit = null;
    }
}
