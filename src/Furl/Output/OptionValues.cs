using Furl.Diagnostics;

namespace Furl.Output;

/// <summary>Reads output options as users spell them (<c>true</c> and <c>false</c> as text), and refuses other values.</summary>
internal static class OptionValues
{
    public static OutputFormat ParseFormat(string? value) => value switch
    {
        null or "es" or "esm" or "module" => OutputFormat.Es,
        "cjs" or "commonjs" => OutputFormat.Cjs,
        "amd" => OutputFormat.Amd,
        "iife" => OutputFormat.Iife,
        "umd" => OutputFormat.Umd,
        "system" or "systemjs" => OutputFormat.System,
        _ => throw Refuse("format", value, "es, cjs, amd, iife, umd or system"),
    };

    public static string NameOf(OutputFormat format) => format switch
    {
        OutputFormat.Es => "es",
        OutputFormat.Cjs => "cjs",
        OutputFormat.Amd => "amd",
        OutputFormat.Iife => "iife",
        OutputFormat.Umd => "umd",
        _ => "system",
    };

    public static ExportMode ParseExports(string? value) => value switch
    {
        null or "auto" => ExportMode.Auto,
        "default" => ExportMode.Default,
        "named" => ExportMode.Named,
        "none" => ExportMode.None,
        _ => throw new BuildException(Logs.UnknownExportMode(value)),
    };

    public static Interop ParseInterop(string? value) => value switch
    {
        "default" => Interop.Default,
        "auto" => Interop.Auto,
        "compat" => Interop.Compat,
        "defaultOnly" => Interop.DefaultOnly,
        "esModule" => Interop.EsModule,
        _ => throw Refuse("interop", value, "default, auto, compat, defaultOnly or esModule"),
    };

    public static EsModuleMarker ParseEsModule(string? value) => value switch
    {
        null or "if-default-prop" => EsModuleMarker.IfDefaultProp,
        "true" => EsModuleMarker.Always,
        "false" => EsModuleMarker.Never,
        _ => throw Refuse("esModule", value, "true, false or if-default-prop"),
    };

    public static HashCharacters ParseHashCharacters(string? value) => value switch
    {
        null or "base64" => HashCharacters.Base64,
        "base36" => HashCharacters.Base36,
        "hex" => HashCharacters.Hex,
        _ => throw Refuse("hashCharacters", value, "base64, base36 or hex"),
    };

    public static SourceMapMode ParseSourcemap(string? value) => value switch
    {
        null or "false" => SourceMapMode.None,
        "true" => SourceMapMode.File,
        "inline" => SourceMapMode.Inline,
        "hidden" => SourceMapMode.Hidden,
        _ => throw Refuse("sourcemap", value, "true, false, inline or hidden"),
    };

    public static GeneratedCodeOptions ParseGeneratedCodePreset(string? value) => value switch
    {
        null or "es5" => new(),
        "es2015" => new() { ArrowFunctions = true, ConstBindings = true, ObjectShorthand = true, Symbols = true },
        _ => throw Refuse("generatedCode", value, "es5 or es2015"),
    };

    /// <summary>Refuses options that contradict each other or the input. Generating an output checks this too.</summary>
    /// <param name="options">The output's options.</param>
    /// <param name="inputCount">The number of entries in <c>input</c>.</param>
    /// <param name="hasNamedInputs">Whether <c>input</c> is an object.</param>
    /// <param name="dropsEntrySignatures">Whether <c>preserveEntrySignatures</c> is false.</param>
    public static void Validate(OutputOptions options, int inputCount, bool hasNamedInputs, bool dropsEntrySignatures)
    {
        var hasManualChunks = options.ManualChunks is not null || options.ManualChunkOf is not null;
        const string UseDir = "use output.dir in place of output.file";
        if (options.InlineDynamicImports && inputCount > 1)
            throw Conflict("output.inlineDynamicImports", "more than one input", "build each input by itself");
        if (options.PreserveModules && options.InlineDynamicImports)
            throw Conflict("output.inlineDynamicImports", "output.preserveModules");
        if (options.PreserveModules && dropsEntrySignatures)
            throw Conflict("preserveEntrySignatures: false", "output.preserveModules");
        if (options.File is not null && options.PreserveModules)
            throw Conflict("output.file", "output.preserveModules", UseDir);
        if (options.File is not null && hasNamedInputs)
            throw Conflict("output.file", "named inputs", UseDir);
        if (options.File is not null && options.Dir is not null)
            throw Conflict("output.file", "output.dir", "keep output.file for one chunk, or output.dir for several");
        if ((options.Amd.AutoId || options.Amd.BasePath.Length > 0) && !string.IsNullOrEmpty(options.Amd.Id))
            throw Conflict("output.amd.id", "output.amd.autoId or output.amd.basePath");
        if (options.Amd.BasePath.Length > 0 && !options.Amd.AutoId)
            throw new BuildException(Logs.InvalidOutputOption("output.amd.basePath has no effect without output.amd.autoId", "turn output.amd.autoId on"));
        if (hasManualChunks && (options.InlineDynamicImports || options.PreserveModules))
            throw Conflict("output.manualChunks", options.PreserveModules ? "output.preserveModules" : "output.inlineDynamicImports");
        if (options.SourcemapBaseUrl is { Length: > 0 } url && !(url.Contains(':') && Uri.TryCreate(url, UriKind.Absolute, out _)))
            throw Refuse("sourcemapBaseUrl", url, "a whole URL, such as https://example.com/maps/");
        if (options.ImportAttributesKey is not ("with" or "assert"))
            throw Refuse("importAttributesKey", options.ImportAttributesKey, "with or assert");
    }

    /// <summary>Refuses options that need the output to be one file, where it has several.</summary>
    public static void ValidateChunkCount(OutputOptions options, int chunks, LogHandler log)
    {
        const string Several = "a build with several chunks";
        const string Inline = "set output.inlineDynamicImports to get one chunk";
        if (chunks < 2)
            return;
        if (options.Format is OutputFormat.Iife or OutputFormat.Umd)
            throw Conflict($"The {NameOf(options.Format)} format", Several, $"use es, cjs, amd or system, or {Inline}");
        if (options.File is not null)
            throw Conflict("output.file", Several, $"use output.dir, or {Inline}");
        if (options.SourcemapFile is { Length: > 0 })
            throw Conflict("output.sourcemapFile", Several, "use output.sourcemapFileNames");
        if (options.Amd is { AutoId: false, Id.Length: > 0 })
            log(LogLevel.Warning, Conflict("output.amd.id", Several, "use output.amd.autoId").Log);
    }

    private static BuildException Refuse(string option, string? value, string choices) =>
        new(Logs.InvalidOutputOption($"output.{option} cannot be \"{value}\"", $"use {choices}"));

    private static BuildException Conflict(string option, string other, string hint = "remove one of the two") =>
        new(Logs.InvalidOutputOption($"{option} cannot be combined with {other}", hint));
}
