using System.Text.Json;

namespace Furl.Text.SourceMaps;

/// <summary>A decoded source map. The map of a transform needs no sources: source 0 is the transform's input.</summary>
internal sealed class SourceMap(Mappings mappings)
{
    // A few bytes must not be able to ask for gigabytes of empty lines.
    private const int MaxSectionLine = 1 << 24;

    public Mappings Mappings { get; } = mappings;

    public IReadOnlyList<string> Names { get; init; } = [];

    public IReadOnlyList<string?> Sources { get; init; } = [];

    public IReadOnlyList<SourceText?> SourcesContent { get; init; } = [];

    public string? SourceRoot { get; init; }

    /// <summary>Reads a map's JSON. Its mappings may be text or arrays of numbers.</summary>
    /// <exception cref="JsonException">The text is not a JSON object, or has sections that overlap.</exception>
    public static SourceMap Parse(ReadOnlyMemory<byte> json)
    {
        if (json.Span.StartsWith("\uFEFF"u8))
            json = json[3..];
        using var document = JsonDocument.Parse(json);
        return Read(document.RootElement);
    }

    private static SourceMap Read(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object)
            throw new JsonException("A source map must be a JSON object.");
        if (Field(root, "sections") is { ValueKind: JsonValueKind.Array } sections)
            return ReadSections(sections);
        return new SourceMap(ReadMappings(Field(root, "mappings")))
        {
            Names = [.. Items(Field(root, "names")).Select(static name => TextOf(name) ?? "")],
            Sources = [.. Items(Field(root, "sources")).Select(TextOf)],
            SourcesContent = [.. Items(Field(root, "sourcesContent")).Select(static item =>
                TextOf(item) is { } text ? new SourceText(text) : null)],
            SourceRoot = TextOf(Field(root, "sourceRoot")),
        };
    }

    /// <summary>An index map lists whole maps, each with the place in the code at which it starts.</summary>
    private static SourceMap ReadSections(JsonElement sections)
    {
        var mappings = new Mappings();
        List<string> names = [], sources = [];
        List<SourceText?> contents = [];
        var lastColumn = 0;
        foreach (var section in Items(sections))
        {
            var (map, offset) = (Read(Field(section, "map")), Field(section, "offset"));
            var (line, column) = (NumberOf(Field(offset, "line")), NumberOf(Field(offset, "column")));
            if (line < mappings.LineCount - 1 || line > MaxSectionLine
                || column < (line < mappings.LineCount ? lastColumn : 0))
                throw new JsonException("The sections of a source map must be in order, and within the code.");
            while (mappings.LineCount <= line)
                mappings.EndLine();

            // What the section leaves unmapped does not belong to the one before it.
            if (map.Mappings[0] is not [{ Column: 0 }, ..] && !mappings[line].IsEmpty)
                mappings.Add(new(column, -1, 0, 0));
            for (var (index, end) = (0, LastMappedLine(map.Mappings)); index <= end; (index, column) = (index + 1, 0))
            {
                if (index > 0)
                    mappings.EndLine();
                lastColumn = column;
                foreach (var segment in map.Mappings[index])
                {
                    var source = (uint)segment.Source < (uint)map.Sources.Count ? segment.Source + sources.Count : -1;
                    var name = (uint)segment.Name < (uint)map.Names.Count ? segment.Name + names.Count : Mapping.NoName;
                    mappings.Add(
                        segment with { Column = lastColumn = segment.Column + column, Source = source, Name = name });
                }
            }

            names.AddRange(map.Names);
            sources.AddRange(map.Sources.Select(source => SourceUrls.UnderRoot(map.SourceRoot, source)));
            contents.AddRange(map.Sources.Select((_, index) => map.SourcesContent.ElementAtOrDefault(index)));
        }

        return new(mappings) { Names = names, Sources = sources, SourcesContent = contents };
    }

    private static int LastMappedLine(Mappings mappings)
    {
        var line = mappings.LineCount - 1;
        while (line > 0 && mappings[line].IsEmpty)
            line--;
        return line;
    }

    private static JsonElement Field(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : default;

    private static int NumberOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Number && item.TryGetInt32(out var value) ? value : -1;

    private static IEnumerable<JsonElement> Items(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : [];

    private static string? TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? JsonText.Unescape(value.GetRawText().AsSpan()[1..^1]) : null;

    private static Mappings ReadMappings(JsonElement field)
    {
        if (TextOf(field) is { } encoded)
            return Mappings.Decode(encoded);
        var mappings = new Mappings();
        var isFirst = true;
        foreach (var line in Items(field))
        {
            if (!isFirst)
                mappings.EndLine();
            isFirst = false;
            foreach (var segment in Items(line))
            {
                int[] values = [.. Items(segment).Select(NumberOf)];
                var name = values.Length > 4 ? Math.Max(values[4], Mapping.NoName) : Mapping.NoName;
                if (values.Length >= 4)
                    mappings.Add(new(values[0], values[1], values[2], values[3], name));
                else if (values.Length > 0)
                    mappings.Add(new(values[0], -1, 0, 0));
            }
        }

        return mappings;
    }
}

/// <summary>One transform in a chain. A null map means that the plugin changed the code without giving one.</summary>
internal readonly record struct SourceMapStep(SourceMap? Map, string? Plugin = null);
