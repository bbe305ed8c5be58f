using System.Runtime.CompilerServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Configuring;

namespace Furl.Tests.Cli;

public class SchemaTests
{
    [Fact]
    public void TheSchemaDescribesExactlyTheOptionTable()
    {
        var path = Path.Join(RepositoryRoot(), "furl.schema.json");
        var format = new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        if (Environment.GetEnvironmentVariable("UPDATE_SCHEMA") == "1")
            File.WriteAllText(path, Schema().ToJsonString(format) + "\n");
        Assert.True(JsonNode.DeepEquals(Schema(), JsonNode.Parse(File.ReadAllText(path))), "furl.schema.json is stale: run this test with UPDATE_SCHEMA=1");
    }

    private static string RepositoryRoot([CallerFilePath] string file = "") => Path.GetFullPath("../../../..", file);

    private static JsonObject Schema()
    {
        var configuration = ObjectOf(Scope.Input, null);
        configuration["properties"]!["output"] = new JsonObject { ["description"] = "One output, or several", ["anyOf"] = OneOrMany("output") };
        configuration["properties"]!["$schema"] = OfType("string");
        return new()
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "furl.json",
            ["allowComments"] = true,
            ["allowTrailingCommas"] = true,
            ["anyOf"] = OneOrMany("configuration"),
            ["definitions"] = new JsonObject { ["configuration"] = configuration, ["output"] = ObjectOf(Scope.Output, null) },
        };
    }

    private static JsonArray OneOrMany(string definition) => [Reference(definition), ListOf(Reference(definition))];

    private static JsonObject Reference(string definition) => new() { ["$ref"] = $"#/definitions/{definition}" };

    private static JsonObject OfType(string type) => new() { ["type"] = type };

    private static JsonObject ListOf(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject MapOf(JsonObject value) => new() { ["type"] = "object", ["additionalProperties"] = value };

    private static JsonObject ObjectOf(Scope scope, Option? group) => new()
    {
        ["type"] = "object",
        ["additionalProperties"] = false,
        ["properties"] = new JsonObject(OptionTable.Within(scope, group).Select(option => KeyValuePair.Create(option.Key, (JsonNode?)Describe(option)))),
    };

    private static JsonObject Describe(Option option)
    {
        var forms = Enum.GetValues<Takes>().Where(option.Accepts).Select(kind => kind switch
        {
            Takes.Boolean => OfType("boolean"),
            Takes.Text => option.Choices is null ? OfType("string") : new() { ["enum"] = option.Choices.ToJsonArray() },
            Takes.Number => new() { ["type"] = "number", ["minimum"] = 0 },
            Takes.List => ListOf(OfType("string")),
            Takes.Map => MapOf(OfType("string")),
            Takes.MapOfLists => MapOf(ListOf(OfType("string"))),
            _ => ObjectOf(option.Scope, option),
        }).ToArray();
        var schema = forms is [var only] ? only : new() { ["anyOf"] = new JsonArray(forms) };
        schema.Insert(0, "description", option.Help);
        return schema;
    }
}
