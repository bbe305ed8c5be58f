using System.Runtime.InteropServices;
using System.Text.Json;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Resolution;

/// <summary>Lenient reads: a field of the wrong type counts as absent, as it does for Node and npm.</summary>
internal static class JsonElementExtensions
{
    public static JsonElement Field(this JsonElement element, string name)
    {
        try
        {
            return element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value) ? value : default;
        }
        catch (InvalidOperationException)
        {
            // A key that escapes half of a surrogate pair cannot be compared.
            return element.Fields().LastOrDefault(field => field.Key == name).Value;
        }
    }

    public static string? Text(this JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? Unescape(JsonMarshal.GetRawUtf8Value(element)[1..^1]) : null;

    public static bool? Flag(this JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => null,
    };

    public static IEnumerable<KeyValuePair<string, JsonElement>> Fields(this JsonElement element)
    {
        if (element.ValueKind != JsonValueKind.Object)
            yield break;
        foreach (var field in element.EnumerateObject())
            yield return new(Unescape(JsonMarshal.GetRawUtf8PropertyName(field)), field.Value);
    }

    public static IEnumerable<JsonElement> Items(this JsonElement element) => element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    /// <summary>A string or an array of strings as a list; null for anything else.</summary>
    public static List<string>? Texts(this JsonElement element) =>
        element.Text() is { } text ? [text] : element.ValueKind == JsonValueKind.Array ? [.. element.Items().Select(Text).OfType<string>()] : null;

    /// <summary>The inside of a well-formed JSON string. Unlike GetString, it accepts lone surrogates and stray bytes.</summary>
    public static string Unescape(ReadOnlySpan<byte> raw) => raw.Contains((byte)'\\') ? JsonText.Unescape(Wtf8.Decode(raw)) : Wtf8.Decode(raw);
}
