using Furl.Binding;
using Furl.Graph;
using Furl.Rendering.Modules;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>What one module brings to the naming of its chunk's top level.</summary>
/// <param name="Variables">Those that it declares, in order, each with the name that it would like.</param>
/// <param name="Globals">Those that its kept code mentions, which nothing may hide.</param>
/// <param name="Barred">Names that certain variables must not get.</param>
/// <param name="Tags">The imports that JSX names as tags, if it stays JSX.</param>
internal sealed record NameWishes(
    (int Slot, string Name)[] Variables,
    string[] Globals,
    List<(SymbolId Symbol, string Name)>? Barred,
    List<SymbolId>? Tags)
{
    private const int BatchSize = 128;

    /// <summary>By module number. Reading the symbol tables is most of naming, and is done on all cores.</summary>
    public static NameWishes[] OfAll(Analysis analysis)
    {
        var (modules, wishes) = (analysis.Order.Modules, new NameWishes[analysis.Graph.Count]);
        Workers.For((modules.Count + BatchSize - 1) / BatchSize, batch =>
        {
            var (variables, globals) = (new List<(int, string)>(), new List<string>());
            for (var index = batch * BatchSize; index < Math.Min(modules.Count, (batch + 1) * BatchSize); index++)
                wishes[modules[index].Number.Index] = Of(modules[index], analysis, variables, globals);
        });
        return wishes;
    }

    private static NameWishes Of(Module module, Analysis analysis, List<(int, string)> variables, List<string> globals)
    {
        var (kept, symbols) = (analysis.Live[module], module.Tree.Symbols);
        if (!kept.IsIncluded)
            return new([], [], null, null);
        variables.Clear();
        globals.Clear();
        for (var slot = 1; slot < symbols.Length; slot++)
        {
            ref var symbol = ref symbols[slot];
            if ((symbol.Scope != 0 && symbol.Kind != SymbolKind.Global) || !kept.IsLive(slot))
                continue;
            if (symbol.Kind == SymbolKind.Global)
                globals.Add(symbol.Name.Text);
            else if (symbol.Kind <= SymbolKind.Class)
                variables.Add((slot, symbol.Name.Text));
            else if (symbol.Kind == SymbolKind.DefaultExport
                && analysis.Live.AliasOf(module.SymbolAt(slot)).Symbol.IsNone)
                variables.Add((slot, analysis.Links.PreferredNameOf(module.SymbolAt(slot))));
        }

        return new([.. variables], [.. globals], ClassNames.FindHidden(module, analysis), TagsOf(module, analysis));
    }

    private static List<SymbolId>? TagsOf(Module module, Analysis analysis)
    {
        var tree = module.Tree;
        if (tree.Bindings.Expansions.Length == 0 || analysis.Graph.Options.Jsx is { Mode: not JsxMode.Preserve })
            return null;
        return [.. tree.Bindings.ImportReferences
            .Where(index => new Node(tree, index).Parent.Kind == NodeKind.JsxOpeningElement)
            .Select(index => analysis.Live.OriginalOf(analysis.Links.TargetOf(module, tree.Slots[index]).Symbol))
            .Where(static symbol => !symbol.IsNone)];
    }
}
