using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;

namespace Furl.Chunking;

/// <summary>Finds what each chunk needs from the others: chunks to run first, and variables.</summary>
internal sealed class ChunkLinker(ChunkGraph graph)
{
    private readonly bool _preservesModules = graph.Options.PreserveModules;

    /// <summary>The variable that is really imported when code uses this one.</summary>
    public static Variable BindingOf(Variable variable) => variable.Original is SyntheticVariable synthetic ? synthetic.BaseVariable : variable.Original;

    public void FindEntries(Chunk chunk)
    {
        foreach (var module in chunk.Modules)
        {
            if (module.Exports.IsNamespaceIncluded && (!_preservesModules || UsesOwnNamespace(module)))
                chunk.Namespaces.Add(module);
            if (module.IsEntry || _preservesModules)
                chunk.EntryModules.Add(module);
            if (module.ImplicitlyLoadedAfter.Count > 0)
                chunk.ImplicitEntryModules.Add(module);
            if (!IsLoadedFromElsewhere(module, chunk))
                continue;
            chunk.DynamicEntryModules.Add(module);

            // Synthetic exports exist only as properties of an object.
            if (module.SyntheticExports.Name is not null)
            {
                chunk.Namespaces.Add(module);
                chunk.SharedVariables.Add(module.Exports.Namespace);
            }
        }
    }

    public void Link(Chunk chunk)
    {
        FindDependencies(chunk);
        foreach (var module in chunk.Modules)
        {
            LinkImports(chunk, module);
            if (chunk.Namespaces.Contains(module) || module is { IsEntry: true, PreserveSignature: not EntrySignature.None } || IsLoadedFromElsewhere(module, chunk))
                LinkReexports(chunk, module);
            foreach (var import in module.DynamicImports)
            {
                if (import is { IsIncluded: true, Target: Module target } && graph.ChunkOf(target) == chunk && chunk.Namespaces.Add(target))
                    LinkReexports(chunk, target);
            }
        }
    }

    /// <summary>Has other chunks export the variables that this module passes on.</summary>
    public void LinkReexports(Chunk chunk, Module module)
    {
        List<Variable>? foreign = null;
        foreach (var exported in graph.SignatureOf(module).Keys)
        {
            var variable = BindingOf(exported);
            WarnOfCyclicReexports(variable, module);
            if (IsPreservedNamespace(variable) || graph.ChunkOf(variable.Module) is not { } owner || owner == chunk)
                continue;
            owner.SharedVariables.Add(variable);
            (foreign ??= []).Add(variable);
            if (exported is SyntheticVariable)
                chunk.Imports.Add(variable);
        }

        if (foreign is not null)
            chunk.ForeignExports[module] = foreign;
    }

    /// <summary>Namespace objects that were found to be needed only late still lack what they re-export from externals.</summary>
    public void ImportMissingMembers(Chunk chunk)
    {
        foreach (var module in chunk.Namespaces.Where(module => _preservesModules || !module.Exports.IsNamespaceIncluded).ToList())
        {
            foreach (var (_, variable) in NamespaceMembers.Of(module))
            {
                if (!chunk.Imports.Contains(BindingOf(variable)))
                    Import(chunk, module, variable);
            }
        }
    }

    /// <summary>Others import a preserved module as its namespace, but the module itself has to build the object.</summary>
    private bool UsesOwnNamespace(Module module) => graph.SignatureOf(module).ContainsKey(module.Exports.Namespace)
        || module.Exports.Namespace.References.Exists(reference => reference.Module == module && reference.IsIncluded);

    private bool IsLoadedFromElsewhere(Module module, Chunk chunk)
    {
        foreach (var importer in module.IncludedDynamicImporters)
        {
            if (graph.ChunkOf(importer) != chunk)
                return true;
        }

        return false;
    }

    private bool IsPreservedNamespace(Variable variable) => _preservesModules && variable is NamespaceVariable;

    /// <summary>Walks down from the modules that run last, since their imports are written in the order that counts.</summary>
    private void FindDependencies(Chunk chunk)
    {
        var visited = new HashSet<Module>(chunk.Modules.Count);
        var walks = new Stack<List<ChunkBase>>();
        var path = new Stack<(Module Module, int Next)>();
        for (var root = chunk.Modules.Count - 1; root >= 0; root--)
        {
            if (visited.Contains(chunk.Modules[root]))
                continue;
            walks.Push([]);
            path.Push((chunk.Modules[root], 0));
            while (path.TryPop(out var step))
            {
                if (step.Next == step.Module.RelevantDependencies.Length)
                    continue;
                path.Push((step.Module, step.Next + 1));
                var dependency = step.Module.RelevantDependencies[step.Next];
                var owner = dependency is Module ? graph.ChunkOf(dependency) : graph.OwnerOf(dependency);
                if (owner == chunk && visited.Add((Module)dependency))
                    path.Push(((Module)dependency, 0));
                else if (owner != chunk && owner is not null)
                    walks.Peek().Add(owner);
            }
        }

        foreach (var walk in walks)
            chunk.Dependencies.UnionWith(walk);
    }

    private void LinkImports(Chunk chunk, Module module)
    {
        foreach (var variable in module.IncludedImports)
            Import(chunk, module, variable);
        if (_preservesModules || !chunk.Namespaces.Contains(module))
            return;
        foreach (var (_, variable) in NamespaceMembers.Of(module))
        {
            if (!module.IncludedImports.Contains(variable))
                Import(chunk, module, variable);
        }
    }

    private void Import(Chunk chunk, Module importer, Variable used)
    {
        var variable = BindingOf(used);
        var owner = graph.ChunkOf(variable.Module);
        if (owner == chunk || (owner is null && variable is not ExternalVariable))
            return;
        chunk.Imports.Add(variable);
        WarnOfCyclicReexports(variable, importer);
        if (!IsPreservedNamespace(variable))
            owner?.SharedVariables.Add(variable);
    }

    private void WarnOfCyclicReexports(Variable variable, Module importer)
    {
        if (variable.Module is not Module { Cycles: not null } exporter)
            return;
        var seen = new HashSet<Module>();
        for (; importer.CyclicReexporterOf(variable) is { } reexporter && seen.Add(reexporter); importer = reexporter)
        {
            if (graph.ChunkOf(reexporter) == graph.ChunkOf(exporter))
                continue;
            var name = graph.SignatureOf(exporter).GetValueOrDefault(variable)?[0] ?? "*";
            graph.Bundle.Log(LogLevel.Warning, Logs.CyclicCrossChunkReexport(name, importer.Id, exporter.Id, reexporter.Id, ModuleIds.Display));
        }
    }
}
