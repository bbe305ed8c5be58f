using System.Text.Json.Nodes;
using Furl.Output;

namespace Furl.Configuring;

/// <summary>Turns a checked option tree into the engine's output options.</summary>
internal static class OutputOptionsReader
{
    public static OutputOptions Read(JsonObject tree)
    {
        var options = new OutputOptions
        {
            Format = OptionValues.ParseFormat(tree["format"].AsText()),
            Dir = tree["dir"].AsText(),
            File = tree["file"].AsText(),
            Name = tree["name"].AsText(),
            Globals = tree["globals"].AsLookup(),
            Paths = tree["paths"].AsLookup(),
            Minifier = MinifyOptionsReader.Read(tree["minify"]),
            Report = tree["report"].AsBoolean() switch { true => "", false => null, _ => tree["report"].AsText() },
            Why = tree["why"].AsText(),
            KeepNames = tree["keepNames"].AsBoolean() ?? false,
        };
        return options.WithFileNames(tree).WithChunking(tree).WithCodeStyle(tree).WithSourceMaps(tree);
    }

    private static OutputOptions WithFileNames(this OutputOptions options, JsonObject tree) => options with
    {
        AssetFileNames = tree["assetFileNames"].AsText() is { } assets ? assets : options.AssetFileNames,
        ChunkFileNames = tree["chunkFileNames"].AsText() is { } chunks ? chunks : options.ChunkFileNames,
        EntryFileNames = tree["entryFileNames"].AsText() is { } entries ? entries : options.EntryFileNames,
        HashCharacters = OptionValues.ParseHashCharacters(tree["hashCharacters"].AsText()),
        SanitizeFileName = tree["sanitizeFileName"].AsBoolean() == false ? name => name : options.SanitizeFileName,
        VirtualDirname = tree["virtualDirname"].AsText() ?? options.VirtualDirname,
    };

    private static OutputOptions WithChunking(this OutputOptions options, JsonObject tree) => options with
    {
        ManualChunks = (tree["manualChunks"] as JsonObject)?.Select(chunk => KeyValuePair.Create(chunk.Key, (IReadOnlyList<string>)chunk.Value.Texts())).ToList(),
        OnlyExplicitManualChunks = tree["onlyExplicitManualChunks"].AsBoolean() ?? false,
        ExperimentalMinChunkSize = tree["experimentalMinChunkSize"].AsNumber() ?? options.ExperimentalMinChunkSize,
        HoistTransitiveImports = tree["hoistTransitiveImports"].AsBoolean() ?? true,
        StrictExecutionOrder = tree["strictExecutionOrder"].AsBoolean() ?? false,
        InlineDynamicImports = tree["inlineDynamicImports"].AsBoolean() ?? false,
        PreserveModules = tree["preserveModules"].AsBoolean() ?? false,
        PreserveModulesRoot = tree["preserveModulesRoot"].AsText(),
        MinifyInternalExports = tree["minifyInternalExports"].AsBoolean(),
    };

    private static OutputOptions WithCodeStyle(this OutputOptions options, JsonObject tree)
    {
        var interop = OptionValues.ParseInterop(tree["interop"].AsText() ?? "default");
        return options with
        {
            Addons = new(tree["banner"].AsText() ?? "", tree["footer"].AsText() ?? "", tree["intro"].AsText() ?? "", tree["outro"].AsText() ?? ""),
            Amd = ReadAmd(tree["amd"]),
            GeneratedCode = ReadGeneratedCode(tree["generatedCode"]),
            Compact = tree["compact"].AsBoolean() ?? false,
            Indent = tree["indent"].AsBoolean() == false ? "" : tree["indent"].AsText(),
            DynamicImportInCjs = tree["dynamicImportInCjs"].AsBoolean() ?? true,
            EsModule = OptionValues.ParseEsModule(tree["esModule"].AsSpelling()),
            Exports = OptionValues.ParseExports(tree["exports"].AsText()),
            Extend = tree["extend"].AsBoolean() ?? false,
            ExternalImportAttributes = (tree["externalImportAttributes"] ?? tree["externalImportAssertions"]).AsBoolean() ?? true,
            ImportAttributesKey = tree["importAttributesKey"].AsText() ?? options.ImportAttributesKey,
            ExternalLiveBindings = tree["externalLiveBindings"].AsBoolean() ?? true,
            Freeze = tree["freeze"].AsBoolean() ?? true,
            InteropOf = _ => interop,
            NoConflict = tree["noConflict"].AsBoolean() ?? false,
            ReexportProtoFromExternal = tree["reexportProtoFromExternal"].AsBoolean() ?? true,
            Strict = tree["strict"].AsBoolean() ?? true,
            SystemNullSetters = tree["systemNullSetters"].AsBoolean() ?? true,
            Validate = tree["validate"].AsBoolean() ?? false,
        };
    }

    private static OutputOptions WithSourceMaps(this OutputOptions options, JsonObject tree) => options with
    {
        Sourcemap = OptionValues.ParseSourcemap(tree["sourcemap"].AsSpelling()),
        SourcemapBaseUrl = tree["sourcemapBaseUrl"].AsText(),
        SourcemapDebugIds = tree["sourcemapDebugIds"].AsBoolean() ?? false,
        SourcemapExcludeSources = tree["sourcemapExcludeSources"].AsBoolean() ?? false,
        SourcemapFile = tree["sourcemapFile"].AsText(),
        SourcemapFileNames = tree["sourcemapFileNames"].AsText() is { } maps ? maps : options.SourcemapFileNames,
        SourcemapIgnoreList = tree["sourcemapIgnoreList"].AsBoolean() == false ? (_, _) => false : options.SourcemapIgnoreList,
    };

    private static AmdOptions ReadAmd(JsonNode? amd) => new()
    {
        Id = amd.Member("id").AsText(),
        AutoId = amd.Member("autoId").AsBoolean() ?? false,
        BasePath = amd.Member("basePath").AsText() ?? "",
        Define = amd.Member("define").AsText() ?? "define",
        ForceJsExtensionForImports = amd.Member("forceJsExtensionForImports").AsBoolean() ?? false,
    };

    private static GeneratedCodeOptions ReadGeneratedCode(JsonNode? code)
    {
        var preset = OptionValues.ParseGeneratedCodePreset(code.Preset());
        return new()
        {
            ArrowFunctions = code.Member("arrowFunctions").AsBoolean() ?? preset.ArrowFunctions,
            ConstBindings = code.Member("constBindings").AsBoolean() ?? preset.ConstBindings,
            ObjectShorthand = code.Member("objectShorthand").AsBoolean() ?? preset.ObjectShorthand,
            ReservedNamesAsProps = code.Member("reservedNamesAsProps").AsBoolean() ?? preset.ReservedNamesAsProps,
            Symbols = code.Member("symbols").AsBoolean() ?? preset.Symbols,
        };
    }
}
