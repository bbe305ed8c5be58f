using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Furl.Text;

/// <summary>A hash of the inputs of a step, by which a rebuild knows that it can reuse the result.</summary>
internal sealed class Fingerprint : IDisposable
{
    private readonly ByteBuilder _bytes = new(4096);

    public UInt128 Value => XxHash128.HashToUInt128(_bytes.Span);

    /// <summary>The items must have no padding.</summary>
    public void Add<T>(ReadOnlySpan<T> items) where T : unmanaged
    {
        Add(items.Length);
        _bytes.Append(MemoryMarshal.AsBytes(items));
    }

    public void Add(int key, string text)
    {
        Add(key);
        Add(text.AsSpan());
    }

    public void Add(Dictionary<int, string>? texts)
    {
        // Negative, so that it cannot be taken for a key.
        Add(~(texts?.Count ?? 0));
        if (texts is null)
            return;
        foreach (var (key, text) in texts)
            Add(key, text);
    }

    public void Dispose() => _bytes.Dispose();

    private void Add(int number) => _bytes.Append(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in number)));
}
