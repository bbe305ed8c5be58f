using System.Collections.Concurrent;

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

    public void Execute() => crawler.Crawl(this);
}

/// <summary>
/// Where no plugin has a say in loading, this reads, parses and resolves everything that the entries reach, on all
/// cores and in any order. The loader then goes through the results in a fixed order. Whatever fails is left out
/// here, so that the loader meets the error at its proper turn.
/// </summary>
internal sealed class Crawler(InputOptions options, SourceReader reader, ImportResolver resolver)
{
    private readonly ConcurrentDictionary<string, CrawledModule> _modules = new(Environment.ProcessorCount, 1024);
    private readonly TaskCompletionSource _done = new();
    private int _unfinished = 1;

    public CrawledModule? this[string id] => _modules.GetValueOrDefault(id);

    public int Count => _modules.Count;

    /// <summary>The calling thread starts on the first entry, so a build of one file needs no other.</summary>
    public Task RunAsync(IEnumerable<EmittedChunk> entries)
    {
        CrawledModule? first = null;
        foreach (var entry in entries.ToList())
            Reach(FindEntry(entry.Id, entry.Importer), ref first);
        if (first is not null)
            Crawl(first);
        Finish();
        return _done.Task;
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
                module.Parsed = null;
            }

            module = next;
            Finish();
        }
    }

    private void Visit(CrawledModule module, ref CrawledModule? next)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        var parsed = module.Parsed = reader.ReadAndParse(module.Module.Id);
        // The tree is still in the cache.
        if (!module.IsOptional)
            Shaking.Summaries.Summary.Of(parsed.Tree, options.TreeShaking);
        module.Imports = new ResolvedId?[parsed.ImportCount];
        var known = options.Cache?.ImportsOf(parsed);
        for (var index = 0; index < module.Imports.Length; index++)
        {
            if (parsed.DynamicImportAt(index) is not { Specifier: null })
                module.Imports[index] = known?[index] ?? ResultOf(resolver.ResolveAsync(parsed.RequestAt(index)));
            if (module.Imports[index] is { IsExternal: false } resolved)
                Reach(resolved.Id, ref next, resolved.SideEffects == SideEffects.None);
        }

        foreach (var (_, file) in parsed.BuiltIn?.Files ?? [])
        {
            if (file is EmittedChunk chunk)
                Reach(FindEntry(chunk.Id, chunk.Importer), ref next);
        }

        parsed.Fill(module.Module);
        options.OnModuleLoaded?.Invoke();
    }

    private string? FindEntry(string specifier, string? importer) =>
        ResultOf(resolver.FindAsync(new(specifier, importer, ImportAttributes.None) { IsEntry = true })) is { External: Externality.Bundled } found ? found.Id : null;

    private void Reach(string? id, ref CrawledModule? next, bool isOptional = false)
    {
        if (id is null || _modules.ContainsKey(id))
            return;
        var module = new CrawledModule(this, id) { IsOptional = isOptional };
        if (!_modules.TryAdd(id, module))
            return;
        Interlocked.Increment(ref _unfinished);
        if (next is null)
            next = module;
        else
            ThreadPool.UnsafeQueueUserWorkItem(module, preferLocal: true);
    }

    private void Finish()
    {
        if (Interlocked.Decrement(ref _unfinished) == 0)
            _done.SetResult();
    }

    private static T? ResultOf<T>(ValueTask<T?> finished) where T : class => finished.IsCompletedSuccessfully ? finished.Result : null;
}
