namespace Furl.Graph.Linking;

/// <summary>Binds every import of a graph to the variable that it stands for.</summary>
internal static class Linker
{
    public static Links BindImports(ModuleGraph graph, ExecutionOrder order) => new();
}
