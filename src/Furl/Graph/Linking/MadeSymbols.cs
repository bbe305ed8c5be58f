using Furl.Binding;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>
/// The symbols that no source declares. A slot spells out its name, so they need no table and no lock.
/// </summary>
internal static class MadeSymbols
{
    /// <summary>An external module's export, or a bundled module's synthetic one.</summary>
    public static SymbolId Named(ModuleBase module, Atom name) => new(module.Number, SymbolId.FirstMadeSlot + name.Id);

    public static SymbolId Namespace(ModuleBase module) => Named(module, Names.Star);

    public static SymbolId Shim(Module module) => Named(module, default);

    public static Atom NameOf(SymbolId symbol) => new(symbol.Slot - SymbolId.FirstMadeSlot);

    public static SymbolKind KindOf(SymbolId symbol, ModuleGraph graph)
    {
        if (graph[symbol.Module] is not Module module)
            return SymbolKind.External;
        if (!symbol.IsMade)
            return module.Tree.Symbols[symbol.Slot].Kind;
        var name = NameOf(symbol);
        return name.IsNone ? SymbolKind.Shim : name == Names.Star ? SymbolKind.Namespace : SymbolKind.Synthetic;
    }
}
