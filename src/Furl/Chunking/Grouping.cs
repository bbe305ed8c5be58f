using Furl.Diagnostics;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>Decides which modules share a chunk.</summary>
internal static class Grouping
{
    /// <summary>The groups in the order of their first modules, each in execution order.</summary>
    public static List<ModuleGroup> Of(
        Analysis analysis, NeedGraph needs, List<ModuleGroup> manualChunks, OutputOptions options, LogHandler log)
    {
        if (options.InlineDynamicImports)
            return [new(null, [.. ModulesWithFiles(analysis)])];
        if (options.PreserveModules)
            return [.. ModulesWithFiles(analysis).Select(static module => new ModuleGroup(null, [module]))];

        var order = analysis.Order;
        var manual = manualChunks.ConvertAll(group => group with { Modules = [.. group.Modules.OrderBy(order.IndexOf)] });
        var colours = new Colouring(analysis, needs);
        var entries = new EntryGraph(analysis, colours);
        var byColour = ByColour(order.Modules, colours, entries, [.. manual.SelectMany(static group => group.Modules)]);
        var merged = SmallChunks.Merge(analysis, new(needs, colours, entries), byColour, manual, options, log);
        return [.. manual.Concat(merged.Select(static modules => new ModuleGroup(null, modules)))
            .OrderBy(group => group.Modules is [var first, ..] ? order.IndexOf(first) : int.MaxValue)];
    }

    /// <summary>The modules that have code, or that something can load.</summary>
    public static IEnumerable<Module> ModulesWithFiles(Analysis analysis) => analysis.Order.Modules.Where(module =>
        analysis.Live[module].IsIncluded || module.IsEntry || analysis.Live.DynamicImportersOf(module).Count > 0
        || (analysis.Graph.ImplicitEntries.Count > 0 && module.ImplicitlyLoadedAfter.Count > 0));

    private static Dictionary<EntrySet, List<Module>> ByColour(
        IReadOnlyList<Module> modules, Colouring colours, EntryGraph entries, HashSet<Module> taken)
    {
        Dictionary<EntrySet, List<Module>> byFullColour = [], byReducedColour = [];
        foreach (var module in modules)
        {
            if (colours[module] is not { } colour || taken.Contains(module))
                continue;
            if (!byFullColour.TryGetValue(colour, out var group))
            {
                var reduced = entries.Reduce(colour);
                group = byFullColour[colour] = byReducedColour.GetValueOrDefault(reduced) ?? (byReducedColour[reduced] = []);
            }

            group.Add(module);
        }

        return byReducedColour;
    }
}
