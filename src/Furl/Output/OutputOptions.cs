namespace Furl.Output;

internal enum OutputFormat { Es, Cjs, Amd, Iife, Umd, System }

internal enum ExportMode { Auto, Default, Named, None }

internal enum Interop { Default, Auto, Compat, DefaultOnly, EsModule }

internal enum EsModuleMarker { IfDefaultProp, Always, Never }

internal enum HashCharacters { Base64, Base36, Hex }

internal enum SourceMapMode { None, File, Inline, Hidden }

internal sealed record AmdOptions
{
    public string? Id { get; init; }

    public bool AutoId { get; init; }

    public string BasePath { get; init; } = "";

    public string Define { get; init; } = "define";

    public bool ForceJsExtensionForImports { get; init; }
}

internal sealed record GeneratedCodeOptions
{
    public bool ArrowFunctions { get; init; }

    public bool ConstBindings { get; init; }

    public bool ObjectShorthand { get; init; }

    public bool ReservedNamesAsProps { get; init; } = true;

    public bool Symbols { get; init; }
}

/// <summary>The text around a chunk: outside its wrapper (banner, footer) and inside it (intro, outro).</summary>
internal sealed record Addons(string Banner = "", string Footer = "", string Intro = "", string Outro = "");

/// <summary>A file name pattern, or a function that picks one for each file.</summary>
internal sealed class FileNamePattern<TFile>(Func<TFile, string> choose)
{
    public static implicit operator FileNamePattern<TFile>(string pattern) => new(_ => pattern);

    public string For(TFile file) => choose(file);
}

/// <summary>
/// Rollup's output options with their defaults. <see cref="OptionValues"/> reads their JavaScript spellings.
/// Delegates are called only from the flow that awaits the output, never from workers.
/// </summary>
internal sealed record OutputOptions
{
    public OutputFormat Format { get; init; }

    public string? Dir { get; init; }

    public string? File { get; init; }

    public string? Name { get; init; }

    /// <summary>The global variable for an external id, or null.</summary>
    public Func<string, string?>? Globals { get; init; }

    /// <summary>The import path for an external id, or null.</summary>
    public Func<string, string?>? Paths { get; init; }

    public Addons Addons { get; init; } = new();

    public FileNamePattern<AssetInfo> AssetFileNames { get; init; } = "assets/[name]-[hash][extname]";

    public FileNamePattern<OutputChunk> ChunkFileNames { get; init; } = "[name]-[hash].js";

    public FileNamePattern<OutputChunk> EntryFileNames { get; init; } = "[name].js";

    public FileNamePattern<OutputChunk>? SourcemapFileNames { get; init; }

    public HashCharacters HashCharacters { get; init; }

    /// <summary>For <c>sanitizeFileName: false</c>, a function that returns its argument.</summary>
    public Func<string, string> SanitizeFileName { get; init; } = FileNames.Sanitize;

    /// <summary>The object form of <c>manualChunks</c>: chunk names with the specifiers of their modules.</summary>
    public IReadOnlyList<KeyValuePair<string, IReadOnlyList<string>>>? ManualChunks { get; init; }

    /// <summary>The function form of <c>manualChunks</c>: the chunk name for a module id, or null.</summary>
    public Func<string, string?>? ManualChunkOf { get; init; }

    public bool OnlyExplicitManualChunks { get; init; }

    public double ExperimentalMinChunkSize { get; init; } = 1;

    public bool HoistTransitiveImports { get; init; } = true;

    public bool InlineDynamicImports { get; init; }

    public bool PreserveModules { get; init; }

    public string? PreserveModulesRoot { get; init; }

    public string VirtualDirname { get; init; } = "_virtual";

    /// <summary>Null means: for the es and system formats, and for compact output.</summary>
    public bool? MinifyInternalExports { get; init; }

    public AmdOptions Amd { get; init; } = new();

    public GeneratedCodeOptions GeneratedCode { get; init; } = new();

    public bool Compact { get; init; }

    /// <summary>Null follows the sources; empty is <c>indent: false</c>.</summary>
    public string? Indent { get; init; }

    public bool DynamicImportInCjs { get; init; } = true;

    public EsModuleMarker EsModule { get; init; }

    public ExportMode Exports { get; init; }

    public bool Extend { get; init; }

    public bool ExternalImportAttributes { get; init; } = true;

    /// <summary><c>with</c> or <c>assert</c>.</summary>
    public string ImportAttributesKey { get; init; } = "assert";

    public bool ExternalLiveBindings { get; init; } = true;

    public bool Freeze { get; init; } = true;

    /// <summary>The interop for an external id; the id is null for a dynamic import whose target is unknown.</summary>
    public Func<string?, Interop> InteropOf { get; init; } = static _ => Interop.Default;

    public bool NoConflict { get; init; }

    public bool ReexportProtoFromExternal { get; init; } = true;

    public bool Strict { get; init; } = true;

    public bool SystemNullSetters { get; init; } = true;

    public bool Validate { get; init; }

    public SourceMapMode Sourcemap { get; init; }

    public string? SourcemapBaseUrl { get; init; }

    public bool SourcemapDebugIds { get; init; }

    public bool SourcemapExcludeSources { get; init; }

    public string? SourcemapFile { get; init; }

    /// <summary>Given a relative source path and the map's path.</summary>
    public Func<string, string, bool> SourcemapIgnoreList { get; init; } = static (source, _) => source.Contains("node_modules", StringComparison.Ordinal);

    /// <summary>Given a relative source path and the map's path.</summary>
    public Func<string, string, string>? SourcemapPathTransform { get; init; }

    /// <summary>Runs after the <c>renderChunk</c> hooks and before hashing.</summary>
    public IChunkMinifier? Minifier { get; init; }

    /// <summary>Functions and classes keep their <c>name</c>, though their variables may be renamed.</summary>
    public bool KeepNames { get; init; }

    /// <summary>Modules run in exactly the order that they would unbundled.</summary>
    public bool StrictExecutionOrder { get; init; }

    /// <summary>An .html or .json file to write a report of sizes to; empty logs it instead.</summary>
    public string? Report { get; init; }

    /// <summary>A module, package or export whose reason for being in the bundle is logged.</summary>
    public string? Why { get; init; }

    /// <summary>What relative paths are relative to.</summary>
    public string WorkingDirectory { get; init; } = Environment.CurrentDirectory;

    public bool MinifiesInternalExports => MinifyInternalExports ?? (Compact || Format is OutputFormat.Es or OutputFormat.System);
}
