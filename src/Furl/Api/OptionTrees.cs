using System.Text.Json.Nodes;
using Furl.Configuring;

namespace Furl;

/// <summary>Spells the public options as furl.json does, so that one reader gives both their meaning.</summary>
internal static class OptionTrees
{
    // These steer the command, and the API has its own ways for them.
    private static readonly string[] CommandOnly = ["output", "watch", "cache", "perf", "logLevel", "maxParallelFileOps", "experimentalCacheExpiry"];

    public static JsonObject Of(BuildOptions options)
    {
        if (options.Input.Count > 0 && options.NamedInput.Count > 0)
            throw OptionLogs.ExcludeEachOther(nameof(options.Input), nameof(options.NamedInput)).ToException();
        var tree = Merge(options.AdditionalOptions, Scope.Input, new()
        {
            ["input"] = ListOf(options.Input) ?? MapOf(options.NamedInput),
            ["external"] = ListOf(options.External),
            ["platform"] = options.Platform?.ToString().ToLowerInvariant(),
            ["define"] = MapOf(options.Define),
            ["alias"] = MapOf(options.Alias),
            ["target"] = ListOf(options.Target),
            ["builtins"] = options.BuiltIns,
        });
        return Array.Find(CommandOnly, tree.ContainsKey) is { } idle ? throw OptionLogs.NotInApi(idle).ToException() : tree;
    }

    public static JsonObject Of(GenerateOptions options) => Merge(options.AdditionalOptions, Scope.Output, new()
    {
        ["dir"] = options.Directory,
        ["file"] = options.File,
        ["format"] = options.Format?.ToString().ToLowerInvariant(),
        ["name"] = options.Name,
        ["globals"] = MapOf(options.Globals),
        ["entryFileNames"] = options.EntryFileNames,
        ["chunkFileNames"] = options.ChunkFileNames,
        ["assetFileNames"] = options.AssetFileNames,
        ["sourcemap"] = options.SourceMap switch
        {
            SourceMapKind.None => false,
            SourceMapKind.Linked => true,
            var kind => (JsonNode?)kind?.ToString().ToLowerInvariant(),
        },
        ["minify"] = options.Minify,
        ["keepNames"] = options.KeepNames,
        ["strictExecutionOrder"] = options.StrictExecutionOrder,
        ["report"] = (JsonNode?)options.ReportFile ?? options.Report,
        ["why"] = options.Why,
    });

    private static JsonObject Merge(string? additional, Scope scope, JsonObject typed)
    {
        new OptionChecker(static _ => null).CheckOptions(typed, scope);
        return Configuration.Overlay(additional is null ? [] : ConfigurationFile.ReadOptions(additional, nameof(BuildOptions.AdditionalOptions), scope), typed);
    }

    private static JsonNode? ListOf(IReadOnlyList<string> texts) => texts.Count == 0 ? null : texts.ToJsonArray();

    private static JsonNode? MapOf(IReadOnlyDictionary<string, string> texts) =>
        texts.Count == 0 ? null : new JsonObject(texts.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));
}
