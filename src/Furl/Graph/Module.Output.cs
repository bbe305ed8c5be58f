using Furl.Binding;
using Furl.Syntax;

namespace Furl.Graph;

// What chunks ask of a shaken module.
internal sealed partial class Module
{
    private ModuleBase[]? _relevantDependencies;

    /// <summary>The kept variables of the module's own scope, in order of declaration. Safe on any thread.</summary>
    public IEnumerable<LocalVariable> IncludedTopLevelVariables()
    {
        for (var slot = 1; slot < Tree.Symbols.Length; slot++)
        {
            if (Tree.Symbols[slot] is { Scope: 0, Kind: not (SymbolKind.Import or SymbolKind.Global or SymbolKind.FixedThis) }
                && Tree.Variables[slot] is LocalVariable { IsIncluded: true } variable)
                yield return variable;
        }
    }

    /// <summary>Globals that JSX calls without naming them.</summary>
    public List<Variable>? ImplicitGlobals { get; set; }

    /// <summary>The names of the globals that this module mentions and that some kept code uses.</summary>
    public IEnumerable<string> IncludedGlobalNames()
    {
        for (var slot = 1; slot < Tree.Symbols.Length; slot++)
        {
            if (Tree.Symbols[slot].Kind == SymbolKind.Global && Tree.Variables[slot] is { IsIncluded: true } variable)
                yield return variable.Name;
        }

        foreach (var variable in ImplicitGlobals ?? [])
            yield return variable.Name;
    }

    /// <summary>The kept <c>import.meta</c> nodes, in source order.</summary>
    public IEnumerable<Node> IncludedImportMetas()
    {
        foreach (var expansion in Tree.Bindings.Expansions)
        {
            if (new Node(Tree, expansion.Node) is { Kind: NodeKind.MetaProperty, IsIncluded: true } node)
                yield return node;
        }
    }

    /// <summary>The module in an import cycle with the variable's own through which this one imports it, if any.</summary>
    public Module? CyclicReexporterOf(Variable variable)
    {
        if (variable.Module is not Module { Cycles: { } cycles } || !ImportRoutes.TryGetValue(variable, out var route))
            return null;
        return route.Exporters().LastOrDefault(hop => hop.Module != variable.Module && hop.Module.Cycles?.Exists(cycles.Contains) == true)?.Module;
    }

    /// <summary>The modules that must run before this one: those that it needs a variable from, and those with effects.</summary>
    public ModuleBase[] RelevantDependencies => _relevantDependencies ??= new DependencySearch().Run(this);

    /// <summary>Its exports count as used, because they are reached through the module as a whole.</summary>
    public bool ExposesExports => IsEntry || IncludedDynamicImporters.Count > 0 || Exports.IsNamespaceIncluded || ImplicitlyLoadedAfter.Count > 0;

    /// <summary>Works out <see cref="RelevantDependencies"/> ahead of need, on all cores.</summary>
    public static void FindRelevantDependencies(IEnumerable<Module> modules)
    {
        Module[][] batches = [.. modules.Where(static module => module._relevantDependencies is null).Chunk(256)];

        // Listing exports is not thread-safe.
        foreach (var module in batches.SelectMany(static batch => batch).Where(static module => module.ExposesExports))
            _ = module.Exports.All;
        Text.Workers.For(batches.Length, index =>
        {
            var search = new DependencySearch();
            foreach (var module in batches[index])
                module._relevantDependencies = search.Run(module);
        });
    }
}
