using Furl.Binding;
using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Graph.Linking;

// The walk from module to module: its memory, its guard against circles, and `export *`.
internal sealed partial class ModuleExports
{
    private Dictionary<Atom, Found>? _known;
    private Route? _ownRoute;

    /// <param name="Variable">Null if there is none.</param>
    /// <param name="Route">The modules that it came through.</param>
    /// <param name="IsExternalStar">Only assumed, because an external module is exported with <c>*</c>.</param>
    /// <param name="IsUndeclared">Named in an <c>export { }</c>, but never declared.</param>
    private readonly record struct Found(Variable? Variable, Route? Route = null, bool IsExternalStar = false, bool IsUndeclared = false);

    private sealed class Search
    {
        public HashSet<(Module, Atom)> Open => field ??= [];

        /// <summary>Answers that were cut short by a circle. They hold for this search alone.</summary>
        public Dictionary<(Module, Atom), Found>? Provisional { get; set; }

        public int Cuts { get; set; }

        public int Depth { get; set; }
    }

    private Module Module => module;

    private ModuleSyntax Syntax => module.Syntax;

    private StarExports Stars => field ??= new(module);

    private Found Remember(Atom name, Search search, Func<ModuleExports, Atom, Search, Found> find)
    {
        if (_known?.TryGetValue(name, out var found) == true)
            return found;
        if (search.Provisional?.TryGetValue((module, name), out found) == true)
        {
            search.Cuts++;
            return found;
        }

        var cuts = search.Cuts;
        search.Depth++;
        found = DeepStack.IsLow
            ? DeepStack.Continue((Self: this, name, search, find), static call => call.find(call.Self, call.name, call.search))
            : find(this, name, search);
        if (--search.Depth == 0 || search.Cuts == cuts)
            (_known ??= [])[name] = found;
        else
            (search.Provisional ??= [])[(module, name)] = found;
        return found;
    }

    private Found Follow(ModuleBase target, Atom name, Search search, bool isProbe)
    {
        if (target is ExternalModule external)
        {
            var variable = external.VariableFor(name);
            variable.Importers.Add(module);
            return new(variable, IsExternalStar: isProbe);
        }

        var exporter = (Module)target;
        if (name == Names.Star)
            return new(exporter.Exports.Namespace);
        if (exporter.Syntax.Exports.TryGetValue(name, out var own) && exporter.Tree.Symbols[own.Slot].Kind != SymbolKind.Import)
            return exporter.Exports.FindExplicit(name, search);
        if (!search.Open.Add((exporter, name)))
        {
            search.Cuts++;
            return isProbe ? default : throw new BuildException(Logs.CircularReexport(name.Text, exporter.Id));
        }

        var found = exporter.Exports.Find(name, search, isProbe);
        search.Open.Remove((exporter, name));
        return found;
    }

    private Found FindBehindStars(Atom name, Search search) => Remember(name, search, static (self, name, search) => self.ProbeStars(name, search));

    private Found ProbeStars(Atom name, Search search)
    {
        // Most names have one provider, however deep, and need no walk.
        if ((search.Depth == 1 || Syntax.StarExports.Count > 8) && Stars.IsPlain)
        {
            if (!Stars.Providers.TryGetValue(name, out var provider) && Stars.Externals.Count == 0)
                return default;
            if (provider is not null)
                return Follow(provider, name, search, isProbe: true);
        }

        Dictionary<Variable, Module> bundled = [];
        List<Variable> external = [];
        Found synthetic = default;
        Route? route = null;
        foreach (var target in StarExports.TargetsOf(module))
        {
            if (target is Module source && source.Exports.IsHidden(name))
                continue;
            var found = Follow(target, name, search, isProbe: true);
            if (found.Variable is null)
                continue;
            if (found.IsExternalStar)
            {
                if (!external.Contains(found.Variable))
                    external.Add(found.Variable);
            }
            else if (found.Variable is SyntheticVariable)
                synthetic = synthetic.Variable is null ? found : synthetic;
            else
            {
                bundled[found.Variable] = (Module)target;
                route = Route.Join(route, found.Route);
            }
        }

        if (bundled.Count == 1)
            return new(bundled.Keys.First(), route);
        if (bundled.Count > 1)
        {
            module.Graph.Warn(Logs.NamespaceConflict(name.Text, module.Id, [.. bundled.Values.Select(static source => source.Id)]));
            return default;
        }

        if (external.Count > 1)
            module.Graph.Warn(Logs.AmbiguousExternalNamespaces(name.Text, module.Id, [.. external.Select(static variable => variable.Module!.Id)]));
        return external.Count > 0 ? new(external[0], IsExternalStar: true) : synthetic;
    }

    private void AddStarExports(List<Export> all)
    {
        foreach (var name in Stars.Providers.Keys)
        {
            var isShadowed = Syntax.Exports.ContainsKey(name) || Syntax.Reexports.ContainsKey(name) || (Shim is not null && ShimmedNames.Contains(name));
            if (!isShadowed && !IsHidden(name) && Find(name, new Search(), isProbe: true).Variable is { } variable)
                all.Add(new(name.Text, variable));
        }

        foreach (var external in Stars.Externals)
            all.Add(new("*" + external.Id, external.VariableFor(Names.Star)));
    }
}
