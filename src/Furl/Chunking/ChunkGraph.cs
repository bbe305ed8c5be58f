using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>The chunks of one output, with their imports and exports. A trial only finds their dependencies, and reports nothing.</summary>
internal sealed class ChunkGraph(ModuleGraph modules, OutputBundle bundle, bool isTrial = false)
{
    private readonly Dictionary<ModuleBase, ChunkBase> _owners = new(modules.Modules.Count);
    private readonly Dictionary<Module, Dictionary<Variable, List<string>>> _signatures = [];

    public OutputBundle Bundle { get; } = bundle;

    public OutputOptions Options => Bundle.Options;

    /// <summary>Facades come last.</summary>
    public List<Chunk> Chunks { get; private set; } = [];

    /// <summary>The chunk to import for each entry.</summary>
    public Dictionary<Module, Chunk> Facades { get; } = [];

    /// <summary>The folder of the sources that the output folder corresponds to.</summary>
    public string InputBase => field ??= CommonDirectory([.. IncludedModules.Where(module => module.IsEntry || Options.PreserveModules)
        .Select(static module => module.Id).Where(ModuleIds.IsAbsolute)]);

    private IEnumerable<Module> IncludedModules => modules.LoadOrder.Where(static module => module.IsIncluded || module.IsEntry || module.IncludedDynamicImporters.Count > 0);

    /// <summary>Null for a module that has nothing in the output.</summary>
    public Chunk? ChunkOf(ModuleBase? module) => module is Module ? (Chunk?)_owners.GetValueOrDefault(module) : null;

    public ChunkBase OwnerOf(ModuleBase module) =>
        _owners.TryGetValue(module, out var owner) ? owner : _owners[module] = new ExternalChunk((ExternalModule)module, this);

    /// <summary>The kept variables that a module exports, with their names.</summary>
    public Dictionary<Variable, List<string>> SignatureOf(Module module) =>
        _signatures.TryGetValue(module, out var names) ? names : _signatures[module] = module.Exports.NamesByVariable();

    public void Build(List<ModuleGroup> manualChunks)
    {
        Module.FindRelevantDependencies(IncludedModules);
        Chunks = GroupModules(manualChunks).ConvertAll(CreateChunk);
        var linker = new ChunkLinker(this);
        Chunks.ForEach(linker.FindEntries);
        Chunks.ForEach(linker.Link);
        if (!Options.InlineDynamicImports && !Options.PreserveModules && !isTrial)
            ChunkCycles.Report(Chunks, Bundle.Log);
        Chunks.AddRange(Chunks.SelectMany(new FacadePlanner(this, linker).Plan).ToList());
        if (isTrial)
            return;
        if (Chunks.Count > 1)
            CheckThatSplittingIsAllowed();
        for (var index = 0; index < Chunks.Count; index++)
            Chunks[index].Output = Describe(Chunks[index], index);
        foreach (var chunk in Chunks)
        {
            ChunkExports.Assign(chunk, this);
            if (Options is { HoistTransitiveImports: true, PreserveModules: false } && chunk.FacadeModule is not null)
                chunk.HoistIndirectDependencies();
        }
    }

    private static string CommonDirectory(List<string> files)
    {
        if (files.Count <= 1)
            return files is [var file] ? Paths.DirName(file) : "/";
        var first = files[0].Replace('\\', '/');
        var shared = files.Min(file => first.AsSpan().CommonPrefixLength(file.Replace('\\', '/')));
        var slash = first.AsSpan(0, shared).LastIndexOf('/');
        return slash > 0 && first.AsSpan(0, slash).Contains('/') ? first[..slash] : "/";
    }

    private static OutputChunk Describe(Chunk chunk, int index) => new()
    {
        Index = index,
        Name = chunk.Name,
        FacadeModuleId = chunk.FacadeModule?.Id,
        IsEntry = chunk.FacadeModule is { IsEntry: true },
        IsDynamicEntry = chunk.DynamicEntryModules.Count > 0,
        IsImplicitEntry = chunk.ImplicitEntryModules.Count > 0,
        ModuleIds = chunk.Modules.ConvertAll(static module => module.Id),
    };

    private List<ModuleGroup> GroupModules(List<ModuleGroup> manualChunks)
    {
        if (Options.InlineDynamicImports)
            return [new(null, [.. IncludedModules])];
        if (Options.PreserveModules)
            return [.. IncludedModules.Select(static module => new ModuleGroup(null, [module]))];
        return ChunkAssignment.Of(modules, manualChunks, Options.ExperimentalMinChunkSize, isTrial ? static (_, _) => { } : Bundle.Log);
    }

    private Chunk CreateChunk(ModuleGroup group)
    {
        var chunk = new Chunk(this, [.. Enumerable.Reverse(group.Modules).OrderBy(static module => module.ExecIndex)], group.Alias);
        foreach (var module in chunk.Modules)
            _owners[module] = chunk;
        return chunk;
    }

    private void CheckThatSplittingIsAllowed()
    {
        const string Inline = "for dynamic imports, output.inlineDynamicImports keeps everything in one";
        var needs = $"This build has {Chunks.Count} chunks, but";
        if (Options.Format is OutputFormat.Iife or OutputFormat.Umd)
            throw new BuildException(Logs.InvalidOutputOption($"{needs} the {OptionValues.NameOf(Options.Format)} format cannot be split", $"use es, cjs, amd or system; {Inline}"));
        if (Options.File is not null)
            throw new BuildException(Logs.InvalidOutputOption($"{needs} output.file names one file", $"use output.dir; {Inline}"));
        if (!string.IsNullOrEmpty(Options.SourcemapFile))
            throw new BuildException(Logs.InvalidOutputOption($"{needs} output.sourcemapFile names one file", "use output.sourcemapFileNames"));
        if (!Options.Amd.AutoId && !string.IsNullOrEmpty(Options.Amd.Id))
            Bundle.Log(LogLevel.Warning, Logs.InvalidOutputOption($"{needs} output.amd.id gives them all the same id", "use output.amd.autoId"));
    }
}
