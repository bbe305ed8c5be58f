using Furl.Diagnostics;

namespace Furl.Configuring;

/// <summary>Says what to write in place of an option that does not exist.</summary>
internal static class OptionHints
{
    public static string ForFlag(string name) =>
        Replacement(name) is { } option ? $"use --{option.Name} instead"
        : Removal(name) ?? (Closest(name, OptionTable.All) is { } closest ? $"did you mean --{closest.Name}?" : "--help lists the flags");

    public static string? ForProperty(string name, Scope scope)
    {
        if (name == "plugins")
            return "plugins need a JavaScript config, such as rollup.config.mjs";
        if (OptionTable.Find(name) is { } misplaced && name.Length > 1)
        {
            return misplaced.Scope == Scope.Command ? $"it is only a flag: pass --{name}"
                : misplaced.Scope == scope ? $"write it as \"{misplaced.Key}\" inside \"{name[..name.LastIndexOf('.')]}\""
                : misplaced.Scope == Scope.Output ? "move it into \"output\"" : "move it out of \"output\"";
        }
        if (Replacement(name) is { } option)
            return $"use \"{(option.Scope == Scope.Output ? "output." : "")}{option.Name}\" instead";
        var closest = Closest(name, OptionTable.All.Where(candidate => candidate.Scope == scope));
        return Removal(name) ?? (closest is null ? null : $"did you mean \"{closest.Key}\"?");
    }

    public static string? ForValue(Option option, string value) =>
        Spelling.Nearest(value, option.Choices ?? []) is { } choice ? $"did you mean \"{choice}\"?" : null;

    private static Option? Closest(string name, IEnumerable<Option> options) =>
        Spelling.Nearest(name, options.Select(option => option.Name)) is { } closest ? OptionTable.Find(closest) : null;

    // Names from older Rollups, and from other bundlers.
    private static Option? Replacement(string name) => OptionTable.Find(name switch
    {
        "entry" or "entryPoints" => "input",
        "dest" or "outfile" or "outFile" or "output" => "file",
        "outdir" or "outDir" or "out-dir" => "dir",
        "moduleName" or "globalName" or "global-name" => "name",
        "moduleId" or "id" => "amd.id",
        "sourceMap" or "source-map" => "sourcemap",
        "sourceMapFile" => "sourcemapFile",
        "useStrict" => "strict",
        "preferConst" => "generatedCode.constBindings",
        "namespaceToStringTag" => "generatedCode.symbols",
        "pureExternalModules" or "treeshake.pureExternalModules" => "treeshake.moduleSideEffects",
        "experimentalPreserveModules" => "preserveModules",
        "experimentalOptimizeChunks" or "optimizeChunks" or "chunkGroupingSize" => "experimentalMinChunkSize",
        "maxParallelFileReads" => "maxParallelFileOps",
        _ => "",
    });

    private static string? Removal(string name) => name switch
    {
        "experimentalCodeSplitting" or "experimentalDynamicImport" or "splitting" => "remove it: code is split whenever the output is a folder (dir)",
        "experimentalTopLevelAwait" => "remove it: top-level await always works",
        "bundle" => "remove it: Furl always bundles",
        "acorn" or "acornInjectPlugins" => "remove it: the parser is built in, and the jsx option enables JSX",
        _ => null,
    };
}
