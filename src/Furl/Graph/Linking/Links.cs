using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>What each import and export of a graph stands for. Every member is safe on any thread.</summary>
internal sealed class Links(
    ModuleGraph graph, ModuleLinks?[] modules, ExportResolver resolver, ExportLists exports, PreferredNames names)
{
    /// <summary>
    /// For an import, the exporter's variable; for any other slot, the module's own. An array read. It is none for a
    /// missing import that no code refers to, and for a missing JSX factory.
    /// </summary>
    public Link TargetOf(Module module, int slot) =>
        modules[module.Number.Index] is { } links ? links.TargetOf(slot) : new(module.SymbolAt(slot), null);

    /// <summary>Whether a reference to an import, by its node, is the root of a <see cref="MemberLink"/>.</summary>
    public bool TryGetMember(Module module, int reference, out MemberLink member)
    {
        member = default;
        return modules[module.Number.Index] is { } links && links.TryGetMember(reference, out member);
    }

    /// <summary>What a name in the code stands for, with the members of namespaces that follow it.</summary>
    public Link ReferencedBy(Module module, int reference) =>
        TryGetMember(module, reference, out var member) ? member.Link : TargetOf(module, module.Tree.Slots[reference]);

    /// <summary>Never <see cref="SymbolKind.Import"/> for a symbol that a link gave.</summary>
    public SymbolKind KindOf(SymbolId symbol) => MadeSymbols.KindOf(symbol, graph);

    /// <summary>
    /// The declared name; for an external or synthetic symbol the imported one. A namespace has
    /// <see cref="Names.Star"/>, and a shim none.
    /// </summary>
    public Atom NameOf(SymbolId symbol) =>
        symbol.IsMade ? MadeSymbols.NameOf(symbol) : ((Module)graph[symbol.Module]).Tree.Symbols[symbol.Slot].Name;

    /// <summary>What a bundle would call it. Defaults and namespaces take an importer's name, or the file's.</summary>
    public string PreferredNameOf(SymbolId symbol) => names.Of(symbol);

    /// <summary>
    /// Preserved JSX will be compiled to calls of it, so it should get its preferred name before any other.
    /// </summary>
    public bool MustKeepName(SymbolId symbol) => names.IsRequired(symbol);

    /// <summary>Of kind Namespace for a bundled module, and External for an external one.</summary>
    public SymbolId NamespaceOf(ModuleBase module) => MadeSymbols.Namespace(graph[module.Number]);

    /// <summary>The module's shim for missing exports, or none.</summary>
    public SymbolId ShimOf(Module module) => exports.HasShim(module) ? MadeSymbols.Shim(module) : default;

    /// <summary>
    /// The export as an import would get it, synthetic ones and those of external stars too. It adds no shim.
    /// </summary>
    public Link Find(Module module, Atom name) => exports.Find(module, name).Link;

    /// <summary>
    /// Own exports, re-exports and those of bundled stars, in that order, less the ambiguous, the hidden and the
    /// synthetic base.
    /// </summary>
    public IReadOnlyList<Export> ExportsOf(Module module) => exports[module].Exports;

    /// <summary>The external modules that <c>export *</c> reaches, through other modules too.</summary>
    public IReadOnlyList<ExternalModule> ExternalStarsOf(Module module) => resolver.Stars.OpenOf(module).Externals;

    /// <summary>The export whose properties are the module's synthetic exports, or none.</summary>
    public Link SyntheticBaseOf(Module module) => resolver.BaseOf(module).Link;

    /// <summary>The objects whose properties the namespace has too: synthetic bases, then external stars.</summary>
    public IReadOnlyList<Link> MergedInto(Module module)
    {
        var open = resolver.Stars.OpenOf(module);
        if (open == OpenStars.None && module.SyntheticExports.Name is null)
            return [];
        var bases = open.Synthetic.Prepend(module).Select(SyntheticBaseOf).Where(static link => !link.Symbol.IsNone);
        return [.. bases, .. open.Externals.Select(static external => new Link(MadeSymbols.Namespace(external), null))];
    }
}
