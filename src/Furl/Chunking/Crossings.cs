using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Shaking;

namespace Furl.Chunking;

/// <summary>
/// Finds the variables that cross from one file to another, and the namespace objects that chunks declare.
/// </summary>
internal sealed class Crossings(ChunkGraph graph)
{
    private readonly HashSet<Module> _filled = [];

    private Analysis Analysis => graph.Analysis;

    /// <summary>Notes what the chunk's code imports, and makes other chunks offer that and what it passes on.</summary>
    public void AddCode(Chunk chunk)
    {
        foreach (var module in chunk.Modules)
        {
            if (graph.Options.PreserveModules ? UsesOwnNamespace(module) : IsNamespaceLive(module))
                chunk.Namespaces.Add(module);
            var merged = chunk.Namespaces.Contains(module) ? Analysis.KeptMergesOf(module) : [];
            foreach (var link in merged.Concat(Analysis.Live[module].UsedImports))
            {
                if (Cross(link, chunk, isImported: true))
                    WarnOfCycle(link, module);
            }

            if (chunk.Namespaces.Contains(module))
                ImportMembers(module, chunk);
            if (Analysis.HasSignature(module) || graph.IsLoadedFromOutside(module))
            {
                PassOnExports(module, chunk);
                foreach (var (_, slot) in module.Syntax.Exports.Values)
                {
                    var alias = Analysis.Live.AliasOf(module.SymbolAt(slot));
                    WarnOfCycle(alias.Symbol.IsNone ? Analysis.Links.TargetOf(module, slot) : alias, module);
                }
            }

            foreach (var import in module.DynamicImports)
            {
                if (import.Target is Module target && graph.ChunkOf(target) == chunk
                    && Analysis.Live[module].IsKept(import.Node) && chunk.Namespaces.Add(target))
                    PassOnExports(target, chunk);
            }
        }
    }

    /// <summary>Makes the module's exports available to a chunk that stands for it.</summary>
    public void PassOnExports(Module module, Chunk chunk)
    {
        foreach (var (_, link) in Analysis.KeptExportsOf(module))
        {
            // A property cannot be re-exported, so its object is imported.
            var isSynthetic = Analysis.Links.KindOf(Analysis.Live.OriginalOf(link.Symbol)) == SymbolKind.Synthetic;
            Cross(link, chunk, isImported: isSynthetic);
        }
    }

    /// <summary>Imports the members of the namespace objects that were asked for after their modules' turn.</summary>
    public void AddLateNamespaces(Chunk chunk)
    {
        foreach (var module in chunk.Modules.Where(chunk.Namespaces.Contains))
            ImportMembers(module, chunk);
    }

    private void ImportMembers(Module module, Chunk chunk)
    {
        if (!_filled.Add(module))
            return;
        foreach (var link in Analysis.KeptMergesOf(module))
            Cross(link, chunk, isImported: true);
        foreach (var member in Analysis.MembersOf(module))
            Cross(member.Link, chunk, isImported: true);
    }

    private bool IsNamespaceLive(Module module) => Analysis.Live.IsLive(Analysis.Links.NamespaceOf(module));

    /// <summary>Other preserved modules get the namespace by importing the file.</summary>
    private bool UsesOwnNamespace(Module module) => IsNamespaceLive(module) && Analysis.Live[module].UsedImports
        .Concat(Analysis.KeptExportsOf(module).Select(static export => export.Link))
        .Any(link => !link.Symbol.IsNone && Analysis.BindingOf(link.Symbol) == Analysis.Links.NamespaceOf(module));

    /// <summary>Returns whether the variable is in another file.</summary>
    private bool Cross(Link link, Chunk chunk, bool isImported)
    {
        if (link.Symbol.IsNone)
            return false;
        var variable = Analysis.BindingOf(link.Symbol);
        var source = graph.FileOf(variable);
        if (source == chunk)
            return false;
        if (isImported)
            chunk.Imports.Add(variable);
        if (source is Chunk exporter && !graph.IsWholeFile(variable))
            exporter.Shared.Add(variable);
        return true;
    }

    /// <summary>
    /// The import skips the module that passes it on, so a cycle of the two is entered at its other end.
    /// </summary>
    private void WarnOfCycle(Link link, Module user)
    {
        if (link.Route is null || Analysis.Graph[link.Symbol.Module] is not Module owner
            || !Analysis.Order.IsInCycle(owner))
            return;
        var between = link.Route.Steps().Select(static step => step.Module!)
            .LastOrDefault(module => module != owner && Analysis.Order.ShareCycle(module, owner));
        if (between is null || graph.ChunkOf(between) == graph.ChunkOf(owner))
            return;
        var name = Analysis.Links.ExportsOf(owner).Where(export => export.Link.Symbol == link.Symbol)
            .Select(static export => export.Name.Text).Min(StringComparer.Ordinal) ?? "*";
        graph.Log(LogLevel.Warning,
            Logs.CyclicCrossChunkReexport(name, user.Id, owner.Id, between.Id, ModuleIds.Display));
    }
}
