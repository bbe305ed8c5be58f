using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Furl.Text;

internal sealed partial class EditBuffer
{
    /// <summary>Equal for two buffers over one source if they have the same edits and indentation.</summary>
    public UInt128 Fingerprint()
    {
        using var bytes = new ByteBuilder(_count * 32);
        Add(_intro);
        Add(_outro);
        Add(_indent);
        for (var index = _first; index != None; index = _pieces[index].Next)
        {
            ref var piece = ref _pieces[index];
            bytes.Append(MemoryMarshal.AsBytes<int>([piece.Start, piece.End, piece.StoresName ? 1 : 0]));
            Add(piece.Before);
            Add(piece.Replacement);
            Add(piece.After);
        }

        return XxHash128.HashToUInt128(bytes.Span);

        void Add(string? text)
        {
            bytes.Append(MemoryMarshal.AsBytes<int>([text?.Length ?? -1]));
            bytes.Append(MemoryMarshal.AsBytes(text.AsSpan()));
        }
    }
}
