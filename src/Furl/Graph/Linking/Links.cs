using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>What each import and export of a graph stands for. Every member is safe on any thread.</summary>
internal sealed class Links
{
    /// <summary>For an import, the exporter's variable; for any other slot, the module's own. An array read.</summary>
    public Link TargetOf(Module module, int slot) => throw new NotImplementedException();

    /// <summary>Whether the reference to an import, given by its node, is the root of a <see cref="MemberLink"/>.</summary>
    public bool TryGetMember(Module module, int reference, out MemberLink member) => throw new NotImplementedException();

    /// <summary>Never <see cref="SymbolKind.Import"/> for a symbol that a link gave.</summary>
    public SymbolKind KindOf(SymbolId symbol) => throw new NotImplementedException();

    /// <summary>The declared name; for an external or synthetic symbol the imported one, <see cref="Names.Star"/> too.</summary>
    public Atom NameOf(SymbolId symbol) => throw new NotImplementedException();

    /// <summary>What a bundle would like to call it. Defaults and namespaces take an importer's name, or the file's.</summary>
    public string PreferredNameOf(SymbolId symbol) => throw new NotImplementedException();

    /// <summary>Of kind Namespace for a bundled module, and External for an external one.</summary>
    public SymbolId NamespaceOf(ModuleBase module) => throw new NotImplementedException();

    /// <summary>The module's shim for missing exports, or none.</summary>
    public SymbolId ShimOf(Module module) => throw new NotImplementedException();

    /// <summary>The export as an import would get it, synthetic ones and those of external stars too. It never shims.</summary>
    public Link Find(Module module, Atom name) => throw new NotImplementedException();

    /// <summary>Own exports, re-exports and those of bundled stars, less the ambiguous and the synthetic base.</summary>
    public IReadOnlyList<Export> ExportsOf(Module module) => throw new NotImplementedException();

    /// <summary>The external modules that <c>export *</c> reaches, through other modules too.</summary>
    public IReadOnlyList<ExternalModule> ExternalStarsOf(Module module) => throw new NotImplementedException();

    /// <summary>The export whose properties are the module's synthetic exports, or none.</summary>
    public Link SyntheticBaseOf(Module module) => throw new NotImplementedException();

    /// <summary>The objects whose properties the namespace has too: external stars and synthetic bases.</summary>
    public IReadOnlyList<Link> MergedInto(Module module) => throw new NotImplementedException();
}
