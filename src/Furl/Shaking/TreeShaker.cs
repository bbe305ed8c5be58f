using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Shaking.Solving;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking;

/// <summary>Decides what a build keeps.</summary>
internal static class TreeShaker
{
    public static Liveness Solve(ModuleGraph graph, ExecutionOrder order, Links links)
    {
        // The loader has done some. The solver does any other that it turns out to need.
        var pending = LikelyNeeded(graph, order, links).FindAll(static module => module.Tree.Summary is null);
        Workers.For(pending.Count, index => Summary.Of(pending[index].Tree, graph.Options.TreeShaking));
        var solver = new Solver(graph, order, links);
        solver.Solve();
        return new Outcome(graph, order, links, solver).ToLiveness();
    }

    /// <summary>The modules with side effects, the entries, and those that declare what any of these import.</summary>
    private static List<Module> LikelyNeeded(ModuleGraph graph, ExecutionOrder order, Links links)
    {
        var (found, isFound) = (new List<Module>(), new bool[graph.Count]);
        foreach (var module in order.Modules)
        {
            if (module.SideEffects != SideEffects.None || module.IsEntry)
                Add(module);
        }

        for (var next = 0; next < found.Count && found.Count < order.Modules.Count; next++)
        {
            var module = found[next];
            foreach (var slot in module.Syntax.Imports.Keys)
                AddOwner(links.TargetOf(module, slot));
            foreach (var export in module.IsEntry ? links.ExportsOf(module) : [])
                AddOwner(export.Link);
        }

        return found;

        void AddOwner(Link link)
        {
            if (!link.Symbol.IsNone && graph[link.Symbol.Module] is Module owner)
                Add(owner);
        }

        void Add(Module module)
        {
            if (!isFound[module.Number.Index])
                found.Add(module);
            isFound[module.Number.Index] = true;
        }
    }
}
