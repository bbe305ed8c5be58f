namespace Furl.Minifying;

/// <summary>
/// Connects each part's free names to the other parts' declarations. Everything that one part needs to know
/// about another is settled here, so that they can then be compressed at the same time.
/// </summary>
internal static class PartLinker
{
    private const SymbolFlags Exposed = SymbolFlags.Opaque | SymbolFlags.KeepsName;
    private const int LongestSharedConstant = 3;

    /// <summary>Returns the slots that no renamed variable may take.</summary>
    public static HashSet<int> Link(List<Part> parts, Part? wrapper)
    {
        var owners = FindOwners(parts, wrapper);
        var hidden = new HashSet<int>(wrapper?.Symbols.Select(static symbol => symbol.Name.Id) ?? []);
        var features = parts.Aggregate(SyntaxFeatures.None, static (all, part) => all | part.Features);
        foreach (var part in parts)
        {
            part.Features = features;
            part.MayRunBeforeItsTurn |= parts.Count > 1;
            foreach (var symbol in part.FreeSymbols)
            {
                if (owners.TryGetValue(symbol.Name.Id, out var owner))
                {
                    symbol.Kind = SymbolKind.Foreign;
                    symbol.Link = owner.Symbol;
                    owner.Symbol.Flags |= SymbolFlags.Shared | (symbol.Flags & Exposed);
                    if (symbol.Has(SymbolFlags.Mutated))
                        owner.Symbol.Flags |= SymbolFlags.Opaque;
                }
                else if (!symbol.Has(SymbolFlags.Mutated | SymbolFlags.Opaque) && !part.HasDynamicScope && !hidden.Contains(symbol.Name.Id) && StandardGlobals.Includes(symbol.Name))
                    AdoptStandardGlobal(part, symbol);
            }
        }

        var reserved = ShortNames.ReservedSlots();
        for (var index = 0; index < parts.Count; index++)
        {
            foreach (var symbol in parts[index].FreeSymbols)
            {
                if (symbol.Kind == SymbolKind.Global)
                    reserved.Add(ShortNames.SlotOf(symbol.Name.Utf8));
                else if (owners[symbol.Name.Id].Part < index)
                    AdoptForeign(parts[index], symbol);
            }
        }

        foreach (var part in wrapper is null ? parts : [wrapper, .. parts])
        {
            foreach (var symbol in part.Symbols)
            {
                if (symbol.Has(SymbolFlags.KeepsName))
                    reserved.Add(ShortNames.SlotOf(symbol.Name.Utf8));
            }
        }

        return reserved;
    }

    private static Dictionary<int, (Symbol Symbol, int Part)> FindOwners(List<Part> parts, Part? wrapper)
    {
        // A script's top level is the global scope; `eval` in any part sees the top level of all.
        var isExposed = (parts[0].Chunk.IsWrapped && wrapper is null) || (parts.Count > 1 && parts.Exists(static part => part.HasDynamicScope));
        var owners = new Dictionary<int, (Symbol Symbol, int Part)>();
        for (var index = 0; index < parts.Count; index++)
        {
            foreach (var symbol in parts[index].TopLevelSymbols)
            {
                if (isExposed || (parts[index].Chunk.IsCommonJs && symbol.Name.Text is "exports" or "module" or "require" or "__filename" or "__dirname"))
                    symbol.Flags |= Exposed;
                if (parts.Count == 1 || owners.TryAdd(symbol.Name.Id, (symbol, index)))
                    continue;
                // A `var` that two parts declare is one variable only while both keep its name.
                symbol.Flags |= Exposed;
                owners[symbol.Name.Id].Symbol.Flags |= Exposed;
            }
        }

        foreach (var parameter in wrapper?.Symbols ?? [])
        {
            if (owners.TryGetValue(parameter.Name.Id, out var redeclared) && parameter.Kind == SymbolKind.Parameter)
                redeclared.Symbol.Flags |= Exposed;
        }

        return owners;
    }

    private static void AdoptStandardGlobal(Part part, Symbol symbol)
    {
        symbol.Flags |= SymbolFlags.Fixed;
        if (symbol.Name.Text == "undefined")
            symbol.Value = new Term(part.Arena, TermKind.Undefined, 0);
    }

    /// <summary>What an earlier part declared and nothing assigns has its value by now.</summary>
    private static void AdoptForeign(Part part, Symbol symbol)
    {
        var owner = symbol.Link;
        if (owner.Kind is SymbolKind.Var or SymbolKind.Import || owner.Has(SymbolFlags.Mutated | SymbolFlags.Opaque))
            return;
        symbol.Flags |= SymbolFlags.Fixed;
        if (owner.Value.Exists && Facts.PrintedLength(owner.Value) <= LongestSharedConstant)
            symbol.Value = owner.Value.Detach(part.Arena);
    }
}
