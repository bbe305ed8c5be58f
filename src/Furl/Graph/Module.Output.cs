using Furl.Binding;
using Furl.Graph.Loading;
using Furl.Syntax;

namespace Furl.Graph;

// What chunks ask of a shaken module.
internal sealed partial class Module
{
    private List<ModuleBase>? _relevantDependencies;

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
    public List<ModuleBase> RelevantDependencies => _relevantDependencies ??= FindRelevantDependencies();

    private List<ModuleBase> FindRelevantDependencies()
    {
        IEnumerable<Variable> variables = IncludedImports;
        if (IsEntry || IncludedDynamicImporters.Count > 0 || Exports.IsNamespaceIncluded || ImplicitlyLoadedAfter.Count > 0)
            variables = variables.Concat(Exports.All.Select(export => export.Variable).Where(variable => variable.IsIncluded));
        HashSet<ModuleBase> needed = [], passedThrough = [], relevant = [];
        foreach (var variable in variables)
        {
            Linking.Route.CollectEffectful(this, variable, passedThrough);
            if ((variable is SyntheticVariable synthetic ? synthetic.BaseVariable : variable.Original).Module is { } owner)
                needed.Add(owner);
        }

        if (Graph.Options.TreeShaking is null || SideEffects == SideEffects.NoTreeShaking)
            relevant.UnionWith(Dependencies);
        else
        {
            // A module without effects of its own is looked through.
            HashSet<ModuleBase> seen = [];
            Stack<ModuleBase> pending = new(Dependencies.Concat(passedThrough).Reverse());
            while (pending.TryPop(out var dependency))
            {
                if (!seen.Add(dependency))
                    continue;
                if (needed.Contains(dependency))
                    relevant.Add(dependency);
                else if (dependency.SideEffects == SideEffects.None && !passedThrough.Contains(dependency))
                    continue;
                else if (dependency is not Module { HasEffects: false } transparent)
                    relevant.Add(dependency);
                else
                {
                    for (var i = transparent.Dependencies.Count - 1; i >= 0; i--)
                        pending.Push(transparent.Dependencies[i]);
                }
            }
        }

        relevant.UnionWith(needed);
        return [.. relevant];
    }
}
