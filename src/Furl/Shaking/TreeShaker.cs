using Furl.Graph;
using Furl.Graph.Linking;

namespace Furl.Shaking;

internal static class TreeShaker
{
    public static Liveness Solve(ModuleGraph graph, ExecutionOrder order, Links links) => throw new NotImplementedException();
}
