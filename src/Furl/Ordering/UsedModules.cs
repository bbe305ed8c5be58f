using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking;

namespace Furl.Ordering;

/// <summary>A module that another needs, and the other's dependency that leads to it, if that is known.</summary>
internal readonly record struct UsedModule(Module Module, ModuleBase? Through);

internal static class UsedModules
{
    /// <summary>What must have run for a module's kept code and exports to work, in execution order.</summary>
    public static List<UsedModule> Of(Module module, Analysis analysis) =>
        Behind(LinksOf(module, analysis), module, analysis);

    /// <summary>The same, and what its dropped code refers to.</summary>
    public static List<UsedModule> MentionedBy(Module module, Analysis analysis)
    {
        var mentioned = module.Tree.Bindings.ImportReferences.Select(reference =>
            analysis.Links.ReferencedBy(module, reference));
        return Behind(LinksOf(module, analysis).Union(mentioned), module, analysis);
    }

    private static List<UsedModule> Behind(IEnumerable<Link> uses, Module module, Analysis analysis)
    {
        var (links, live) = (analysis.Links, analysis.Live);
        var sources = SourcesOf(module, links);
        var star = module.Syntax.StarExports.Select(request => module.Resolutions[request.Specifier]).LastOrDefault();
        HashSet<UsedModule> used = [];
        foreach (var first in uses)
        {
            var through = sources.GetValueOrDefault(first.Symbol, star);
            for (var link = first; !link.Symbol.IsNone;)
            {
                foreach (var step in link.Route?.Steps().Where(static step => step.MustRun) ?? [])
                    used.Add(new(step.Module!, through));
                if (analysis.Graph[link.Symbol.Module] is not Module owner)
                    break;
                used.Add(new(owner, through));
                var isSynthetic = links.KindOf(link.Symbol) == SymbolKind.Synthetic;
                link = isSynthetic ? links.SyntheticBaseOf(owner) : live.AliasOf(link.Symbol);
            }
        }

        return [.. used.Where(use => use.Module != module).OrderBy(use => analysis.Order.IndexOf(use.Module))];
    }

    private static IEnumerable<Link> LinksOf(Module module, Analysis analysis)
    {
        var (links, live) = (analysis.Links, analysis.Live);
        List<Link> passedOn = [];
        if (module.IsEntry || live.DynamicImportersOf(module).Count > 0 || live.IsLive(links.NamespaceOf(module)))
            passedOn = [.. links.ExportsOf(module).Select(static export => export.Link), .. links.MergedInto(module)];
        if (module.Syntax.Exports.TryGetValue(Names.Default, out var forwarded))
            passedOn.Add(live.AliasOf(module.SymbolAt(forwarded.Slot)));
        passedOn.RemoveAll(link => link.Symbol.IsNone || !live.IsLive(live.OriginalOf(link.Symbol)));
        return live[module].UsedImports.Concat(passedOn);
    }

    /// <summary>The dependency from which the module takes each variable that it names.</summary>
    private static Dictionary<SymbolId, ModuleBase?> SourcesOf(Module module, Links links)
    {
        Dictionary<SymbolId, ModuleBase?> sources = [];
        var (tree, syntax) = (module.Tree, module.Syntax);
        foreach (var (slot, import) in syntax.Imports)
            Add(links.TargetOf(module, slot), import);
        foreach (var reference in tree.Bindings.ImportReferences)
        {
            if (links.TryGetMember(module, reference, out var member))
                Add(member.Link, syntax.Imports[tree.Slots[reference]]);
        }

        foreach (var (name, reexport) in syntax.Reexports)
            Add(links.Find(module, name), reexport);
        return sources;

        void Add(Link link, ImportedName import) =>
            sources.TryAdd(link.Symbol, module.Resolutions[import.From.Specifier]);
    }
}
