using System.Text.Json.Nodes;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;

namespace Furl.Configuring;

/// <summary>The plain options of one build and of its outputs, from furl.json with the flags laid over it.</summary>
internal sealed record Configuration(JsonObject Input, IReadOnlyList<JsonObject> Outputs)
{
    public static LogLevel LowestLogLevel(JsonObject input) =>
        input["logLevel"].AsText() switch { "debug" => LogLevel.Debug, "warn" => LogLevel.Warning, "silent" => LogLevel.Error, _ => LogLevel.Info };

    public static Configuration Merge(JsonObject fromFile, JsonObject inputFlags, JsonObject outputFlags)
    {
        var input = Overlay(fromFile, inputFlags);
        input.Remove("output");
        input.Remove("$schema");
        if (fromFile["watch"].AsBoolean() == false)
            input["watch"] = false;
        var outputs = fromFile["output"].Items().Cast<JsonObject>().DefaultIfEmpty([]);
        return new(input, [.. outputs.Select(output => Overlay(WithoutReplacedDestination(output, outputFlags), outputFlags))]);
    }

    /// <summary>The engine's options for one build, with the built-ins unless they are turned off.</summary>
    public InputOptions ToInputOptions(FileCache files)
    {
        var input = InputOptionsReader.Read(Input, files.CurrentDirectory) with { Files = files };
        if (input.Input.Count == 0)
            throw OptionLogs.NoInput().ToException();
        return BuiltInOptionsReader.Read(this)?.ApplyTo(input) ?? input;
    }

    private static JsonObject WithoutReplacedDestination(JsonObject output, JsonObject outputFlags)
    {
        if (outputFlags["file"] is null && outputFlags["dir"] is null)
            return output;
        var copy = (JsonObject)output.DeepClone();
        copy.Remove("file");
        copy.Remove("dir");
        return copy;
    }

    /// <summary>Groups and maps are merged, externals are added up, and anything else is replaced.</summary>
    public static JsonObject Overlay(JsonObject below, JsonObject above)
    {
        var merged = (JsonObject)below.DeepClone();
        foreach (var (name, value) in above.Where(member => member.Value is not null))
        {
            var earlier = merged[name];
            if (name == "external")
                merged[name] = earlier.Texts().Union(value.Texts()).ToJsonArray();
            else if (name != "input" && value is JsonObject members && members["preset"] is null)
                merged[name] = Overlay(earlier as JsonObject ?? PresetGroup(earlier), members);
            else if (!(value.AsBoolean() == true && earlier is JsonObject && name == "minify"))
                merged[name] = value?.DeepClone();
        }
        return merged;
    }

    private static JsonObject PresetGroup(JsonNode? value) => value.AsText() is { } preset ? new() { ["preset"] = preset } : [];
}
