using System.Collections.Concurrent;
using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>A module that the <see cref="Crawler"/> has reached.</summary>
internal sealed class CrawledModule(Crawler crawler, string id) : IThreadPoolWorkItem
{
    public Module Module { get; } = new(id);

    public ParsedModule? Parsed { get; set; }

    /// <summary>It has no side effects, so a build may never look at its code.</summary>
    public bool IsOptional { get; init; }

    /// <summary>One for each import; null where it did not resolve.</summary>
    public ResolvedId?[] Imports { get; set; } = [];

    /// <summary>Set if only some of its imports may be wanted. Lock the module to change it.</summary>
    public Barrel? Barrel { get; set; }

    /// <summary>The names that were asked for before it was parsed. Null afterwards.</summary>
    public List<Atom>? EarlyNames { get; set; }

    public void Execute() => crawler.Crawl(this);
}

/// <summary>
/// Where no plugin has a say in loading, this reads, parses and resolves everything that the entries reach, on all
/// cores and in any order. The loader then goes through the results in a fixed order. Whatever fails is left out
/// here, so that the loader meets the error at its proper turn.
/// </summary>
internal sealed class Crawler(InputOptions options, SourceReader reader, ImportResolver resolver, bool isLazy)
{
    private readonly ConcurrentDictionary<string, CrawledModule> _modules = new(Environment.ProcessorCount, 1024);
    private TaskCompletionSource _done = new();
    private int _unfinished = 1;

    public CrawledModule? this[string id] => _modules.GetValueOrDefault(id);

    public int Count => _modules.Count;

    /// <summary>The calling thread starts on the first entry, so a build of one file needs no other.</summary>
    public Task RunAsync(IEnumerable<EmittedChunk> entries)
    {
        CrawledModule? first = null;
        foreach (var entry in entries.ToList())
            ReachEntry(entry, ref first);
        return RunAsync(first);
    }

    /// <summary>Goes on, after it has finished, with all the re-exports of some barrels.</summary>
    public Task AskForAllAsync(IEnumerable<CrawledModule> barrels)
    {
        (_done, _unfinished) = (new(), 1);
        CrawledModule? first = null;
        foreach (var barrel in barrels)
            Follow(barrel, Receive(barrel, Names.Star), ref first);
        return RunAsync(first);
    }

    /// <summary>Goes on with one of the new dependencies, and leaves the others to the thread pool.</summary>
    public void Crawl(CrawledModule start)
    {
        for (var module = start; module is not null;)
        {
            CrawledModule? next = null;
            try
            {
                Visit(module, ref next);
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                lock (module)
                    (module.Parsed, module.Barrel) = (null, null);
            }

            module = next;
            Finish();
        }
    }

    private Task RunAsync(CrawledModule? first)
    {
        if (first is not null)
            Crawl(first);
        Finish();
        return _done.Task;
    }

    private void Visit(CrawledModule module, ref CrawledModule? next)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        var parsed = module.Parsed = reader.ReadAndParse(module.Module.Id);
        // The tree is still in the cache.
        if (!module.IsOptional)
            Shaking.Summaries.Summary.Of(parsed.Tree, options.TreeShaking);
        module.Imports = options.Cache?.ImportsOf(parsed) is { } known
            ? [.. known]
            : new ResolvedId?[parsed.ImportCount];
        List<Ask> asks = new(2 * parsed.ImportCount);
        var barrel = Barrel.Start(parsed, isLazy && module.IsOptional, asks);
        lock (module)
        {
            for (var index = 0; index < module.EarlyNames?.Count; index++)
                barrel?.Add(module.EarlyNames[index], asks);
            (module.Barrel, module.EarlyNames) = (barrel, null);
        }

        Follow(module, asks, ref next);
        foreach (var (_, file) in parsed.BuiltIn?.Files ?? [])
        {
            if (file is EmittedChunk chunk)
                ReachEntry(chunk, ref next);
        }

        parsed.Fill(module.Module);
        options.OnModuleLoaded?.Invoke();
    }

    /// <summary>Reaches the imports that a module asks for, and through barrels whatever follows from that.</summary>
    private void Follow(CrawledModule module, List<Ask>? asks, ref CrawledModule? next)
    {
        Stack<(CrawledModule, List<Ask>)>? pending = null;
        while (asks is not null)
        {
            foreach (var ask in asks)
            {
                if (Resolve(module, ask.Import) is not { IsExternal: false } resolved)
                    continue;
                // Two ways to a file may disagree on its side effects, and it must not matter which came first.
                var isOptional = resolved.SideEffects == SideEffects.None;
                var target = Reach(resolved.Id, ref next, isOptional);
                if (Receive(target, isOptional ? ask.Name : Names.Star) is { Count: > 0 } more)
                    (pending ??= []).Push((target, more));
            }

            (module, asks) = pending?.Count > 0 ? pending.Pop() : (module, null);
        }
    }

    // Two threads may do this at once for a barrel's import, with the same result.
    private ResolvedId? Resolve(CrawledModule module, int index) =>
        module.Parsed is not { } parsed || parsed.DynamicImportAt(index) is { Specifier: null }
            ? null
            : module.Imports[index] ??= ResultOf(resolver.ResolveAsync(parsed.RequestAt(index)));

    /// <summary>What a barrel asks for in turn, if the module is one.</summary>
    private static List<Ask>? Receive(CrawledModule module, Atom name)
    {
        if (name.IsNone || !module.IsOptional)
            return null;
        List<Ask>? asks = null;
        lock (module)
        {
            module.EarlyNames?.Add(name);
            module.Barrel?.Add(name, asks = []);
        }

        return asks;
    }

    private void ReachEntry(EmittedChunk chunk, ref CrawledModule? next)
    {
        var request = new ResolveRequest(chunk.Id, chunk.Importer, ImportAttributes.None) { IsEntry = true };
        if (ResultOf(resolver.FindAsync(request)) is not { External: Externality.Bundled } found)
            return;
        var entry = Reach(found.Id, ref next, isOptional: false);
        Follow(entry, Receive(entry, Names.Star), ref next);
    }

    private CrawledModule Reach(string id, ref CrawledModule? next, bool isOptional)
    {
        if (_modules.TryGetValue(id, out var known))
            return known;
        var module = new CrawledModule(this, id) { IsOptional = isOptional, EarlyNames = isOptional ? [] : null };
        if (!_modules.TryAdd(id, module))
            return _modules[id];
        Interlocked.Increment(ref _unfinished);
        if (next is null)
            next = module;
        else
            ThreadPool.UnsafeQueueUserWorkItem(module, preferLocal: true);
        return module;
    }

    private void Finish()
    {
        if (Interlocked.Decrement(ref _unfinished) == 0)
            _done.SetResult();
    }

    private static T? ResultOf<T>(ValueTask<T?> finished) where T : class => finished.IsCompletedSuccessfully ? finished.Result : null;
}
