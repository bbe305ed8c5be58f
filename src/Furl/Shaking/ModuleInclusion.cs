using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>Decides which modules run, as their variables and exports come to be used.</summary>
internal sealed class ModuleInclusion(TreeShaker shaker)
{
    private readonly HashSet<Module> _withAllExports = [], _exposed = [];
    private readonly HashSet<ModuleBase> _route = [];
    private readonly Queue<Module> _starting = [];

    /// <summary>The module runs, and so do its dependencies that may have effects.</summary>
    public void Execute(Module module)
    {
        if (module.IsExecuted)
            return;
        shaker.RequestPass();
        Start(module);
        while (_starting.TryDequeue(out var started))
        {
            foreach (var dependency in started.Dependencies)
            {
                if (dependency is Module { SideEffects: not SideEffects.None } bundled)
                    Start(bundled);
            }

            foreach (var later in started.ImplicitlyLoadedBefore)
                Start(later);
        }
    }

    private void Start(Module module)
    {
        if (module.IsExecuted)
            return;
        module.IsExecuted = true;
        _starting.Enqueue(module);
    }

    /// <summary>Kept code in <paramref name="user"/> refers to the variable.</summary>
    public void Use(Module user, Variable variable, PropertyPath path, Node place)
    {
        Include(user, variable, path, place);
        if (variable.Module is not null && variable.Module != user)
            user.IncludedImports.Add(variable);
    }

    private void Include(Module user, Variable variable, PropertyPath path, Node place = default)
    {
        var wasIncluded = variable.IsIncluded;
        if (!wasIncluded && variable.Module is Module && variable is not LocalVariable { Symbol.Scope: not 0 })
            user.Graph.FirstUses.Add(new(variable, user, place));
        if (!wasIncluded || !path.IsEmpty)
            VariableFacts.Of(variable, shaker).IncludePath(path);
        if (wasIncluded)
            return;
        shaker.RequestPass();
        if (variable.Module is not Module owner)
            return;
        Execute(owner);
        if (owner == user)
            return;
        if (variable is DefaultExportVariable export)
            DefaultExports.OriginalOf(export);
        Route.CollectEffectful(user, variable, _route);
        foreach (var module in _route)
            Execute((Module)module);
        _route.Clear();
    }

    public void IncludeAllExports(Module module)
    {
        if (!_withAllExports.Add(module))
            return;
        Execute(module);
        var flow = shaker.EnterFlow();
        foreach (var (_, variable) in module.Exports.All)
            IncludeExported(module, variable);
        shaker.LeaveFlow(flow);
    }

    /// <summary>One export is used through the namespace.</summary>
    public void IncludeExport(Module module, string name, PropertyPath path)
    {
        if (module.Exports.FindListed(name) is not { } variable)
            return;
        var flow = shaker.EnterFlow();
        Include(module, variable, path);
        if (variable is ExternalVariable external)
            external.External.IsReexported = true;
        shaker.LeaveFlow(flow);
    }

    // What users of an export do with it is not followed.
    private void IncludeExported(Module module, Variable variable)
    {
        Include(module, variable, PropertyPath.Unknown);
        VariableFacts.Of(variable, shaker).Forget(PropertyPath.Unknown);
        if (variable is ExternalVariable external)
            external.External.IsReexported = true;
    }

    /// <summary>The module's namespace is used. It also has the properties of its synthetic and external namespaces.</summary>
    public void Expose(Module module)
    {
        if (!_exposed.Add(module))
            return;
        Execute(module);
        List<Variable> merged = [];
        foreach (var source in StarExports.TargetsOf(module).Prepend(module))
        {
            if (source is ExternalModule external)
                merged.Add(external.VariableFor(Binding.Names.Star));
            else if (source is Module { SyntheticExports.Name: not null } synthetic)
                merged.Add(synthetic.Exports.SyntheticNamespace);
        }

        // An external may also stand behind several `export *`.
        if (module.Syntax.StarExports.Count > 0)
            merged = [.. merged.Union(module.Exports.All.Where(static export => export is { Name: ['*', _, ..], Variable: ExternalVariable }).Select(static export => export.Variable))];
        var flow = shaker.EnterFlow();
        foreach (var variable in merged)
        {
            IncludeExported(module, variable);
            module.IncludedImports.Add(variable);
        }

        shaker.LeaveFlow(flow);
        module.Exports.Namespace.MergedNamespaces = merged;
    }
}
