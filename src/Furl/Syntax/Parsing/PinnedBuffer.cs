using System.Runtime.InteropServices;

namespace Furl.Syntax;

/// <summary>An array that never moves. The runtime's own pinned heap would set off a full collection every few megabytes.</summary>
internal sealed unsafe class PinnedBuffer<T> where T : unmanaged
{
    private GCHandle _pin;

    ~PinnedBuffer() => Release();

    public T[] Items { get; private set; } = [];

    /// <summary>Swaps the array for a new, uncleared one, and returns its address.</summary>
    public T* Replace(int length)
    {
        Release();
        Items = GC.AllocateUninitializedArray<T>(length);
        _pin = GCHandle.Alloc(Items, GCHandleType.Pinned);
        return (T*)_pin.AddrOfPinnedObject();
    }

    private void Release()
    {
        if (_pin.IsAllocated)
            _pin.Free();
    }
}
