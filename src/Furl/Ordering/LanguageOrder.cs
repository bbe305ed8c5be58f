using System.Collections;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;

namespace Furl.Ordering;

/// <summary>The order in which the unbundled modules would run, for each entry and each kept <c>import()</c>.</summary>
internal sealed class LanguageOrder
{
    private readonly Dictionary<Module, List<Module>> _needs = [];
    private readonly Dictionary<Module, Root> _roots = [];
    private readonly Analysis _analysis;

    /// <summary>A module that is loaded for its own sake.</summary>
    internal sealed class Root(Module module)
    {
        public Module Module { get; } = module;

        /// <summary>All that it runs, itself last.</summary>
        public List<Module> Sequence { get; } = [];

        /// <summary>The modules with a top-level <c>await</c>, each with those that wait for it.</summary>
        public Dictionary<Module, HashSet<Module>> Waiters { get; } = [];

        /// <summary>By number: what has run whenever this root is loaded.</summary>
        public BitArray? AlreadyRun { get; set; }

        public bool HasAlreadyRun(Module other) => AlreadyRun?[other.Number.Index] == true;
    }

    public LanguageOrder(Analysis analysis)
    {
        _analysis = analysis;
        foreach (var module in analysis.Order.Modules
            .Where(module => module.IsEntry || analysis.Live.DynamicImportersOf(module).Count > 0))
            _roots[module] = Walk(module);
        FindAlreadyRun();
    }

    public IEnumerable<Root> Roots => _roots.Values;

    public bool HasCycles { get; private set; }

    /// <summary>A module's dependencies, with those that say they have no side effects replaced by what it uses of them.</summary>
    public List<Module> NeedsOf(Module module)
    {
        if (_needs.TryGetValue(module, out var needs))
            return needs;
        var used = UsedModules.Of(module, _analysis).ToLookup(static use => use.Through, static use => use.Module);
        needs = [];
        foreach (var dependency in module.Dependencies)
        {
            if (dependency is Module { SideEffects: not SideEffects.None } certain)
                needs.Add(certain);
            needs.AddRange(used[dependency]);
        }

        return _needs[module] = [.. needs.Union(used[null])];
    }

    /// <summary>For a need that only shows once some modules wait. Returns whether it is new.</summary>
    public bool AddNeed(Module module, Module needed)
    {
        if (NeedsOf(module).Contains(needed))
            return false;
        _needs[module].Add(needed);
        return true;
    }

    private Root Walk(Module start)
    {
        Root root = new(start);
        Dictionary<Module, bool> isDone = new() { [start] = false };
        List<(Module Module, int Next)> path = [(start, 0)];
        while (path.Count > 0)
        {
            var (module, next) = path[^1];
            var needs = NeedsOf(module);
            if (next < needs.Count)
            {
                path[^1] = (module, next + 1);
                if (isDone.TryAdd(needs[next], false))
                    path.Add((needs[next], 0));
                else
                    HasCycles |= !isDone[needs[next]];
                continue;
            }

            path.RemoveAt(path.Count - 1);
            isDone[module] = true;
            root.Sequence.Add(module);
            if (module.Syntax.UsesTopLevelAwait)
                root.Waiters[module] = [.. path.Select(static step => step.Module)];
        }

        return root;
    }

    // What has run before a dynamic import is what all the roots that can reach it have in common.
    private void FindAlreadyRun()
    {
        Queue<Root> changed = new(Roots.Where(static root => root.Module.IsEntry));
        foreach (var entry in changed)
            entry.AlreadyRun = new(_analysis.Graph.Count);
        while (changed.TryDequeue(out var root))
        {
            BitArray? run = null;
            foreach (var import in root.Sequence.SelectMany(KeptImportsOf))
            {
                if (import.Target is not Module target || !_roots.TryGetValue(target, out var loaded))
                    continue;
                run ??= WithSequence(root);
                var common = new BitArray(run).And(loaded.AlreadyRun ?? run);
                if (loaded.AlreadyRun is null || new BitArray(common).Xor(loaded.AlreadyRun).HasAnySet())
                {
                    loaded.AlreadyRun = common;
                    changed.Enqueue(loaded);
                }
            }
        }
    }

    private IEnumerable<DynamicImport> KeptImportsOf(Module module) =>
        module.DynamicImports.Length == 0
            ? []
            : module.DynamicImports.Where(import => _analysis.Live[module].IsKept(import.Node));

    // While a module awaits, it may load others before the rest of its root has run.
    private static BitArray WithSequence(Root root)
    {
        BitArray run = new(root.AlreadyRun!);
        foreach (var module in root.Sequence.TakeWhile(module => !root.Waiters.ContainsKey(module)))
            run[module.Number.Index] = true;
        return run;
    }
}
