using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Graph.Loading;

// From the finished records to a graph whose order does not depend on which module loaded first.
internal sealed partial class ModuleLoader
{
    private ModuleGraph CreateGraph(BarrelNeeds? needs)
    {
        _isSealed = true;
        var graph = _graph;
        if (needs is not null)
            ForgetFilesOfUnneeded(needs);
        AddEntriesTo(graph);
        graph.Entries.Sort(static (left, right) => string.CompareOrdinal(left.Id, right.Id));
        if (graph.Entries.Count == 0)
            throw new BuildException(Logs.NoInput());
        graph.Modules = Connect(RootsOf(_entries), needs, graph.Externals).ConvertAll(static record => record.Module);
        var cuts = needs?.Partial.ToList() ?? [];
        Workers.For(cuts.Count, index =>
        {
            var (record, barrel) = cuts[index];
            record.Module.ReplaceCode(record.Parsed!.With(barrel.Cut(), _options));
        });
        return graph;
    }

    private static IEnumerable<ModuleRecord> RootsOf(IEnumerable<Entry> entries) =>
        entries.SelectMany(static entry => entry.LoadedAfter.Prepend(entry.Record!));

    private Log PlaceInOriginal(Log log, Module module, int start, int end) =>
        LogTracing.Trace(log.At(new(module.Id, module.Source, start, end)), module.Loaded!.Source, module.Loaded.Maps, _graph.Warn);

    /// <summary>Points the modules that the roots reach at their dependencies, and lists them breadth first.</summary>
    private static List<ModuleRecord> Connect(
        IEnumerable<ModuleRecord> roots, BarrelNeeds? needs = null, List<ExternalModule>? externals = null)
    {
        List<ModuleRecord> reached = [];
        foreach (var root in roots)
            Reach(root);
        for (var next = 0; next < reached.Count; next++)
        {
            var (module, imports, targets) = (reached[next].Module, reached[next].Parsed!.StaticImports, reached[next].Targets);
            var barrel = needs?.BarrelOf(reached[next]);
            var count = barrel is null ? imports.Count : barrel.Wanted.Count(true);
            module.Resolutions.EnsureCapacity(count);
            module.Dependencies.EnsureCapacity(count);
            for (var index = 0; index < targets.Length; index++)
            {
                if (targets[index] is not { } target || barrel?.Wanted[index] == false)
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

        return reached;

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
