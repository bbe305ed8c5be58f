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

/// <summary>Reads <c>output.manualChunks</c>. Its groups are complete: they have the dependencies that go along.</summary>
internal static class ManualChunks
{
    public static async Task<List<ModuleGroup>> FindAsync(Analysis analysis, OutputOptions options, ManualChunkLoader load)
    {
        List<(string Alias, Module Module)> wishes = [];
        if (options.ManualChunkOf is { } choose)
        {
            foreach (var module in analysis.Graph.Modules)
            {
                if (choose(module.Id) is { } alias)
                    wishes.Add((alias, module));
            }

            wishes = [.. wishes.OrderBy(static wish => wish.Alias, StringComparer.Ordinal)];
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
        OrderedDictionary<string, ModuleGroup> groups = [];
        foreach (var (alias, module) in wishes)
        {
            if (owners.TryAdd(module, alias))
                (groups.GetValueOrDefault(alias) ?? (groups[alias] = new(alias, []))).Modules.Add(module);
            else if (owners[module] != alias)
                throw Logs.ModuleInTwoManualChunks(ModuleIds.Display(module.Id), alias, owners[module]).ToException();
        }

        foreach (var (alias, (_, modules)) in groups)
        {
            for (var index = 0; takesDependencies && index < modules.Count; index++)
                modules.AddRange(modules[index].Dependencies.OfType<Module>().Where(next => owners.TryAdd(next, alias)));

            // A module that only this option loaded counts for what it imports.
            modules.RemoveAll(module => !analysis.Order.Contains(module));
        }

        return [.. groups.Values];
    }
}
