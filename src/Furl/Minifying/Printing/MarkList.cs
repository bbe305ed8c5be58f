using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Furl.Output;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>The code at <paramref name="Offset"/> came from a position in the chunk, and had a name there.</summary>
internal record struct Mark(int Offset, int Position, Atom Name);

/// <summary>The marks of one part, noted while it is printed. Tracing them takes longer than printing, and can use all cores.</summary>
internal sealed class MarkList(ChunkOrigins origins, bool isAlone)
{
    private const int MarksPerSlice = 8 << 10;

    // The list grows to the size of a part, so each thread keeps one between parts.
    [ThreadStatic]
    private static List<Mark>? t_idle;

    private readonly List<Mark> _marks = Interlocked.Exchange(ref t_idle, null) ?? [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Mark mark)
    {
        // A term inside the marked one may start at the same place, and knows more.
        if (CollectionsMarshal.AsSpan(_marks) is [.., var last] marks && last.Offset == mark.Offset)
            marks[^1] = mark;
        else
            _marks.Add(mark);
    }

    /// <summary>Call before printing a space, so that a mark for the next token does not land on it.</summary>
    public void SkipSpace(int offset)
    {
        if (CollectionsMarshal.AsSpan(_marks) is [.., var last] marks && last.Offset == offset)
            marks[^1].Offset++;
    }

    /// <summary>Maps the code from <paramref name="start"/> on, which all marks so far are in.</summary>
    public MappedText[] Take(ByteBuilder code, int start)
    {
        if (_marks.Count > 0 && _marks[^1].Offset >= code.Length)
            _marks.RemoveAt(_marks.Count - 1);
        var slices = new MappedText[isAlone ? Math.Max(1, _marks.Count / MarksPerSlice) : 1];
        Workers.For(slices.Length, index =>
        {
            var isLast = index == slices.Length - 1;
            var marks = CollectionsMarshal.AsSpan(_marks)[(index * MarksPerSlice)..(isLast ? _marks.Count : (index + 1) * MarksPerSlice)];
            var (from, to) = (index == 0 ? start : marks[0].Offset, isLast ? code.Length : _marks[(index + 1) * MarksPerSlice].Offset);
            var text = code.Span[from..to].ToArray();
            slices[index] = new(text, MarkEncoder.Encode(origins, text, marks, from));
        });
        _marks.Clear();
        return slices;
    }

    /// <summary>Call after the last <see cref="Take"/>.</summary>
    public void Release() => t_idle = _marks;
}
