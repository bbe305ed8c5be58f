using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Transforms.Lowering;

/// <summary>Builds new code from ranges of a source, in any order, and new text between them.</summary>
internal sealed class SourceWriter(SourceText source)
{
    /// <summary>A range of the source, or a text that maps to <paramref name="Start"/>.</summary>
    private record struct Piece(int Start, int End, string? Text);

    private readonly List<Piece> _pieces = [];

    /// <summary>The place in the source that new text maps to.</summary>
    public int Origin { get; set; }

    public void Copy(int start, int end)
    {
        if (end > start)
            _pieces.Add(new(start, end, null));
    }

    public void Write(string text) => _pieces.Add(new(Origin, 0, text));

    /// <summary>Leaves room for text that depends on what follows.</summary>
    public int Reserve()
    {
        Write("");
        return _pieces.Count - 1;
    }

    public void Fill(int reserved, string text) => _pieces[reserved] = _pieces[reserved] with { Text = text };

    public char FirstCharacterAfter(int reserved)
    {
        for (var at = reserved + 1; at < _pieces.Count; at++)
        {
            if (_pieces[at].Text is not "")
                return _pieces[at].Text?[0] ?? (char)source.Bytes[_pieces[at].Start];
        }

        return '\0';
    }

    public SourceText ToText(out SourceMap map)
    {
        using var code = new ByteBuilder(source.Length + source.Length / 4);
        var lines = new LineIndex(source.Bytes);
        var mappings = new Mappings(_pieces.Count);
        LineIndex.Cursor cursor = default;
        var column = 0;
        foreach (var piece in _pieces)
        {
            var text = piece.Text is null ? source.Slice(piece.Start, piece.End) : Wtf8.Encode(piece.Text);
            // `return(a)?.b` must not become `returna`.
            if (text.Length > 0 && code.Length > 0 && IsWordPart(text[0]) && IsWordPart(code.Span[^1]))
            {
                code.Append((byte)' ');
                column++;
            }

            code.Append(text);
            for (var at = 0; at < text.Length;)
            {
                var sourceColumn = lines.Locate(piece.Text is null ? piece.Start + at : piece.Start, ref cursor);
                mappings.Add(new(column, 0, cursor.Line, sourceColumn, piece.Text is null ? Mapping.Verbatim : Mapping.NoName));
                var length = text[at..].IndexOf((byte)'\n');
                if (length < 0)
                {
                    column += SourceText.Utf16Length(text[at..]);
                    break;
                }

                mappings.EndLine();
                (column, at) = (0, at + length + 1);
            }
        }

        map = new SourceMap(mappings);
        return new SourceText(code.ToArray());
    }

    private static bool IsWordPart(byte unit) => Syntax.JsChars.IsAsciiIdentifierPart(unit) || unit >= 0x80 || unit == '\\';
}
