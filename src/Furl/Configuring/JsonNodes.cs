using System.Text.Json;
using System.Text.Json.Nodes;

namespace Furl.Configuring;

/// <summary>Reads an option tree. Each reader gives null when the value is absent or of another kind.</summary>
internal static class JsonNodes
{
    public static string? AsText(this JsonNode? node) => node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : null;

    public static double? AsNumber(this JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number ? node.GetValue<double>() : null;

    public static bool? AsBoolean(this JsonNode? node) => node?.GetValueKind() switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => null,
    };

    public static JsonNode? Member(this JsonNode? node, string name) => (node as JsonObject)?[name];

    /// <summary>A text, or a boolean as text.</summary>
    public static string? AsSpelling(this JsonNode? node) => node.AsBoolean() is { } isOn ? isOn ? "true" : "false" : node.AsText();

    /// <summary>The preset of a group, which is written either alone or as a member.</summary>
    public static string? Preset(this JsonNode? group) => group.AsText() ?? group.Member("preset").AsText();

    public static KeyValuePair<string, string>[] Pairs(this JsonNode? node) =>
        [.. (node as JsonObject ?? []).Select(pair => KeyValuePair.Create(pair.Key, pair.Value.AsText() ?? ""))];

    public static Func<string, string?>? AsLookup(this JsonNode? node) => node is JsonObject ? node.Pairs().ToDictionary().GetValueOrDefault : null;

    /// <summary>The items of an array, or the value itself as the only item.</summary>
    public static JsonNode[] Items(this JsonNode? node) => node switch
    {
        null => [],
        JsonArray array => [.. array.OfType<JsonNode>()],
        _ => [node],
    };

    public static string[] Texts(this JsonNode? node) => [.. node.Items().Select(AsText).OfType<string>()];

    public static JsonArray ToJsonArray(this IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];
}
