using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking;

namespace Furl.Ordering;

internal static class UsedModules
{
    /// <summary>
    /// The other modules that must have run for a module's kept code and exports to work, in execution order.
    /// </summary>
    public static List<Module> Of(Module module, Analysis analysis)
    {
        var (links, live) = (analysis.Links, analysis.Live);
        Stack<Link> pending = new(live[module].UsedImports);
        if (module.IsEntry || live.DynamicImportersOf(module).Count > 0 || live.IsLive(links.NamespaceOf(module)))
        {
            foreach (var link in links.ExportsOf(module).Select(static export => export.Link)
                .Concat(links.MergedInto(module)))
                PushIfLive(link);
        }

        if (module.Syntax.Exports.TryGetValue(Names.Default, out var forwarded))
            PushIfLive(live.AliasOf(module.SymbolAt(forwarded.Slot)));
        HashSet<Module> used = [];
        while (pending.TryPop(out var link))
        {
            foreach (var step in link.Route?.Steps() ?? [])
            {
                if (step.MustRun)
                    used.Add(step.Module!);
            }

            if (link.Symbol.IsNone || analysis.Graph[link.Symbol.Module] is not Module owner)
                continue;
            used.Add(owner);
            PushIfLive(links.KindOf(link.Symbol) == SymbolKind.Synthetic
                ? links.SyntheticBaseOf(owner)
                : live.AliasOf(link.Symbol));
        }

        used.Remove(module);
        return [.. used.OrderBy(analysis.Order.IndexOf)];

        void PushIfLive(Link link)
        {
            if (!link.Symbol.IsNone && live.IsLive(live.OriginalOf(link.Symbol)))
                pending.Push(link);
        }
    }
}
