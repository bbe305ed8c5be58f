using Furl.Graph;
using Furl.Graph.Linking;

namespace Furl.Shaking;

/// <summary>What a build keeps. It never changes, and is safe on any thread.</summary>
internal sealed class Liveness(
    KeptCode?[] modules, HashSet<SymbolId> madeSymbols, Dictionary<SymbolId, Link> aliases, List<Module>?[] importers)
{
    /// <summary>For any module in the execution order.</summary>
    public KeptCode this[Module module] => modules[module.Number.Index]!;

    /// <summary>
    /// Kept code declares or mentions it, or the bundle exports it. A namespace object, and the chunk of a dynamic
    /// import, list only those exports that are live.
    /// </summary>
    public bool IsLive(SymbolId symbol) =>
        modules[symbol.Module.Index] is { } kept && symbol.Slot < kept.SymbolCount
            ? kept.IsLive(symbol.Slot)
            : madeSymbols.Contains(symbol);

    /// <summary>
    /// Code that may run changes it after its declaration, so an export of it has to be a live binding.
    /// </summary>
    public bool IsReassigned(SymbolId symbol) =>
        modules[symbol.Module.Index] is { } kept && symbol.Slot < kept.SymbolCount && kept.IsReassigned(symbol.Slot);

    /// <summary>
    /// For <c>export default name</c> that needs no variable of its own, what the name stands for; otherwise none.
    /// Such a statement is dropped.
    /// </summary>
    public Link AliasOf(SymbolId symbol) => aliases.GetValueOrDefault(symbol);

    /// <summary>The end of the chain of <see cref="AliasOf"/>: the variable that the bundle has.</summary>
    public SymbolId OriginalOf(SymbolId symbol)
    {
        while (aliases.TryGetValue(symbol, out var alias))
            symbol = alias.Symbol;
        return symbol;
    }

    /// <summary>The modules with a kept <c>import()</c> of this one, each once, in execution order.</summary>
    public IReadOnlyList<Module> DynamicImportersOf(ModuleBase module) => importers[module.Number.Index] ?? [];
}
