using Furl.Diagnostics;
using Furl.Graph;
using Furl.Text;

namespace Furl.Chunking;

/// <summary>
/// Merges chunks under the minimum size into others, where no entry then runs an effect that it would not have run and no
/// cycle of chunks arises. Sets hold cluster numbers, and after them one number for each external with effects.
/// </summary>
internal sealed class ChunkMerger(List<Cluster> clusters, int capacity, double minSize)
{
    private const long Impossible = long.MaxValue / 2;

    private sealed class Candidate(List<Module> modules, BitSet contents, BitSet companions)
    {
        public List<Module> Modules { get; } = modules;

        public BitSet Contents { get; } = contents;

        /// <summary>What is in memory whenever this chunk is.</summary>
        public BitSet Companions { get; } = companions;

        public long Size { get; set; }

        public HashSet<Candidate> Dependencies { get; } = [];

        public HashSet<Candidate> Dependents { get; } = [];

        public LinkedListNode<Candidate>? Place { get; set; }

        public int LastVisit { get; set; }
    }

    private readonly long[] _sizes = new long[capacity];
    private readonly BitSet _effects = new(capacity);
    private readonly BitSet _pulledIn = new(capacity);
    private readonly LinkedList<Candidate> _small = [];
    private readonly LinkedList<Candidate> _large = [];
    private readonly Stack<Candidate> _pending = [];
    private int _visit;

    public IEnumerable<List<Module>> Merge(List<List<Cluster>> groups, Func<EntrySet, BitSet> alwaysLoadedWith, LogHandler log)
    {
        foreach (var cluster in clusters)
            Measure(cluster);
        if (groups.TrueForAll(group => SizeOf(group) >= minSize))
            return groups.Select(ModulesOf);

        var candidates = groups.ConvertAll(group => CandidateOf(group, alwaysLoadedWith(group[0].Entries)));
        Connect(candidates);
        foreach (var candidate in candidates.OrderBy(static candidate => candidate.Size))
            Enlist(candidate);
        Report("Before merging", log);
        for (var place = _small.First; place is not null;)
        {
            var target = BestTargetFor(place.Value);
            if (target is not null)
                Absorb(target, place.Value);
            var next = place.Next;
            if (target is not null)
                _small.Remove(place);
            place = next;
        }

        Report("After merging", log);
        return _small.Concat(_large).Select(static candidate => candidate.Modules);
    }

    private static List<Module> ModulesOf(List<Cluster> group) => group is [var only] ? only.Modules : [.. group.SelectMany(static cluster => cluster.Modules)];

    private static long KeptLength(Module module)
    {
        long length = 0;
        foreach (var statement in module.Tree.Root.Statements)
            length += statement.IsIncluded ? SourceText.Utf16Length(statement.Text) : 0;
        return length;
    }

    private long SizeOf(List<Cluster> group) => group.Sum(cluster => _sizes[cluster.Index]);

    private void Report(string stage, LogHandler log)
    {
        if (minSize > 1)
            log(LogLevel.Info, Logs.ChunkSizeStatus(stage, _small.Count + _large.Count, _small.Count));
    }

    private void Measure(Cluster cluster)
    {
        foreach (var module in cluster.Modules)
        {
            if (!module.IsIncluded)
                continue;

            // At the default size, all that matters is whether a chunk is empty.
            _sizes[cluster.Index] += minSize > 1 ? KeptLength(module) : 1;
            if (module.HasEffects)
                _effects.Add(cluster.Index);
        }
    }

    private Candidate CandidateOf(List<Cluster> group, BitSet companions)
    {
        var candidate = new Candidate(ModulesOf(group), new BitSet(capacity), companions) { Size = SizeOf(group) };
        foreach (var cluster in group)
            candidate.Contents.Add(cluster.Index);
        return candidate;
    }

    private void Connect(List<Candidate> candidates)
    {
        var owners = new Dictionary<ModuleBase, Candidate>();
        var externals = new Dictionary<ModuleBase, int>();
        foreach (var candidate in candidates)
            candidate.Modules.ForEach(module => owners[module] = candidate);
        foreach (var candidate in candidates)
        {
            foreach (var dependency in candidate.Modules.SelectMany(static module => module.RelevantDependencies))
            {
                if (dependency is ExternalModule { SideEffects: not Graph.Loading.SideEffects.None })
                {
                    externals.TryAdd(dependency, clusters.Count + externals.Count);
                    _effects.Add(externals[dependency]);
                    candidate.Contents.Add(externals[dependency]);
                    candidate.Companions.Add(externals[dependency]);
                }
                else if (owners.TryGetValue(dependency, out var owner) && owner != candidate)
                {
                    candidate.Dependencies.Add(owner);
                    owner.Dependents.Add(candidate);
                }
            }
        }
    }

    private void Enlist(Candidate candidate)
    {
        candidate.Place?.List!.Remove(candidate.Place);
        candidate.Place = (candidate.Size < minSize ? _small : _large).AddLast(candidate);
    }

    /// <summary>The first chunk with which the least needless code gets loaded. At the default size, none may be.</summary>
    private Candidate? BestTargetFor(Candidate chunk)
    {
        Candidate? best = null;
        var least = minSize > 1 ? Impossible : 1;
        foreach (var target in _small.Concat(_large))
        {
            if (target == chunk)
                continue;
            var cost = CostOfLoading(chunk, target);
            if (cost >= least || (cost += CostOfLoading(target, chunk)) >= least)
                continue;
            (best, least) = (target, cost);
            if (cost == 0)
                break;
        }

        return best;
    }

    /// <summary>The needless code for those who load <paramref name="host"/>, if they get the guest and its dependencies too.</summary>
    private long CostOfLoading(Candidate guest, Candidate host)
    {
        _pulledIn.Clear();
        _pending.Clear();
        _pending.Push(guest);
        _visit++;
        while (_pending.TryPop(out var chunk))
        {
            if (chunk.Contents.HasAnyOutside(host.Companions, _effects) || (chunk.LastVisit == _visit && chunk.Dependencies.Contains(host)))
                return Impossible;
            _pulledIn.UnionWith(chunk.Contents);
            foreach (var dependency in chunk.Dependencies)
            {
                if (dependency.LastVisit == _visit)
                    continue;
                dependency.LastVisit = _visit;
                _pending.Push(dependency);
            }
        }

        return _pulledIn.WeightOutside(host.Companions, _sizes);
    }

    private void Absorb(Candidate target, Candidate merged)
    {
        target.Modules.AddRange(merged.Modules);
        target.Size += merged.Size;
        target.Contents.UnionWith(merged.Contents);
        target.Companions.KeepWithin(merged.Companions, merged.Companions);
        foreach (var dependency in merged.Dependencies)
            Redirect(dependency.Dependents, merged, target);
        foreach (var dependent in merged.Dependents)
            Redirect(dependent.Dependencies, merged, target);
        target.Dependencies.UnionWith(merged.Dependencies);
        target.Dependents.UnionWith(merged.Dependents);
        target.Dependencies.Remove(target);
        target.Dependents.Remove(target);
        Enlist(target);
    }

    private static void Redirect(HashSet<Candidate> links, Candidate from, Candidate to)
    {
        links.Remove(from);
        links.Add(to);
    }
}
