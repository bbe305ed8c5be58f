using Furl.Binding;
using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>A name in a module's signature. <c>export * from</c> an external module has the name <c>*</c> + its id.</summary>
internal readonly record struct Export(string Name, Variable Variable);

/// <summary>Follows a module's exports and imports to the variables that they stand for.</summary>
internal sealed partial class ModuleExports(Module module)
{
    private const string ShimName = "_missingExportShim";

    private Dictionary<Atom, Variable>? _synthetic;
    private NamespaceVariable? _namespace;
    private List<Export>? _all;
    private bool _isFindingSyntheticNamespace;

    public NamespaceVariable Namespace => _namespace ??= new(module);

    public bool IsNamespaceIncluded => _namespace is { IsIncluded: true };

    /// <summary>The variable behind all exports that <c>shimMissingExports</c> made up; null while there are none.</summary>
    public Variable? Shim { get; private set; }

    public List<Atom> ShimmedNames => field ??= [];

    /// <summary>The module's own export names, in source order.</summary>
    public IEnumerable<Atom> OwnNames => module.Syntax.Exports.Keys.Concat(ShimmedNames);

    /// <summary>The export whose properties stand in for missing exports.</summary>
    public Variable SyntheticNamespace
    {
        get
        {
            if (field is null && !_isFindingSyntheticNamespace)
            {
                _isFindingSyntheticNamespace = true;
                field = FindExplicit(Atom.Of(module.SyntheticExports.Name!), new Search()).Variable;
            }

            return field ?? throw new BuildException(Logs.MissingSyntheticNamespace(module.Id, module.SyntheticExports.Name!));
        }
    }

    /// <summary>Own and passed-on exports, sorted by name. A hidden synthetic namespace and ambiguous names are left out.</summary>
    public List<Export> All => _all ??= ListAll();

    /// <summary>The variable exported under a name, or null.</summary>
    public Variable? Find(Atom name) => name == Names.Star ? Namespace : Find(name, new Search(), isProbe: false).Variable;

    /// <summary>The same, among the names of <see cref="All"/> alone: it makes up no shim and no synthetic export.</summary>
    public Variable? FindListed(string name)
    {
        var at = All.BinarySearch(new Export(name, null!), ByName);
        return at < 0 ? null : All[at].Variable;
    }

    /// <summary>The names of each variable in <see cref="All"/>, with default exports replaced by their originals. Only after tree-shaking.</summary>
    public Dictionary<Variable, List<string>> NamesByVariable()
    {
        Dictionary<Variable, List<string>> names = [];
        foreach (var (name, exported) in All)
        {
            var variable = exported.Original;
            if (!exported.IsIncluded && exported is not ExternalVariable)
                continue;
            if (!names.TryGetValue(variable, out var list))
                names[variable] = list = [];
            list.Add(name);
        }

        return names;
    }

    /// <summary>Own export names, split by whether their variable is kept. Only after tree-shaking.</summary>
    public (List<string> Rendered, List<string> Removed) RenderedAndRemoved()
    {
        List<string> rendered = [], removed = [];
        foreach (var name in OwnNames.Where(static name => name != Names.Order))
        {
            var isPlain = module.Syntax.Exports.TryGetValue(name, out var export) && module.Tree.Symbols[export.Slot].Kind != SymbolKind.Import;
            var variable = isPlain ? module.Tree.Variables[export.Slot] : Find(name);
            (variable is { IsIncluded: true } && !IsHidden(name) ? rendered : removed).Add(name.Text);
        }

        return (rendered, removed);
    }

    /// <summary>The variable for one of this module's imports.</summary>
    /// <exception cref="BuildException">The other module has no such export.</exception>
    public Variable BindImport(int slot) => TraceImport(slot, new Search()).Variable!;

    /// <summary>The same for a name that JSX imports without saying so; null if it is missing.</summary>
    public Variable? BindImplicit(string specifier, Atom name) =>
        Follow(module.Resolutions[specifier], name, new Search(), isProbe: false).Variable;

    private static Comparer<Export> ByName { get; } = Comparer<Export>.Create(static (a, b) => string.CompareOrdinal(a.Name, b.Name));

    private bool IsHidden(Atom name) => name == Names.Run || name == Names.Order || (module.SyntheticExports is { IsExposed: false, Name: { } hidden } && hidden == name.Text);

    private List<Export> ListAll()
    {
        List<Export> all = [];
        foreach (var name in OwnNames.Concat(module.Syntax.Reexports.Keys).ToList())
        {
            var variable = Find(name) ?? throw new BuildException(Logs.UndeclaredExport(name.Text, module.Id));
            if (!IsHidden(name))
                all.Add(new(name.Text, variable));
        }

        if (module.Syntax.StarExports.Count > 0)
            AddStarExports(all);
        all.Sort(ByName);
        return all;
    }

    private Found Find(Atom name, Search search, bool isProbe)
    {
        var found = FindExplicit(name, search);
        if (found.Variable is not null || found.IsUndeclared)
            return found;
        if (name != Names.Default && module.Syntax.StarExports.Count > 0 && FindBehindStars(name, search) is { Variable: not null } starred)
            return starred;
        if (module.SyntheticExports.Name is not null)
        {
            if (!(_synthetic ??= []).TryGetValue(name, out var synthetic))
                _synthetic[name] = synthetic = new SyntheticVariable(module, name, SyntheticNamespace);
            return new(synthetic);
        }

        if (isProbe || !module.Graph.Options.ShimMissingExports)
            return default;
        module.Graph.Warn(Logs.ShimmedExport(module.Id, name.Text));
        ShimmedNames.Add(name);
        _all = null;
        return new(Shim ??= new Variable(Atom.Of(ShimName), SymbolKind.Shim, module));
    }

    private Found FindExplicit(Atom name, Search search)
    {
        if (module.Syntax.Exports.TryGetValue(name, out var export))
        {
            if (export.Slot == 0)
                return new(null, IsUndeclared: true);
            if (module.Tree.Symbols[export.Slot].Kind != SymbolKind.Import)
                return new(module.Tree.VariableAt(export.Slot), _ownRoute ??= new Route(module, true, null));
            return Remember(name, search, static (self, name, search) =>
            {
                var traced = self.TraceImport(self.Syntax.Exports[name].Slot, search);
                return traced with { Route = new Route(self.Module, true, traced.Route) };
            });
        }

        if (module.Syntax.Reexports.ContainsKey(name))
        {
            return Remember(name, search, static (self, name, search) =>
            {
                var traced = self.Require(self.Syntax.Reexports[name], search);
                return traced with { Route = Route.ThroughReexport(self.Module, traced.Route) };
            });
        }

        return Shim is not null && ShimmedNames.Contains(name) ? new(Shim) : default;
    }

    private Found TraceImport(int slot, Search search)
    {
        var found = Require(module.Syntax.Imports[slot], search);
        if (found.Route is not null)
            module.ImportRoutes[found.Variable!] = Route.Join(module.ImportRoutes.GetValueOrDefault(found.Variable!), found.Route)!;
        return found;
    }

    private Found Require(ImportedName import, Search search)
    {
        var exporter = module.Resolutions[import.From.Specifier];
        var found = Follow(exporter, import.Name, search, isProbe: false);
        return found.Variable is not null
            ? found with { IsExternalStar = false }
            : throw module.Error(((Module)exporter).Exports.Missing(import.Name), import.Node);
    }

    /// <summary>Says that this module lacks an export, and suggests one.</summary>
    public Log Missing(Atom name)
    {
        var isUndeclared = module.Syntax.Exports.ContainsKey(name);
        var known = OwnNames.Concat(module.Syntax.Reexports.Keys).Concat(module.Syntax.StarExports.Count > 0 ? Stars.Providers.Keys : []);
        return Logs.MissingExport(name.Text, module.Id, isUndeclared, known.Select(static known => known.Text));
    }
}
