using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Text;

namespace Furl.Configuring;

/// <summary>Reads and checks furl.json.</summary>
internal static class ConfigurationFile
{
    public const string JsonName = "furl.json";

    public static bool IsJson(string path) => Path.GetExtension(path).ToLowerInvariant() is ".json" or ".jsonc";

    /// <summary>The file's configurations, checked.</summary>
    public static JsonObject[] Read(string path)
    {
        var source = ReadText(path);
        var file = Path.GetFullPath(path);
        var root = Parse(source, file);
        var checker = new OptionChecker(node => Locate(node, source, file));
        JsonNode?[] configurations = root is JsonArray { Count: > 0 } several ? [.. several] : [root];
        foreach (var configuration in configurations)
            checker.CheckConfiguration(configuration);
        return [.. configurations.Cast<JsonObject>()];
    }

    /// <summary>The checked options of a JSON text that is no file. Messages call it by the name.</summary>
    public static JsonObject ReadOptions(string json, string name, Scope? scope)
    {
        var source = new SourceText(json);
        var options = Parse(source, name);
        var checker = new OptionChecker(node => Locate(node, source, name));
        if (scope is null)
            checker.CheckConfiguration(options);
        else
            checker.CheckOptions(options, scope.Value);
        return options!.AsObject();
    }

    private static SourceText ReadText(string path)
    {
        try
        {
            return new(TextDecoding.ToUtf8(File.ReadAllBytes(path)));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw OptionLogs.UnreadableConfiguration(path, exception).ToException();
        }
    }

    private static Utf8JsonReader ReaderOf(SourceText source) =>
        new(source.Bytes, new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });

    private static JsonNode? Parse(SourceText source, string file)
    {
        var reader = ReaderOf(source);
        try
        {
            reader.Read();
            var root = ReadValue(ref reader);
            reader.Read();
            return root;
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            if (exception.InnerException is DecoderFallbackException)
            {
                var start = (int)reader.TokenStartIndex;
                throw Logs.NotUtf8().At(new(file, source, start, start)).ToException();
            }
            var offset = exception is JsonException syntax ? OffsetOf(syntax, source) : (int)reader.TokenStartIndex;
            throw OptionLogs.InvalidJson(atEnd: offset >= source.Length).At(new(file, source, offset, offset)).ToException();
        }
    }

    // Unlike JsonNode.Parse, this lets a repeated name win over the earlier one, as JavaScript does.
    private static JsonNode? ReadValue(ref Utf8JsonReader reader)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var members = new JsonObject();
                while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
                {
                    var name = reader.GetString()!;
                    reader.Read();
                    members[name] = ReadValue(ref reader);
                }
                return members;
            case JsonTokenType.StartArray:
                var items = new JsonArray();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                    items.Add(ReadValue(ref reader));
                return items;
            case JsonTokenType.String:
                return reader.GetString();
            case JsonTokenType.Number:
                return Math.Clamp(reader.GetDouble(), double.MinValue, double.MaxValue);
            default:
                return reader.TokenType == JsonTokenType.Null ? null : reader.GetBoolean();
        }
    }

    private static int OffsetOf(JsonException exception, SourceText source)
    {
        var lineStart = 0;
        for (var line = 0; line < exception.LineNumber; line++)
            lineStart += source.Bytes.AsSpan(lineStart).IndexOf((byte)'\n') + 1;
        return Math.Min(source.Length, lineStart + (int)(exception.BytePositionInLine ?? 0));
    }

    private static Location? Locate(JsonNode node, SourceText source, string file)
    {
        var path = new Stack<JsonNode>();
        for (var step = node; step.Parent is not null; step = step.Parent)
            path.Push(step);
        var reader = ReaderOf(source);
        reader.Read();
        var (start, end) = ((int)reader.TokenStartIndex, (int)reader.BytesConsumed);
        foreach (var step in path)
        {
            if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
                break;
            var inObject = reader.TokenType == JsonTokenType.StartObject;
            for (var index = 0; reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray); index++)
            {
                if (step.Parent is JsonObject ? inObject && reader.ValueTextEquals(step.GetPropertyName()) : index == step.GetElementIndex())
                    break;
                reader.Skip();
            }
            start = (int)reader.TokenStartIndex;
            end = start + reader.ValueSpan.Length + (reader.TokenType is JsonTokenType.PropertyName or JsonTokenType.String ? 2 : 0);
            if (reader.TokenType == JsonTokenType.PropertyName)
                reader.Read();
        }
        return new(file, source, start, end);
    }
}
