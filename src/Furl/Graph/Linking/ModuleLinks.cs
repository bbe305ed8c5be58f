using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>
/// A name that an importer uses for a variable that has none of its own, or that JSX needs it to have.
/// </summary>
internal readonly record struct NameWish(SymbolId Symbol, Atom Name, bool IsRequired = false);

/// <summary>An import that leads to an external module.</summary>
internal readonly record struct ExternalImport(Link Link, bool IsReferenced);

/// <summary>The imports of one module, bound. Any number of modules can be bound at once.</summary>
internal sealed class ModuleLinks
{
    private readonly Module _module;
    private readonly ExportResolver _resolver;
    private readonly Link[] _targets;
    private Dictionary<int, MemberLink>? _members;

    public ModuleLinks(Module module, ExportResolver resolver)
    {
        (_module, _resolver) = (module, resolver);
        var lastSlot = 0;
        foreach (var slot in module.Syntax.Imports.Keys)
            lastSlot = Math.Max(lastSlot, slot);
        _targets = new Link[lastSlot + 1];
        for (var slot = 1; slot <= lastSlot; slot++)
            _targets[slot] = new(module.SymbolAt(slot), null);
        BindImports();
    }

    public List<Remark>? Remarks { get; private set; }

    /// <summary>About imports that no code refers to.</summary>
    public List<Remark>? LateRemarks { get; private set; }

    /// <summary>One for each reference, in source order.</summary>
    public List<NameWish>? Wishes { get; private set; }

    public List<ExternalImport>? ExternalImports { get; private set; }

    public Link TargetOf(int slot) => slot < _targets.Length ? _targets[slot] : new(_module.SymbolAt(slot), null);

    public bool TryGetMember(int reference, out MemberLink member)
    {
        member = default;
        return _members?.TryGetValue(reference, out member) == true;
    }

    private SymbolKind KindOf(SymbolId symbol) =>
        symbol.IsNone ? SymbolKind.Import : MadeSymbols.KindOf(symbol, _module.Graph);

    private void BindImports()
    {
        // Most imports are plain variables, whose references need no look.
        Watched?[]? watched = null;
        (ModuleRequest? Request, ModuleBase Exporter) last = (null, _module);
        foreach (var (slot, import) in _module.Syntax.Imports)
        {
            if (!ReferenceEquals(import.From, last.Request))
                last = (import.From, _module.Resolutions[import.From.Specifier]);
            var (link, remark) = _resolver.Import(_module, import.Node, last.Exporter, import.Name);
            _targets[slot] = link;
            var kind = KindOf(link.Symbol);
            if (remark is not null || kind is SymbolKind.DefaultExport or SymbolKind.Namespace or SymbolKind.External
                || import.IsImplicit)
                (watched ??= new Watched[_targets.Length])[slot] = new(import, link, kind, remark);
        }

        if (watched is null)
            return;
        var tree = _module.Tree;
        foreach (var reference in tree.Bindings.ImportReferences)
        {
            if (watched[tree.Slots[reference]] is { } import)
                BindReference(new(tree, reference), import);
        }

        foreach (var (node, _) in tree.Bindings.Expansions)
        {
            var element = new Node(tree, node);
            if (element.Kind is NodeKind.JsxElement or NodeKind.JsxFragment)
                BindJsx(element, watched);
            if (element.Kind == NodeKind.JsxFragment)
                BindJsx(element.Opening, watched);
        }

        foreach (var import in watched)
        {
            if (import is not null)
                Conclude(import);
        }
    }

    private void Conclude(Watched import)
    {
        if (import.Kind == SymbolKind.External)
            (ExternalImports ??= []).Add(new(import.Link, import.IsReferenced));

        // A missing factory is an error only once its JSX is kept.
        if (!import.IsReferenced && import.Remark is { } remark && !import.Import.IsImplicit)
            (LateRemarks ??= []).Add(
                remark with { IsHarmless = remark.Node == import.Import.Node && remark.Importer == _module });
    }

    private void Refer(Watched import)
    {
        if (!import.IsReferenced && import.Remark is { } remark)
            (Remarks ??= []).Add(remark);
        import.IsReferenced = true;
    }

    private void BindReference(Node reference, Watched import)
    {
        Refer(import);
        if (import.Link.Symbol is { IsMade: true } made && MadeSymbols.NameOf(made) == Names.Star
            && IsCalled(reference))
        {
            var remark = new Remark(RemarkKind.CalledNamespace, _module, reference.Name) { Node = reference.Parent };
            (Remarks ??= []).Add(remark);
        }

        if (import.Kind != SymbolKind.Namespace || !TryBindMember(reference, import.Link))
            Wish(import, reference.Name);
    }

    private void Wish(Watched import, Atom name)
    {
        var symbol = import.Link.Symbol;
        var imported = import.Kind == SymbolKind.External ? MadeSymbols.NameOf(symbol) : default;
        if (import.Kind is SymbolKind.DefaultExport or SymbolKind.Namespace
            || imported == Names.Default || imported == Names.Star)
            (Wishes ??= []).Add(new(symbol, name));
    }

    private bool TryBindMember(Node reference, Link link)
    {
        var member = reference;
        while (KindOf(link.Symbol) == SymbolKind.Namespace && member.Parent is { Kind: NodeKind.MemberExpression } outer
            && outer.Object == member && outer.ConstantKey is { IsNone: false } key && !IsDeleted(outer))
        {
            var next = Step(link, key, outer.Property);
            if (IsCalled(outer) && Receivers.UsesThis(next.Symbol, _module.Graph, _resolver))
                break;
            (member, link) = (outer, next);
        }

        if (member == reference)
            return false;
        (_members ??= [])[reference.Index] = new(member.Index, link);
        return true;
    }

    private static bool IsCalled(Node node) =>
        node.Parent.Kind is NodeKind.CallExpression or NodeKind.TaggedTemplateExpression && node.Parent.Callee == node;

    // `delete ns.a` needs the object: `delete a` is a syntax error.
    private static bool IsDeleted(Node member) =>
        (member.Parent.Kind == NodeKind.ChainExpression ? member.Parent.Parent : member.Parent)
            is { Kind: NodeKind.UnaryExpression, Operator: Operator.Delete };

    private Link Step(Link space, Atom key, Node at)
    {
        var (link, remark) = _resolver.Import(_module, at, _module.Graph[space.Symbol.Module], key);
        if (remark is not null)
            (Remarks ??= []).Add(remark with { IsHarmless = remark.Node == at && remark.Importer == _module });
        if (KindOf(link.Symbol) == SymbolKind.External)
            (ExternalImports ??= []).Add(new(link, IsReferenced: true));
        return link.Symbol.IsNone ? default : new(link.Symbol, Route.Join(space.Route, link.Route));
    }

    private void BindJsx(Node node, Watched?[] watched)
    {
        var slot = _module.Tree.Slots[node.Index];
        if (slot >= watched.Length || watched[slot] is not { } import
            || (import.Import.IsImplicit && import.Link.Symbol.IsNone))
            return;
        Refer(import);
        var (jsx, name) = (_module.Graph.Options.Jsx!, _module.Tree.Symbols[slot].Name);
        if (jsx.Mode == JsxMode.Preserve)
        {
            (Wishes ??= []).Add(new(import.Link.Symbol, name, IsRequired: true));
            return;
        }

        var (link, keys, taken) = (import.Link, import.Kind == SymbolKind.Namespace ? jsx.PathOf(node) : [], 0);
        while (taken < keys.Length && KindOf(link.Symbol) == SymbolKind.Namespace)
            link = Step(link, Atom.Of(keys[taken++]), node);
        if (taken > 0)
            (_members ??= [])[node.Index] = new(taken, link);
        else if (!import.Import.IsImplicit)
            Wish(import, name);
    }

    private sealed record Watched(ImportedName Import, Link Link, SymbolKind Kind, Remark? Remark)
    {
        public bool IsReferenced { get; set; }
    }
}
