using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Library.Planning;
using Furl.Output;
using Furl.Resolution;

namespace Furl.Library.Bundling;

/// <summary>Bundles through a project's tsdx.config.js. That adds Rollup plugins, so the work goes to js/cli/tsdx-config.ts.</summary>
internal sealed class TsdxConfig(Package package, LibraryOptions options, string file)
{
    public static TsdxConfig? Find(Package package, LibraryOptions options) =>
        options.IsTsdx && Array.Find((string[])["tsdx.config.js", "tsdx.config.cjs"], name => package.ReadBytes(name) is not null) is { } found ? new(package, options, found) : null;

    /// <summary>The rewrites of the preset, for a module that is built in Node. Null if there are none.</summary>
    public static JsonObject? Rewrite(string id, string code)
    {
        var module = new BuiltInContext(id, new(code), null);
        new SourceRewrites(new() { IsTsdx = true }, null).Apply(module);
        return module.Findings?.Maps is [{ Map: { } map }] ? new() { ["code"] = module.Code.ToString(), ["mappings"] = map.Mappings.Encode() } : null;
    }

    public BuiltGroup Bundle(BundleGroup group, GroupOptions settings, Externals externals, bool marksEsModule)
    {
        if (options.ErrorUrl is not null || options.Externals is not null)
            throw new BuildException(LibraryLogs.NotWithTsdxConfig(options.ErrorUrl is null ? "--external" : "--extractErrors", file));
        var home = NodeRuntime.FindNpmPackage(package.Root) ?? throw new BuildException(LibraryLogs.PackagesMissing(file, [NodeRuntime.NpmPackageName]));
        using var process = NodeRuntime.Start(file, package.Root, [Path.Join(home, "dist", "tsdx-config.js")], isPiped: true);
        process.StandardInput.Write(Request(group.First, settings, externals, marksEsModule).ToJsonString());
        process.StandardInput.Close();
        var answer = JsonDocument.Parse(process.StandardOutput.ReadToEnd() is { Length: > 0 } text ? text : """{ "error": "its process ended" }""").RootElement;
        if (answer.Field("error").Text() is { } error)
            throw new BuildException(LibraryLogs.ToolFailed(file, error));

        var inputs = answer.Field("inputs").Texts() ?? [];
        // A watcher learns of a file when it is read here.
        foreach (var input in options.IsWatching ? inputs : [])
            package.ReadBytes(input);
        var files = answer.Field("files").Items().ToList();
        return new(group, files.ConvertAll(ToFile))
        {
            Inputs = inputs,
            ExternalIds = [.. files.SelectMany(entry => entry.Field("imports").Texts() ?? []).Distinct()],
            Logs = [.. answer.Field("logs").Items().Select(log => (LogLevel.Warning, new Log(log.Field("code").Text() ?? "PLUGIN_WARNING", log.Field("message").Text() ?? "")))],
        };
    }

    private static OutputFile ToFile(JsonElement entry)
    {
        OutputFile output = entry.Field("moduleIds").Texts() is { } ids ? new OutputChunk { ModuleIds = ids } : new OutputAsset();
        output.FileName = entry.Field("path").Text()!;
        output.Content = OutputContent.Of(File.ReadAllBytes(output.FileName));
        return output;
    }

    private static JsonObject ToObject(IEnumerable<KeyValuePair<string, string>> pairs) =>
        new(pairs.DistinctBy(pair => pair.Key).Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));

    private JsonObject Request(Artifact artifact, GroupOptions settings, Externals externals, bool marksEsModule)
    {
        var format = artifact.Format == LibraryFormat.Modern ? "esm" : artifact.Format.ToString().ToLowerInvariant();
        var config = new JsonObject
        {
            ["input"] = artifact.Source,
            ["builtins"] = true,
            ["platform"] = options.IsForNode ? "node" : "browser",
            ["target"] = new JsonArray([.. settings.SyntaxTargets.Select(target => (JsonNode)target)]),
            ["define"] = ToObject(settings.Define),
            ["alias"] = ToObject(options.Aliases),
            ["output"] = new JsonObject
            {
                ["file"] = artifact.Path,
                ["format"] = format,
                ["name"] = settings.GlobalName,
                ["globals"] = ToObject(externals.Packages.Select(name => KeyValuePair.Create(name, externals.GlobalOf(name)))),
                ["exports"] = "named",
                ["interop"] = "compat",
                ["esModule"] = marksEsModule,
                ["freeze"] = false,
                ["sourcemap"] = options.Sourcemap == SourceMapMode.Inline ? "inline" : options.Sourcemap == SourceMapMode.Hidden ? "hidden" : (JsonNode)(options.Sourcemap == SourceMapMode.File),
                ["minify"] = settings.IsMinified,
            },
        };
        if (options.TsConfig is { } tsconfig)
            config["tsconfig"] = tsconfig;
        return new()
        {
            ["file"] = package.At(file),
            ["config"] = config,
            ["externalPackages"] = new JsonArray([.. externals.Packages.Select(name => (JsonNode)name)]),
            ["options"] = new JsonObject
            {
                ["input"] = artifact.Source,
                ["name"] = options.Name ?? package.Name,
                ["format"] = format,
                ["env"] = artifact.Mode ?? "production",
                ["target"] = options.IsForNode ? "node" : "browser",
                ["tsconfig"] = options.TsConfig,
                ["minify"] = settings.IsMinified,
                ["writeMeta"] = artifact is { Format: LibraryFormat.Cjs, Mode: "development" },
                ["transpileOnly"] = !options.ChecksTypes,
            },
        };
    }
}
