using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Furl.Text.SourceMaps;

namespace Furl.Text;

internal enum SpanKind
{
    Copy,

    /// <summary>A copy from inside a literal, whose lines must not be indented.</summary>
    ExactCopy,

    /// <summary>New text that stands for the source at its origin.</summary>
    Replacement,

    /// <summary>New text without an origin.</summary>
    Insertion,
}

/// <summary>A piece of output. The offsets of a copy are in the source, those of new text in the list's own.</summary>
internal readonly record struct OutputSpan(SpanKind Kind, int Start, int End, int Origin, Atom Name)
{
    public bool IsCopy => Kind <= SpanKind.ExactCopy;
}

/// <summary>A text in the making: slices of one source and pieces of new text, appended in their final order.</summary>
internal sealed class SpanList(SourceText source) : IDisposable
{
    private readonly ByteBuilder _newText = new(1024);
    private OutputSpan[] _spans = ArrayPool<OutputSpan>.Shared.Rent(256);
    private int _first, _count;

    public SourceText Source { get; } = source;

    public ReadOnlySpan<OutputSpan> Spans => _spans.AsSpan(_first.._count);

    /// <summary>In bytes.</summary>
    public int Length { get; private set; }

    /// <summary>Zero while the list is empty.</summary>
    public byte LastByte => _count == 0 ? default : BytesOf(_spans[_count - 1])[^1];

    public ReadOnlySpan<byte> BytesOf(in OutputSpan span) =>
        (span.IsCopy ? Source.Bytes : _newText.Span)[span.Start..span.End];

    public void Copy(int start, int end, SpanKind kind = SpanKind.Copy)
    {
        if (_count > 0 && _spans[_count - 1] is var last && last.End == start && last.Kind == kind)
            (_spans[_count - 1], Length) = (last with { End = end }, Length + end - start);
        else
            Add(new(kind, start, end, start, default));
    }

    public void Insert(string text) => AddText(SpanKind.Insertion, text, 0, default);

    /// <summary>
    /// Source maps lead from the text to <paramref name="origin"/>, and tell the name that stood there.
    /// </summary>
    public void Replace(int origin, string text, Atom name = default) =>
        AddText(SpanKind.Replacement, text, origin, name);

    /// <summary>Ends the list, and leaves out the white space at both of its ends.</summary>
    public void Trim()
    {
        for (; _first < _count; _first++)
        {
            var span = _spans[_first];
            var blank = WhiteSpace.LeadingLength(BytesOf(span));
            Length -= blank;
            _spans[_first] = span with { Start = span.Start + blank, Origin = span.Origin + (span.IsCopy ? blank : 0) };
            if (span.Start + blank < span.End)
                break;
        }

        for (; _first < _count; _count--)
        {
            var span = _spans[_count - 1];
            var blank = WhiteSpace.TrailingLength(BytesOf(span));
            Length -= blank;
            _spans[_count - 1] = span with { End = span.End - blank };
            if (span.Start < span.End - blank)
                break;
        }
    }

    /// <summary>Equal for two lists over one source that give the same text and mappings.</summary>
    public UInt128 Fingerprint() =>
        XxHash128.HashToUInt128(MemoryMarshal.AsBytes(Spans), (long)XxHash3.HashToUInt64(_newText.Span));

    public byte[] ToBytes()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(Length);
        var rest = bytes.AsSpan();
        foreach (ref readonly var span in Spans)
        {
            BytesOf(span).CopyTo(rest);
            rest = rest[(span.End - span.Start)..];
        }

        return bytes;
    }

    public SourceText ToSourceText(out SourceMap map)
    {
        var sink = new DecodedMappingSink(Source.Bytes.AsSpan().Count((byte)'\n') + 1, Spans.Length);
        var text = new SourceText(SpanWriter.Write(this, "", null, sink));
        map = sink.ToSourceMap();
        return text;
    }

    public void Dispose()
    {
        ArrayPool<OutputSpan>.Shared.Return(_spans);
        _spans = [];
        _newText.Dispose();
    }

    private void AddText(SpanKind kind, string text, int origin, Atom name)
    {
        var start = _newText.Length;
        _newText.Append(text);
        Add(new(kind, start, _newText.Length, origin, name));
    }

    private void Add(in OutputSpan span)
    {
        if (span.Start == span.End)
            return;
        if (_count == _spans.Length)
        {
            var larger = ArrayPool<OutputSpan>.Shared.Rent(_count * 2);
            _spans.CopyTo(larger, 0);
            ArrayPool<OutputSpan>.Shared.Return(_spans);
            _spans = larger;
        }

        _spans[_count++] = span;
        Length += span.End - span.Start;
    }
}
