namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log InvalidOutputOption(string message, string hint) => new("INVALID_OPTION", message) { Hint = hint };

    public static Log UnknownExportMode(string value) =>
        new("INVALID_EXPORT_OPTION", $"output.exports cannot be \"{value}\"") { Hint = "use auto, default, named or none" };

    public static Log ExportModeMismatch(string mode, string module, IReadOnlyList<string> exports) =>
        new("INVALID_EXPORT_OPTION", $"output.exports is \"{mode}\", but {module} exports {(exports.Count == 0 ? "nothing" : QuotedList(exports))}")
        {
            Hint = "use \"auto\" or \"named\"",
        };

    public static Log MixedExports(string id, string module, string? name) =>
        new("MIXED_EXPORTS", $"{module} has both named exports and a default export, which its users must read as `{name ?? "chunk"}.default`")
        {
            Hint = "set output.exports to \"named\" if that is intended",
            ["id"] = id,
        };

    public static Log PatternIsPath(string pattern, string option) =>
        new("VALIDATION_ERROR", $"The pattern \"{pattern}\" of {option} must not start like an absolute or relative path")
        {
            Hint = "write a subfolder as \"folder/[name].js\", and choose the output folder with output.dir",
        };

    public static Log UnknownPlaceholder(string placeholder, string option) =>
        new("VALIDATION_ERROR", $"The pattern of {option} cannot use {placeholder}")
        {
            Hint = option == "output.assetFileNames" ? "use [name], [ext], [extname], [hash] or [hash:length]" : "use [name], [format], [hash] or [hash:length]",
        };

    public static Log PlaceholderIsPath(string text, string placeholder, string option) =>
        new("VALIDATION_ERROR", $"[{placeholder}] in {option} would be \"{text}\", which starts like an absolute or relative path")
        {
            Hint = "choose a name that does not start with \"/\", \"./\" or \"../\"",
        };

    public static Log HashLength(string option, int length, int min, int max) =>
        new("VALIDATION_ERROR", $"The hashes of {option} cannot have {length} characters") { Hint = $"this output needs a length from {min} to {max}" };

    public static Log FileOutsideOutput(string fileName) =>
        new("FILE_NAME_OUTSIDE_OUTPUT_DIRECTORY", $"The file name \"{fileName}\" leads out of the output folder")
        {
            Hint = "use a relative name without \"..\"",
        };

    public static Log FileNameConflict(string fileName) =>
        new("FILE_NAME_CONFLICT", $"\"{fileName}\" is emitted twice, and only one of the files is kept") { Hint = "give one of them another name" };

    public static Log ModuleInTwoManualChunks(string module, string chunk, string earlierChunk) =>
        new("INVALID_CHUNK", $"output.manualChunks puts {module} in both \"{earlierChunk}\" and \"{chunk}\"") { Hint = "list it under one of them" };

    public static Log CircularChunks(IReadOnlyList<string> names, bool isOnlyExplicit) =>
        new("CIRCULAR_CHUNK", $"These chunks import each other, so their code may run in the wrong order: {string.Join(" -> ", names)}")
        {
            Hint = isOnlyExplicit
                ? "assign the modules in between to a manual chunk too, or turn output.onlyExplicitManualChunks off"
                : "change output.manualChunks so that they do not",
            ["ids"] = names,
        };

    public static Log ChunkSizeStatus(string stage, int chunks, int small) =>
        new("OPTIMIZE_CHUNK_STATUS", $"{stage}: {chunks} chunks, {small} of them under output.experimentalMinChunkSize");

    public static Log CyclicCrossChunkReexport(string name, string importer, string exporter, string reexporter, Func<string, string> shorten) =>
        new("CYCLIC_CROSS_CHUNK_REEXPORT",
            $"{shorten(importer)} gets \"{name}\" from {shorten(exporter)} through {shorten(reexporter)}. "
            + "The two import each other and are in different chunks, so they may run in the wrong order")
        {
            Hint = $"import it from {shorten(exporter)} directly, or keep the two in one chunk",
            ["exporter"] = exporter,
            ["id"] = importer,
            ["reexporter"] = reexporter,
        };

    public static Log EmptyChunk(string name) => new("EMPTY_BUNDLE", $"The chunk \"{name}\" has no code") { ["names"] = new[] { name } };

    public static Log TopLevelAwaitFormat(string id, string format) =>
        new("INVALID_TLA_FORMAT", $"The {format} format cannot express top-level await") { Hint = "use the es or system format", ["id"] = id };

    public static Log SourcePhaseFormat(string external, string importer, string format) =>
        new("SOURCE_PHASE_FORMAT_UNSUPPORTED", $"{importer} imports the source of \"{external}\", which the {format} format cannot express")
        {
            Hint = "use the es format",
        };

    public static Log ReservedNamespace(string name) =>
        new("RESERVED_NAMESPACE", $"output.name starts with \"{name}\", which every object inherits") { Hint = "choose another name" };

    public static Log AssetWithoutSource(string name) =>
        new("ASSET_SOURCE_MISSING", $"The emitted asset \"{name}\" has no source") { Hint = "pass one to this.emitFile, or call this.setAssetSource" };

    public static Log AssetNotNamedYet(string name) =>
        new("ASSET_NOT_FINALISED", $"The emitted asset \"{name}\" has no file name yet")
        {
            Hint = "set its source first, and ask once the output is being generated",
        };

    public static Log ChunkNotNamedYet(string name) =>
        new("CHUNK_NOT_GENERATED", $"The emitted chunk \"{name}\" has no file name yet") { Hint = "ask in a hook after renderStart, or give it a fileName" };

    public static Log MissingGlobalName(string id, string guess) =>
        new("MISSING_GLOBAL_NAME", $"The external \"{id}\" has no global name, so it is read from \"{guess}\"")
        {
            Hint = "name its global in output.globals",
            ["id"] = id,
            ["names"] = new[] { guess },
        };

    public static Log MissingBundleName(string format) =>
        new("MISSING_NAME_OPTION_FOR_IIFE_EXPORT", $"This {format} bundle has exports, but no global variable to put them in") { Hint = "set output.name" };

    public static Log IllegalBundleName(string name) =>
        new("ILLEGAL_IDENTIFIER_AS_NAME", $"output.name \"{name}\" cannot be the name of a variable") { Hint = "choose another name, or turn output.extend on" };

    public static Log NodeBuiltInsInBrowserBundle(IReadOnlyList<string> ids) =>
        new("MISSING_NODE_BUILTINS", $"This bundle is for browsers, but imports {QuotedList(ids)} from Node")
        {
            Hint = "replace them with browser versions, or use the es or cjs format",
            ["ids"] = ids,
        };

    public static Log DefaultOnlyInterop(string id, string name, bool isReexport) =>
        new("UNEXPECTED_NAMED_IMPORT", $"\"{name}\" is {(isReexport ? "re-exported" : "imported")} from \"{id}\", but output.interop says that it has only a default export")
        {
            Hint = "choose another interop for it",
            ["exporter"] = id,
        };

    public static Log InvalidChunkCode(string fileName, Log parseError) =>
        new("CHUNK_INVALID", $"The chunk {fileName} is not valid JavaScript: {parseError.Message}")
        {
            Hint = "check the banner, footer, intro and outro, and the renderChunk hooks of plugins",
            Location = parseError.Location,
        };

    public static Log SourceMapMissing(string? plugin) =>
        new("SOURCEMAP_BROKEN", $"The plugin {plugin} changed code without returning a source map, so that code cannot be mapped")
        {
            Hint = "see whether the plugin has an option for source maps",
            ["plugin"] = plugin,
        };

    public static Log ConflictingSourceContent(string fileName) =>
        new("SOURCEMAP_BROKEN", $"Two source maps give different contents for {fileName}") { Hint = "check the maps that plugins return from load" };

    private static string QuotedList(IEnumerable<string> names) => string.Join(", ", names.Select(static name => $"\"{name}\""));
}
