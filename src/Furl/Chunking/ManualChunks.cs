using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>The modules of one chunk to be. <paramref name="Alias"/> is the name of a manual chunk.</summary>
internal sealed record ModuleGroup(string? Alias, List<Module> Modules);

/// <summary>Loads a module that the object form of <c>manualChunks</c> names.</summary>
internal delegate Task<Module> ManualChunkLoader(string specifier);

/// <summary>
/// Reads <c>output.manualChunks</c>. Its groups are complete: they have the dependencies that go along.
/// </summary>
internal static class ManualChunks
{
    public static async Task<List<ModuleGroup>> FindAsync(
        Analysis analysis, OutputOptions options, ManualChunkLoader load)
    {
        List<(string Alias, Module Module)> wishes = [];
        if (options.ManualChunkOf is { } choose)
        {
            foreach (var module in analysis.Graph.Modules)
            {
                if (choose(module.Id) is { } alias)
                    wishes.Add((alias, module));
            }
        }

        foreach (var (alias, specifiers) in options.ManualChunks ?? [])
        {
            foreach (var specifier in specifiers)
                wishes.Add((alias, await load(specifier)));
        }

        var takesDependencies = options.ManualChunkOf is null || !options.OnlyExplicitManualChunks;
        return wishes.Count == 0 ? [] : Group(analysis, wishes, takesDependencies);
    }

    private static List<ModuleGroup> Group(
        Analysis analysis, List<(string Alias, Module Module)> wishes, bool takesDependencies)
    {
        Dictionary<Module, string> owners = [];
        foreach (var (alias, module) in wishes)
        {
            if (!owners.TryAdd(module, alias) && owners[module] != alias)
                throw Logs.ModuleInTwoManualChunks(ModuleIds.Display(module.Id), alias, owners[module]).ToException();
        }

        // A dependency goes with the first of its importers to run.
        OrderedDictionary<string, ModuleGroup> groups = [];
        foreach (var (alias, module) in wishes.Distinct().OrderBy(wish => analysis.Order.IndexOf(wish.Module)))
        {
            List<Module> taken = [module];
            for (var index = 0; takesDependencies && index < taken.Count; index++)
                taken.AddRange(taken[index].Dependencies.OfType<Module>().Where(next => owners.TryAdd(next, alias)));

            // A module that only this option loaded counts for what it imports.
            var group = groups.GetValueOrDefault(alias) ?? (groups[alias] = new(alias, []));
            group.Modules.AddRange(taken.Where(analysis.Order.Contains));
        }

        return [.. groups.Values];
    }
}
