using Furl.Graph;
using Furl.Graph.Loading;

namespace Furl.Chunking;

/// <summary>Decides which entry a chunk stands for, and makes a facade for each entry that it cannot stand for.</summary>
internal sealed class FacadePlanner(ChunkGraph graph, ChunkLinker linker)
{
    /// <summary>Returns the new facades.</summary>
    public List<Chunk> Plan(Chunk chunk)
    {
        var exposed = chunk.DynamicEntryModules.Select(static Variable (module) => module.Exports.Namespace).ToHashSet();
        var facades = new List<Chunk>();
        foreach (var entry in chunk.EntryModules.Union(chunk.ImplicitEntryModules))
        {
            if (!TryShare(chunk, entry))
                PlaceEntry(chunk, entry, exposed, facades);
        }

        foreach (var module in chunk.DynamicEntryModules)
        {
            if (module.SyntheticExports.Name is null)
                PlaceDynamicEntry(chunk, module, exposed);
        }

        foreach (var (module, variables) in chunk.ForeignExports)
        {
            if (chunk.Namespaces.Contains(module))
                chunk.Imports.UnionWith(variables);
        }

        linker.ImportMissingMembers(chunk);
        return facades;
    }

    private static List<WantedName> WantedNamesOf(Module entry)
    {
        var wanted = entry.ChunkNames.Where(static name => name.IsUserDefined).Select(static name => name.Name).Distinct()
            .Order(StringComparer.Ordinal).Select(static name => new WantedName(name)).ToList();
        if (wanted.Count == 0 && (entry.IsUserDefinedEntry || entry.ChunkFileNames.Count == 0))
            wanted.Add(default);
        wanted.AddRange(entry.ChunkFileNames.Order(StringComparer.Ordinal).Select(static fileName => new WantedName(FileName: fileName)));
        return wanted;
    }

    /// <summary>Unnamed entries that allow extension share their chunk, as long as their export names agree.</summary>
    private bool TryShare(Chunk chunk, Module entry)
    {
        if (entry.PreserveSignature != EntrySignature.AllowExtension || !TryReserveExportNames(chunk, entry)
            || entry.ChunkFileNames.Count > 0 || entry.ChunkNames.Exists(static name => name.IsUserDefined))
            return false;
        chunk.ExtensibleEntries.Add(entry);
        graph.Facades[entry] = chunk;
        if (chunk.FacadeModule is null)
        {
            chunk.FacadeModule = entry;
            chunk.NameAfter(entry, default, graph.Options.PreserveModules);
        }

        return true;
    }

    private bool TryReserveExportNames(Chunk chunk, Module entry)
    {
        var exports = graph.SignatureOf(entry).SelectMany(static export => export.Value, static (export, name) => (Name: name, Variable: export.Key)).ToList();
        var facade = chunk.FacadeModule is { PreserveSignature: not (EntrySignature.None or EntrySignature.AllowExtension) } module ? module.Exports : null;
        if (exports.Exists(export => (chunk.VariablesByExportName.GetValueOrDefault(export.Name) ?? facade?.FindListed(export.Name)?.Original ?? export.Variable) != export.Variable))
            return false;
        foreach (var (name, variable) in exports)
            chunk.VariablesByExportName[name] = variable;
        return true;
    }

    private void PlaceEntry(Chunk chunk, Module entry, HashSet<Variable> exposed, List<Chunk> facades)
    {
        var wanted = WantedNamesOf(entry);
        var isStrict = !graph.Options.PreserveModules && entry.PreserveSignature switch
        {
            EntrySignature.Strict => true,
            EntrySignature.ExportsOnly => graph.SignatureOf(entry).Count > 0,
            _ => false,
        };
        if (chunk.FacadeModule is null && (!isStrict || ExportsNothingMore(chunk, entry, exposed)))
        {
            (chunk.FacadeModule, chunk.IsStrictFacade, graph.Facades[entry]) = (entry, isStrict, chunk);
            chunk.NameAfter(entry, wanted[0], graph.Options.PreserveModules);
            wanted.RemoveAt(0);
        }

        facades.AddRange(wanted.Select(name => CreateFacade(entry, name)));
    }

    /// <summary>An <c>import()</c> gets the chunk itself if that has exactly the module's exports, and else a namespace object from it.</summary>
    private void PlaceDynamicEntry(Chunk chunk, Module module, HashSet<Variable> exposed)
    {
        if (chunk.FacadeModule is null && ExportsNothingMore(chunk, module, exposed))
        {
            (chunk.FacadeModule, chunk.NamingModule, chunk.IsStrictFacade, graph.Facades[module]) = (module, module, true, chunk);
        }
        else if (chunk.FacadeModule == module && !chunk.IsStrictFacade && ExportsNothingMore(chunk, module, exposed))
        {
            chunk.IsStrictFacade = true;
        }
        else if (graph.Facades.GetValueOrDefault(module) is not { IsStrictFacade: true })
        {
            chunk.Namespaces.Add(module);
            chunk.SharedVariables.Add(module.Exports.Namespace);
        }
    }

    private bool ExportsNothingMore(Chunk chunk, Module module, HashSet<Variable> exposed)
    {
        var signature = graph.SignatureOf(module);
        return chunk.SharedVariables.All(signature.ContainsKey) && exposed.All(variable => variable.Module == module || signature.ContainsKey(variable)
            || (variable is SyntheticVariable synthetic && signature.ContainsKey(synthetic.BaseVariable)));
    }

    private Chunk CreateFacade(Module entry, WantedName name)
    {
        var facade = new Chunk(graph, [], null) { FacadeModule = entry, IsStrictFacade = true };
        facade.NameAfter(entry, name, keepsPath: false);
        graph.Facades.TryAdd(entry, facade);
        facade.Dependencies.UnionWith(entry.RelevantDependencies.Select(graph.OwnerOf));
        if (entry.SideEffects != SideEffects.None && entry.HasEffects)
            facade.Dependencies.Add(graph.OwnerOf(entry));
        linker.LinkReexports(facade, entry);
        return facade;
    }
}
