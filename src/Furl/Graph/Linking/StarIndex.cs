using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>
/// Finds the modules behind <c>export *</c> that have a name, without walking the stars. Modules are ranked depth
/// first along the stars, so all that one reaches is a few runs of ranks, and each name has a sorted list of ranks.
/// Safe on any thread.
/// </summary>
internal sealed class StarIndex
{
    private readonly ModuleBase[]?[] _targets;
    private readonly Run[]?[] _reach;
    private readonly OpenStars?[] _open;
    private readonly int[] _ranks;
    private readonly List<Module> _ranked = [];
    private readonly Dictionary<Atom, List<int>> _owners = [];

    /// <summary>The graph's modules must have their numbers.</summary>
    public StarIndex(ModuleGraph graph)
    {
        (_targets, _reach, _ranks) = (new ModuleBase[graph.Count][], new Run[graph.Count][], new int[graph.Count]);
        _open = new OpenStars[graph.Count];
        var barrels = graph.Modules.FindAll(static module => module.Syntax.StarExports.Count > 0);
        var isTarget = new bool[graph.Count];
        foreach (var barrel in barrels)
        {
            _targets[barrel.Number.Index] =
                [.. barrel.Syntax.StarExports.Select(star => barrel.Resolutions[star.Specifier])];
            foreach (var target in TargetsOf(barrel))
                isTarget[target.Number.Index] = true;
        }

        // The outermost barrels go first, which gives each tree of stars a single run.
        var isSeen = new bool[graph.Count];
        foreach (var barrel in barrels.OrderBy(barrel => isTarget[barrel.Number.Index]))
            Rank(barrel, isSeen);
        foreach (var module in _ranked)
        {
            if (isTarget[module.Number.Index])
                AddNames(module);
            foreach (var target in TargetsOf(module))
            {
                // Only in a cycle of stars has a target no runs yet.
                if (target is Module bundled)
                    _reach[target.Number.Index] ??= FindReach(bundled);
            }

            _reach[module.Number.Index] ??= FindReach(module);
        }
    }

    /// <summary>What the module's own stars name, in source order.</summary>
    public ModuleBase[] TargetsOf(Module module) => _targets[module.Number.Index] ?? [];

    public OpenStars OpenOf(Module module) =>
        TargetsOf(module).Length == 0 ? OpenStars.None : _open[module.Number.Index] ??= new(module, this);

    public static bool PassesStars(Module owner, Atom name) =>
        name != Names.Default && !Names.IsHidden(name) && !owner.SyntheticExports.Hides(name);

    public static bool Owns(Module module, Atom name) =>
        module.Syntax.Exports.ContainsKey(name) || module.Syntax.Reexports.ContainsKey(name);

    /// <summary>
    /// The modules whose export the barrel's stars pass on. The barrel must not have the name itself.
    /// </summary>
    public List<Module> OwnersOf(Module barrel, Atom name)
    {
        if (_targets[barrel.Number.Index] is null || !_owners.TryGetValue(name, out var ranks))
            return [];
        var owners = Among(ranks, barrel);
        return owners.Count > 1 ? WithoutHidden(owners, barrel, ranks) : owners;
    }

    /// <summary>All that the barrel's stars reach, depth first in source order, but nothing below a leaf.</summary>
    public List<ModuleBase> Behind(Module barrel, Predicate<Module>? isLeaf = null)
    {
        if (TargetsOf(barrel).Length == 0)
            return [];
        List<ModuleBase> reached = [];
        HashSet<ModuleBase> seen = [barrel];
        Stack<ModuleBase> pending = new(Enumerable.Reverse(TargetsOf(barrel)));
        while (pending.TryPop(out var target))
        {
            if (!seen.Add(target))
                continue;
            reached.Add(target);
            var next = target is Module module && isLeaf?.Invoke(module) != true ? TargetsOf(module) : [];
            for (var index = next.Length - 1; index >= 0; index--)
                pending.Push(next[index]);
        }

        return reached;
    }

    // An owner's own export hides those behind its stars, unless there is another way to them.
    private List<Module> WithoutHidden(List<Module> owners, Module barrel, List<int> ranks)
    {
        if (!owners.Exists(owner => TargetsOf(owner).Length > 0 && Among(ranks, owner).Count > 1))
            return owners;
        var candidates = owners.ToHashSet();
        return [.. Behind(barrel, candidates.Contains).OfType<Module>().Where(candidates.Contains)];
    }

    /// <summary>Goes through the shorter list and searches the longer.</summary>
    private List<Module> Among(List<int> ranks, Module barrel)
    {
        List<Module> found = [];
        var runs = _reach[barrel.Number.Index]!;
        if (ranks.Count < runs.Length)
        {
            foreach (var rank in ranks)
            {
                if (runs.AsSpan().BinarySearch(new Place(rank)) >= 0)
                    found.Add(_ranked[rank]);
            }

            return found;
        }

        foreach (var run in runs)
        {
            var at = ranks.BinarySearch(run.First);
            for (at = at < 0 ? ~at : at; at < ranks.Count && ranks[at] <= run.Last; at++)
                found.Add(_ranked[ranks[at]]);
        }

        return found;
    }

    private void Rank(Module root, bool[] isSeen)
    {
        Stack<(Module Module, int Next)> path = [];
        Enter(root);
        while (path.TryPop(out var step))
        {
            var targets = TargetsOf(step.Module);
            if (step.Next == targets.Length)
            {
                _ranks[step.Module.Number.Index] = _ranked.Count;
                _ranked.Add(step.Module);
                continue;
            }

            path.Push((step.Module, step.Next + 1));
            Enter(targets[step.Next]);
        }

        void Enter(ModuleBase target)
        {
            if (target is not Module module || isSeen[module.Number.Index])
                return;
            isSeen[module.Number.Index] = true;
            path.Push((module, 0));
        }
    }

    private void AddNames(Module module)
    {
        foreach (var name in module.Syntax.Exports.Keys)
            Add(name);
        foreach (var name in module.Syntax.Reexports.Keys)
            Add(name);

        void Add(Atom name)
        {
            if (!PassesStars(module, name))
                return;
            if (!_owners.TryGetValue(name, out var ranks))
                _owners[name] = ranks = [];
            ranks.Add(_ranks[module.Number.Index]);
        }
    }

    private Run RunOf(Module module) => new(_ranks[module.Number.Index], _ranks[module.Number.Index]);

    private Run[] FindReach(Module module) => TargetsOf(module).Length == 0 ? [RunOf(module)] : JoinRunsBehind(module);

    private Run[] JoinRunsBehind(Module barrel)
    {
        List<Run> runs = [RunOf(barrel)];
        foreach (var module in Behind(barrel, module => _reach[module.Number.Index] is not null).OfType<Module>())
            runs.AddRange(_reach[module.Number.Index] ?? [RunOf(module)]);
        runs.Sort(static (left, right) => left.First - right.First);
        var count = 1;
        for (var index = 1; index < runs.Count; index++)
        {
            if (runs[index].First > runs[count - 1].Last + 1)
                runs[count++] = runs[index];
            else if (runs[index].Last > runs[count - 1].Last)
                runs[count - 1] = runs[count - 1] with { Last = runs[index].Last };
        }

        return [.. runs[..count]];
    }

    private readonly record struct Run(int First, int Last);

    private readonly record struct Place(int Rank) : IComparable<Run>
    {
        public int CompareTo(Run run) => Rank < run.First ? -1 : Rank > run.Last ? 1 : 0;
    }
}
