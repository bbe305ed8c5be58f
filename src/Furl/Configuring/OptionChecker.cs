using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;

namespace Furl.Configuring;

/// <summary>Checks an option tree against the table, so that nothing in it is misread or ignored.</summary>
/// <param name="locate">Finds a node's name in furl.json. Without it, the tree came from flags.</param>
internal sealed class OptionChecker(Func<JsonNode, Location?>? locate = null)
{
    public void CheckConfiguration(JsonNode? configuration)
    {
        CheckMembers(RequireObject(configuration, "A configuration"), Scope.Input, null);
        foreach (var output in configuration!["output"].Items())
            CheckMembers(RequireObject(output, "\"output\""), Scope.Output, null);
    }

    public void CheckOptions(JsonNode? options, Scope scope) => CheckMembers(RequireObject(options, "The text"), scope, null);

    public void CheckFlags(JsonObject input, JsonObject output, JsonObject command)
    {
        CheckMembers(input, Scope.Input, null);
        CheckMembers(output, Scope.Output, null);
        CheckMembers(command, Scope.Command, null);
    }

    private JsonObject RequireObject(JsonNode? node, string subject) => node as JsonObject ?? throw Fail(OptionLogs.NotAnObject(subject), node);

    private void CheckMembers(JsonObject members, Scope scope, Option? group)
    {
        foreach (var (key, value) in members)
        {
            if (value is null || (scope == Scope.Input && group is null && key is "output" or "$schema"))
                continue;
            var name = group is null ? key : $"{group.Name}.{key}";
            var option = OptionTable.Find(name);
            if (option?.Scope != scope || option.Key != key)
                throw Fail(OptionLogs.UnknownProperty(name, scope), value);
            if (option.Accepts(Takes.Group) && value is JsonObject nested)
                CheckMembers(nested, scope, option);
            else if (!Fits(option, value))
                throw Fail(OptionLogs.InvalidValue(option, value, isFlag: locate is null), value);
        }
    }

    private static bool Fits(Option option, JsonNode value) => value.GetValueKind() switch
    {
        JsonValueKind.True or JsonValueKind.False => option.Accepts(Takes.Boolean),
        JsonValueKind.String => option.Accepts(Takes.Text) && option.Choices?.Contains(value.AsText()) != false,
        JsonValueKind.Number => option.Accepts(Takes.Number) && value.AsNumber() >= 0,
        JsonValueKind.Array => option.Accepts(Takes.List) && IsTextList(value),
        JsonValueKind.Object when option.Accepts(Takes.Map) => value.AsObject().All(pair => pair.Value.AsText() is not null),
        JsonValueKind.Object => option.Accepts(Takes.MapOfLists) && value.AsObject().All(pair => IsTextList(pair.Value)),
        _ => false,
    };

    private static bool IsTextList(JsonNode? node) => node is JsonArray items && items.All(item => item.AsText() is not null);

    private BuildException Fail(Log log, JsonNode? node) =>
        new(node is not null && locate?.Invoke(node) is { } location ? log.At(location) : log);
}
