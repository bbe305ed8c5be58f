using System.Runtime.InteropServices;
using Furl.Graph;

namespace Furl.Chunking;

/// <summary>Numbers everything that can be loaded by itself, and finds which of these entries load each module.</summary>
internal sealed class EntryReach
{
    private readonly List<IReadOnlyList<Module>> _roots = [];
    private readonly HashSet<Module> _entryModules = [];
    private readonly EntrySet _none = new();

    public EntryReach(IReadOnlyList<Module> entries, IEnumerable<IReadOnlyList<Module>> manualChunks)
    {
        foreach (var entry in entries)
        {
            if (_entryModules.Add(entry))
                _roots.Add([entry]);
        }

        _roots.AddRange(manualChunks);
        for (var entry = 0; entry < _roots.Count; entry++)
            Visit(entry);
    }

    public int EntryCount => _roots.Count;

    /// <summary>In order of discovery.</summary>
    public Dictionary<Module, EntrySet> EntriesByModule { get; } = [];

    /// <summary>The entries that are loaded only after other code, by number.</summary>
    public Dictionary<int, Module> DynamicEntries { get; } = [];

    /// <summary>The dynamic entries that the module which found them awaits at its top level.</summary>
    public Dictionary<int, Module> AwaitedEntries { get; } = [];

    private void Visit(int entry)
    {
        var pending = new List<Module>();
        foreach (var root in _roots[entry])
            Reach(root, entry, pending);
        for (var next = 0; next < pending.Count; next++)
        {
            var module = pending[next];
            foreach (var dependency in module.RelevantDependencies)
            {
                if (dependency is Module bundled)
                    Reach(bundled, entry, pending);
            }

            foreach (var import in module.DynamicImports)
            {
                if (import.Target is Module { IncludedDynamicImporters.Count: > 0 } target && AddDynamicEntry(target)
                    && target.IncludedAwaitingImporters.Exists(importer => EntriesByModule.GetValueOrDefault(importer)?.Highest == entry))
                    AwaitedEntries[_roots.Count - 1] = target;
            }

            foreach (var follower in module.ImplicitlyLoadedBefore)
                AddDynamicEntry(follower);
        }
    }

    private void Reach(Module module, int entry, List<Module> pending)
    {
        ref var entries = ref CollectionsMarshal.GetValueRefOrAddDefault(EntriesByModule, module, out _);
        if (entries?.Highest == entry)
            return;
        entries = (entries ?? _none).With(entry);
        pending.Add(module);
    }

    private bool AddDynamicEntry(Module module)
    {
        if (!_entryModules.Add(module))
            return false;
        DynamicEntries[_roots.Count] = module;
        _roots.Add([module]);
        return true;
    }
}
