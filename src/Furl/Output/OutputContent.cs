using Furl.Text;

namespace Furl.Output;

/// <summary>The bytes of an output file. They may be scattered or made on demand, so that writing needs no large copy.</summary>
internal abstract class OutputContent
{
    private long _length = -1;

    public static OutputContent Empty { get; } = new SegmentedContent([]);

    /// <summary>Content that is made on demand must be made to be measured, unless it has been written before.</summary>
    public virtual long Length => _length >= 0 ? _length : WriteTo(static _ => { });

    public static OutputContent Of(ReadOnlyMemory<byte> bytes) => new SegmentedContent([bytes]);

    public static OutputContent Of(string text) => Of(Wtf8.Encode(text));

    /// <summary>Hands over the bytes in large blocks, each valid only during its call, and returns their count. Thread-safe.</summary>
    public long WriteTo(Action<ReadOnlySpan<byte>> write)
    {
        using var writer = new BlockWriter(write);
        Produce(writer);
        writer.Flush();
        return _length = writer.Total;
    }

    public virtual byte[] ToArray()
    {
        using var bytes = new ByteBuilder();
        WriteTo(bytes.Append);
        return bytes.ToArray();
    }

    public override string ToString() => Wtf8.Decode(ToArray());

    protected abstract void Produce(BlockWriter writer);
}

internal sealed class SegmentedContent(List<ReadOnlyMemory<byte>> segments) : OutputContent
{
    public List<ReadOnlyMemory<byte>> Segments { get; } = segments;

    public override long Length => Segments.Sum(static segment => (long)segment.Length);

    public override byte[] ToArray()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(checked((int)Length));
        var at = 0;
        foreach (var segment in Segments)
        {
            segment.Span.CopyTo(bytes.AsSpan(at));
            at += segment.Length;
        }

        return bytes;
    }

    protected override void Produce(BlockWriter writer)
    {
        foreach (var segment in Segments)
            writer.Write(segment.Span);
    }
}

/// <summary>Gathers small writes into blocks that fit the processor's cache and are worth a system call.</summary>
internal sealed class BlockWriter(Action<ReadOnlySpan<byte>> write) : IDisposable
{
    public const int BlockLength = 256 << 10;

    /// <summary>Append here directly, and call <see cref="FlushIfFull"/> now and then.</summary>
    public ByteBuilder Pending { get; } = new(4096);

    public long Total { get; private set; }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < BlockLength)
        {
            Pending.Append(bytes);
            FlushIfFull();
            return;
        }

        Flush();
        write(bytes);
        Total += bytes.Length;
    }

    public void FlushIfFull()
    {
        if (Pending.Length >= BlockLength)
            Flush();
    }

    public void Flush()
    {
        if (Pending.Length > 0)
            write(Pending.Span);
        Total += Pending.Length;
        Pending.Length = 0;
    }

    public void Dispose() => Pending.Dispose();
}
