using Furl.Files;
using Furl.Graph.Loading;
using Furl.Text;

namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log NoInput() => new("MISSING_OPTION", "There is nothing to bundle.") { Hint = "name an entry module in the \"input\" option" };

    public static Log UnresolvedEntry(string specifier, string? hint) =>
        new("UNRESOLVED_ENTRY", $"Cannot find the entry module \"{ModuleIds.Display(specifier)}\".") { Hint = hint ?? "paths count from the working directory" };

    public static Log ExternalEntry(string specifier) =>
        new("UNRESOLVED_ENTRY", $"\"{ModuleIds.Display(specifier)}\" was resolved as external, but an entry module has to be bundled.");

    public static Log UnresolvedFile(string specifier, string importer) =>
        new("UNRESOLVED_IMPORT", $"Cannot find \"{specifier}\", which {ModuleIds.Display(importer)} imports.")
        {
            Hint = "correct the path, or list it in the \"external\" option",
            ["exporter"] = specifier,
            ["id"] = importer,
        };

    public static Log UnresolvedPackage(string specifier, string importer, bool hasBuiltIns) =>
        new("UNRESOLVED_IMPORT", $"Cannot find \"{specifier}\", which {ModuleIds.Display(importer)} imports, so it stays an import of the bundle.")
        {
            Hint = $"{(hasBuiltIns ? "install it" : "to bundle packages set \"builtins: true\" or use a resolving plugin")}; to keep the import, list it in the \"external\" option",
            ["exporter"] = specifier,
            ["id"] = importer,
        };

    public static Log UnreadableModule(string id, FileError? error) => error is null
        ? new("ENOENT", "the id is virtual, and no plugin loaded it.")
        : new(error.Code, $"{error.Reason}.") { ["path"] = id };

    public static Log LoadedWithoutCode(string id) =>
        new("BAD_LOADER", $"A \"load\" hook answered for {ModuleIds.Display(id)} without any code.") { Hint = "return a string, { code } or null" };

    public static Log ResolvedWithoutId(string? plugin) =>
        new("VALIDATION_ERROR", $"{(plugin is null ? "A plugin" : $"Plugin \"{plugin}\"")} described a module without an \"id\".") { Hint = "give the module's id as a string" };

    /// <summary>Goes in front of the text of a plugin or of the file system.</summary>
    public static string LoadFailurePrefix(string id, string? importer) =>
        importer is null ? $"Could not load {id}: " : $"Could not load {id} (imported by {ModuleIds.Display(importer)}): ";

    public static Log UnparsableModule(Log error, string id, bool hasBuiltIns)
    {
        var extension = Paths.ExtName(id.Split('?')[0]);
        var isScript = extension is "" or ".js" or ".mjs" or ".cjs" || (hasBuiltIns && extension is ".jsx" or ".ts" or ".tsx" or ".mts" or ".cts" or ".json");
        var isBuiltIn = !hasBuiltIns && extension is ".json" or ".css" or ".jsx" or ".ts" or ".tsx" or ".mts" or ".cts";
        var cause = new Log(error.Code, error.Message) { ["pos"] = error.Location!.Source.PositionOf(error.Location.Start).Offset };
        return new Log(error.Code, error.Message)
        {
            Cause = cause,
            Hint = isScript ? error.Hint : $"{extension} files need {(isBuiltIn ? "\"builtins: true\" or " : "")}a plugin that turns them into JavaScript",
        }.At(error.Location with { File = id });
    }

    public static Log ModuleTooDeep(string id) =>
        new("PARSE_ERROR", $"The code in {ModuleIds.Display(id)} is nested too deeply.") { Hint = "split the deepest expression", ["id"] = id };

    // Vite's React plugins know this warning by the words "resolve original location".
    public static Log UntraceablePosition(string id, Position position) =>
        new("SOURCEMAP_ERROR", "A plugin's source map has too little to resolve original locations here, "
            + "so the next message shows the transformed code.")
        {
            Cause = new("", "No mapping covers the position."),
            ["id"] = id,
            ["loc"] = new OrderedDictionary<string, object?> { ["column"] = position.Column, ["file"] = id, ["line"] = position.Line },
            ["pos"] = position.Offset,
        };

    public static Log InconsistentAttributes(string id, string importer, IReadOnlyDictionary<string, string> earlier, IReadOnlyDictionary<string, string> later)
    {
        return new("INCONSISTENT_IMPORT_ATTRIBUTES", $"{ModuleIds.Display(importer)} imports \"{ModuleIds.Display(id)}\" with {Show(later)}, but its first import has {Show(earlier)}, which count.")
        {
            Hint = "give every import of a module the same attributes",
        };

        static string Show(IReadOnlyDictionary<string, string> attributes) =>
            attributes.Count == 0 ? "no attributes" : $"{{ {string.Join(", ", attributes.Select(static pair => $"{pair.Key}: \"{pair.Value}\""))} }}";
    }

    public static Log UnknownImportAttributes() =>
        new("INVALID_IMPORT_ATTRIBUTE", "Import attributes that are not constant cannot be kept, and are left out.")
        {
            Hint = "write them out, as in { with: { type: \"json\" } }",
        };

    public static Log ExternalSyntheticExports(string specifier, string importer) =>
        new("EXTERNAL_SYNTHETIC_EXPORTS", $"\"{specifier}\", which {ModuleIds.Display(importer)} imports, is external, so its syntheticNamedExports have no effect.")
        {
            ["exporter"] = specifier,
        };

    public static Log ModuleBecomesExternal(string id, string importer) =>
        new("INVALID_EXTERNAL_ID", $"\"{ModuleIds.Display(id)}\" is bundled, but its import in {ModuleIds.Display(importer)} was resolved as external.")
        {
            Hint = "make it external for all importers or for none",
        };

    public static Log ExternalBecomesModule(string id) =>
        new("EXTERNAL_MODULES_CANNOT_BE_TRANSFORMED_TO_MODULES", $"\"{ModuleIds.Display(id)}\" is external, and cannot be bundled as well.")
        {
            Hint = "check the \"external\" option against \"output.manualChunks\" and the plugins",
        };

    public static Log ExternalInManualChunk(string specifier) =>
        new("EXTERNAL_MODULES_CANNOT_BE_INCLUDED_IN_MANUAL_CHUNKS", $"\"output.manualChunks\" lists \"{specifier}\", which is external.")
        {
            Hint = "remove it from the chunk, or bundle it",
        };

    public static Log BundledSourcePhase(string specifier, string importer) =>
        new("NON_EXTERNAL_SOURCE_PHASE_IMPORT", $"{ModuleIds.Display(importer)} imports the source of \"{specifier}\", which a bundled module no longer has.")
        {
            Hint = "list it in the \"external\" option",
        };

    public static Log MissingImplicitDependant(string dependant, string entry, string problem) =>
        new("MISSING_IMPLICIT_DEPENDANT", $"The chunk {ModuleIds.Display(entry)} is to be loaded after {ModuleIds.Display(dependant)}, which {problem}.")
        {
            Hint = "list only entry modules in implicitlyLoadedAfterOneOf",
        };

    public static Log ChunkEmittedTooLate() =>
        new("INVALID_ROLLUP_PHASE", "A chunk cannot be emitted once all modules are loaded.") { Hint = "emit it before the buildEnd hook, or emit a prebuilt chunk" };

    public static Log UnknownFileReference(string referenceId) =>
        new("FILE_NOT_FOUND", $"No emitted file has the reference id \"{referenceId}\".") { Hint = "use the id that this.emitFile returned" };

    public static Log UnknownAssetReference(string referenceId) =>
        new("ASSET_NOT_FOUND", $"No emitted asset has the reference id \"{referenceId}\".") { Hint = "use the id that this.emitFile returned" };

    public static Log SourceForChunk(string referenceId) =>
        new("VALIDATION_ERROR", $"The emitted file \"{referenceId}\" is a chunk, and only assets take a source.");

    public static Log AssetSourceAlreadySet(string name) =>
        new("ASSET_SOURCE_ALREADY_SET", $"The asset \"{name}\" already has a source, which cannot be replaced.");

    public static Log InvalidEmittedFileName(string name) =>
        new("VALIDATION_ERROR", $"An emitted file cannot be named \"{name}\".") { Hint = "give a name inside the output directory, without a leading \"/\", \"./\" or \"../\"" };
}
