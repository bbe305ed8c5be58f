using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
internal sealed unsafe partial class ChunkMemory(int chunkLength) : IDisposable
{
    private const int HugePage = 2 << 20, SmallSlab = 64 << 10;
    private const int UseHugePages = 14;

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
        var isHuge = chunkLength >= HugePage / 8 && OperatingSystem.IsLinux();
        var length = (nuint)Math.Max(size, isHuge ? 2 * HugePage : SmallSlab);
        _free = (byte*)NativeMemory.AlignedAlloc(length, isHuge ? HugePage : 8u);
        _limit = _free + length;
        _slabs.Add((nint)_free);
        if (isHuge)
            _ = Advise(_free, length, UseHugePages);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(byte* start, nuint length, int advice);
}
