using System.Runtime.CompilerServices;
using System.Text;
using Furl.Text.SourceMaps;

namespace Furl.Text;

internal sealed partial class EditBuffer
{
    public SourceText ToSourceText()
    {
        using var code = new ByteBuilder(Source.Length + 64);
        WriteTo(code);
        return new SourceText(code.ToArray());
    }

    /// <summary>The edited text with its map. Copied text maps back column by column, with no mapped positions needed.</summary>
    public SourceText ToSourceText(out SourceMap map)
    {
        using var code = new ByteBuilder(Source.Length + 64);
        var sink = new DecodedMappingSink(Source.Bytes.AsSpan().Count((byte)'\n') + 1);
        WriteTo(code, ref sink);
        map = sink.ToSourceMap();
        return new SourceText(code.ToArray());
    }

    public override string ToString() => ToSourceText().ToString();

    /// <summary>Returns how many of the bytes written are indentation.</summary>
    public int WriteTo(ByteBuilder code)
    {
        var sink = default(NoMappingSink);
        return WriteTo(code, ref sink);
    }

    /// <inheritdoc cref="WriteTo(ByteBuilder)"/>
    public int WriteTo<TSink>(ByteBuilder code, ref TSink sink)
        where TSink : struct, IMappingSink
    {
        var writer = new Writer<TSink>(this, code, ref sink);
        writer.WriteAll();
        return writer.IndentationLength;
    }

    private ref struct Writer<TSink>(EditBuffer edits, ByteBuilder code, ref TSink sink)
        where TSink : struct, IMappingSink
    {
        private readonly ref TSink _sink = ref sink;
        private readonly ReadOnlySpan<byte> _source = edits.Source.Bytes;
        private readonly bool _isAscii = !Maps || edits.Source.IsAscii;
        private readonly string _indent = edits._indent;
        private readonly ulong[]? _excluded = edits._indent.Length > 0 ? ExclusionsOf(edits) : null;
        private bool _isIndentDue = edits._indent.Length > 0;
        private int _column;

        // Where the last mapping pointed, as an offset and as a line and column.
        private int _offset;
        private int _sourceLine;
        private int _sourceColumn;

        public int IndentationLength { get; private set; }

        private static bool Maps => typeof(TSink) != typeof(NoMappingSink);

        public void WriteAll()
        {
            Insert(Indented(edits._intro));
            var previousEnd = 0;
            for (var index = edits._first; index != None; index = edits._pieces[index].Next)
            {
                ref var piece = ref edits._pieces[index];
                if (piece.Replacement is null)
                {
                    WriteOriginal(piece);
                }
                else
                {
                    Insert(piece.Before);
                    if (piece.Replacement.Length > 0)
                        WriteReplacement(piece, isIndented: _indent.Length > 0 && !IsExcluded(previousEnd));
                }

                Insert(piece.After);
                previousEnd = piece.End;
            }

            Insert(Indented(edits._outro));
        }

        private static ulong[]? ExclusionsOf(EditBuffer edits)
        {
            if (edits._indentExclusions is not { } ranges)
                return null;
            var bits = new ulong[(edits.Source.Length >> 6) + 1];
            ranges.Sort();
            var at = 0;
            foreach (var (start, end) in ranges)
            {
                for (at = Math.Max(at, start); at < end; at++)
                    bits[at >> 6] |= 1UL << at;
            }

            return bits;
        }

        private readonly bool IsExcluded(int at) => _excluded is not null && (_excluded[at >> 6] & (1UL << at)) != 0;

        private readonly bool TakesIndent(int at) => _source[at] is not ((byte)'\n' or (byte)'\r') && !IsExcluded(at);

        private void WriteOriginal(in Piece piece)
        {
            if (_indent.Length == 0 || piece.Start == piece.End)
            {
                Insert(piece.Before);
                Copy(piece.Start, piece.End);
                return;
            }

            if (_isIndentDue && TakesIndent(piece.Start))
                WriteIndent();
            Insert(piece.Before);
            var copied = piece.Start;
            for (var at = copied; at < piece.End; at++)
            {
                if (!_isIndentDue)
                {
                    var lineEnd = _source[at..piece.End].IndexOf((byte)'\n');
                    if (lineEnd < 0)
                        break;
                    at += lineEnd;
                    _isIndentDue = !IsExcluded(at);
                }
                else if (TakesIndent(at))
                {
                    Copy(copied, at);
                    WriteIndent();
                    copied = at;
                }
            }

            Copy(copied, piece.End);
        }

        private void WriteIndent()
        {
            Insert(_indent);
            IndentationLength += _indent.Length;
            _isIndentDue = false;
        }

        private void WriteReplacement(in Piece piece, bool isIndented)
        {
            var text = piece.Replacement.AsSpan();
            if (isIndented)
            {
                text = Indented(piece.Replacement);
                _isIndentDue = text[^1] == '\n';
            }

            code.Append(text);
            if (!Maps)
                return;
            MoveTo(piece.Start);
            var name = piece.StoresName ? Atom.Of(_source[piece.Start..piece.End]) : default;
            while (!text.IsEmpty)
            {
                _sink.AddReplaced(_column, _sourceLine, _sourceColumn, name);
                var lineEnd = text.IndexOf('\n');
                if (lineEnd < 0)
                    break;
                EndLine();
                text = text[(lineEnd + 1)..];
            }

            _column += text.Length;
        }

        private string? Indented(string? text)
        {
            if (text is null || _indent.Length == 0)
                return text;
            for (var at = 0; at < text.Length; at++)
            {
                if (text[at] is '\n' or '\r' || (at > 0 && text[at - 1] is not ('\n' or '\r')))
                    continue;
                if (_isIndentDue)
                {
                    text = text.Insert(at, _indent);
                    at += _indent.Length;
                    IndentationLength += _indent.Length;
                }

                _isIndentDue = true;
            }

            return text;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Insert(string? text)
        {
            if (text is null)
                return;
            code.Append(text);
            if (Maps)
                Skip(text);
        }

        private void Skip(string text)
        {
            foreach (var character in text)
            {
                if (character == '\n')
                    EndLine();
                else
                    _column++;
            }
        }

        private void EndLine()
        {
            _sink.EndLine();
            _column = 0;
        }

        private void Copy(int start, int end)
        {
            code.Append(_source[start..end]);
            if (!Maps)
                return;
            MoveTo(start);
            while (start < end)
            {
                var length = _source[start..end].IndexOf((byte)'\n');
                if (length != 0)
                    MapWithinLine(start, length < 0 ? end : start + length);
                if (length < 0)
                    break;
                EndLine();
                _sourceLine++;
                _sourceColumn = 0;
                start += length + 1;
            }

            _offset = end;
        }

        private void MapWithinLine(int start, int end)
        {
            var column = _column;
            var shift = _sourceColumn - column;
            _sink.AddCopied(column, _sourceLine, column + shift);
            if (edits._mappedPositions is { } words && !((_isAscii || Ascii.IsValid(_source[start..end])) && _sink.TryAddRest(new(words, start, end))))
            {
                for (var positions = new MappedPositions(words, start, end); positions.MoveNext(); start = positions.Current)
                {
                    column += Width(start, positions.Current);
                    _sink.AddCopied(column, _sourceLine, column + shift);
                }
            }

            _column = column + Width(start, end);
            _sourceColumn = _column + shift;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly int Width(int start, int end) => _isAscii ? end - start : SourceText.Utf16Length(_source[start..end]);

        private void MoveTo(int offset)
        {
            if (offset == _offset)
                return;
            var (low, high, direction) = offset > _offset ? (_offset, offset, 1) : (offset, _offset, -1);
            var lines = _source[low..high].Count((byte)'\n');
            _sourceLine += direction * lines;
            _sourceColumn = lines == 0
                ? _sourceColumn + direction * Width(low, high)
                : Width(_source[..offset].LastIndexOf((byte)'\n') + 1, offset);
            _offset = offset;
        }
    }
}
