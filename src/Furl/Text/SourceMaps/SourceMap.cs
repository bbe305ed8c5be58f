using System.Text.Json;

namespace Furl.Text.SourceMaps;

/// <summary>A decoded source map. The map of a transform needs no sources: source 0 is the transform's input.</summary>
internal sealed class SourceMap(Mappings mappings)
{
    public Mappings Mappings { get; } = mappings;

    public IReadOnlyList<string> Names { get; init; } = [];

    public IReadOnlyList<string?> Sources { get; init; } = [];

    public IReadOnlyList<SourceText?> SourcesContent { get; init; } = [];

    public string? SourceRoot { get; init; }

    /// <summary>Reads a map's JSON. Its mappings may be text or arrays of numbers.</summary>
    /// <exception cref="JsonException">The text is not a JSON object.</exception>
    public static SourceMap Parse(ReadOnlyMemory<byte> json)
    {
        if (json.Span.StartsWith("\uFEFF"u8))
            json = json[3..];
        using var document = JsonDocument.Parse(json);
        var root = document.RootElement;
        if (root.ValueKind != JsonValueKind.Object)
            throw new JsonException("A source map must be a JSON object.");
        return new SourceMap(ReadMappings(Field(root, "mappings")))
        {
            Names = [.. Items(Field(root, "names")).Select(static name => TextOf(name) ?? "")],
            Sources = [.. Items(Field(root, "sources")).Select(TextOf)],
            SourcesContent = [.. Items(Field(root, "sourcesContent")).Select(static item => TextOf(item) is { } text ? new SourceText(text) : null)],
            SourceRoot = TextOf(Field(root, "sourceRoot")),
        };
    }

    private static JsonElement Field(JsonElement parent, string name) => parent.TryGetProperty(name, out var value) ? value : default;

    private static IEnumerable<JsonElement> Items(JsonElement list) => list.ValueKind == JsonValueKind.Array ? list.EnumerateArray() : [];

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
                int[] values = [.. Items(segment).Select(static item => item.ValueKind == JsonValueKind.Number && item.TryGetInt32(out var value) ? value : -1)];
                if (values.Length >= 4)
                    mappings.Add(new(values[0], values[1], values[2], values[3], values.Length > 4 ? Math.Max(values[4], Mapping.NoName) : Mapping.NoName));
                else if (values.Length > 0)
                    mappings.Add(new(values[0], -1, 0, 0));
            }
        }

        return mappings;
    }
}

/// <summary>One transform in a chain. A null map means that the plugin changed the code without giving one.</summary>
internal readonly record struct SourceMapStep(SourceMap? Map, string? Plugin = null);
