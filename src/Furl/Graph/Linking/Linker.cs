using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>Binds every import of a graph to the variable that it stands for.</summary>
internal static class Linker
{
    private const int BatchSize = 128;

    /// <param name="graph">The modules.</param>
    /// <param name="order">Their order, which is also that of the logs.</param>
    /// <param name="logs">Has more to say once it is known what is kept.</param>
    public static Links BindImports(ModuleGraph graph, ExecutionOrder order, out LinkLogs logs)
    {
        var resolver = new ExportResolver(graph, order);
        var modules = BindEach(order.Modules, resolver, graph.Count);
        var (exports, names) = (new ExportLists(graph, resolver), new PreferredNames(graph, order));
        logs = new(graph, resolver, exports);
        foreach (var module in order.Modules)
        {
            if (modules[module.Number.Index] is not { } links)
                continue;
            logs.Report(links.Remarks);
            for (var index = 0; index < links.Wishes?.Count; index++)
                names.Add(module, links.Wishes[index]);
            for (var index = 0; index < links.ExternalImports?.Count; index++)
                logs.NoteExternalImport(module, links.ExternalImports[index]);
        }

        foreach (var module in order.Modules)
        {
            logs.Report(modules[module.Number.Index]?.LateRemarks);
            if (module.SyntheticExports.Name is not null)
                logs.CheckBase(module, mustExist: false);
            if (graph.Options.ShimMissingExports)
                logs.Report(ShimsFor(module, resolver));
        }

        foreach (var entry in graph.Entries)
            logs.CheckExports(entry);
        return new(graph, modules, resolver, exports, names);
    }

    private static ModuleLinks?[] BindEach(IReadOnlyList<Module> modules, ExportResolver resolver, int count)
    {
        var links = new ModuleLinks?[count];
        Workers.For((modules.Count + BatchSize - 1) / BatchSize, batch =>
        {
            for (var index = batch * BatchSize; index < Math.Min(modules.Count, (batch + 1) * BatchSize); index++)
            {
                if (modules[index] is { Syntax.Imports.Count: > 0 } module)
                    links[module.Number.Index] = new(module, resolver);
            }
        });
        return links;
    }

    // A shim is one of its module's exports, so those that only re-exports ask for cannot wait for a use.
    private static List<Remark> ShimsFor(Module module, ExportResolver resolver) =>
    [
        .. module.Syntax.Reexports.Keys.Select(name => resolver.Resolve(module, name).Remark).OfType<Remark>()
            .Where(static remark => remark.Kind == RemarkKind.Shimmed),
    ];
}
