using Furl.Graph;
using Furl.Graph.Linking;

namespace Furl.Shaking;

/// <summary>The results of the steps that run once for a build, from which each output is made.</summary>
internal sealed record Analysis(ModuleGraph Graph, ExecutionOrder Order, Links Links, Liveness Live)
{
    /// <summary>Whether the bundle has anything of a module, which need not be one of the graph's.</summary>
    public bool Includes(Module module) => Order.Contains(module) && Live[module].IsIncluded;
}
