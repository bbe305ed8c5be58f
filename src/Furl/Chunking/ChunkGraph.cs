using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>
/// The chunks of one output, with their imports and exports. File names are chosen later, on first use.
/// </summary>
internal sealed class ChunkGraph
{
    // By module: the chunk that has its code, or that stands for it if it is external.
    private readonly ChunkBase?[] _files;
    private readonly Dictionary<Module, Chunk> _facades = [];
    private readonly NeedGraph _needs;
    private ImportOrder _importOrder = null!;

    private ChunkGraph(Analysis analysis, OutputFolder folder, LogHandler log)
    {
        (Analysis, Folder, Log, Names) = (analysis, folder, log, new(this));
        (_files, _needs) = (new ChunkBase?[analysis.Graph.Count], new(analysis));
        foreach (var external in analysis.Graph.Externals)
            _files[external.Number.Index] = new ExternalChunk(external, this);
    }

    public Analysis Analysis { get; }

    public OutputFolder Folder { get; }

    public OutputOptions Options => Folder.Options;

    public LogHandler Log { get; }

    public ChunkNames Names { get; }

    /// <summary>Those with code, and then the facades.</summary>
    public List<Chunk> Chunks { get; } = [];

    /// <summary>
    /// A trial only finds out what each chunk has and imports, and logs nothing. The groups stay as they are.
    /// </summary>
    public static ChunkGraph Of(
        Analysis analysis, List<ModuleGroup> manualChunks, OutputFolder folder, bool isTrial = false)
    {
        var graph = new ChunkGraph(analysis, folder, isTrial ? static (_, _) => { } : folder.Log);
        graph.AddChunks(Grouping.Of(analysis, graph._needs, manualChunks, folder.Options, graph.Log));
        graph.Connect();
        if (isTrial)
            return graph;
        OptionValues.ValidateChunkCount(folder.Options, graph.Chunks.Count, folder.Log);
        graph.Chunks.ForEach(new Signatures(graph).Settle);
        if (!folder.Options.PreserveModules)
            ChunkCycles.Report(graph.Chunks, folder.Log);
        if (!folder.Options.HoistTransitiveImports)
            graph.Chunks.ForEach(graph.DropIdleExternals);
        else if (!folder.Options.PreserveModules)
            graph.HoistImports();
        return graph;
    }

    public Chunk? ChunkOf(Module module) => module.Number.Index < 0 ? null : (Chunk?)_files[module.Number.Index];

    public ChunkBase FileOf(ModuleBase module) => _files[module.Number.Index]
        ?? throw new InvalidOperationException($"{module.Id} is needed, but is in no chunk.");

    public ChunkBase FileOf(SymbolId variable) =>
        _files[variable.Module.Index] ?? FileOf(Analysis.Graph[variable.Module]);

    /// <summary>The chunk that stands for an entry or for the target of an <c>import()</c>, if one does.</summary>
    public Chunk? FacadeOf(Module module) => _facades.GetValueOrDefault(module);

    /// <summary>Whether the variable is a namespace that other files get with <c>import *</c>.</summary>
    public bool IsWholeFile(SymbolId variable) =>
        Analysis.IsNamespace(variable) && (Options.PreserveModules || FileOf(variable) is ExternalChunk);

    /// <summary>Whether an <c>import()</c> in another chunk asks for the module.</summary>
    public bool IsLoadedFromOutside(Module module) =>
        Analysis.Live.DynamicImportersOf(module) is { Count: > 0 } importers
        && importers.Any(importer => ChunkOf(importer) is { } chunk && chunk != ChunkOf(module));

    public Chunk AddFacade(Module entry)
    {
        var facade = new Chunk(this, new(null, []));
        facade.Dependencies.AddRange(_importOrder.OfFacade(entry).Select(FileOf));
        Chunks.Add(facade);
        return facade;
    }

    public void Represent(Module module, Chunk chunk)
    {
        chunk.FacadeModule ??= module;
        if (!_facades.TryAdd(module, chunk) && chunk.Modules.Count > 0)
            _facades[module] = chunk;
    }

    private void AddChunks(List<ModuleGroup> groups)
    {
        foreach (var group in groups)
        {
            Chunks.Add(new(this, group));
            foreach (var module in group.Modules)
                _files[module.Number.Index] = Chunks[^1];
        }

        _importOrder = new(Analysis.Graph, _needs, groups.ConvertAll(static group => group.Modules));
    }

    private void Connect()
    {
        var crossings = new Crossings(this);
        Chunk[] homes = [.. Chunks];
        foreach (var chunk in homes)
        {
            chunk.Dependencies.AddRange(_importOrder.Of(chunk.Modules).Select(FileOf));
            crossings.AddCode(chunk);
        }

        foreach (var chunk in homes)
        {
            new Entrances(this, crossings, chunk).Open();
            crossings.AddLateNamespaces(chunk);
        }
    }

    /// <summary>A chunk needs an external module on behalf of another entry, whose facade imports it itself.</summary>
    private void DropIdleExternals(Chunk chunk)
    {
        var used = chunk.Imports.Concat(chunk.Exports.Variables).Select(FileOf)
            .Concat(chunk.Exports.Stars.Select(FileOf)).ToHashSet();
        chunk.Dependencies.RemoveAll(
            file => file is ExternalChunk { Module.SideEffects: SideEffects.None } && !used.Contains(file));
    }

    /// <summary>An entry also imports what its imports do, so that a loader can fetch all of it at once.</summary>
    private void HoistImports()
    {
        var directCounts = Chunks.ConvertAll(static chunk => chunk.Dependencies.Count);
        Stack<(Chunk Chunk, int Next)> path = [];
        foreach (var entry in Chunks.Where(static chunk => chunk.FacadeModule is not null))
        {
            HashSet<ChunkBase> listed = [entry, .. entry.Dependencies];
            foreach (var direct in entry.Dependencies.OfType<Chunk>().ToList())
            {
                for (path.Push((direct, 0)); path.TryPop(out var step);)
                {
                    if (step.Next == directCounts[step.Chunk.Output.Index])
                        continue;
                    path.Push((step.Chunk, step.Next + 1));
                    if (step.Chunk.Dependencies[step.Next] is var dependency && !listed.Add(dependency))
                        continue;
                    entry.Dependencies.Add(dependency);
                    if (dependency is Chunk chunk)
                        path.Push((chunk, 0));
                }
            }
        }
    }
}
