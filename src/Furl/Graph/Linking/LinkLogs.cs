using Furl.Binding;
using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>Turns the remarks on names that are in use into warnings and errors, each once. Not thread-safe.</summary>
internal sealed class LinkLogs(ModuleGraph graph, ExportResolver resolver, ExportLists exports)
{
    // A suggestion compares all of a module's names, which is too slow for each of thousands of warnings.
    private const int MostSuggestions = 50;

    private readonly HashSet<(RemarkKind, Module, Atom)> _reported = [];
    private readonly HashSet<SymbolId> _referenced = [];
    private readonly List<(SymbolId Symbol, Module Importer)> _unreferenced = [];
    private readonly Dictionary<Module, Ways> _ways = [];
    private int _suggestions;

    /// <exception cref="BuildException">A name that is needed cannot be had.</exception>
    public void Report(List<Remark>? remarks)
    {
        for (var index = 0; index < remarks?.Count; index++)
            Report(remarks[index]);
    }

    /// <summary>For a module all of whose exports are asked for.</summary>
    public void CheckExports(Module module) => Report(exports[module].Remarks);

    public void CheckNamespace(Module module)
    {
        CheckExports(module);
        foreach (var maker in resolver.Stars.OpenOf(module).Synthetic.Prepend(module))
        {
            if (maker.SyntheticExports.Name is not null)
                CheckBase(maker, mustExist: true);
        }
    }

    /// <summary>A base may itself be a synthetic export, but the chain has to end.</summary>
    public void CheckBase(Module module, bool mustExist)
    {
        HashSet<Module> seen = [];
        while (true)
        {
            var source = resolver.BaseOf(module);
            if (!seen.Add(module) || (mustExist && !source.IsFound))
                throw new BuildException(Logs.MissingSyntheticNamespace(module.Id, module.SyntheticExports.Name!));
            if (source.Remark is not { Kind: RemarkKind.NeedsBase } next)
                return;
            module = next.Module;
        }
    }

    public void NoteExternalImport(Module importer, ExternalImport import)
    {
        if (import.IsReferenced)
            _referenced.Add(import.Link.Symbol);
        else if (MadeSymbols.NameOf(import.Link.Symbol) != Names.Star)
            _unreferenced.Add((import.Link.Symbol, import.Link.Route?.Steps()[0].Module ?? importer));
    }

    public void WarnOfUnusedImports(Predicate<SymbolId> isLive)
    {
        if (_unreferenced.Count == 0)
            return;

        // Whoever imports the bundle may use more of a module that it passes on.
        var passedOn = graph.Entries.SelectMany(ModulesPassedOnBy).ToHashSet();
        var unused = _unreferenced.Where(import =>
            !_referenced.Contains(import.Symbol) && !passedOn.Contains(import.Symbol.Module) && !isLive(import.Symbol));
        foreach (var imports in unused.GroupBy(static import => import.Symbol.Module))
        {
            graph.Warn(Logs.UnusedExternalImports(
                graph[imports.Key].Id,
                [.. imports.Select(static import => MadeSymbols.NameOf(import.Symbol).Text).Distinct()],
                [.. imports.Select(static import => import.Importer.Id).Distinct()]));
        }
    }

    private IEnumerable<ModuleId> ModulesPassedOnBy(Module entry) => exports[entry].Exports
        .Select(static export => export.Link.Symbol.Module)
        .Concat(resolver.Stars.OpenOf(entry).Externals.Select(static external => external.Number));

    private void Report(Remark remark)
    {
        var (kind, module, name) = remark;
        if (remark.Cause is { Kind: RemarkKind.Conflict } conflict)
            Report(conflict);
        switch (kind)
        {
            case RemarkKind.Missing:
                var known = remark.IsHarmless && ++_suggestions > MostSuggestions ? [] : KnownNames(module);
                var log = Logs.MissingExport(name.Text, module.Id, remark.Cause?.Kind == RemarkKind.Undeclared, known);
                if (!remark.IsHarmless)
                    throw remark.Importer!.Error(log, remark.Node);
                remark.Importer!.Warn(log, remark.Node);
                break;
            case RemarkKind.Undeclared:
                throw new BuildException(Logs.UndeclaredExport(name.Text, module.Id));
            case RemarkKind.Circular:
                throw new BuildException(Logs.CircularReexport(name.Text, module.Id));
            case RemarkKind.CalledNamespace:
                module.Warn(Logs.CannotCallNamespace(name.Text), remark.Node);
                break;
            case RemarkKind.Conflict when _reported.Add((kind, module, name)):
                WarnOfConflict(module, name);
                break;
            case RemarkKind.Shimmed when _reported.Add((kind, module, name)):
                exports.AddShim(module, name);
                graph.Warn(Logs.ShimmedExport(module.Id, name.Text));
                break;
            case RemarkKind.GuessedExternal when _reported.Add((kind, module, name)):
                var guesses = resolver.Stars.OpenOf(module).Guesses;
                graph.Warn(Logs.AmbiguousExternalNamespaces(name.Text, module.Id,
                    [.. guesses.Select(static guess => guess.Id)]));
                _unreferenced.AddRange(guesses.Select(guess => (MadeSymbols.Named(guess, name), module)));
                break;
            case RemarkKind.NeedsBase when _reported.Add((kind, module, name)):
                CheckBase(module, mustExist: true);
                break;
        }
    }

    private IEnumerable<string> KnownNames(Module module) =>
        exports.NamesOf(module).Where(name => exports.Find(module, name).IsFound).Select(static name => name.Text);

    /// <summary>Names the barrel at which the ways to the different variables part.</summary>
    private void WarnOfConflict(Module asked, Atom name)
    {
        HashSet<Module> seen = [asked];
        for (var barrel = asked; ;)
        {
            var ways = WaysTo(name, barrel).Where(way => !seen.Contains(way)).ToList();
            if (ways is [var only] && !StarIndex.Owns(only, name))
            {
                seen.Add(barrel = only);
                continue;
            }

            if (barrel == asked || _reported.Add((RemarkKind.Conflict, barrel, name)))
                graph.Warn(Logs.NamespaceConflict(name.Text, barrel.Id, [.. ways.Select(static way => way.Id)]));
            return;
        }
    }

    /// <summary>The barrel's own stars that have the name, in source order.</summary>
    private IEnumerable<Module> WaysTo(Atom name, Module barrel)
    {
        var stars = resolver.Stars;
        if (!_ways.TryGetValue(barrel, out var ways))
        {
            var targets = stars.TargetsOf(barrel).OfType<Module>().Distinct().ToList();
            _ways[barrel] = ways = new(
                targets.Index().ToDictionary(static target => target.Item, static target => target.Index),
                targets.FindAll(target => stars.TargetsOf(target).Length > 0));
        }

        var indirect =
            ways.Barrels.Where(inner => !StarIndex.Owns(inner, name) && stars.OwnersOf(inner, name).Count > 0);
        return stars.OwnersOf(barrel, name).Where(ways.Places.ContainsKey).Concat(indirect)
            .OrderBy(way => ways.Places[way]);
    }

    /// <summary>The place of each of a barrel's stars, and those of them that have stars too.</summary>
    private sealed record Ways(Dictionary<Module, int> Places, List<Module> Barrels);
}
