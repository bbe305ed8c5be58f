using Furl.Diagnostics;
using Furl.Graph;

namespace Furl.Chunking;

/// <summary>The modules of one chunk to be, and its name if it is a manual chunk.</summary>
internal sealed record ModuleGroup(string? Alias, List<Module> Modules);

/// <summary>Modules that exactly the same entries depend on, and which therefore always stay together.</summary>
internal sealed record Cluster(int Index, EntrySet Entries, List<Module> Modules);

/// <summary>
/// Splits modules into chunks so that no entry loads code that it does not need, and no code is repeated. Modules that the
/// same entries need share a chunk; a dynamic entry does not count for code that is certainly loaded before it.
/// </summary>
internal sealed class ChunkAssignment
{
    private readonly EntryReach _reach;
    private readonly List<Cluster> _clusters;
    private readonly int _capacity;

    // By entry: the clusters that it imports, and those in memory whenever it is loaded.
    private readonly BitSet[] _imported;
    private readonly BitSet[] _loadedBefore;

    private ChunkAssignment(ModuleGraph graph, List<ModuleGroup> groups)
    {
        _reach = new EntryReach(graph.Entries, groups.Select(static group => group.Modules));
        _clusters = FindClusters(groups);
        _capacity = _clusters.Count + graph.Externals.Count;
        _imported = [.. Enumerable.Range(0, _reach.EntryCount).Select(_ => new BitSet(_capacity))];
        foreach (var cluster in _clusters)
        {
            foreach (var entry in cluster.Entries.Entries())
                _imported[entry].Add(cluster.Index);
        }

        _loadedBefore = FindLoadedBefore(_reach.DynamicModules, static module => module.IncludedDynamicImporters);
    }

    public static List<ModuleGroup> Of(ModuleGraph graph, List<ModuleGroup> manualChunks, double minChunkSize, LogHandler log)
    {
        List<ModuleGroup> groups = [.. manualChunks];
        var assignment = new ChunkAssignment(graph, groups);
        var merger = new ChunkMerger(assignment._clusters, assignment._capacity, minChunkSize);
        groups.AddRange(merger.Merge(assignment.GroupClusters(), assignment.AlwaysLoadedWith, log).Select(static modules => new ModuleGroup(null, modules)));
        return groups;
    }

    private List<Cluster> FindClusters(List<ModuleGroup> groups)
    {
        var manual = groups.SelectMany(static group => group.Modules).ToHashSet();
        var modulesByEntries = new Dictionary<EntrySet, List<Module>>();
        foreach (var (module, entries) in _reach.EntriesByModule)
        {
            if (manual.Contains(module))
                continue;

            // In a shared chunk, a module that is awaited from inside its own cycle would wait for itself.
            if (module.Cycles is not null && EntryReach.AwaitingImportersOf(module).Count > 0)
                groups.Add(new(null, [module]));
            else if (modulesByEntries.TryGetValue(entries, out var modules))
                modules.Add(module);
            else
                modulesByEntries[entries] = [module];
        }

        return [.. modulesByEntries.Keys.OrderBy(static entries => entries.SortKey).Select((entries, index) => new Cluster(index, entries, modulesByEntries[entries]))];
    }

    /// <summary>Starts from "everything" and shrinks to what all importers of each entry have, until nothing changes.</summary>
    private BitSet[] FindLoadedBefore(HashSet<Module> dynamicModules, Func<Module, List<Module>> importersOf)
    {
        var nothing = new BitSet(_capacity);
        var loaded = new BitSet[_reach.EntryCount];
        var followers = new List<int>?[_reach.EntryCount];
        Array.Fill(loaded, nothing);
        for (var entry = 0; entry < loaded.Length; entry++)
        {
            var roots = _reach.RootsOf(entry);
            if (!roots.Any(dynamicModules.Contains))
                continue;
            loaded[entry] = BitSet.Full(_capacity);
            var importerSets = roots.SelectMany(module => importersOf(module).Concat(module.ImplicitlyLoadedAfter)).Select(_reach.EntriesByModule.GetValueOrDefault).OfType<EntrySet>();
            foreach (var importer in importerSets.Distinct().SelectMany(static set => set.Entries()).ToHashSet())
                (followers[importer] ??= []).Add(entry);
        }

        var pending = new Queue<int>(Enumerable.Range(0, loaded.Length));
        var isPending = new bool[loaded.Length];
        Array.Fill(isPending, true);
        while (pending.TryDequeue(out var importer))
        {
            isPending[importer] = false;
            foreach (var entry in followers[importer] ?? [])
            {
                if (loaded[entry].KeepWithin(_imported[importer], loaded[importer]) && !isPending[entry])
                {
                    isPending[entry] = true;
                    pending.Enqueue(entry);
                }
            }
        }

        return loaded;
    }

    private List<List<Cluster>> GroupClusters()
    {
        // An awaited entry that relied on its importer's chunk would deadlock with it.
        var awaitedWhileLoading = FindLoadedBefore(_reach.AwaitedModules, EntryReach.AwaitingImportersOf);
        var clustersByEntry = new List<int>?[_reach.EntryCount];
        foreach (var cluster in _clusters)
        {
            foreach (var entry in cluster.Entries.Entries())
            {
                if (!_loadedBefore[entry].Contains(cluster.Index) || awaitedWhileLoading[entry].Contains(cluster.Index))
                    (clustersByEntry[entry] ??= []).Add(cluster.Index);
            }
        }

        var loaders = new EntrySet[_clusters.Count];
        Array.Fill(loaders, new EntrySet());
        for (var entry = 0; entry < clustersByEntry.Length; entry++)
        {
            foreach (var index in clustersByEntry[entry] ?? [])
                loaders[index] = loaders[index].With(entry);
        }

        return [.. _clusters.Select(cluster => cluster with { Entries = loaders[cluster.Index] })
            .GroupBy(static cluster => cluster.Entries).OrderBy(static group => group.Key.SortKey).Select(static group => group.ToList())];
    }

    /// <summary>The clusters that are in memory whichever of these entries is loaded.</summary>
    private BitSet AlwaysLoadedWith(EntrySet entries)
    {
        var clusters = BitSet.Full(_capacity);
        foreach (var entry in entries.Entries())
            clusters.KeepWithin(_imported[entry], _loadedBefore[entry]);
        return clusters;
    }
}
