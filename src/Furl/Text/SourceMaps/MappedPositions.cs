using System.Numerics;
using System.Runtime.CompilerServices;

namespace Furl.Text.SourceMaps;

/// <summary>Walks the set bits that lie strictly between two offsets. It stands at the first offset to begin with.</summary>
internal struct MappedPositions(ulong[] words, int start, int end)
{
    private int _word = start >> 6;
    private ulong _bits = words[start >> 6] & (~1UL << start);

    public int Current { get; private set; } = start;

    /// <summary>The distance that is left.</summary>
    public readonly int Length => end - Current;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        while (_bits == 0 && (_word + 1) << 6 < end)
            _bits = words[++_word];
        Current = (_word << 6) + BitOperations.TrailingZeroCount(_bits);
        _bits &= _bits - 1;
        return Current < end;
    }
}
