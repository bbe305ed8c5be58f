using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>Everything that a module's <c>export *</c> declarations reach, however indirectly.</summary>
internal sealed class StarExports
{
    public StarExports(Module root)
    {
        HashSet<ModuleBase> seen = [root];
        Stack<ModuleBase> pending = new(TargetsOf(root).AsEnumerable().Reverse());
        while (pending.TryPop(out var target))
        {
            if (!seen.Add(target))
                continue;
            if (target is not Module module)
            {
                Externals.Add((ExternalModule)target);
                continue;
            }

            IsPlain &= module.SyntheticExports.Name is null && !root.Graph.Options.ShimMissingExports;
            foreach (var name in module.Syntax.Exports.Keys)
                Add(name, module);
            foreach (var name in module.Syntax.Reexports.Keys)
                Add(name, module);
            if (module.Syntax.StarExports.Count > 0)
            {
                foreach (var next in TargetsOf(module).AsEnumerable().Reverse())
                    pending.Push(next);
            }
        }
    }

    /// <summary>The module that exports each name, or null where several do.</summary>
    public Dictionary<Atom, Module?> Providers { get; } = [];

    public List<ExternalModule> Externals { get; } = [];

    /// <summary>No module makes up exports, so <see cref="Providers"/> is complete.</summary>
    public bool IsPlain { get; } = true;

    /// <summary>A module's direct targets: the bundled ones, then the external ones.</summary>
    public static List<ModuleBase> TargetsOf(Module module) =>
        [.. module.Syntax.StarExports.Select(request => module.Resolutions[request.Specifier]).Distinct().OrderBy(static target => target is ExternalModule)];

    private void Add(Atom name, Module module)
    {
        var isHidden = module.SyntheticExports is { IsExposed: false, Name: { } hidden } && hidden == name.Text;
        if (name != Names.Default && !isHidden && !Providers.TryAdd(name, module))
            Providers[name] = null;
    }
}
