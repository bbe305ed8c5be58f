using Furl.Diagnostics;

namespace Furl.Graph.Loading;

// From the finished records to a graph whose order does not depend on which module loaded first.
internal sealed partial class ModuleLoader
{
    private ModuleGraph CreateGraph()
    {
        _isSealed = true;
        var graph = _graph;
        AddEntriesTo(graph);
        graph.Entries.Sort(static (left, right) => string.CompareOrdinal(left.Id, right.Id));
        if (graph.Entries.Count == 0)
            throw new BuildException(Logs.NoInput());
        graph.Modules = Connect(_entries.SelectMany(static entry => entry.LoadedAfter.Prepend(entry.Record!)), graph.Externals);
        return graph;
    }

    private Log PlaceInOriginal(Log log, Module module, int start, int end) =>
        LogTracing.Trace(log.At(new(module.Id, module.Source, start, end)), module.Loaded!.Source, module.Loaded.Maps, _graph.Warn);

    /// <summary>Points the modules that the roots reach at their dependencies, and lists them breadth first.</summary>
    private static List<Module> Connect(IEnumerable<ModuleRecord> roots, List<ExternalModule>? externals = null)
    {
        List<ModuleRecord> reached = [];
        foreach (var root in roots)
            Reach(root);
        for (var next = 0; next < reached.Count; next++)
        {
            var (module, imports, targets) = (reached[next].Module, reached[next].Parsed!.StaticImports, reached[next].Targets);
            module.Resolutions.EnsureCapacity(imports.Count);
            module.Dependencies.EnsureCapacity(imports.Count);
            for (var index = 0; index < targets.Length; index++)
            {
                if (targets[index] is not { } target)
                    continue;
                Reach(target);
                if (index >= imports.Count)
                {
                    module.DynamicImports[index - imports.Count].Target = target.Node;
                    continue;
                }

                module.Resolutions[imports[index].Specifier] = target.Node;
                if (target.LastDependant != module)
                    module.Dependencies.Add(target.Node);
                target.LastDependant = module;
            }
        }

        return reached.ConvertAll(static record => record.Module);

        void Reach(ModuleRecord record)
        {
            if (record.IsInGraph)
                return;
            record.IsInGraph = true;
            if (record.Node is ExternalModule external)
                externals?.Add(external);
            else
                reached.Add(record);
        }
    }
}
