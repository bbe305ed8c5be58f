using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Graph.Loading;

/// <summary>
/// Furl's own resolution and transforms, which run after the user's plugins. The loader calls them from
/// many threads at once, and the answers must depend on the arguments and the files alone.
/// </summary>
internal interface IBuiltIns
{
    /// <summary>The package.json and tsconfig.json files read so far.</summary>
    IReadOnlyList<string> ConfigFiles { get; }

    /// <summary>What is wrong with those files, short of an error.</summary>
    IEnumerable<Log> ConfigWarnings { get; }

    /// <summary>Finds an import. Null leaves it to Rollup's default resolution, and then to its error or warning.</summary>
    /// <remarks>What import attributes change about a module has to be part of the id that this returns.</remarks>
    ResolveResult? Resolve(ResolveRequest request);

    /// <summary>The bytes of a module whose id is not a plain file's path. Null reads the file.</summary>
    byte[]? Load(string id);

    /// <summary>Turns a module into a plain ES module, or leaves it as it is.</summary>
    void Transform(BuiltInContext module);

    /// <summary>Whether the other files behind an earlier build's result are sure to be the same now.</summary>
    bool IsCurrent(string id, BuiltInResult result);

    /// <summary>Makes the changes that depend on the whole graph, once it is loaded and before it is linked.</summary>
    void Complete(ModuleGraph graph);
}

/// <summary>One module on its way through the built-in transforms.</summary>
internal sealed class BuiltInContext(string id, SourceText code, byte[]? bytes)
{
    public string Id { get; } = id;

    /// <summary>The file as it was read, for assets. Null if a plugin supplied or changed the code.</summary>
    public byte[]? Bytes { get; } = bytes;

    /// <summary>The module before any built-in transform.</summary>
    public ModuleSource? Source { get; init; }

    public SourceText Code { get; private set; } = code;

    /// <summary>A transform that has parsed <see cref="Code"/> as an ES module leaves the tree here, to save a second parse.</summary>
    public SyntaxTree? Tree { get; set; }

    public bool IsLowered { get; set; }

    /// <summary>What the transforms found out, apart from the code.</summary>
    public BuiltInResult Result => Findings ??= new();

    public BuiltInResult? Findings { get; private set; }

    /// <summary>Replaces the code. A null map says that no position in the new code comes from the old.</summary>
    public void Replace(SourceText code, SourceMap? map)
    {
        Code = code;
        Tree = null;
        Result.Maps.Add(new(map ?? new(new())));
    }

    /// <summary>Adds a warning. A position in <see cref="Code"/> is traced back to the file.</summary>
    public void Warn(Log log) =>
        Result.Warnings.Add(Source is not null && log.Location?.Source == Code ? LogTracing.Trace(log, Source, ParsedModule.MapsOf(Source, Findings)) : log);

    /// <summary>Names another file that the result depends on, such as a tsconfig.json.</summary>
    public void AddWatchFile(string path) => Result.WatchFiles.Add(path);

    /// <summary>Adds a file to every output. Code gets its URL from <c>import.meta.ROLLUP_FILE_URL_</c> and the returned id.</summary>
    public string Emit(EmittedFile file)
    {
        var referenceId = FileRegister.ReferenceIdOf($"{Id}\0{Result.Files.Count}", length: 16);
        Result.Files.Add(new(referenceId, file));
        return referenceId;
    }
}

/// <summary>What the built-in transforms found out about a module. Rebuilds reuse it.</summary>
internal sealed class BuiltInResult
{
    public List<SourceMapStep> Maps { get; } = [];

    /// <summary>The file's own source map, where it names one.</summary>
    public Lazy<SourceMap?>? OriginalMap { get; set; }

    public ModuleOptions Options { get; set; }

    public List<Log> Warnings { get; } = [];

    public List<string> WatchFiles { get; } = [];

    public List<KeyValuePair<string, EmittedFile>> Files { get; } = [];

    /// <summary>What a built-in needs again when an output is generated, such as a style sheet.</summary>
    public object? Data { get; set; }

    public ScriptFindings? Script { get; set; }

    /// <summary>The static imports that stand for calls of <c>require</c>.</summary>
    public HashSet<string>? Requires { get; set; }
}
