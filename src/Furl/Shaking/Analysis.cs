using Furl.Graph;
using Furl.Graph.Linking;

namespace Furl.Shaking;

/// <summary>The results of the steps that run once for a build, from which each output is made.</summary>
internal sealed record Analysis(ModuleGraph Graph, ExecutionOrder Order, Links Links, Liveness Live);
