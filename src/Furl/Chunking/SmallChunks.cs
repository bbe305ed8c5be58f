using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Chunking;

/// <summary>
/// <c>experimentalMinChunkSize</c>. Each small chunk joins the one with which entries load the least code that they do
/// not need. No entry may gain an effect, and no chunks may come to import each other. At the default size of one,
/// only chunks without code are small, and they join only where that is free.
/// </summary>
internal sealed class SmallChunks
{
    private const long Forbidden = long.MaxValue;

    private readonly Graphs _graphs;
    private readonly double _minimum;
    private readonly LinkedList<Lot> _small = [], _large = [];
    private readonly List<Lot> _reached = [];
    private ILookup<int, Lot>? _byRarestEntry;
    private int _clock, _shelved;

    private SmallChunks(Graphs graphs, double minimum) => (_graphs, _minimum) = (graphs, minimum);

    public sealed record Graphs(NeedGraph Needs, Colouring Colours, EntryGraph Entries);

    /// <summary>The modules of one colour. Merging moves it whole, and never changes who needs it.</summary>
    private sealed record Piece(EntrySet Colour, EntryGraph.Presence Presence, long Size, bool HasEffects);

    /// <summary>The groups that are left, each in execution order. Fixed ones are weighed, but never merged.</summary>
    public static IEnumerable<List<Module>> Merge(
        Analysis analysis, Graphs graphs, List<(EntrySet Colour, List<Module> Modules)> groups,
        List<ModuleGroup> fixedGroups, OutputOptions options, LogHandler log)
    {
        var merger = new SmallChunks(graphs, options.ExperimentalMinChunkSize);
        var isReported = merger._minimum > 1;
        List<Lot> lots =
            [.. groups.Select(group => merger.Weigh(group.Colour, group.Modules, analysis))
                .OrderBy(static lot => lot.Size)];
        if (lots.TrueForAll(lot => lot.Size >= merger._minimum))
            return groups.Select(static group => group.Modules);
        lots.ForEach(merger.Shelve);
        foreach (var (_, modules) in fixedGroups)
        {
            if (graphs.Colours.Palette.Mix(modules.Select(module => graphs.Colours[module])) is { } colour)
                lots.Add(merger.Weigh(colour, modules, analysis));
        }

        merger.Connect(lots, analysis.Graph);
        if (isReported)
            log(LogLevel.Info, Logs.ChunkSizeStatus("Initially", groups.Count, merger._small.Count));
        merger.Run();
        var (small, large) = (merger._small.Count, merger._large.Count);
        if (isReported)
            log(LogLevel.Info, Logs.ChunkSizeStatus("After merging chunks", small + large, small));
        return merger._small.Concat(merger._large).Select(lot => lot.Modules.OrderBy(analysis.Order.IndexOf).ToList());
    }

    private long SizeOf(List<Module> modules, Analysis analysis)
    {
        if (_minimum <= 1)
            return modules.Count(module => analysis.Live[module].IsIncluded);
        long size = 0;
        foreach (var module in modules)
        {
            var kept = analysis.Live[module];
            foreach (var statement in module.Tree.Root.Children)
                size += HasCode(statement) && kept.IsKept(statement) ? statement.End - statement.Start : 0;
        }

        return size;

        static bool HasCode(Node statement) => statement.Kind == NodeKind.ExportNamedDeclaration
            ? statement.Declaration.Exists
            : statement.Kind is not (NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration);
    }

    private Lot Weigh(EntrySet colour, List<Module> modules, Analysis analysis)
    {
        var size = SizeOf(modules, analysis);
        var piece = new Piece(colour, new(_graphs.Entries, colour), size, modules.Exists(_graphs.Needs.HasEffects));
        return new(modules, colour)
        {
            Size = size,
            Pieces = size > 0 || piece.HasEffects ? [piece] : [],
            Awaits = modules.Exists(static module => module.Syntax.UsesTopLevelAwait),
        };
    }

    private void Connect(List<Lot> lots, ModuleGraph graph)
    {
        var order = new ImportOrder(graph, _graphs.Needs, lots.ConvertAll(static lot => lot.Modules));
        var byHead = lots.ToDictionary(static ModuleBase (lot) => lot.Modules[0]);
        foreach (var lot in lots)
        {
            foreach (var head in order.Of(lot.Modules))
            {
                if (head is Module)
                    lot.Imports.Add(byHead[head]);
                else if (head.SideEffects != SideEffects.None)
                    lot.Externals.Add(head);
            }

            lot.CertainExternals.UnionWith(lot.Externals);
        }
    }

    private void Shelve(Lot lot) =>
        (lot.Place, lot.ShelvedAt) = ((lot.Size < _minimum ? _small : _large).AddLast(lot), _shelved++);

    private void Run()
    {
        for (var turn = _small.First; turn is not null;)
        {
            var guest = turn.Value;
            if (BestHostFor(guest) is { } host)
            {
                // A host that is still small goes to the back, and gets another turn.
                host.Place!.List!.Remove(host.Place);
                host.Take(guest, _graphs.Colours.Palette);
                Shelve(host);
            }

            turn = turn.Next;
            if (guest.Host is not null)
                _small.Remove(guest.Place!);
        }
    }

    private Lot? BestHostFor(Lot guest)
    {
        var (best, limit) = (default(Lot), _minimum <= 1 ? 1 : Forbidden);
        foreach (var host in (_minimum <= 1 ? FreeHostsFor(guest) : null) ?? _small.Concat(_large))
        {
            if (limit == 0)
                break;
            if (host == guest || Waste(host, guest, limit) is var first && first >= limit)
                continue;
            if (Waste(guest, host, limit - first) is var second && second < limit - first
                && !WouldDeadlock(guest, host) && !WouldDeadlock(host, guest))
                (best, limit) = (host, first + second);
        }

        return best;
    }

    /// <summary>
    /// The hosts worth trying where nothing may be wasted: their entries must all have the code that the guest imports.
    /// Null if that does not narrow them down.
    /// </summary>
    private IEnumerable<Lot>? FreeHostsFor(Lot guest)
    {
        const int Few = 64;
        var entries = guest.Imports.Take(Few).SelectMany(static import => import.Current.Pieces.Take(Few))
            .Select(piece => _graphs.Colours.EntriesBelow(piece.Colour, Few))
            .FirstOrDefault(static found => found is not null);
        return entries?.Distinct().SelectMany(entry => (_byRarestEntry ??= IndexByRarestEntry())[entry])
            .Where(static lot => lot.Host is null)
            .OrderBy(lot => lot.Size >= _minimum).ThenBy(static lot => lot.ShelvedAt);
    }

    private ILookup<int, Lot> IndexByRarestEntry()
    {
        var lotCounts = new int[_graphs.Colours.Entries.Count];
        foreach (var entry in _small.Concat(_large).SelectMany(static lot => lot.Entries.Members))
            lotCounts[entry]++;
        return _small.Concat(_large).ToLookup(lot => lot.Entries.Members.MinBy(entry => lotCounts[entry]));
    }

    private bool WouldDeadlock(Lot waiting, Lot other) =>
        waiting.Awaits && _graphs.Entries.WaitsFor(waiting.Entries, other.Entries);

    /// <summary>How much of what comes with one lot the other's entries would load for nothing.</summary>
    private long Waste(Lot loaded, Lot other, long limit)
    {
        long waste = 0;
        _reached.Clear();
        _reached.Add(loaded);
        loaded.ReachedAt = ++_clock;
        for (var next = 0; next < _reached.Count; next++)
        {
            var lot = _reached[next];
            foreach (var piece in lot.Pieces)
            {
                if (!piece.Presence.Covers(other.Entries) && (piece.HasEffects || (waste += piece.Size) >= limit))
                    return Forbidden;
            }

            if (!lot.Externals.IsSubsetOf(other.CertainExternals))
                return Forbidden;
            foreach (var import in lot.Imports)
            {
                var imported = import.Current;
                if (imported == other && lot != loaded && lot != other)
                    return Forbidden;
                if (imported.ReachedAt != _clock)
                    _reached.Add(imported);
                imported.ReachedAt = _clock;
            }
        }

        return waste;
    }

    /// <summary>
    /// A chunk to be. Imports keep pointing at lots that have merged, and are followed to their hosts.
    /// </summary>
    private sealed class Lot(List<Module> modules, EntrySet entries)
    {
        public List<Module> Modules { get; } = modules;

        public EntrySet Entries { get; private set; } = entries;

        public required List<Piece> Pieces { get; init; }

        public long Size { get; set; }

        public bool Awaits { get; set; }

        public HashSet<Lot> Imports { get; } = [];

        /// <summary>The external modules with effects that it imports, and those that all of its entries did.</summary>
        public HashSet<ModuleBase> Externals { get; } = [];

        public HashSet<ModuleBase> CertainExternals { get; } = [];

        public Lot? Host { get; private set; }

        public LinkedListNode<Lot>? Place { get; set; }

        public int ShelvedAt { get; set; }

        public int ReachedAt { get; set; }

        public Lot Current
        {
            get
            {
                var lot = this;
                for (; lot.Host is not null; lot = lot.Host)
                    lot.Host = lot.Host.Host ?? lot.Host;
                return lot;
            }
        }

        public void Take(Lot guest, EntrySet.Palette palette)
        {
            guest.Host = this;
            (Entries, Size, Awaits) = (palette.Mix(Entries, guest.Entries)!, Size + guest.Size, Awaits || guest.Awaits);
            Modules.AddRange(guest.Modules);
            Pieces.AddRange(guest.Pieces);
            Imports.UnionWith(guest.Imports);
            Externals.UnionWith(guest.Externals);
            CertainExternals.IntersectWith(guest.CertainExternals);
        }
    }
}
