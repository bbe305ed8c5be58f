using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Text;

namespace Furl.Resolution;

/// <summary>Reads package.json and tsconfig.json files, and remembers which for watching.</summary>
internal sealed class ConfigReader(IFileSystem fileSystem)
{
    private readonly ConcurrentQueue<string> _paths = new();

    public IReadOnlyList<string> Paths => [.. _paths.Distinct().Order(StringComparer.Ordinal)];

    public JsonElement Read(string path)
    {
        _paths.Enqueue(path);
        var bytes = TextDecoding.ToUtf8(fileSystem.ReadFile(path, out var error) ?? throw new BuildException(Logs.UnreadableConfigFile(path, error!.Reason)));
        try
        {
            var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = 256 };
            // tsc accepts a file with nothing but comments.
            if (!new Utf8JsonReader(bytes, isFinalBlock: false, new(options)).Read() && !bytes.AsSpan().Contains((byte)'"'))
                return default;
            return JsonDocument.Parse(bytes, new() { AllowTrailingCommas = true, CommentHandling = options.CommentHandling, MaxDepth = options.MaxDepth }).RootElement;
        }
        catch (JsonException exception)
        {
            var offset = 0;
            for (var line = 0; line < exception.LineNumber; line++)
                offset += bytes.AsSpan(offset).IndexOf((byte)'\n') + 1;
            offset = Math.Min(bytes.Length, offset + (int)(exception.BytePositionInLine ?? 0));
            var problem = offset == bytes.Length ? "it ends too early." : "this character is not expected here.";
            throw new BuildException(Logs.InvalidConfigFile(problem, new(path, new SourceText(bytes), offset, Math.Min(offset + 1, bytes.Length))));
        }
    }
}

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
    public static string Unescape(ReadOnlySpan<byte> raw)
    {
        if (!raw.Contains((byte)'\\'))
            return Wtf8.Decode(raw);
        var text = new StringBuilder();
        for (int escape; (escape = raw.IndexOf((byte)'\\')) >= 0;)
        {
            var letter = (char)raw[escape + 1];
            text.Append(Wtf8.Decode(raw[..escape])).Append(letter switch
            {
                'b' => '\b',
                'f' => '\f',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => (char)ushort.Parse(raw.Slice(escape + 2, 4), System.Globalization.NumberStyles.AllowHexSpecifier, null),
                _ => letter,
            });
            raw = raw[(escape + (letter == 'u' ? 6 : 2))..];
        }
        return text.Append(Wtf8.Decode(raw)).ToString();
    }
}
