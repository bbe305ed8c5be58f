using System.Runtime.InteropServices;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Minifying;

/// <summary>Joins printed parts and kept comments into one text, and their marks into one map.</summary>
internal sealed class ChunkAssembler
{
    /// <summary>Bytes of a part, or with no part a text of their own.</summary>
    private readonly List<(PrintedPart? Part, int From, int To, byte[] Text)> _pieces = [];
    private int _length;

    public void Add(ReadOnlySpan<byte> text)
    {
        _pieces.Add((null, 0, text.Length, text.ToArray()));
        _length += text.Length;
    }

    public void Add(PrintedPart part, int from, int to)
    {
        _pieces.Add((part, from, to, []));
        _length += to - from;
    }

    public SourceText ToText()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(_length);
        var at = 0;
        foreach (var (part, from, to, text) in _pieces)
        {
            (part is null ? text : part.Code.Span[from..to]).CopyTo(bytes.AsSpan(at));
            at += to - from;
        }

        return new SourceText(bytes);
    }

    public SourceMap ToMap(SourceText printed, LineIndex original)
    {
        var generated = new LineIndex(printed.Bytes);
        var mappings = new Mappings(_pieces.Sum(static piece => piece.Part?.Marks.Count ?? 0));
        var names = new List<string>();
        var nameIndices = new Dictionary<int, int>();
        LineIndex.Cursor here = default, there = default;
        var start = 0;
        foreach (var (part, from, to, _) in _pieces)
        {
            foreach (var mark in CollectionsMarshal.AsSpan(part?.Marks))
            {
                if (mark.Offset < from || mark.Offset >= to)
                    continue;
                var column = generated.Locate(start + mark.Offset - from, ref here);
                while (mappings.LineCount <= here.Line)
                    mappings.EndLine();
                var name = Mapping.NoName;
                if (!mark.Name.IsNone && !nameIndices.TryGetValue(mark.Name.Id, out name))
                {
                    nameIndices[mark.Name.Id] = name = names.Count;
                    names.Add(mark.Name.Text);
                }

                var sourceColumn = original.Locate(mark.Position, ref there);
                mappings.Add(new(column, 0, there.Line, sourceColumn, name));
            }

            start += to - from;
        }

        return new SourceMap(mappings) { Names = names };
    }
}
