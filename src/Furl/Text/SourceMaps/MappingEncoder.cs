using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Furl.Text.SourceMaps;

/// <summary>
/// The encoded mappings of one stretch of output, made without knowing what comes before it. The first segment, and the
/// numbers of sources and names, depend on that: they are left out of <see cref="Text"/> for <see cref="JoinedMappings"/>.
/// </summary>
internal sealed record MappingFragment(byte[] Text, MappingFragment.Gap[] Gaps, OriginalFile[] Files)
{
    /// <summary>Where a number is missing: that of a name, or without one that of the next of <see cref="Files"/>.</summary>
    internal record struct Gap(int Offset, Atom Name)
    {
        public int Step { get; set; }
    }

    internal readonly record struct Segment(int Line, int Column, int SourceLine, int SourceColumn);

    public Segment First { get; init; }

    public Segment Last { get; init; }
}

/// <summary>A stretch of output: its line breaks, the width of its last line, and its mappings if it has any.</summary>
internal readonly record struct MappedStretch(int LineBreaks, int LastLineWidth, MappingFragment? Mappings)
{
    public static MappedStretch Unmapped(ReadOnlySpan<byte> text) => new(text.Count((byte)'\n'), LastLineWidthOf(text), null);

    public static int LastLineWidthOf(ReadOnlySpan<byte> text) => SourceText.Utf16Length(text[(text.LastIndexOf((byte)'\n') + 1)..]);
}

/// <summary>Writes mappings straight to VLQ text. One encoder serves a worker for many fragments.</summary>
internal sealed class MappingEncoder : IDisposable
{
    private const int MaxSegmentLength = 1 + 4 * Vlq.MaxLength;

    /// <summary>The length of <c>,CAAC</c>, which is also the most that a copied byte can add.</summary>
    private const int CopyLength = 5;

    private readonly ByteBuilder _text = new(1 << 14);
    private readonly List<MappingFragment.Gap> _gaps = [];
    private readonly List<OriginalFile> _files = [];
    private MappingFragment.Segment _first;
    private OriginalFile? _file;
    private int _line;
    private int _lastLine = -1;
    private int _column;
    private int _sourceLine;
    private int _sourceColumn;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, OriginalFile file, int sourceLine, int sourceColumn)
    {
        var (step, lines, columns) = (Vlq.Fold(column - (_lastLine == _line ? _column : 0)), Vlq.Fold(sourceLine - _sourceLine), Vlq.Fold(sourceColumn - _sourceColumn));
        if (file != _file || (step | lines | columns) >= Vlq.OneDigit)
        {
            AddLong(column, file, sourceLine, sourceColumn);
            return;
        }

        var segment = (ulong)(Vlq.Digit(step) | (uint)'A' << 8 | Vlq.Digit(lines) << 16 | Vlq.Digit(columns) << 24);
        BinaryPrimitives.WriteUInt64LittleEndian(_text.Reserve(sizeof(ulong)), _lastLine == _line ? segment << 8 | ',' : segment);
        _text.Length += _lastLine == _line ? 5 : 4;
        (_lastLine, _column, _sourceLine, _sourceColumn) = (_line, column, sourceLine, sourceColumn);
    }

    private void AddLong(int column, OriginalFile file, int sourceLine, int sourceColumn)
    {
        if (_file is null)
        {
            _first = new(_line, column, sourceLine, sourceColumn);
            AddSource(0, file);
        }
        else
        {
            var text = _text.Reserve(MaxSegmentLength);
            text[0] = (byte)',';
            var at = _lastLine == _line ? Vlq.Write(text, 1, column - _column) : Vlq.Write(text, 0, column);
            if (file == _file)
                text[at++] = (byte)'A';
            else
                AddSource(_text.Length + at, file);
            at = Vlq.Write(text, at, sourceLine - _sourceLine);
            _text.Length += Vlq.Write(text, at, sourceColumn - _sourceColumn);
        }

        (_lastLine, _column, _sourceLine, _sourceColumn) = (_line, column, sourceLine, sourceColumn);
    }

    /// <summary>Segments in copied ASCII that starts at the last one. Each moves on by as much in the output as in the source.</summary>
    public void AddCopies(MappedPositions positions)
    {
        var (start, previous) = (positions.Current, positions.Current);
        var text = _text.Reserve(positions.Length * CopyLength + sizeof(ulong));
        var at = 0;
        while (positions.MoveNext())
        {
            at = WriteCopyStep(text, at, positions.Current - previous);
            previous = positions.Current;
        }

        _text.Length += at;
        _column += previous - start;
        _sourceColumn += previous - start;
    }

    /// <summary>
    /// The same for copied ASCII of many lines, with a segment at the start of each and at each set bit. Line breaks
    /// and positions are walked together, 64 bytes at a time, since most lines are too short for a call each.
    /// </summary>
    public (int LineBreaks, int LastLineWidth) AddCopiedLines(byte[] source, ulong[] positions, int start, int end)
    {
        // The origin is the offset of column 0 in the line of the previous segment.
        var (previous, origin, lineStart) = (start, start - _sourceColumn, start);
        var (lineBreaks, mappedLine, carry) = (0, 0, 0UL);
        for (var word = start >> 6; word << 6 < end; word++)
        {
            var wanted = (word == start >> 6 ? ~1UL << start : ~0UL) & (word == end >> 6 ? ~(~0UL << end) : ~0UL);
            var breaks = LineBreaksAt(source, word << 6) & wanted;
            var lineStarts = (breaks << 1 | carry) & ~breaks & wanted;
            var inner = positions[word] & ~(breaks | lineStarts) & wanted;
            var text = _text.Reserve(64 * MaxSegmentLength);
            var at = 0;
            for (var edges = breaks | lineStarts; ; edges &= edges - 1)
            {
                for (var run = inner & (edges - 1) & ~edges; run != 0; run &= run - 1)
                {
                    var offset = (word << 6) + BitOperations.TrailingZeroCount(run);
                    at = WriteCopyStep(text, at, offset - previous);
                    previous = offset;
                }

                if (edges == 0)
                    break;
                inner &= ~(edges ^ (edges - 1));
                var edge = (word << 6) + BitOperations.TrailingZeroCount(edges);
                if ((breaks >> edge & 1) != 0)
                {
                    text[at++] = (byte)';';
                    (lineStart, lineBreaks) = (edge + 1, lineBreaks + 1);
                    continue;
                }

                at = WriteLineStart(text, at, lineBreaks - mappedLine, origin - previous);
                (mappedLine, origin, previous) = (lineBreaks, edge, edge);
            }

            _text.Length += at;
            carry = breaks >> 63;
        }

        _column = mappedLine == 0 ? _column + previous - start : previous - origin;
        (_sourceLine, _sourceColumn) = (_sourceLine + mappedLine, previous - origin);
        (_lastLine, _line) = (_line + mappedLine, _line + lineBreaks);
        return (lineBreaks, end - lineStart);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LineBreaksAt(ReadOnlySpan<byte> source, int start)
    {
        var (bytes, breaks) = (source.Length - start, 0UL);
        if (bytes < 64)
        {
            for (var index = 0; index < bytes; index++)
                breaks |= source[start + index] == '\n' ? 1UL << index : 0;
            return breaks;
        }

        var block = source.Slice(start, 64);
        return Find(block) | Find(block[16..]) << 16 | Find(block[32..]) << 32 | Find(block[48..]) << 48;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Find(ReadOnlySpan<byte> part) =>
            Vector128.Equals(Vector128.Create(part), Vector128.Create((byte)'\n')).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteLineStart(Span<byte> text, int at, int lines, int columns)
    {
        text[at] = text[at + 1] = (byte)'A';
        return Vlq.Write(text, Vlq.Write(text, at + 2, lines), columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteCopyStep(Span<byte> text, int at, int step)
    {
        if (step < 16)
        {
            var segment = ',' | (ulong)'A' << 16 | (ulong)'A' << 24 | "ACEGIKMOQSUWYace"u8[step] * 0x1_0000_0100UL;
            BinaryPrimitives.WriteUInt64LittleEndian(text[at..], segment);
            return at + CopyLength;
        }

        text[at] = (byte)',';
        at = Vlq.Write(text, at + 1, step);
        text[at] = text[at + 1] = (byte)'A';
        return Vlq.Write(text, at + 2, step);
    }

    public void Add(int column, in Origin origin)
    {
        Add(column, origin.File, origin.Line, origin.Column);
        AddName(origin.Name);
    }

    /// <summary>Names the segment that was just added.</summary>
    public void AddName(Atom name)
    {
        if (!name.IsNone)
            _gaps.Add(new(_text.Length, name));
    }

    public void EndLine()
    {
        _line++;
        if (_file is not null)
            _text.Append((byte)';');
    }

    /// <summary>Ends a stretch, and makes the encoder ready for another.</summary>
    public MappedStretch Finish(int lastLineWidth)
    {
        var fragment = _file is null ? null : new MappingFragment(_text.ToArray(), [.. _gaps], [.. _files])
        {
            First = _first,
            Last = new(_lastLine, _column, _sourceLine, _sourceColumn),
        };
        var stretch = new MappedStretch(_line, lastLineWidth, fragment);
        _gaps.Clear();
        _files.Clear();
        (_text.Length, _file, _line, _lastLine) = (0, null, 0, -1);
        return stretch;
    }

    public void Dispose() => _text.Dispose();

    private void AddSource(int offset, OriginalFile file)
    {
        _gaps.Add(new(offset, default));
        _files.Add(_file = file);
    }
}

/// <summary>Encodes the mappings of edits to an original file.</summary>
internal readonly struct DirectMappingSink(MappingEncoder encoder, OriginalFile file) : IMappingSink
{
    public MappingEncoder LineEncoder => encoder;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCopied(int column, int sourceLine, int sourceColumn) => encoder.Add(column, file, sourceLine, sourceColumn);

    public bool TryAddRest(MappedPositions positions)
    {
        encoder.AddCopies(positions);
        return true;
    }

    public void AddReplaced(int column, int sourceLine, int sourceColumn, Atom name) =>
        encoder.Add(column, new Origin(file, sourceLine, sourceColumn, name));

    public void EndLine() => encoder.EndLine();
}

/// <summary>Encodes the mappings of edits to transformed code, traced back to the original files.</summary>
internal struct TracingMappingSink(MappingEncoder encoder, TracedText source) : IMappingSink
{
    private int _copiedColumns;

    public readonly MappingEncoder? LineEncoder => null;

    public void AddCopied(int column, int sourceLine, int sourceColumn) => AddReplaced(column, sourceLine, sourceColumn, default);

    public readonly bool TryAddRest(MappedPositions positions)
    {
        if (positions.Length > _copiedColumns)
            return false;
        encoder.AddCopies(positions);
        return true;
    }

    public void AddReplaced(int column, int sourceLine, int sourceColumn, Atom name)
    {
        if (source.TryTrace(sourceLine, sourceColumn, name, out var origin))
            encoder.Add(column, origin);
        _copiedColumns = origin.CopiedColumns;
    }

    public readonly void EndLine() => encoder.EndLine();
}
