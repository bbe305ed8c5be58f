using System.Runtime.InteropServices;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Transforms.Css;

/// <summary>Collects CSS text, and where each part of it came from.</summary>
internal sealed class CssWriter : IDisposable
{
    private readonly ByteBuilder _text = new(4096);
    private readonly List<(int Offset, StyleSheet Sheet, int SourceOffset)> _origins = [];

    public ReadOnlySpan<byte> Text => _text.Span;

    public void Write(ReadOnlySpan<byte> text) => _text.Append(text);

    public void Write(string text) => _text.Append(text);

    /// <summary>Notes that the next text comes from this token.</summary>
    public void Map(StyleSheet sheet, int token) => _origins.Add((_text.Length, sheet, sheet.Tokens[token].Start));

    public void TrimEnd(ReadOnlySpan<byte> characters)
    {
        // A backslash makes the character after it a part of a name.
        var length = Text.TrimEnd(characters).Length;
        _text.Length = length < Text.Length && length > 0 && Text[length - 1] == '\\' ? length + 1 : length;
    }

    /// <summary>Mappings for the text, when it stands after <paramref name="prefix"/>. Sources are numbered in <paramref name="sheets"/>.</summary>
    public Mappings ToMappings(string prefix, out List<StyleSheet> sheets)
    {
        var mappings = new Mappings(_origins.Count);
        var cursors = new OrderedDictionary<StyleSheet, Cursor>();
        var output = new Cursor();
        var text = (ReadOnlySpan<byte>)[.. Wtf8.Encode(prefix), .. Text];
        foreach (var (offset, sheet, sourceOffset) in CollectionsMarshal.AsSpan(_origins))
        {
            output.MoveTo(text, Math.Min(text.Length, offset + prefix.Length));
            while (mappings.LineCount <= output.Line)
                mappings.EndLine();
            cursors.TryAdd(sheet, new(), out var source);
            var origin = cursors[sheet];
            origin.MoveTo(sheet.Source.Bytes, sourceOffset);
            mappings.Add(new(output.Column, source, origin.Line, origin.Column));
        }
        sheets = [.. cursors.Keys];
        return mappings;
    }

    public void Dispose() => _text.Dispose();

    private sealed class Cursor
    {
        private int _offset;

        public int Line { get; private set; }

        public int Column { get; private set; }

        public void MoveTo(ReadOnlySpan<byte> text, int offset)
        {
            if (offset < _offset)
                (_offset, Line, Column) = (0, 0, 0);
            var passed = text[_offset..offset];
            var lastBreak = passed.LastIndexOf((byte)'\n');
            Line += passed.Count((byte)'\n');
            Column = (lastBreak < 0 ? Column : 0) + SourceText.Utf16Length(passed[(lastBreak + 1)..]);
            _offset = offset;
        }
    }
}
