using Furl.Chunking;
using Furl.Graph;
using Furl.Output;

namespace Furl.Ordering;

/// <summary>
/// <c>strictExecutionOrder</c>. It tries the ordinary chunks first. Modules that they would run at the wrong time are
/// made to wait in a function, and the graph with those changes is shaken and tried again.
/// </summary>
internal static class StrictOrder
{
    /// <summary>The graph and manual chunks to make the output from: the given ones if they need no change.</summary>
    public static (ModuleGraph Graph, List<ModuleGroup> ManualChunks) Ensure(ModuleGraph graph, List<ModuleGroup> manualChunks, OutputBundle bundle)
    {
        var order = new LanguageOrder(graph);
        var check = new OrderCheck(order);
        var importers = graph.Modules.Where(static module => module.IsExecuted).SelectMany(order.NeedsOf, static (importer, needed) => (importer, needed))
            .ToLookup(static edge => edge.needed, static edge => edge.importer);
        HashSet<Module> waiting = [];
        OrderedGraph? derived = null;
        while (true)
        {
            var current = (Graph: derived?.Graph ?? graph, ManualChunks: derived?.ManualChunks ?? manualChunks);
            var trial = new ChunkGraph(current.Graph, bundle, isTrial: true);
            trial.Build([.. current.ManualChunks.Select(static group => group with { Modules = [.. group.Modules] })]);
            var added = check.FindMisplaced(trial, derived).Where(waiting.Add).ToList();
            if (added.Count == 0)
                return current;

            // A module that imports a waiting one has to run it first, and so waits too.
            for (var index = 0; index < added.Count; index++)
                added.AddRange(importers[added[index]].Where(waiting.Add));
            derived = new(graph, manualChunks, order, waiting, isImported: importers.Contains);
        }
    }
}
