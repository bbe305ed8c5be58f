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
        // Without plugins the loader has done this. A module without side effects waits until it is needed.
        var pending = order.Modules
            .Where(static module => module.SideEffects != SideEffects.None && module.Tree.Summary is null).ToArray();
        Workers.For(pending.Length, index => Summary.Of(pending[index].Tree, graph.Options.TreeShaking));
        var solver = new Solver(graph, order, links);
        solver.Solve();
        return new Outcome(graph, order, links, solver).ToLiveness();
    }
}
