using System.Text;
using Furl.Text.SourceMaps;

namespace Furl.Text;

/// <summary>Turns spans into bytes, indentation and mappings in one pass.</summary>
internal static class SpanWriter
{
    /// <param name="spans">What to write.</param>
    /// <param name="margin">Goes before each line that is not empty.</param>
    /// <param name="positions">
    /// A bit for each byte of the source at which copied text gets a mapping of its own.
    /// </param>
    /// <param name="sink">Receives the mappings.</param>
    public static byte[] Write<TSink>(SpanList spans, string margin, ulong[]? positions, TSink sink)
        where TSink : struct, IMappingSink
    {
        var indent = margin.Length == 0 ? [] : Wtf8.Encode(margin);
        var room = spans.Length + indent.Length;
        foreach (ref readonly var span in indent.Length == 0 ? [] : spans.Spans)
            room += spans.BytesOf(span).Count((byte)'\n') * indent.Length;
        var bytes = GC.AllocateUninitializedArray<byte>(room);
        var pass = new Pass<TSink>(spans, bytes, indent, positions, sink);
        foreach (ref readonly var span in spans.Spans)
            pass.Write(span);
        Array.Resize(ref bytes, pass.Length);
        return bytes;
    }

    private struct Pass<TSink>(SpanList spans, byte[] output, byte[] margin, ulong[]? positions, TSink sink)
        where TSink : struct, IMappingSink
    {
        private readonly byte[] _source = spans.Source.Bytes;
        private readonly bool _isAscii = spans.Source.IsAscii;
        private TSink _sink = sink;
        private int _column, _sourceOffset, _sourceLine, _sourceColumn;
        private bool _owesMargin = margin.Length > 0;

        public int Length { get; private set; }

        public void Write(in OutputSpan span)
        {
            var text = spans.BytesOf(span);
            if (span.Kind != SpanKind.Insertion)
                Locate(span.Origin);
            var mayTakeAll = span.IsCopy && margin.Length == 0 && positions is not null;
            if (margin.Length == 0)
                Append(text);
            for (var at = 0; at < text.Length; at++)
            {
                if (text[at] != '\n')
                {
                    if (mayTakeAll && TryMapAllLines(span.Start + at, span.End))
                        return;
                    mayTakeAll = false;
                    var length = text[at..].IndexOf((byte)'\n') is >= 0 and var found ? found : text.Length - at;
                    WriteLine(span, text.Slice(at, length));
                    if ((at += length) == text.Length)
                        return;
                }

                EndLine(span);
            }
        }

        private void WriteLine(in OutputSpan span, ReadOnlySpan<byte> line)
        {
            if (span.Kind == SpanKind.Replacement)
                _sink.AddReplaced(_column, _sourceLine, _sourceColumn, span.Name);
            if (_owesMargin && span.Kind != SpanKind.ExactCopy && line is not [(byte)'\r'])
            {
                Append(margin);
                (_column, _owesMargin) = (_column + SourceText.Utf16Length(margin), false);
            }

            if (margin.Length > 0)
                Append(line);
            var width = span.IsCopy ? WidthOf(line) : SourceText.Utf16Length(line);
            if (span.IsCopy)
            {
                MapCopiedLine(_sourceOffset, _sourceOffset + line.Length, isAscii: width == line.Length);
                (_sourceOffset, _sourceColumn) = (_sourceOffset + line.Length, _sourceColumn + width);
            }

            _column += width;
        }

        private void EndLine(in OutputSpan span)
        {
            if (margin.Length > 0)
            {
                output[Length++] = (byte)'\n';
                _owesMargin |= span.Kind != SpanKind.ExactCopy;
            }

            _sink.EndLine();
            _column = 0;
            if (span.IsCopy)
                (_sourceOffset, _sourceLine, _sourceColumn) = (_sourceOffset + 1, _sourceLine + 1, 0);
        }

        private void MapCopiedLine(int start, int end, bool isAscii)
        {
            _sink.AddCopied(_column, _sourceLine, _sourceColumn);
            if (positions is null)
                return;
            var further = new MappedPositions(positions, start, end);
            if (isAscii && _sink.TryAddRest(further))
                return;
            for (var (at, width) = (start, 0); further.MoveNext(); at = further.Current)
            {
                width += isAscii ? further.Current - at : SourceText.Utf16Length(_source.AsSpan(at..further.Current));
                _sink.AddCopied(_column + width, _sourceLine, _sourceColumn + width);
            }
        }

        private bool TryMapAllLines(int start, int end)
        {
            if (_sink.LineEncoder is not { } encoder || !(_isAscii || Ascii.IsValid(_source.AsSpan(start..end))))
                return false;
            _sink.AddCopied(_column, _sourceLine, _sourceColumn);
            var (lineBreaks, lastWidth) = encoder.AddCopiedLines(_source, positions!, start, end);
            (_sourceOffset, _sourceLine) = (end, _sourceLine + lineBreaks);
            _sourceColumn = lastWidth + (lineBreaks == 0 ? _sourceColumn : 0);
            _column = lastWidth + (lineBreaks == 0 ? _column : 0);
            return true;
        }

        // Spans mostly follow each other closely, so counting from the last one needs no table of lines.
        private void Locate(int offset)
        {
            if (offset == _sourceOffset)
                return;
            var direction = Math.Sign(offset - _sourceOffset);
            var between = _source.AsSpan(Math.Min(offset, _sourceOffset), Math.Abs(offset - _sourceOffset));
            var lineBreaks = between.Count((byte)'\n');
            var before = _source.AsSpan(0, offset);
            _sourceColumn = lineBreaks == 0
                ? _sourceColumn + direction * WidthOf(between)
                : WidthOf(before[(before.LastIndexOf((byte)'\n') + 1)..]);
            (_sourceOffset, _sourceLine) = (offset, _sourceLine + direction * lineBreaks);
        }

        private readonly int WidthOf(ReadOnlySpan<byte> copied) =>
            _isAscii ? copied.Length : SourceText.Utf16Length(copied);

        private void Append(ReadOnlySpan<byte> bytes)
        {
            bytes.CopyTo(output.AsSpan(Length));
            Length += bytes.Length;
        }
    }
}
