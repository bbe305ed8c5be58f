using System.Text.Json.Nodes;
using Furl.Binding;
using Furl.Files;
using Furl.Graph;
using Furl.Graph.Loading;

namespace Furl.Configuring;

/// <summary>Turns a checked option tree into the engine's input options.</summary>
internal static class InputOptionsReader
{
    public static InputOptions Read(JsonObject tree, string? workingDirectory = null)
    {
        var folder = workingDirectory ?? Environment.CurrentDirectory;
        var externals = tree["external"].Texts().ToHashSet();
        var contexts = tree["moduleContext"].Pairs().DistinctBy(pair => Path.GetFullPath(pair.Key, folder)).ToDictionary(pair => Path.GetFullPath(pair.Key, folder), pair => pair.Value);
        return new()
        {
            WorkingDirectory = folder,
            Target = Transforms.Lowering.Target.Parse(tree["target"].Texts()),
            Input = tree["input"] is JsonObject named
                ? [.. named.Pairs().Select(entry => new EntryPoint(entry.Value, entry.Key))]
                : [.. tree["input"].Texts().Select(id => new EntryPoint(id))],
            External = externals.Count == 0 ? null : (id, _, _) => externals.Contains(id),
            RelativeExternals = tree["makeAbsoluteExternalsRelative"].AsBoolean() switch
            {
                true => RelativeExternals.Always,
                false => RelativeExternals.Never,
                null => RelativeExternals.IfRelativeSource,
            },
            PreserveEntrySignatures = tree["preserveEntrySignatures"].AsSpelling() switch
            {
                "false" => EntrySignature.None,
                "strict" or "true" => EntrySignature.Strict,
                "allow-extension" => EntrySignature.AllowExtension,
                _ => EntrySignature.ExportsOnly,
            },
            Context = tree["context"].AsText() ?? "undefined",
            ModuleContext = contexts.Count == 0 ? null : contexts.GetValueOrDefault,
            PreserveSymlinks = tree["preserveSymlinks"].AsBoolean() ?? false,
            ShimMissingExports = tree["shimMissingExports"].AsBoolean() ?? false,
            StrictDeprecations = tree["strictDeprecations"].AsBoolean() ?? false,
            LogSideEffects = tree["experimentalLogSideEffects"].AsBoolean() ?? false,
            TreeShaking = ReadTreeShaking(tree["treeshake"]),
            ModuleSideEffects = ReadModuleSideEffects(tree["treeshake"], folder),
            Jsx = ReadJsx(tree["jsx"]),
        };
    }

    private static TreeShakingOptions? ReadTreeShaking(JsonNode? group)
    {
        if (group.AsBoolean() == false)
            return null;
        var preset = TreeShakingOptions.FromPreset(group.Preset() ?? "") ?? new();
        return preset with
        {
            Annotations = group.Member("annotations").AsBoolean() ?? preset.Annotations,
            CorrectVarValueBeforeDeclaration = group.Member("correctVarValueBeforeDeclaration").AsBoolean() ?? preset.CorrectVarValueBeforeDeclaration,
            ManualPureFunctions = group.Member("manualPureFunctions").Texts(),
            PropertyReadSideEffects = group.Member("propertyReadSideEffects").AsSpelling() switch
            {
                "false" => PropertyReads.Never,
                "true" => PropertyReads.Analyze,
                "always" => PropertyReads.Always,
                _ => preset.PropertyReadSideEffects,
            },
            TryCatchDeoptimization = group.Member("tryCatchDeoptimization").AsBoolean() ?? preset.TryCatchDeoptimization,
            UnknownGlobalSideEffects = group.Member("unknownGlobalSideEffects").AsBoolean() ?? preset.UnknownGlobalSideEffects,
        };
    }

    private static Func<string, bool, bool>? ReadModuleSideEffects(JsonNode? group, string folder)
    {
        if (group.Member("moduleSideEffects") is JsonArray listed)
        {
            // JSON cannot compute an absolute path, so a relative one stands for its file too.
            var ids = listed.Texts().Concat(listed.Texts().Select(id => Paths.Resolve(folder, id))).ToHashSet();
            return (id, _) => ids.Contains(id);
        }
        return (group.Member("moduleSideEffects").AsSpelling() ?? (group.Preset() == "smallest" ? "false" : "true")) switch
        {
            "false" => (_, _) => false,
            "no-external" => (_, isExternal) => !isExternal,
            _ => null,
        };
    }

    private static JsxOptions? ReadJsx(JsonNode? group)
    {
        if (group is null || group.AsBoolean() == false)
            return null;
        const string Factory = "React.createElement", Fragment = "React.Fragment";
        JsxOptions preset = group.Preset() switch
        {
            "preserve" => new(JsxMode.Preserve, null, null, null, null),
            "preserve-react" => new(JsxMode.Preserve, Factory, Fragment, "react", null),
            "react" => new(JsxMode.Classic, Factory, Fragment, "react", null),
            "react-jsx" => new(JsxMode.Automatic, Factory, null, "react", "react/jsx-runtime"),
            _ => new(JsxMode.Classic, null, null, null, null),
        };
        var mode = group.Member("mode").AsText() switch
        {
            "preserve" => JsxMode.Preserve,
            "classic" => JsxMode.Classic,
            "automatic" => JsxMode.Automatic,
            _ => preset.Mode,
        };
        return new(
            mode,
            group.Member("factory").AsText() ?? preset.Factory ?? (mode == JsxMode.Preserve ? null : Factory),
            group.Member("fragment").AsText() ?? preset.Fragment ?? (mode == JsxMode.Classic ? Fragment : null),
            group.Member("importSource").AsText() ?? preset.ImportSource ?? (mode == JsxMode.Automatic ? "react" : null),
            mode == JsxMode.Automatic ? group.Member("jsxImportSource").AsText() ?? "react/jsx-runtime" : null);
    }
}
