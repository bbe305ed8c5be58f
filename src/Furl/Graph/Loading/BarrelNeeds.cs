using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>
/// Which of the loaded modules the roots ask for, and which re-exports they need for that. It alone decides what is in
/// the graph, so it does not matter how much more has been loaded.
/// </summary>
internal sealed class BarrelNeeds(HashSet<ModuleRecord> whole, ILookup<ModuleRecord?, ModuleRecord> entriesByOwner)
{
    private readonly Dictionary<ModuleRecord, Barrel?> _reached = [];
    private readonly Stack<(ModuleRecord Module, Atom Name)> _pending = [];
    private readonly HashSet<(ModuleRecord Barrel, Atom Name)> _imported = [];
    private readonly List<Ask> _asks = [];

    /// <summary>The barrels that need a re-export which has not been loaded.</summary>
    public HashSet<ModuleRecord> Unloaded { get; } = [];

    /// <summary>The barrels that have a re-export which is not needed.</summary>
    public IEnumerable<(ModuleRecord Record, Barrel Barrel)> Partial =>
        from pair in _reached where pair.Value?.Wanted.Contains(false) == true select (pair.Key, pair.Value!);

    public bool Reaches(ModuleRecord record) => _reached.ContainsKey(record);

    public Barrel? BarrelOf(ModuleRecord record) => _reached.GetValueOrDefault(record);

    public void AddRoot(ModuleRecord root)
    {
        for (_pending.Push((root, Names.Star)); _pending.TryPop(out var next);)
        {
            var (record, name) = next;
            _asks.Clear();
            if (!_reached.TryGetValue(record, out var barrel))
                barrel = _reached[record] = Start(record);
            barrel?.Add(name, _asks);
            foreach (var ask in _asks)
                PassOn(record, ask);
        }
    }

    /// <summary>The barrels that seem to lack an imported name. The error's hint needs all their names.</summary>
    public IEnumerable<ModuleRecord> FindLacking() => _imported
        .Where(import => _reached[import.Barrel] is { IsWhole: false } && !MayHave(import.Barrel, import.Name))
        .Select(static import => import.Barrel);

    private Barrel? Start(ModuleRecord record)
    {
        foreach (var entry in record.Parsed!.BuiltIn is { Files.Count: > 0 } ? entriesByOwner[record] : [])
            _pending.Push((entry, Names.Star));
        return Barrel.Start(record.Parsed, record.MayBeBarrel && !whole.Contains(record), _asks);
    }

    private void PassOn(ModuleRecord importer, Ask ask)
    {
        if (importer.Targets[ask.Import] is not { } target)
        {
            if (importer.IsPutOff(ask.Import))
                Unloaded.Add(importer);
            return;
        }

        if (target.IsExternal)
            return;

        // Such a module runs all that it imports.
        var name = importer.Module.SideEffects == SideEffects.NoTreeShaking ? Names.Star : ask.Name;
        if (name.IsNone || target.MayBeBarrel || !_reached.ContainsKey(target))
            _pending.Push((target, name));
        if (target.MayBeBarrel && !name.IsNone && name != Names.Star && !ask.IsGuess)
            _imported.Add((target, name));
    }

    private static bool MayHave(ModuleRecord barrel, Atom name)
    {
        HashSet<ModuleRecord> seen = [barrel];
        for (Stack<ModuleRecord> pending = new([barrel]); pending.TryPop(out var record);)
        {
            if (record.IsExternal || record.Parsed!.BuiltIn?.Script?.CommonJs is not null)
                return true;
            var syntax = record.Parsed.Tree.Syntax;
            if (syntax.Exports.ContainsKey(name) || syntax.Reexports.ContainsKey(name))
                return true;
            foreach (var star in syntax.StarExports)
            {
                if (record.Targets[record.Parsed.IndexOf(star)] is { } target && seen.Add(target))
                    pending.Push(target);
            }
        }

        return false;
    }
}
