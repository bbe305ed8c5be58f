using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Ordering;

/// <summary>
/// <c>strictExecutionOrder</c>. It tries the ordinary chunks first. Modules that they would run at the wrong time are
/// made to wait in a function, and the graph with those changes is shaken and tried again.
/// </summary>
internal static class StrictOrder
{
    /// <summary>The graph and manual chunks to make the output from: the given ones if they need no change.</summary>
    public static (Analysis Analysis, List<ModuleGroup> ManualChunks) Ensure(Analysis analysis,
        List<ModuleGroup> manualChunks, OutputFolder bundle)
    {
        var order = new LanguageOrder(analysis);
        var check = new OrderCheck(analysis, order);
        var users = order.Roots.SelectMany(static root => root.Sequence).ToHashSet();
        HashSet<Module> waiting = [];
        OrderedGraph? derived = null;
        while (true)
        {
            var current =
                (Analysis: derived?.Analysis ?? analysis, ManualChunks: derived?.ManualChunks ?? manualChunks);
            var added = derived?.UsesOfWrapped().Where(use => order.AddNeed(use.User, use.Used))
                .Select(static use => use.User).ToList() ?? [];
            users.UnionWith(added);
            if (added.Count == 0)
            {
                var trial = ChunkGraph.Of(current.Analysis, current.ManualChunks, bundle, isTrial: true);
                added = [.. check.FindMisplaced(trial, derived).Where(waiting.Add)];
            }

            if (added.Count == 0)
                return current;

            // A module that imports a waiting one has to run it first, and so waits too.
            waiting.UnionWith(added);
            var importers = users.SelectMany(order.NeedsOf, static (importer, needed) => (importer, needed))
                .ToLookup(static edge => edge.needed, static edge => edge.importer);
            for (var index = 0; index < added.Count; index++)
                added.AddRange(importers[added[index]].Where(waiting.Add));
            derived = new(analysis, manualChunks, order, waiting, isImported: importers.Contains);
        }
    }
}
