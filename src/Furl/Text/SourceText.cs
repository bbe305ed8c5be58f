using System.Text;

namespace Furl.Text;

/// <summary>A line (from 1), a column (from 0) and an offset; the last two count UTF-16 units.</summary>
internal readonly record struct Position(int Line, int Column, int Offset);

/// <summary>Immutable UTF-8 text. All offsets into it count bytes.</summary>
internal sealed class SourceText(byte[] bytes)
{
    private const int Stride = 4096;

    private bool? _isAscii;

    /// <summary>The position at each stride, so that many logs in one file do not each count from its start.</summary>
    private Position[]? _milestones;

    public SourceText(string text) : this(Wtf8.Encode(text)) { }

    public byte[] Bytes { get; } = bytes;

    public int Length => Bytes.Length;

    public bool IsAscii => _isAscii ??= Ascii.IsValid(Bytes);

    public ReadOnlySpan<byte> Slice(int start, int end) => Bytes.AsSpan(start, end - start);

    public string Substring(int start, int end) => Wtf8.Decode(Slice(start, end));

    public Position PositionOf(int offset)
    {
        offset = Math.Min(offset, Length);
        var start = offset < Stride ? new(1, 0, 0) : (_milestones ??= FindMilestones())[offset / Stride];
        return Advance(start, Slice(offset / Stride * Stride, offset));
    }

    private Position[] FindMilestones()
    {
        var milestones = new Position[Length / Stride + 1];
        milestones[0] = new(1, 0, 0);
        for (var index = 1; index < milestones.Length; index++)
            milestones[index] = Advance(milestones[index - 1], Slice((index - 1) * Stride, index * Stride));
        return milestones;
    }

    private static Position Advance(Position from, ReadOnlySpan<byte> text)
    {
        var lineStart = text.LastIndexOf((byte)'\n') + 1;
        var column = (lineStart == 0 ? from.Column : 0) + Utf16Length(text[lineStart..]);
        return new(from.Line + text.Count((byte)'\n'), column, from.Offset + Utf16Length(text));
    }

    public static int Utf16Length(ReadOnlySpan<byte> utf8)
    {
        if (Ascii.IsValid(utf8))
            return utf8.Length;
        var length = 0;
        foreach (var unit in utf8)
            length += unit >= 0xF0 ? 2 : (unit & 0xC0) == 0x80 ? 0 : 1;
        return length;
    }

    public override string ToString() => Wtf8.Decode(Bytes);
}
