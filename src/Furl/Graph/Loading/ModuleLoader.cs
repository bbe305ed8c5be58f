using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Graph.Loading;

/// <summary>
/// Loads the entries and all that they import. Its own code runs one step at a time, on the caller's synchronization
/// context if there is one, which must then do the same. Reading and parsing go to other threads.
/// </summary>
internal sealed partial class ModuleLoader
{
    private const BuildHook HooksBeforeParsing = ~BuildHook.ModuleParsed;

    private readonly InputOptions _options;
    private readonly ModuleGraph _graph;
    private readonly SourceReader _reader;
    private readonly ImportResolver _resolver;
    private readonly WorkerQueue _workers = new();
    private readonly OrderedDictionary<string, ModuleRecord> _records = [];
    private readonly OrderedDictionary<string, bool> _watchFiles = [];
    private readonly Queue<ModuleRecord> _toVisit = [];
    private Crawler? _crawler;
    private TaskScheduler? _oneFlow;
    private TaskCompletionSource? _idle;
    private Exception? _failure;
    private int _awaited;
    private bool _isVisiting;

    public ModuleLoader(InputOptions options)
    {
        var files = options.Files ?? new FileCache(DiskFileSystem.Instance);
        _options = options;
        _graph = new(options) { Place = PlaceInOriginal };
        _reader = new(options, files.FileSystem);
        _resolver = new(options, files);
    }

    public FileRegister EmittedFiles { get; } = new();

    /// <summary>In the order in which they were first asked for.</summary>
    public IReadOnlyList<string> Ids => _records.Keys;

    public ModuleRecord? this[string id] => _records.GetValueOrDefault(id);

    /// <summary>The files that the build has read or tried to read, and those that plugins added.</summary>
    public IReadOnlyList<string> WatchFiles => _watchFiles.Keys;

    private IBuildHooks Hooks => _options.Hooks!;

    public void AddWatchFile(string path) => _watchFiles.TryAdd(path, true);

    /// <exception cref="BuildException">The first error of the build.</exception>
    public Task<ModuleGraph> LoadAsync(IReadOnlyList<EntryPoint> input) => OnOneFlowAsync(async () =>
    {
        _entries.AddRange(input.Select(static entry => new Entry(new(entry.Id) { Name = entry.Name }, ReferenceId: null)));
        if (!Has(HooksBeforeParsing))
        {
            var crawler = new Crawler(_options, _reader, _resolver, Barrel.AreLazy(_options) && !Has(~BuildHook.None));
            await crawler.RunAsync(_entries.Select(static entry => entry.Chunk));
            _options.Cancellation.ThrowIfCancellationRequested();
            _records.EnsureCapacity(crawler.Count);
            _crawler = crawler;
        }

        _hasBegun = true;
        StartEntries();
        await WhenIdleAsync();
        return CreateGraph(await FindNeedsAsync());
    });

    /// <summary>A plugin's <c>this.resolve</c>.</summary>
    public async Task<ResolvedId?> ResolveAsync(ResolveRequest request) =>
        await _resolver.ResolveAsync(request) is { } resolved ? WithSideEffects(resolved) : null;

    /// <summary>A plugin's <c>this.load</c>. It does not make the module part of the build.</summary>
    public Task PreloadAsync(ResolvedId resolved, LoadStage until)
    {
        var record = Fetch(WithSideEffects(resolved), importer: null);
        VisitQueued();
        return record.WhenAsync(until);
    }

    /// <summary>The modules that have been parsed, also after a failure.</summary>
    public ModuleCache ToCache(Linking.ExecutionOrder? order) => new(_records.Values
        .Where(static record => record.Parsed is not null)
        .OrderBy(record => order?.IndexOf(record.Node) ?? 0)
        .Select(static record => record.ToCache()));

    private bool Has(BuildHook anyOf) => _options.Hooks is { } hooks && (hooks.Present & anyOf) != 0;

    /// <summary>With hooks, modules finish loading side by side, and without a context they would all go on at once.</summary>
    private Task<TResult> OnOneFlowAsync<TResult>(Func<Task<TResult>> work) => SynchronizationContext.Current is null && Has(~BuildHook.None)
        ? Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, _oneFlow ??= new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap()
        : work();

    private void Warn(Log log) => _options.OnLog(LogLevel.Warning, log);

    private ResolvedId WithSideEffects(ResolvedId resolved) => resolved.SideEffects is null && _options.ModuleSideEffects is { } hasSideEffects
        ? resolved with { SideEffects = hasSideEffects(resolved.Id, resolved.IsExternal) ? SideEffects.Possible : SideEffects.None }
        : resolved;

    /// <summary>The record of a bundled module, which is queued for loading if it is new.</summary>
    private ModuleRecord Fetch(ResolvedId resolved, string? importer)
    {
        if (_records.TryGetValue(resolved.Id, out var record))
        {
            if (record.IsExternal)
                throw new BuildException(Logs.ExternalBecomesModule(resolved.Id));
            WarnIfAttributesDiffer(record, resolved, importer);
            return record;
        }

        var crawled = _crawler?[resolved.Id];
        var module = crawled?.Module ?? new Module(resolved.Id);
        module.Graph = _graph;
        module.Context = _options.ModuleContext?.Invoke(module.Id) ?? _options.Context;
        module.PreserveSignature = _options.PreserveEntrySignatures;
        _records.Add(resolved.Id, record = new(module, importer, resolved.Meta) { Crawled = crawled });
        record.Apply(new(resolved.SideEffects, resolved.SyntheticExports, resolved.Attributes));
        if (!Has(BuildHook.Load))
            WatchBeforeReading(record.Id);
        _toVisit.Enqueue(record);
        return record;
    }

    /// <summary>Makes a module part of the build.</summary>
    private void Require(ModuleRecord record)
    {
        if (record.IsRequired)
            return;
        record.IsRequired = true;
        if (record.Failure is { } failure)
            Fail(failure);
        else if (record.Stage != LoadStage.Done)
        {
            record.IsAwaited = true;
            _awaited++;
        }

        // A plugin loaded it earlier, and its imports have been waiting since.
        if (record.Stage != LoadStage.Requested)
            _toVisit.Enqueue(record);
    }

    /// <summary>A queue in place of recursion: it keeps the stack flat, and modules in breadth-first order.</summary>
    private void VisitQueued()
    {
        if (_isVisiting)
            return;
        _isVisiting = true;
        while (_toVisit.TryDequeue(out var record))
        {
            if (_failure is not null && record.IsRequired)
                record.Fail(_failure);
            else if (record.Stage == LoadStage.Requested)
                _ = VisitAsync(record);
            else
                FollowResolvedImports(record);
        }

        _isVisiting = false;
        if ((_awaited == 0 || _failure is not null) && _idle is { } idle)
        {
            _idle = null;
            idle.SetResult();
        }
    }

    private async Task VisitAsync(ModuleRecord record)
    {
        try
        {
            Adopt(record, record.Crawled?.Parsed ?? await LoadAndParseAsync(record));
            await ResolveImportsAsync(record);
            if (record.Failure is null && Has(BuildHook.ModuleParsed))
                await Hooks.ModuleParsedAsync(record.Id);
            if (record.Failure is null)
                record.Reach(LoadStage.Done);
        }
        catch (Exception failure)
        {
            Fail(record, failure);
        }

        _awaited -= record.IsAwaited ? 1 : 0;
        record.IsAwaited = false;
        VisitQueued();
    }

    private void Fail(ModuleRecord record, Exception failure)
    {
        record.Fail(failure);
        if (record.IsRequired)
            Fail(failure);
    }

    private void Fail(Exception failure) => _failure ??= failure;

    /// <summary>Waits until everything that the build needs is loaded, but not past the first error.</summary>
    private async Task WhenIdleAsync()
    {
        VisitQueued();
        while (_awaited > 0 && _failure is null)
            await (_idle ??= new()).Task;
        if (_failure is not null)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(_failure);
    }
}
