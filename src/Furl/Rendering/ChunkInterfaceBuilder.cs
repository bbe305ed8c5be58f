using Furl.Binding;
using Furl.Chunking;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Output;
using Furl.Syntax;

namespace Furl.Rendering;

/// <summary>Spells out a chunk's imports and exports with their final names.</summary>
internal sealed class ChunkInterfaceBuilder(Chunk chunk, ChunkGraph graph, ChunkScope scope)
{
    private readonly Dictionary<ChunkBase, Dependency> _dependencies = [];
    private readonly HashSet<(ChunkBase, string)> _imported = [];

    private OutputOptions Options => graph.Options;

    public ChunkInterface Build(HashSet<string> usedGlobals, bool usesTopLevelAwait)
    {
        foreach (var dependency in chunk.Dependencies)
            DependencyOn(dependency);
        foreach (var variable in chunk.Imports)
        {
            var (dependency, name) = SourceOf(variable, isReexport: false);
            dependency.Imports.Add(new(name, scope.NameOf(variable)));
            _imported.Add((dependency.Target, name));
        }

        var exports = new List<ExportBinding>();
        foreach (var name in chunk.Output.Exports)
            AddExport(name, chunk.VariablesByExportName[name], exports);
        if (!Options.HoistTransitiveImports)
            DropUnusedPureExternals();
        if (Options.Format is OutputFormat.Iife or OutputFormat.Umd)
            FindGlobalNames();
        chunk.Output.Imports = [.. _dependencies.Keys.Select(static target => target.FileName)];
        chunk.Output.ImportedBindings = [.. _dependencies.Values.Select(dependency => KeyValuePair.Create(dependency.Target.FileName, BindingNamesOf(dependency)))];
        return new() { Chunk = chunk, Dependencies = [.. _dependencies.Values], Exports = exports, UsedGlobals = usedGlobals, UsesTopLevelAwait = usesTopLevelAwait };
    }

    private static IReadOnlyList<string> BindingNamesOf(Dependency dependency) =>
        [.. dependency.Imports.Select(static import => import.Imported).Union(dependency.Reexports.Select(static reexport => reexport.Imported))];

    public static bool IsFunctionDeclaration(Variable variable) => variable is LocalVariable { Declaration: var declaration }
        && (variable is DefaultExportVariable ? declaration.Declaration : declaration.Parent).Kind == NodeKind.FunctionDeclaration;

    /// <summary>Whether a function or class assigns to the variable, and so may do that after the module has run.</summary>
    private static bool ChangesLater(LocalVariable variable) => variable.Tree.Bindings.References.Any(reference =>
        variable.Tree.Slots[reference.Node] == variable.Slot && new Node(variable.Tree, reference.Node) is { IsIncluded: true } node && IsAssigned(node) && IsDeferred(node));

    private static bool IsAssigned(Node node) => node.Parent.Kind switch
    {
        NodeKind.UpdateExpression or NodeKind.ArrayPattern or NodeKind.RestElement => true,
        NodeKind.AssignmentExpression or NodeKind.AssignmentPattern or NodeKind.ForInStatement or NodeKind.ForOfStatement => node.Parent.Left == node,
        NodeKind.Property => node.Parent.Parent.Kind == NodeKind.ObjectPattern && node.Parent.Value == node,
        _ => false,
    };

    private static bool IsDeferred(Node node)
    {
        while (node.Exists && !node.IsFunction && !node.IsClass)
            node = node.Parent;
        return node.Exists;
    }

    private Dependency DependencyOn(ChunkBase target)
    {
        if (!_dependencies.TryGetValue(target, out var dependency))
            _dependencies[target] = dependency = new Dependency(target, target.ImportPathFrom(chunk.FileName), scope.HoldersOf(target));
        return dependency;
    }

    private (Dependency Dependency, string Name) SourceOf(Variable variable, bool isReexport)
    {
        var owner = graph.OwnerOf(variable.Module!);
        if (owner is Chunk exporter)
            return (DependencyOn(owner), exporter.ExportNameOf(variable));
        var external = (ExternalChunk)owner;
        if (variable.Atom == Names.SourcePhase && Options.Format != OutputFormat.Es)
            throw new BuildException(Logs.SourcePhaseFormat(external.Module.Id, chunk.FileName, OptionValues.NameOf(Options.Format)));
        if (variable.Name is not ("default" or ['*', ..]) && external.Interop == Interop.DefaultOnly)
            throw new BuildException(Logs.DefaultOnlyInterop(external.Module.Id, variable.Name, isReexport));
        return (DependencyOn(owner), variable.Name);
    }

    private void AddExport(string name, Variable variable, List<ExportBinding> exports)
    {
        if (variable is SyntheticVariable)
        {
            var expression = scope.NameOf(variable);
            exports.Add(new(name, Options.Format == OutputFormat.Es ? scope.OwnNameOf(variable) : expression) { Expression = expression });
        }
        else if (variable is ExternalVariable || graph.ChunkOf(variable.Module) != chunk)
        {
            AddReexport(name, variable, exports);
        }
        else
        {
            var isLiveAlias = variable is LocalVariable { IsReassigned: true } local && scope.NameOf(local) != "exports." + name
                && Options.Format is not (OutputFormat.Es or OutputFormat.System) && ChangesLater(local);
            exports.Add(new(name, scope.NameOf(variable)) { IsHoisted = IsFunctionDeclaration(variable), IsLiveAlias = isLiveAlias });
        }
    }

    private void AddReexport(string name, Variable variable, List<ExportBinding> exports)
    {
        // A module whose signature nobody relies on passes on only what comes from the files that it needs anyway.
        if ((Options.PreserveModules || chunk.FacadeModule is { PreserveSignature: Graph.Loading.EntrySignature.None }) && !chunk.Dependencies.Contains(graph.OwnerOf(variable.Module!)))
            return;
        var (dependency, imported) = SourceOf(variable, isReexport: true);
        var external = dependency.Target as ExternalChunk;
        if (external is not null && name == "*" + external.Module.Id)
        {
            if (external.Interop == Interop.DefaultOnly)
                graph.Bundle.Log(LogLevel.Warning, Logs.DefaultOnlyInterop(external.Module.Id, "*", isReexport: true));
            dependency.Reexports.Add(new("*", "*", Options.ExternalLiveBindings));
        }
        else if (Options.Format == OutputFormat.Es && external is null && _imported.Contains((dependency.Target, imported)))
        {
            exports.Add(new(name, scope.NameOf(variable)));
        }
        else
        {
            var isLive = external is null ? variable.IsReassigned
                : Options.ExternalLiveBindings && (imported != "default" || Helpers.IsDefaultAProperty(external.Interop, hasLiveBindings: true));
            dependency.Reexports.Add(new(imported, name, isLive));
        }
    }

    /// <summary>Merged chunks leave these behind, when another entry's facade has taken over their exports.</summary>
    private void DropUnusedPureExternals()
    {
        foreach (var (target, dependency) in _dependencies)
        {
            if (target is ExternalChunk { Module.SideEffects: Graph.Loading.SideEffects.None } && !dependency.HasBindings)
                _dependencies.Remove(target);
        }
    }

    private void FindGlobalNames()
    {
        foreach (var dependency in _dependencies.Values)
        {
            if (dependency.Target is not ExternalChunk { Module.Id: var id })
                continue;
            if (Options.Globals?.Invoke(id) is { Length: > 0 } name)
                dependency.GlobalName = name;
            else if (dependency.HasBindings)
                graph.Bundle.Log(LogLevel.Warning, Logs.MissingGlobalName(id, dependency.GlobalName = dependency.Holders.Module));
        }
    }
}
