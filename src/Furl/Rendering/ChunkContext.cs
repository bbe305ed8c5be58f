using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Rendering.Modules;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Rendering;

/// <summary>
/// All that is settled about a chunk before its modules render, so that they can do so on any thread.
/// </summary>
internal sealed class ChunkContext : IChunkContext
{
    private readonly ChunkGraph _graph;
    private readonly Dictionary<(ModuleId, int), DynamicImportCode> _dynamicImports = [];
    private readonly Dictionary<(ModuleId, int), ImportMetaRewrite> _importMetas = [];

    public ChunkContext(Chunk chunk, ChunkGraph graph, NameWishes[] wishes, IOutputHooks? hooks)
    {
        (Chunk, Options, _graph) = (chunk, graph.Options, graph);
        Snippets = new Snippets(Options, () => Indentation.Of(chunk.Modules));

        // Files are named in the order in which they are first needed: this one, its targets, its dependencies.
        _ = chunk.FileName;
        SourceMapFileName = graph.Names.SourceMapFileNameOf(chunk);
        PlanDynamicImports(hooks);
        PlanImportMetas(hooks);
        foreach (var dependency in chunk.Dependencies)
            _ = dependency.FileName;
        if (Analysis.Graph.ImplicitEntries.Count > 0)
        {
            var later = chunk.Modules.SelectMany(static module => module.ImplicitlyLoadedBefore).Select(graph.ChunkOf);
            chunk.Output.ImplicitlyLoadedBefore =
                [.. later.OfType<Chunk>().Except([chunk]).Select(static other => other.FileName)];
        }

        if (chunk.Namespaces.Any(module => Analysis.KeptMergesOf(module).Any()))
            UsedGlobals.Add(Helpers.MergeNamespaces);
        if (Analysis.Graph.Options.ShimMissingExports && chunk.Modules.Exists(HasShim))
            UsedGlobals.Add(TopLevelNames.ShimName);
        Names = new(chunk, graph, Snippets, wishes, UsedGlobals);
    }

    public Chunk Chunk { get; }

    public Analysis Analysis => _graph.Analysis;

    public OutputOptions Options { get; }

    public Snippets Snippets { get; }

    public TopLevelNames Names { get; }

    /// <summary>From <c>sourcemapFileNames</c>, with hash placeholders.</summary>
    public string? SourceMapFileName { get; }

    /// <summary>The helpers, wrapper parameters and globals that generated code refers to.</summary>
    public HashSet<string> UsedGlobals { get; } = [];

    public string Margin => field ??= Options.Format switch
    {
        OutputFormat.Es or OutputFormat.Cjs => "",
        OutputFormat.System => Snippets.Code($"\t\t\t"),
        _ => Snippets.Indent,
    };

    public bool IsWrapped { get; set; }

    public bool HasNamespaceOf(Module module) => Chunk.Namespaces.Contains(module);

    public string NameOf(SymbolId symbol) => Names[symbol];

    public IReadOnlyList<string>? ExportNamesOf(SymbolId symbol) => Chunk.Exports.NamesOf(symbol);

    public DynamicImportCode DynamicImportAt(Module module, int node) => _dynamicImports[(module.Number, node)];

    public ImportMetaRewrite ImportMetaAt(Module module, int node) => _importMetas[(module.Number, node)];

    private bool HasShim(Module module) =>
        Analysis.Links.ShimOf(module) is { IsNone: false } shim && Analysis.Live.IsLive(shim);

    private void PlanDynamicImports(IOutputHooks? hooks)
    {
        var targets = new ImportTargets(Chunk, _graph, Snippets, hooks);
        foreach (var module in Chunk.Modules)
        {
            foreach (var import in module.DynamicImports)
            {
                if (!Analysis.Live[module].IsKept(import.Node))
                    continue;
                var code = _dynamicImports[(module.Number, import.Node.Index)] =
                    new(targets.Find(module, import), Snippets);
                UsedGlobals.UnionWith(code.UsedGlobals);
            }
        }

        Chunk.Output.DynamicImports = targets.FileNames;
    }

    private void PlanImportMetas(IOutputHooks? hooks)
    {
        foreach (var module in Chunk.Modules)
        {
            foreach (var (index, _) in module.Tree.Bindings.Expansions)
            {
                if (new Node(module.Tree, index) is not { Kind: NodeKind.MetaProperty } node
                    || !Analysis.Live[module].IsKept(node))
                    continue;
                var rewrite = new ImportMetaRewrite(module, node, Chunk.Output, _graph, Snippets, hooks);
                UsedGlobals.UnionWith((_importMetas[(module.Number, index)] = rewrite).UsedGlobals);
            }
        }

        Chunk.Output.ReferencedFiles =
            [.. _importMetas.Values.Select(static meta => meta.ReferencedFile).OfType<string>().Distinct()];
    }
}
