using Furl.Diagnostics;

namespace Furl.Graph.Loading;

// Entries: those in the input, and the chunks that plugins emit.
internal sealed partial class ModuleLoader
{
    private readonly List<Entry> _entries = [];
    private int _startedEntries;
    private bool _hasBegun;
    private bool _isSealed;

    /// <summary>Adds a file to every output, and returns its reference id. A chunk starts to load.</summary>
    public string Emit(EmittedFile file)
    {
        if (file is EmittedChunk && _isSealed)
            throw new BuildException(Logs.ChunkEmittedTooLate());
        var referenceId = EmittedFiles.Add(file);
        Register(referenceId, file);
        VisitQueued();
        return referenceId;
    }

    /// <summary>Finds a module that <c>manualChunks</c> names. It is loaded if need be, though nothing of it is then included.</summary>
    public Task<Module> LoadManualChunkModuleAsync(string specifier) => OnOneFlowAsync(async () =>
    {
        var request = new ResolveRequest(specifier, null, ImportAttributes.None) { IsEntry = true };
        var answer = await _resolver.FindAsync(request) ?? throw new BuildException(Logs.UnresolvedEntry(specifier, _resolver.Suggest(request)));
        if (answer.External != Externality.Bundled)
            throw new BuildException(Logs.ExternalInManualChunk(specifier));
        var record = Fetch(WithSideEffects(ImportResolver.WithDefaults(answer, request)), importer: null);
        Require(record);
        await WhenIdleAsync();
        Connect([record]);
        return record.Module;
    });

    /// <summary>Starts the entries that have been waiting, all of them before any of their imports.</summary>
    private void StartEntries()
    {
        var wasVisiting = _isVisiting;
        _isVisiting = true;
        while (_startedEntries < _entries.Count)
            _ = LoadEntryAsync(_entries[_startedEntries++]);
        _isVisiting = wasVisiting;
    }

    private void Register(string referenceId, EmittedFile file, ModuleRecord? owner = null)
    {
        if (file is EmittedAsset { OriginalFileName: { Length: > 0 } path })
            AddWatchFile(path);
        if (file is not EmittedChunk chunk)
            return;
        _entries.Add(new(chunk, referenceId) { Owner = owner });

        // With no plugin to wait for, an early chunk is better left to the crawler.
        if (_hasBegun || Has(HooksBeforeParsing))
            StartEntries();
    }

    private async Task LoadEntryAsync(Entry entry)
    {
        var chunk = entry.Chunk;
        _awaited++;
        try
        {
            var record = entry.Record = await RequireEntryAsync(chunk.Id, chunk.Importer, implicitEntry: null);
            record.Module.IsEntry |= chunk.ImplicitlyLoadedAfter.Count == 0;
            if (entry.ReferenceId is not null)
                EmittedFiles[entry.ReferenceId] = chunk with { ModuleId = record.Id };
            if (!record.Module.IsEntry)
            {
                VisitQueued();
                await record.WhenAsync(LoadStage.Parsed);
                entry.LoadedAfter = await Task.WhenAll(chunk.ImplicitlyLoadedAfter.Select(id => RequireEntryAsync(id, chunk.Importer, record.Id)));
            }
        }
        catch (Exception failure)
        {
            Fail(failure);
        }

        _awaited--;
        VisitQueued();
    }

    private async Task<ModuleRecord> RequireEntryAsync(string specifier, string? importer, string? implicitEntry)
    {
        var request = new ResolveRequest(specifier, importer, ImportAttributes.None) { IsEntry = true };
        var answer = await _resolver.FindAsync(request);
        if (answer is not { External: Externality.Bundled })
        {
            throw new BuildException(
                implicitEntry is not null ? Logs.MissingImplicitDependant(specifier, implicitEntry, answer is null ? "cannot be found" : "is external")
                : answer is null ? Logs.UnresolvedEntry(specifier, _resolver.Suggest(request))
                : Logs.ExternalEntry(specifier));
        }

        var record = Fetch(WithSideEffects(ImportResolver.WithDefaults(answer, request)), importer: null);
        Require(record);
        return record;
    }

    /// <summary>Goes by the order in which entries were asked for, whichever of them loaded first.</summary>
    private void AddEntriesTo(ModuleGraph graph)
    {
        var added = new HashSet<Module>();
        foreach (var entry in _entries)
        {
            var (module, chunk, isUserDefined) = (entry.Record!.Module, entry.Chunk, entry.ReferenceId is null);
            module.IsUserDefinedEntry |= isUserDefined;
            module.PreserveSignature = chunk.PreserveSignature ?? module.PreserveSignature;
            if (chunk.FileName is { Length: > 0 } fileName && !module.ChunkFileNames.Contains(fileName))
                module.ChunkFileNames.Add(fileName);
            else if (string.IsNullOrEmpty(chunk.FileName) && chunk.Name is { } name)
                module.ChunkNames.Add(new(name, isUserDefined));
            if (module.IsEntry != (chunk.ImplicitlyLoadedAfter.Count == 0))
                continue;
            if (added.Add(module))
                (module.IsEntry ? graph.Entries : graph.ImplicitEntries).Add(module);
            foreach (var earlier in entry.LoadedAfter.Select(static record => record.Module).Except(module.ImplicitlyLoadedAfter).ToList())
            {
                module.ImplicitlyLoadedAfter.Add(earlier);
                earlier.ImplicitlyLoadedBefore.Add(module);
            }
        }
    }

    /// <param name="Chunk">What was asked for.</param>
    /// <param name="ReferenceId">Null for an entry in the input.</param>
    private sealed record Entry(EmittedChunk Chunk, string? ReferenceId)
    {
        /// <summary>The module for which the built-ins emitted it, such as one that starts a worker.</summary>
        public ModuleRecord? Owner { get; init; }

        /// <summary>A plugin that only loaded the owner may have used its code elsewhere.</summary>
        public bool IsRoot => Owner is not { IsRequired: true };

        public ModuleRecord? Record { get; set; }

        public ModuleRecord[] LoadedAfter { get; set; } = [];
    }
}
