using Furl.BuiltIns;
using Furl.Chunking;
using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Ordering;
using Furl.Output;
using Furl.Shaking;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>
/// Makes one output of a shaken graph. Plugins and options are called from the awaiting flow alone; the steps that grow
/// with the amount of code run on all cores in between.
/// </summary>
internal sealed class OutputGenerator(Analysis analysis, OutputFolder bundle, IOutputHooks? hooks, BuildTimings timings)
{
    private OutputOptions Options => bundle.Options;

    private IBuiltIns? BuiltIns => analysis.Graph.Options.BuiltIns;

    /// <summary>
    /// Whether mappings can be traced to the originals only after plugins have rewritten whole chunks. A minifier
    /// traces its own.
    /// </summary>
    private bool TransformsChunks => Has(OutputHookKinds.RenderChunk) && Options.Minifier is null;

    public async Task GenerateAsync(ManualChunkLoader loadManualChunkModule)
    {
        bundle.Emitted.Open();
        if (Has(OutputHookKinds.RenderStart))
            await hooks!.RenderStartAsync();
        var manualChunks = await ManualChunks.FindAsync(analysis, Options, loadManualChunkModule);
        if (Options.StrictExecutionOrder)
        {
            using (timings.Measure("order"))
                (analysis, manualChunks) = StrictOrder.Ensure(analysis, manualChunks, bundle);
        }

        var chunkGraph = Split(manualChunks);
        var chunks = Render(chunkGraph);
        await WrapAsync(chunks);
        if (Has(OutputHookKinds.RenderChunk))
            await RunRenderChunkHooksAsync(chunks);
        if (BuiltIns is null)
            chunks.ForEach(chunk => StrictCheck.Run(chunk, bundle));
        if (Options.Minifier is { } minifier)
            Minify(chunks, minifier);
        Finish(chunks);
    }

    private bool Has(OutputHookKinds kind) => hooks is not null && hooks.Kinds.HasFlag(kind);

    private ChunkGraph Split(List<ModuleGroup> manualChunks)
    {
        using var timer = timings.Measure("chunk");
        var chunkGraph = ChunkGraph.Of(analysis, manualChunks, bundle);
        if (BuiltIns is not null && !Options.StrictExecutionOrder
            && OrderCheck.FindReordering(analysis, chunkGraph) is { } reordering)
            bundle.Log(LogLevel.Warning, reordering);
        var entries = analysis.Graph.Entries.Concat(analysis.Graph.ImplicitEntries).ToLookup(static entry => entry.Id);
        bundle.Emitted.ChunkFileName = emitted =>
            chunkGraph.FacadeOf(entries[emitted.ModuleId!].First())!.CurrentFileName;

        // The entries that the user named get their file names before any other chunk can take them.
        foreach (var chunk in chunkGraph.Chunks)
        {
            if (chunk.FacadeModule is { IsUserDefinedEntry: true })
                _ = chunk.FileName;
        }

        return chunkGraph;
    }

    private List<ChunkCode> Render(ChunkGraph chunkGraph)
    {
        List<ChunkCode> chunks;
        using (timings.Measure("name"))
        {
            var wishes = NameWishes.OfAll(analysis);
            chunks = chunkGraph.Chunks.ConvertAll(
                chunk => new ChunkCode(new(chunk, chunkGraph, wishes, hooks), chunkGraph));
        }

        using var timer = timings.Measure("render");
        var work = chunks.SelectMany(static chunk => chunk.Modules).ToArray();
        var tracesNow = !TransformsChunks;
        Workers.For(work.Length, index => work[index].Render(tracesNow));
        chunks.ForEach(static chunk => chunk.Arrange());
        return chunks;
    }

    private async Task WrapAsync(List<ChunkCode> chunks)
    {
        var addons = Has(OutputHookKinds.Addons)
            ? await Task.WhenAll(chunks.ConvertAll(chunk => hooks!.AddonsAsync(chunk.Chunk.Output).AsTask()))
            : null;
        for (var index = 0; index < chunks.Count; index++)
        {
            var (chunk, around) = (chunks[index].Chunk, addons?[index] ?? Options.Addons);
            chunks[index].Wrap(BuiltIns is null ? around
                : BoundaryDirectives.Keep(around, chunk.FacadeModule, chunk.Modules, bundle.Log));
        }
    }

    private async Task RunRenderChunkHooksAsync(List<ChunkCode> chunks)
    {
        var all = chunks.ConvertAll(static chunk => chunk.Chunk.Output);
        var results = await Task.WhenAll(
            chunks.ConvertAll(chunk => hooks!.RenderChunkAsync(chunk.Chunk.Output, chunk.Content, all).AsTask()));
        foreach (var (chunk, result) in chunks.Zip(results))
        {
            if (result is not null)
                chunk.Replace(result);
        }
    }

    private void Minify(List<ChunkCode> chunks, IChunkMinifier minifier)
    {
        using var timer = timings.Measure("minify");
        if ((BuiltIns as BuiltInPipeline)?.FindUndecidedMode(analysis) is { } advice)
            bundle.Log(LogLevel.Info, advice);
        var results = minifier.Minify(
            chunks.ConvertAll(static chunk => chunk.Chunk.Output),
            index => new(chunks[index].Content.ToArray()),
            index => chunks[index].Origins,
            Options,
            bundle.Log);
        foreach (var (chunk, result) in chunks.Zip(results))
            chunk.Replace(result);
    }

    private void Finish(List<ChunkCode> chunks)
    {
        using var timer = timings.Measure("map and hash");
        chunks.ForEach(static chunk => chunk.EndWithLineBreak());
        var maps = chunks.ConvertAll(chunk =>
            Options.Sourcemap == SourceMapMode.None ? null : new ChunkMap(chunk, !TransformsChunks, bundle.Log));
        foreach (var (chunk, map) in chunks.Zip(maps))
        {
            if (map is not null && chunk.Chunk.SourceMapHashPlaceholder is { } placeholder)
                bundle.Hashes.Set(placeholder, ContentHash.Of(map, Options.HashCharacters)[..placeholder.Length]);
        }

        if (!bundle.Hashes.IsEmpty)
            HashChain.Resolve(bundle, chunks, hooks);
        var files = new ChunkFiles(bundle);
        foreach (var (chunk, map) in chunks.Zip(maps).OrderBy(static pair => pair.First.Chunk.HashPlaceholder is null))
            files.Add(chunk, map);
        if (BuiltIns is BuiltInPipeline builtIns)
            builtIns.ExtractStyles(
                analysis, bundle, chunks.Select(static chunk => (chunk.Chunk.FacadeModule, chunk.Chunk.Output)));
        bundle.Emitted.DropUnreferenced();
    }
}
