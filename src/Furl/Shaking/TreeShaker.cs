using Furl.Graph;

namespace Furl.Shaking;

internal sealed class TreeShaker
{
    /// <summary>May run on any one thread. Its logs go to <see cref="ModuleGraph.PendingLogs"/>.</summary>
    public static void Shake(ModuleGraph graph) => throw new NotImplementedException();
}
