using System.Globalization;
using System.Text.Json.Nodes;
using Furl.Configuring;
using Furl.Diagnostics;

namespace Furl.MSBuild;

/// <summary>A <c>FurlBundle</c> item: an entry module or a configuration file, with options as metadata.</summary>
internal sealed record BundleItem(string Path, IReadOnlyDictionary<string, string> Metadata)
{
    // The first three are Furl's, and the others are for Visual Studio.
    private static readonly string[] NotOptions = ["OutputPath", "Config", "Options", "Visible", "Link", "DependentUpon", "SubType"];

    /// <summary>The builds that the item stands for: the defaults, then furl.json, then the metadata.</summary>
    public IEnumerable<Configuration> ToConfigurations(ProjectSettings project, Func<string, bool> exists)
    {
        var isConfiguration = ConfigurationFile.IsJson(Path);
        var named = isConfiguration ? Path : Metadata.GetValueOrDefault("Config");
        var file = project.FullPathOf(named ?? ConfigurationFile.JsonName);
        JsonObject[] fromFile = exists(file) || named is not null ? ConfigurationFile.Read(file) : [[]];
        if (!isConfiguration && (fromFile.Length > 1 || fromFile[0]["output"].Items().Length > 1))
            throw MSBuildLogs.SeveralOutputs(file, Path).ToException();

        var (input, output) = ReadMetadata();
        if (!isConfiguration)
            AddEntry(input, output, project, hasOwnDestination: (output["dir"] ?? output["file"]) is not null);
        else if (Metadata.ContainsKey("OutputPath"))
            output["dir"] = project.FullPathOf(Metadata["OutputPath"]);
        return fromFile.Select(options => WithDefaults(Configuration.Merge(options, input, output), project));
    }

    private static Configuration WithDefaults(Configuration configuration, ProjectSettings project)
    {
        if (configuration.Input["builtins"].AsBoolean() != false)
            configuration.Input["platform"] ??= "browser";
        // No chunk may import the entry: a page loads that with a version in its address, so it would run twice.
        if (!configuration.Outputs.Any(output => output["preserveModules"].AsBoolean() == true))
            configuration.Input["preserveEntrySignatures"] ??= "strict";
        foreach (var output in configuration.Outputs)
        {
            output["minify"] ??= project.Minify;
            output["sourcemap"] ??= project.SourceMap;
        }
        return configuration;
    }

    // MSBuild reserves "Target", as it does "Output".
    private static string MetadataNameOf(Option option) => option.Name == "target" ? "targets" : option.Name;

    private static JsonNode ValueOf(Option option, string text)
    {
        var items = text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (option.Accepts(Takes.Boolean) && bool.TryParse(text, out var isOn))
            return isOn;
        if (option.Accepts(Takes.Number) && double.TryParse(text, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
            return number;
        if (option.Accepts(Takes.List))
            return items.SelectMany(item => option.SplitsAtCommas ? item.Split(',', StringSplitOptions.TrimEntries) : [item]).ToJsonArray();
        if (!option.Accepts(Takes.Map))
            return Array.Find(option.Choices ?? [], choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? text;
        var map = new JsonObject();
        foreach (var item in items)
        {
            var pair = item.Split('=', 2, StringSplitOptions.TrimEntries);
            map[pair[0]] = pair.Length == 2 ? pair[1] : throw MSBuildLogs.NotAPair(option.Name, item).ToException();
        }
        return map;
    }

    private void AddEntry(JsonObject input, JsonObject output, ProjectSettings project, bool hasOwnDestination)
    {
        input["input"] = project.FullPathOf(Path);
        var destination = Metadata.GetValueOrDefault("OutputPath") ?? (hasOwnDestination ? null : "wwwroot/js/");
        if (destination is null)
            return;
        // A folder rather than a file, so that lazy chunks and assets have somewhere to go.
        var isFolder = destination[^1] is '/' or '\\' || !System.IO.Path.HasExtension(destination);
        var path = project.FullPathOf(destination);
        output["dir"] = isFolder ? path : System.IO.Path.GetDirectoryName(path);
        if (!isFolder)
            output["entryFileNames"] = System.IO.Path.GetFileName(path);
    }

    private (JsonObject Input, JsonObject Output) ReadMetadata()
    {
        JsonObject input = [], output = [];
        var known = OptionTable.All.Where(option => option is { Scope: not Scope.Command, Name: not ("input" or "watch") } && option.Key == option.Name).ToList();
        foreach (var (name, text) in Metadata.Where(pair => !NotOptions.Contains(pair.Key, StringComparer.OrdinalIgnoreCase)))
        {
            var option = known.Find(option => MetadataNameOf(option).Equals(name, StringComparison.OrdinalIgnoreCase))
                ?? throw MSBuildLogs.UnknownMetadata(name, Path, known.Select(MetadataNameOf).Concat(NotOptions)).ToException();
            (option.Scope == Scope.Input ? input : output)[option.Name] = ValueOf(option, text);
        }
        var checker = new OptionChecker(static _ => null);
        checker.CheckOptions(input, Scope.Input);
        checker.CheckOptions(output, Scope.Output);
        if (Metadata.GetValueOrDefault("Options") is not { } json)
            return (input, output);
        var merged = Configuration.Merge(ConfigurationFile.ReadOptions(json, "Options", scope: null), input, output);
        return merged.Outputs is [var only] ? (merged.Input, only) : throw MSBuildLogs.SeveralOutputs("Options", Path).ToException();
    }
}
