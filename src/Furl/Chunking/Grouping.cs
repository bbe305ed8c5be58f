using Furl.Diagnostics;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>Decides which modules share a chunk.</summary>
internal static class Grouping
{
    /// <summary>Manual chunks come first. Each group is in execution order.</summary>
    public static List<ModuleGroup> Of(
        Analysis analysis, NeedGraph needs, List<ModuleGroup> manualChunks, OutputOptions options, LogHandler log)
    {
        if (options.InlineDynamicImports)
            return [new(null, [.. ModulesWithFiles(analysis)])];
        if (options.PreserveModules)
            return [.. ModulesWithFiles(analysis).OrderBy(static module => module.Number.Index)
                .Select(static module => new ModuleGroup(null, [module]))];

        var order = analysis.Order;
        var manual = manualChunks.ConvertAll(
            group => group with { Modules = [.. group.Modules.OrderBy(order.IndexOf)] });
        var colours = new Colouring(analysis, needs, manual);
        var entries = new EntryGraph(analysis, colours);
        var taken = manual.SelectMany(static group => group.Modules).ToHashSet();
        List<ModuleGroup> alone = [.. colours.Entries
            .Where(entry => IsAwaitedInCycle(entry, analysis) && taken.Add(entry))
            .Select(static entry => new ModuleGroup(null, [entry]))];
        var byColour = ByColour(order.Modules.Where(module => !taken.Contains(module)), colours, entries);
        var merged = SmallChunks.Merge(
            analysis, new(needs, colours, entries), byColour, [.. manual, .. alone], options, log);
        return [.. manual, .. alone, .. merged.Select(static modules => new ModuleGroup(null, modules))];
    }

    /// <summary>The modules that have code, or that something can load.</summary>
    public static IEnumerable<Module> ModulesWithFiles(Analysis analysis) => analysis.Order.Modules.Where(module =>
        analysis.Live[module].IsIncluded || module.IsEntry || analysis.Live.DynamicImportersOf(module).Count > 0
        || (analysis.Graph.ImplicitEntries.Count > 0 && module.ImplicitlyLoadedAfter.Count > 0));

    /// <summary>
    /// The order puts it before its importer, which it needs. Only a file of its own runs at the right time.
    /// </summary>
    private static bool IsAwaitedInCycle(Module entry, Analysis analysis) => analysis.Live.DynamicImportersOf(entry)
        .Any(importer => importer != entry && importer.Syntax.UsesTopLevelAwait
            && analysis.Order.ShareCycle(entry, importer));

    /// <summary>The order of the groups numbers the files that want one name.</summary>
    private static List<(EntrySet Colour, List<Module> Modules)> ByColour(
        IEnumerable<Module> modules, Colouring colours, EntryGraph entries)
    {
        Dictionary<EntrySet, List<Module>> byFull = [], byReduced = [];
        foreach (var module in modules)
        {
            if (colours[module] is not { } colour)
                continue;
            if (!byFull.TryGetValue(colour, out var group))
            {
                var reduced = entries.Reduce(colour);
                group = byFull[colour] = byReduced.GetValueOrDefault(reduced) ?? (byReduced[reduced] = []);
            }

            group.Add(module);
        }

        return [.. byReduced.OrderBy(static group => group.Key.Value).ThenBy(group => group.Value.Min(colours.TurnOf))
            .Select(static group => (group.Key, group.Value))];
    }
}
