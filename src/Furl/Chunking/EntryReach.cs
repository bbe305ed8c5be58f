using System.Runtime.InteropServices;
using Furl.Graph;

namespace Furl.Chunking;

/// <summary>Numbers everything that can be loaded by itself, and finds which of these entries load each module.</summary>
internal sealed class EntryReach
{
    private readonly List<IReadOnlyList<Module>> _roots = [];
    private readonly HashSet<Module> _entryModules = [];
    private readonly Dictionary<Module, IReadOnlyList<Module>> _manualChunkOf = [];
    private readonly EntrySet _none = new();

    public EntryReach(IReadOnlyList<Module> entries, IEnumerable<IReadOnlyList<Module>> manualChunks)
    {
        foreach (var entry in entries)
        {
            if (_entryModules.Add(entry))
                _roots.Add([entry]);
        }

        foreach (var modules in manualChunks)
        {
            _roots.Add(modules);
            foreach (var module in modules)
                _manualChunkOf[module] = modules;
        }

        for (var entry = 0; entry < _roots.Count; entry++)
            Visit(entry);
    }

    public int EntryCount => _roots.Count;

    /// <summary>In order of discovery.</summary>
    public Dictionary<Module, EntrySet> EntriesByModule { get; } = [];

    /// <summary>The modules that are loaded only after other code.</summary>
    public HashSet<Module> DynamicModules { get; } = [];

    /// <summary>Those of them that the entry which found them awaits at its top level.</summary>
    public HashSet<Module> AwaitedModules { get; } = [];

    /// <summary>One module, or all those of a manual chunk.</summary>
    public IReadOnlyList<Module> RootsOf(int entry) => _roots[entry];

    /// <summary>Any <c>import()</c> in a module with top-level <c>await</c> may be what it waits for.</summary>
    public static List<Module> AwaitingImportersOf(Module module) => module.IncludedDynamicImporters.FindAll(static importer => importer.Syntax.UsesTopLevelAwait);

    private void Visit(int entry)
    {
        var pending = new List<Module>();
        var loadedManualChunks = new HashSet<IReadOnlyList<Module>>();
        foreach (var root in _roots[entry])
            Reach(root, entry, pending);
        for (var next = 0; next < pending.Count; next++)
        {
            var module = pending[next];

            // Whoever loads a part of a manual chunk loads all of it.
            if (_manualChunkOf.TryGetValue(module, out var companions) && loadedManualChunks.Add(companions))
            {
                foreach (var companion in companions)
                    Reach(companion, entry, pending);
            }

            foreach (var dependency in module.RelevantDependencies)
            {
                if (dependency is Module bundled)
                    Reach(bundled, entry, pending);
            }

            foreach (var import in module.DynamicImports)
            {
                if (import.Target is Module { IncludedDynamicImporters.Count: > 0 } target && AddDynamicEntry(target)
                    && AwaitingImportersOf(target).Exists(importer => EntriesByModule.GetValueOrDefault(importer)?.Highest == entry))
                    AwaitedModules.Add(target);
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
        DynamicModules.Add(module);
        _roots.Add([module]);
        return true;
    }
}
