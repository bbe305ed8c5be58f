using System.Text.Json;
using Furl.BuiltIns;
using Furl.Files;
using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Library.Declarations;

/// <summary>Declares what JSON, styles and assets export. Those files are bundled, so users do not get them.</summary>
internal static class DataDeclarations
{
    /// <summary>Null for a script.</summary>
    public static string? For(string file) => ModuleTypes.Of(Path.GetExtension(file)) switch
    {
        ModuleType.Json => ForJson(file),
        ModuleType.Css when file.Contains(".module.", StringComparison.Ordinal) =>
            Default("Readonly<Record<string, string>>"),
        ModuleType.Css or ModuleType.Other => Default("string"),
        _ => null,
    };

    private static string Default(string type) => $"declare const _default: {type};\nexport default _default;\n";

    private static string ForJson(string file)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip
            };
            using var document = JsonDocument.Parse(TextDecoding.ToUtf8(File.ReadAllBytes(file)), options);
            var root = document.RootElement;
            var names = root.ValueKind == JsonValueKind.Object
                ? root.EnumerateObject().Select(field => field.Name).Distinct() : [];
            var named = names.Where(name => name != "default" && JsChars.IsIdentifierName(name)).Select((name, index) =>
                $"declare const _{index}: (typeof _default)[\"{name}\"];\nexport {{ _{index} as {name} }};\n");
            return Default(TypeOf(root)) + string.Concat(named);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // It is nested too deeply to describe, or the bundler reports what is wrong with it.
            return Default("any");
        }
    }

    private static string TypeOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            "{ " + string.Concat(value.EnumerateObject().Reverse().DistinctBy(field => field.Name).Reverse()
            .Select(field => $"{JsonText.Quote(field.Name)}: {TypeOf(field.Value)}; ")) + "}",
        JsonValueKind.Array =>
            $"({string.Join(" | ", value.EnumerateArray().Select(TypeOf).Distinct().DefaultIfEmpty("never"))})[]",
        JsonValueKind.String => "string",
        JsonValueKind.Number => "number",
        JsonValueKind.Null => "null",
        _ => "boolean",
    };
}
