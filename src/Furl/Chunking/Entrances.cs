using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>
/// Gives each way into one chunk a file. The chunk itself stands for one module if it can. Any other entry gets a
/// facade, a file that only re-exports, and any other target of <c>import()</c> gets its namespace object exported.
/// </summary>
internal sealed class Entrances(ChunkGraph graph, Crossings crossings, Chunk home)
{
    private List<Module> _entries = [], _dynamicEntries = [];

    /// <summary>A file that was asked for: by its <c>[name]</c>, by its whole name, or by neither.</summary>
    private readonly record struct Request(string? Name = null, string? FileName = null);

    private Analysis Analysis => graph.Analysis;

    private bool PreservesModules => graph.Options.PreserveModules;

    public void Open()
    {
        _entries = home.Modules.FindAll(module => module.IsEntry || PreservesModules);
        if (Analysis.Graph.ImplicitEntries.Count > 0)
            _entries = [.. _entries.Union(home.Modules.Where(static module => module.ImplicitlyLoadedAfter.Count > 0))];
        _dynamicEntries = home.Modules.FindAll(graph.IsLoadedFromOutside);

        // A file cannot export names that are known only at run time.
        foreach (var module in _dynamicEntries.Where(HasSyntheticExports))
            ExportNamespace(module);
        foreach (var entry in _entries)
            OpenEntry(entry);
        foreach (var module in _dynamicEntries.Where(module => !HasSyntheticExports(module)))
            OpenDynamicEntry(module);
    }

    private static List<Request> RequestsFor(Module entry)
    {
        var names = entry.ChunkNames.Where(static name => name.IsUserDefined).Select(static name => name.Name);
        List<Request> requests =
            [.. names.Distinct().Order(StringComparer.Ordinal).Select(static name => new Request(name))];
        if (requests.Count == 0 && (entry.IsUserDefinedEntry || entry.ChunkFileNames.Count == 0))
            requests.Add(default);
        requests.AddRange(entry.ChunkFileNames.Select(static fileName => new Request(FileName: fileName)));
        return requests;
    }

    private bool HasSyntheticExports(Module module) => module.SyntheticExports.Name is not null;

    private void OpenEntry(Module entry)
    {
        if (entry.PreserveSignature == EntrySignature.AllowExtension && RequestsFor(entry) is [(null, null)]
            && home is { FacadeModule: not null, IsExact: false } && home.Exports.Promise(ExportsOf(entry)))
        {
            home.Guests.Add(entry);
            graph.Represent(entry, home);
            return;
        }

        var isExact = !PreservesModules && (entry.PreserveSignature == EntrySignature.Strict
            || (entry.PreserveSignature == EntrySignature.ExportsOnly && HasExports(entry)));
        foreach (var request in RequestsFor(entry))
        {
            var isHome = home.FacadeModule is null && (!isExact || ExportsAllThatShows(entry));
            var chunk = isHome ? home : graph.AddFacade(entry);
            chunk.IsExact = isExact || !isHome;
            chunk.FixedFileName = request.FileName;
            chunk.GivenName = request.FileName is null ? request.Name ?? graph.Names.WishOf(entry) : null;
            graph.Represent(entry, chunk);
            if (!isHome)
                crossings.PassOnExports(entry, chunk);
            else if (entry.PreserveSignature != EntrySignature.None && _entries.Count > 1)
                home.Exports.Promise(ExportsOf(entry));
        }
    }

    private void OpenDynamicEntry(Module module)
    {
        if ((home.FacadeModule ?? module) == module
            && (home.IsExact || PreservesModules || ExportsAllThatShows(module)))
        {
            graph.Represent(module, home);
            home.IsExact = true;
        }
        else if (graph.FacadeOf(module) is not { IsExact: true })
            ExportNamespace(module);
    }

    private void ExportNamespace(Module module)
    {
        home.Namespaces.Add(module);
        home.Shared.Add(Analysis.Links.NamespaceOf(module));
    }

    private bool HasExports(Module module) =>
        Analysis.Links.ExportsOf(module).Count > 0 || Analysis.Links.ExternalStarsOf(module).Count > 0;

    /// <summary>Whether the chunk can serve other chunks with no export beyond those of the module.</summary>
    private bool ExportsAllThatShows(Module module)
    {
        if (home.Shared.Count == 0 && _dynamicEntries.TrueForAll(other => other == module))
            return true;
        var exported = ExportsOf(module).Select(static export => export.Variable).ToHashSet();
        return _dynamicEntries.Where(other => other != module).Select(Analysis.Links.NamespaceOf)
            .Concat(home.Shared).All(exported.Contains);
    }

    private List<(string Name, SymbolId Variable)> ExportsOf(Module module) => [.. Analysis.KeptExportsOf(module)
        .Select(export => (export.Name.Text, Analysis.Live.OriginalOf(export.Link.Symbol)))];
}
