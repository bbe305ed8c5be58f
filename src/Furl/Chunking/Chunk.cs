using Furl.Binding;
using Furl.Graph;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>One file of code: which modules it has, what it takes from other files, and what it offers.</summary>
internal sealed class Chunk(ChunkGraph graph, ModuleGroup group) : ChunkBase
{
    /// <summary>In execution order. A facade has none.</summary>
    public List<Module> Modules { get; } = group.Modules;

    public string? ManualAlias { get; } = group.Alias;

    public OutputChunk Output { get; } = new() { Index = graph.Chunks.Count };

    /// <summary>What it imports statically, in the order of its import statements.</summary>
    public List<ChunkBase> Dependencies { get; } = [];

    /// <summary>The variables that its code takes from other files, in order of first mention.</summary>
    public OrderedSet<SymbolId> Imports { get; } = [];

    /// <summary>Its variables that other chunks need, in order of first need.</summary>
    public OrderedSet<SymbolId> Shared { get; } = [];

    /// <summary>The modules whose namespace objects it declares.</summary>
    public HashSet<Module> Namespaces { get; } = [];

    /// <summary>The module that it stands for, and whose exports it has.</summary>
    public Module? FacadeModule { get; set; }

    /// <summary>Further entries that allow extension, whose exports it has too.</summary>
    public List<Module> Guests { get; } = [];

    /// <summary>
    /// It has exactly the exports of <see cref="FacadeModule"/>, so an <c>import()</c> can load it as is.
    /// </summary>
    public bool IsExact { get; set; }

    public ExportTable Exports { get; } = new();

    public ExportMode ExportMode { get; set; } = ExportMode.Named;

    /// <summary>The <c>[name]</c> that its entry gives it, before it is made safe.</summary>
    public string? GivenName { get; set; }

    /// <summary>The file name that <c>emitFile</c> asked for.</summary>
    public string? FixedFileName { get; set; }

    public string Name => field ??= graph.Names.NameOf(this);

    public string? HashPlaceholder { get; set; }

    public string? SourceMapHashPlaceholder { get; set; }

    /// <summary>It has a placeholder where the hash will be.</summary>
    public override string FileName =>
        field ??= Output.FileName = Output.PreliminaryFileName = graph.Names.FileNameOf(this);

    /// <summary>The file name, with its hash once that is known.</summary>
    public string CurrentFileName => graph.Folder.Hashes.Resolve(FileName);

    public override string SuggestedVariableName => field ??= Identifiers.MakeLegal(graph.Names.VariableNameOf(this));

    public override string ImportPathFrom(string importerFileName) => ImportPaths.Escape(ImportPaths.Between(
        importerFileName,
        FileName,
        dropsJsExtension: graph.Options is { Format: OutputFormat.Amd, Amd.ForceJsExtensionForImports: false },
        needsFileName: true));
}
