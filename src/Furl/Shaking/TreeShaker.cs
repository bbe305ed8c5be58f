using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking.Solving;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking;

/// <summary>Decides what a build keeps.</summary>
internal static class TreeShaker
{
    public static Liveness Solve(ModuleGraph graph, ExecutionOrder order, Links links)
    {
        // The loader has summarised most modules while their trees were in the cache.
        Module[] pending = [.. order.Modules.Where(static module => module.Tree.Summary is null)];
        Workers.For(pending.Length, index => Summary.Of(pending[index].Tree, graph.Options.TreeShaking));
        var solver = new Solver(graph, order, links);
        solver.Solve();
        return new Outcome(graph, order, links, solver).ToLiveness();
    }
}
