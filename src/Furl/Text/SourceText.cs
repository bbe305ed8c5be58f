using System.Text;

namespace Furl.Text;

/// <summary>A line (from 1), a column (from 0) and an offset; the last two count UTF-16 units.</summary>
internal readonly record struct Position(int Line, int Column, int Offset);

/// <summary>Immutable UTF-8 text. All offsets into it count bytes.</summary>
internal sealed class SourceText(byte[] bytes)
{
    private bool? _isAscii;

    public SourceText(string text) : this(Wtf8.Encode(text)) { }

    public byte[] Bytes { get; } = bytes;

    public int Length => Bytes.Length;

    public bool IsAscii => _isAscii ??= Ascii.IsValid(Bytes);

    public ReadOnlySpan<byte> Slice(int start, int end) => Bytes.AsSpan(start, end - start);

    public string Substring(int start, int end) => Wtf8.Decode(Slice(start, end));

    public Position PositionOf(int offset)
    {
        var before = Slice(0, Math.Min(offset, Length));
        var line = before[(before.LastIndexOf((byte)'\n') + 1)..];
        return new(before.Count((byte)'\n') + 1, Utf16Length(line), Utf16Length(before));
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
