using System.Runtime.InteropServices;
using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>Names for the variables that have none: default exports, namespaces and external modules.</summary>
internal sealed class PreferredNames(ModuleGraph graph, ExecutionOrder order)
{
    private readonly Dictionary<SymbolId, Atom> _wished = [];
    private readonly Dictionary<SymbolId, Atom> _required = [];
    private readonly Dictionary<(ModuleId, Atom), int> _votes = [];
    private readonly Dictionary<ModuleId, (Atom Name, int Votes)> _externals = [];

    /// <summary>Call it in execution order. The last wish wins, and for an external module the most frequent.</summary>
    public void Add(Module importer, NameWish wish)
    {
        var (symbol, name) = (wish.Symbol, wish.Name);
        if (wish.IsRequired)
            _required[symbol] = name;
        else if (graph[symbol.Module] is ExternalModule)
        {
            var votes = ++CollectionsMarshal.GetValueRefOrAddDefault(_votes, (symbol.Module, name), out _);
            if (votes > _externals.GetValueOrDefault(symbol.Module).Votes)
                _externals[symbol.Module] = (name, votes);
        }
        else if (symbol.IsMade || order.IndexOf(importer) >= order.IndexOf(symbol.Module))
            _wished[symbol] = name;
    }

    public bool IsRequired(SymbolId symbol) => _required.ContainsKey(symbol);

    public string Of(SymbolId symbol)
    {
        if (_required.Count > 0 && _required.TryGetValue(symbol, out var required))
            return required.Text;
        if (graph[symbol.Module] is not Module module)
            return OfExternal(symbol);
        return MadeSymbols.KindOf(symbol, graph) switch
        {
            SymbolKind.DefaultExport =>
                _wished.TryGetValue(symbol, out var name) ? name.Text : OfDefault(module, symbol.Slot),
            SymbolKind.Namespace => _wished.TryGetValue(symbol, out var name) ? name.Text : module.VariableName,
            SymbolKind.Shim => "_missingExportShim",
            SymbolKind.Synthetic => Legal(MadeSymbols.NameOf(symbol)),
            _ => module.Tree.Symbols[symbol.Slot].Name.Text,
        };
    }

    private string OfExternal(SymbolId symbol)
    {
        var name = MadeSymbols.NameOf(symbol);
        if (name != Names.Default && name != Names.Star && name != Names.SourcePhase)
            return Legal(name);
        var id = graph[symbol.Module].Id;
        var holder = _externals.TryGetValue(symbol.Module, out var chosen)
            ? chosen.Name.Text
            : Identifiers.MakeLegal(id[(id.AsSpan().LastIndexOfAny('/', '\\') + 1)..]);
        return name == Names.SourcePhase ? holder + "__source" : holder;
    }

    private static string OfDefault(Module module, int slot)
    {
        var tree = module.Tree;
        var value = new Node(tree, tree.Symbols[slot].Declaration).Declaration;
        var id = value.Kind is NodeKind.FunctionExpression or NodeKind.ClassExpression ? value.Id : value;
        var name = id.Kind == NodeKind.Identifier ? id.Name : Atom.Of(module.VariableName);
        var isTaken = Array.Exists(tree.Symbols, symbol =>
            symbol.Name == name && symbol is { Scope: 0, Kind: not (SymbolKind.Import or SymbolKind.Global) });
        return isTaken ? name.Text + "_default" : name.Text;
    }

    private static string Legal(Atom name) =>
        JsChars.IsIdentifierName(name.Text) && !Identifiers.IsReserved(name.Text) && name != Names.Arguments
            ? name.Text
            : Identifiers.MakeLegal(name.Text);
}
