using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>Loads the module for a specifier in the object form of <c>manualChunks</c>, which need not be in the graph.</summary>
internal delegate Task<Module> ManualChunkLoader(string specifier);

/// <summary>The chunks that <c>output.manualChunks</c> asks for.</summary>
internal static class ManualChunks
{
    public static async ValueTask<List<ModuleGroup>> FindAsync(ModuleGraph graph, OutputOptions options, ManualChunkLoader load)
    {
        var aliases = new Dictionary<Module, string>();
        if (options.ManualChunkOf is { } aliasOf)
        {
            foreach (var module in graph.LoadOrder)
            {
                if (aliasOf(module.Id) is { } alias)
                    aliases[module] = alias;
            }
        }

        foreach (var (alias, specifiers) in options.ManualChunks ?? [])
        {
            foreach (var specifier in specifiers)
            {
                var module = await load(specifier);
                if (!aliases.TryAdd(module, alias) && aliases[module] != alias)
                    throw new BuildException(Logs.ModuleInTwoManualChunks(ModuleIds.Display(module.Id), alias, aliases[module]));
            }
        }

        return Group(aliases, takesDependencies: options.ManualChunkOf is null || !options.OnlyExplicitManualChunks);
    }

    /// <summary>A dependency that is not assigned itself goes to the first manual chunk that needs it.</summary>
    private static List<ModuleGroup> Group(Dictionary<Module, string> aliases, bool takesDependencies)
    {
        var groups = new Dictionary<string, ModuleGroup>();
        var assigned = aliases.Keys.ToHashSet();
        foreach (var root in aliases.Keys.OrderBy(static module => module.ExecIndex))
        {
            var alias = aliases[root];
            if (!groups.TryGetValue(alias, out var group))
                groups[alias] = group = new ModuleGroup(alias, []);
            var modules = group.Modules;
            modules.Add(root);
            for (var next = modules.Count - 1; takesDependencies && next < modules.Count; next++)
                modules.AddRange(modules[next].Dependencies.OfType<Module>().Where(assigned.Add));
        }

        return [.. groups.Values];
    }
}
