using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>A module's exports, and what there is to say when all of them are asked for.</summary>
internal sealed record ExportList(List<Export> Exports, List<Remark> Remarks);

/// <summary>Lists a module's exports on first need. Safe on any thread, once all shims have been added.</summary>
internal sealed class ExportLists(ModuleGraph graph, ExportResolver resolver)
{
    private readonly ExportList?[] _lists = new ExportList[graph.Count];
    private readonly Dictionary<Module, OrderedDictionary<Atom, bool>> _shimmed = [];

    public ExportList this[Module module] => _lists[module.Number.Index] ??= List(module);

    public void AddShim(Module module, Atom name)
    {
        if (!_shimmed.TryGetValue(module, out var names))
            _shimmed[module] = names = [];
        names.TryAdd(name, true);
    }

    public bool HasShim(Module module) => _shimmed.ContainsKey(module);

    public Resolution Find(Module module, Atom name) =>
        _shimmed.Count > 0 && _shimmed.TryGetValue(module, out var names) && names.ContainsKey(name)
            ? Resolution.Of(MadeSymbols.Shim(module))
            : resolver.Resolve(module, name);

    /// <summary>The module's own exports, its re-exports, its shims, then the names behind its stars.</summary>
    public IEnumerable<Atom> NamesOf(Module module)
    {
        var own = OwnNamesOf(module).Concat(_shimmed.GetValueOrDefault(module)?.Keys.AsEnumerable() ?? []);
        var passedOn = resolver.Stars.Behind(module).OfType<Module>()
            .SelectMany(static owner => OwnNamesOf(owner).Where(name => StarIndex.PassesStars(owner, name)));
        return own.Concat(passedOn).Where(name => !Names.IsHidden(name) && !module.SyntheticExports.Hides(name))
            .Distinct();
    }

    private static IEnumerable<Atom> OwnNamesOf(Module module) =>
        module.Syntax.Exports.Keys.Concat(module.Syntax.Reexports.Keys);

    private ExportList List(Module module)
    {
        ExportList list = new([], []);
        foreach (var name in NamesOf(module))
        {
            var export = Find(module, name);
            if (export.IsFound)
                list.Exports.Add(new(name, export.Link));
            if (export.Remark is { } remark)
                list.Remarks.Add(remark);
        }

        return list;
    }
}
