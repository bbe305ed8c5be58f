using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Shaking;
using Furl.Syntax;
using static Furl.Explaining.Wording;

namespace Furl.Explaining;

/// <summary>
/// Says why code is in a bundle. A breadth-first search over the kept statements, from the entries' exports and the
/// side effects, gives each variable a shortest chain of uses that ends at one of those.
/// </summary>
internal sealed class Reasons
{
    private readonly Analysis _analysis;
    private readonly Dictionary<SymbolId, Reason> _symbols = [];
    private readonly Dictionary<ModuleId, SymbolId> _firstSymbols = [];
    private readonly Dictionary<Module, Reason> _imported = [];
    private readonly Dictionary<Module, List<KeptStatement>> _statements;
    private readonly ILookup<SymbolId, KeptStatement> _owned;
    private readonly HashSet<Module> _loaded = [];
    private readonly Queue<SymbolId> _pending = [];

    public Reasons(Analysis analysis)
    {
        _analysis = analysis;
        _statements =
            analysis.Order.Modules.ToDictionary(module => module, module => KeptStatement.Of(module, Live[module]));
        var all = analysis.Order.Modules.SelectMany(module => _statements[module]).ToList();
        _owned = all
            .SelectMany(
                static statement => statement.Owners(),
                (statement, slot) => (statement, Links.TargetOf(statement.Module, slot).Symbol))
            .ToLookup(static owned => owned.Symbol, static owned => owned.statement);
        var entries = analysis.Graph.Entries.Concat(analysis.Graph.ImplicitEntries).Where(analysis.Order.Contains)
            .ToList();
        FollowImports(entries);
        foreach (var entry in entries)
            ReachExports(entry, subject => $"{NameOf(entry)} is an entry, and exports {subject}", next: null);
        var effects = analysis.Order.Modules.SelectMany(module => Live[module].Effects.Select(node => (module, node)))
            .ToHashSet();
        var roots = all.Where(statement => effects.Contains((statement.Module, statement.Node.Index)));
        Spread(roots.Where(static statement => !statement.Owners().Any()));
        Spread(roots);

        // What is left changes something in a way that its text does not show, or is not tree-shaken.
        foreach (var statement in all.OrderBy(static statement => statement.Owners().Any())
            .Where(static statement => statement.Reason is null))
            Spread([statement]);
    }

    private Links Links => _analysis.Links;

    private Liveness Live => _analysis.Live;

    /// <summary>The steps from the module's first needed code outwards.</summary>
    public Reason For(Module module) => _firstSymbols.TryGetValue(module.Number, out var symbol) ? For(symbol)
        : _statements.GetValueOrDefault(module) is [var first, ..] ? first.Reason!
        : ImportOf(module);

    public Reason For(SymbolId symbol)
    {
        var module = _analysis.Graph[symbol.Module];
        var use = _symbols.GetValueOrDefault(symbol) ?? _owned[symbol].FirstOrDefault()?.Reason ?? ImportOf(module);
        if (module is not Module { Tree: var tree } owner || symbol.IsMade)
            return use;
        var declaration = new Node(tree, tree.Symbols[symbol.Slot].Declaration);
        return At(owner, declaration, () => $"declares {Subject(symbol)}", use);
    }

    private static Reason At(Module module, Node node, Func<string> text, Reason next) =>
        new(() => $"{PlaceOf(module, node)} {text()}", next);

    private string Subject(SymbolId symbol) => Describe(_analysis, symbol);

    private Reason ImportOf(ModuleBase module) =>
        module is Module bundled && _imported.TryGetValue(bundled, out var reason)
            ? reason
            : new(() => $"{NameOf(module)} is imported");

    private void FollowImports(List<Module> entries)
    {
        foreach (var entry in entries)
            _imported[entry] = new(() => $"{NameOf(entry)} is an entry");
        Queue<Module> modules = new(entries);
        while (modules.TryDequeue(out var module))
        {
            foreach (var request in module.Syntax.Requests)
                Import(module, request.Node, module.Resolutions.GetValueOrDefault(request.Specifier));
            foreach (var import in _statements[module].SelectMany(static statement => statement.DynamicImports))
                Import(module, import.Node, import.Target);
        }

        void Import(Module importer, Node node, ModuleBase? target)
        {
            if (target is not Module imported || _imported.ContainsKey(imported))
                return;
            _imported[imported] = At(importer, node, () => $"imports {NameOf(imported)}", _imported[importer]);
            modules.Enqueue(imported);
        }
    }

    private void Spread(IEnumerable<KeptStatement> effects)
    {
        foreach (var statement in effects)
        {
            var (module, node) = (statement.Module, statement.Node);
            Reach(statement, At(module, node, () => $"has a side effect: {Excerpt(node)}", ImportOf(module)));
        }

        while (_pending.TryDequeue(out var symbol))
            Follow(symbol, _symbols[symbol]);
    }

    private void Follow(SymbolId symbol, Reason reason)
    {
        if (_analysis.Graph[symbol.Module] is not Module module)
            return;
        Reach(Live.AliasOf(symbol).Symbol, reason);
        var kind = Links.KindOf(symbol);
        if (kind == SymbolKind.Synthetic)
            Reach(Links.SyntheticBaseOf(module).Symbol, reason);
        else if (kind == SymbolKind.Namespace)
            ReachExports(module, subject => $"{NameOf(module)} has {subject} in its namespace", reason);
        foreach (var statement in _owned[symbol])
        {
            var verb = statement.Node.Kind == NodeKind.ExpressionStatement ? "changing" : "declaring";
            string Text() => $"is where that happens, {verb} {Subject(symbol)}";
            Reach(statement, At(statement.Module, statement.Node, Text, reason));
        }
    }

    private void ReachExports(Module module, Func<string, string> describe, Reason? next)
    {
        foreach (var (symbol, _) in Links.ExportsOf(module).Select(static export => export.Link)
            .Concat(Links.MergedInto(module)))
        {
            if (Live.IsLive(Live.OriginalOf(symbol)))
                Reach(symbol, new(() => describe(Subject(symbol)), next));
        }
    }

    private void Reach(SymbolId symbol, Reason reason)
    {
        if (symbol.IsNone || !_symbols.TryAdd(symbol, reason))
            return;
        if (Live.AliasOf(symbol).Symbol.IsNone)
            _firstSymbols.TryAdd(symbol.Module, symbol);
        _pending.Enqueue(symbol);
    }

    private void Reach(KeptStatement statement, Reason reason)
    {
        if (statement.Reason is not null)
            return;
        statement.Reason = reason;
        var module = statement.Module;
        foreach (var reference in statement.References)
            Use(module, reference, reason);
        foreach (var import in statement.DynamicImports)
        {
            if (import.Target is Module target && _loaded.Add(target))
                ReachExports(target, name => $"{PlaceOf(module, import.Node)} loads {name} with import()", reason);
        }
    }

    private void Use(Module user, Node reference, Reason reason)
    {
        var slot = user.Tree.Slots[reference.Index];
        var (symbol, route) = Links.ReferencedBy(user, reference.Index);
        if (symbol.IsNone || _symbols.ContainsKey(symbol))
            return;
        var use = At(user, reference, () => $"uses {Subject(symbol)}", reason);
        if (user.Syntax.Imports.TryGetValue(slot, out var import))
            use = At(user, import.Node, () => $"imports it from {JsString.Quote(import.From.Specifier)}", use);
        foreach (var step in Enumerable.Reverse(route?.Steps() ?? [])
            .Where(step => step.Module!.Number != symbol.Module))
            use = new(() => $"{NameOf(step.Module!)} passes it on", use);
        Reach(symbol, use);
    }
}
