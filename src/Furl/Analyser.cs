using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking;

namespace Furl;

/// <summary>The steps from a complete graph to what its outputs are made from.</summary>
internal static class Analyser
{
    /// <summary>May run on any thread. Its logs go to <see cref="ModuleGraph.PendingLogs"/>.</summary>
    public static Analysis Run(ModuleGraph graph, BuildTimings timings)
    {
        ExecutionOrder order;
        Links links;
        LinkLogs logs;
        using (timings.Measure("link"))
        {
            graph.NumberModules();
            order = ExecutionOrder.Of(graph);
            links = Linker.BindImports(graph, order, out logs);
        }

        graph.Options.Cancellation.ThrowIfCancellationRequested();
        using (timings.Measure("shake"))
        {
            var analysis = new Analysis(graph, order, links, TreeShaker.Solve(graph, order, links));
            new KeptCodeChecks(analysis, logs).Run();
            return analysis;
        }
    }
}
