using System.Runtime.InteropServices;

namespace Furl.Text.SourceMaps;

/// <summary>One segment of a source map, with absolute values. A source of -1 marks generated text with no origin.</summary>
internal readonly record struct Mapping(int Column, int Source, int SourceLine, int SourceColumn, int Name = Mapping.NoName)
{
    public const int NoName = -1;

    /// <summary>No name, and the text up to the next segment is a copy, so columns inside it map exactly.</summary>
    public const int Verbatim = -2;
}

/// <summary>Decoded mappings, line by line. Build them in output order with <see cref="Add"/> and <see cref="EndLine"/>.</summary>
internal sealed class Mappings(int capacity = 0, int lines = 0)
{
    private readonly List<Mapping> _segments = new(capacity);
    private readonly List<int> _lineStarts = new(lines + 1) { 0 };

    public int LineCount => _lineStarts.Count;

    public int Count => _segments.Count;

    public ReadOnlySpan<Mapping> this[int line] => CollectionsMarshal.AsSpan(_segments)[_lineStarts[line]..EndOf(line)];

    public void Add(Mapping mapping) => _segments.Add(mapping);

    public void EndLine() => _lineStarts.Add(_segments.Count);

    /// <summary>Reads the <c>mappings</c> field. Damaged text gives wrong positions, never a failure.</summary>
    public static Mappings Decode(ReadOnlySpan<byte> text)
    {
        var mappings = new Mappings(text.Length == 0 ? 0 : text.Count((byte)',') + text.Count((byte)';') + 1);
        int column = 0, source = 0, line = 0, sourceColumn = 0, name = 0;
        var isSorted = true;
        var at = 0;
        while (at < text.Length)
        {
            if (Vlq.IsSeparator(text[at]))
            {
                if (text[at++] == ',')
                    continue;
                if (!isSorted)
                    mappings.SortLastLine();
                mappings.EndLine();
                (column, isSorted) = (0, true);
                continue;
            }

            var step = Vlq.Read(text, ref at);
            isSorted &= step >= 0;
            column += step;
            if (!Vlq.HasMore(text, at))
            {
                mappings.Add(new(column, -1, 0, 0));
                continue;
            }

            source += Vlq.Read(text, ref at);
            line += Vlq.Read(text, ref at);
            sourceColumn += Vlq.Read(text, ref at);
            var hasName = Vlq.HasMore(text, at);
            if (hasName)
                name += Vlq.Read(text, ref at);
            mappings.Add(new(column, source, line, sourceColumn, hasName && name >= 0 ? name : Mapping.NoName));
        }

        if (!isSorted)
            mappings.SortLastLine();
        return mappings;
    }

    public static Mappings Decode(string text) => Decode(Wtf8.Encode(text));

    public string Encode()
    {
        using var text = new ByteBuilder();
        var previous = new Mapping(0, 0, 0, 0, 0);
        for (var line = 0; line < LineCount; line++)
        {
            if (line > 0)
                text.Append((byte)';');
            previous = previous with { Column = 0 };
            var lineStart = text.Length;
            foreach (var mapping in this[line])
            {
                if (text.Length > lineStart)
                    text.Append((byte)',');
                Vlq.Append(text, mapping.Column - previous.Column);
                previous = previous with { Column = mapping.Column };
                if (mapping.Source < 0)
                    continue;
                Vlq.Append(text, mapping.Source - previous.Source);
                Vlq.Append(text, mapping.SourceLine - previous.SourceLine);
                Vlq.Append(text, mapping.SourceColumn - previous.SourceColumn);
                if (mapping.Name >= 0)
                    Vlq.Append(text, mapping.Name - previous.Name);
                previous = mapping.Name >= 0 ? mapping : mapping with { Name = previous.Name };
            }
        }

        return text.ToString();
    }

    private int EndOf(int line) => line + 1 < _lineStarts.Count ? _lineStarts[line + 1] : _segments.Count;

    private void SortLastLine()
    {
        var line = CollectionsMarshal.AsSpan(_segments)[_lineStarts[^1]..];
        line.ToArray().OrderBy(static mapping => mapping.Column).ToArray().CopyTo(line);
    }
}
