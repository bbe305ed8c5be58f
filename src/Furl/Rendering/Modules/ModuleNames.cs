using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Output;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>
/// The names of one module's variables in one chunk. The chunk names those at the top level. A nested one keeps
/// its name, unless it would hide something that its scope uses under a new name.
/// </summary>
internal sealed partial class ModuleNames
{
    private readonly Module _module;
    private readonly BoundTree _tree;
    private readonly IChunkContext _chunk;
    private readonly KeptCode _kept;

    /// <summary>
    /// The identifiers that the output uses at the top level, where the source may have none or another.
    /// </summary>
    private readonly List<string> _introduced = [];
    private List<(int Scope, string Name)> _generated = [];

    /// <summary>In source order.</summary>
    private readonly Node[] _folded;
    private HashSet<string>? _introducedSet;
    private bool? _hidesObject;

    /// <summary>Takes the chunk's names. <see cref="NameNested"/> does the rest.</summary>
    public ModuleNames(Module module, IChunkContext chunk)
    {
        (_module, _tree, _chunk, _kept) = (module, module.Tree, chunk, chunk.Analysis.Live[module]);
        Changed = new string?[_tree.Symbols.Length];
        for (var slot = 1; slot < Changed.Length; slot++)
        {
            if (_tree.Symbols[slot].Scope != 0)
                continue;
            if (IsOwnTopLevel(slot) && _tree.Symbols[slot].Kind != SymbolKind.DefaultExport)
                Name(slot, module.SymbolAt(slot));
            else if (_tree.Symbols[slot].Kind == SymbolKind.FixedThis && module.Context != "this")
                Changed[slot] = module.Context;
            HasProperties |= IsProperty(slot);
        }

        _folded = _kept.Folded is { } folded
            ? [.. folded.Keys.Select(index => new Node(module.Tree, index)).OrderBy(static node => node.Start)]
            : [];
        NameImports();
    }

    /// <summary>By slot; null where the name stays as it is written.</summary>
    public string?[] Changed { get; }

    /// <summary>By node, the code for each kept member of a namespace that needs no object.</summary>
    public Dictionary<int, string>? Members { get; private set; }

    /// <summary>Whether any slot <see cref="IsProperty"/>.</summary>
    public bool HasProperties { get; }

    public bool HidesObject => _hidesObject ??= HasNested([Atom.Of("Object"u8)]);

    private Links Links => _chunk.Analysis.Links;

    private Liveness Live => _chunk.Analysis.Live;

    /// <summary>
    /// What a reference to an import stands for, and the member around it that this replaces, if any.
    /// </summary>
    public static MemberLink TargetOf(Module module, int reference, Links links) =>
        links.TryGetMember(module, reference, out var member)
            ? member
            : new(0, links.TargetOf(module, module.Tree.Slots[reference]));

    /// <summary>
    /// Adds all that the chunk and the other modules have a say in. False if there is more to that than names.
    /// </summary>
    public bool TryDescribe(Fingerprint fingerprint)
    {
        if (_tree.Syntax.DynamicRequests.Count > 0 || _tree.Bindings.Expansions.Length > 0
            || _chunk.Options.Format == OutputFormat.System)
            return false;
        for (var slot = 1; slot < Changed.Length; slot++)
        {
            if (Changed[slot] is { } name)
                fingerprint.Add(slot, name);
            else if (_tree.Symbols[slot].Kind == SymbolKind.DefaultExport && IsOwnTopLevel(slot))
                fingerprint.Add(slot, OfOwn(slot));
        }

        fingerprint.Add(Members);
        return true;
    }

    public void NameNested()
    {
        _generated = GeneratedNames();
        foreach (var (_, name) in _generated)
            _introduced.Add(name);
        if (_chunk.Options.Format == OutputFormat.System)
            _introduced.Add(ExportsFunction);
        if (MayClash())
            RenameNested();
    }

    /// <summary>The new name for an identifier, or null if it keeps its own. Also null for a pattern.</summary>
    public string? ChangedNameOf(Node id) => id.Kind == NodeKind.Identifier ? Changed[_tree.Slots[id.Index]] : null;

    public string Of(Node node) => NameAt(_tree.Slots[node.Index]);

    public string Of(SymbolId symbol) => _chunk.NameOf(Live.OriginalOf(symbol));

    /// <summary>The factory of a JSX element or fragment, or for an opening fragment the type.</summary>
    public string OfJsx(Node node, JsxOptions jsx)
    {
        var isImport = _tree.Symbols[_tree.Slots[node.Index]].Kind == SymbolKind.Import;
        var (linkedKeys, link) = isImport ? TargetOf(_module, node.Index, Links) : default;
        var root = !isImport ? Of(node) : link.Symbol.IsNone ? "undefined" : Of(link.Symbol);
        return root + string.Concat(jsx.PathOf(node).Skip(linkedKeys).Select(static key => $".{key}"));
    }

    public string OfOwn(int slot) => _chunk.NameOf(_module.SymbolAt(slot));

    /// <summary>Whether the chunk has a variable for a slot that the module itself declares.</summary>
    public bool IsOwnTopLevel(int slot) =>
        _tree.Symbols[slot] is { Scope: 0 } symbol && _kept.IsLive(slot)
        && symbol.Kind is not (SymbolKind.Global or SymbolKind.FixedThis or SymbolKind.Import)
        && (symbol.Kind != SymbolKind.DefaultExport || Live.AliasOf(_module.SymbolAt(slot)).Symbol.IsNone);

    /// <summary>Whether a variable of the module's own has become <c>exports.name</c>.</summary>
    public bool IsProperty(int slot) => _tree.Symbols[slot].Kind is SymbolKind.Var or SymbolKind.Let
        && Changed[slot] is { } name && name.AsSpan().ContainsAny('.', '[');

    public List<Node> DeclarationsOf(int slot) =>
    [
        new(_tree, _tree.Symbols[slot].Declaration),
        .. _tree.Bindings.Redeclarations?.GetValueOrDefault(slot)?.Select(index => new Node(_tree, index)) ?? [],
    ];

    /// <summary>Whether the output for a node may use the name for something that the source calls otherwise.</summary>
    public bool IsUsedIn(Node node, string name)
    {
        if (!(_introducedSet ??= [.. _introduced]).Contains(name))
            return false;
        var references = _tree.Bindings.References;
        var first =
            ClassNames.FirstAt(node.Start, references.Length, index => _tree.Nodes[references[index].Node].Start);
        foreach (var (reference, _) in references.AsSpan(first))
        {
            if (_tree.Nodes[reference].Start >= node.End)
                break;
            if (_kept.IsKept(new(_tree, reference)) && BaseNameUsedBy(reference) == name)
                return true;
        }

        return _generated.Exists(generated => generated.Name == name);
    }

    private string NameAt(int slot) => Changed[slot] ?? _tree.Symbols[slot].Name.Text;

    private void Name(int slot, SymbolId symbol)
    {
        var name = _chunk.NameOf(symbol);
        if (name == _tree.Symbols[slot].Name.Text)
            return;
        Changed[slot] = name;
        _introduced.Add(BaseOf(name));
    }

    // An import that only dropped code, or only its members, use may have no name in this chunk.
    private void NameImports()
    {
        var isNamed = Changed.Length <= 1024 ? stackalloc bool[Changed.Length] : new bool[Changed.Length];
        foreach (var reference in _tree.Bindings.ImportReferences)
        {
            var slot = _tree.Slots[reference];
            var hasMember = Links.TryGetMember(_module, reference, out var member);
            if ((isNamed[slot] && !hasMember) || !IsWritten(reference))
                continue;
            if (hasMember)
            {
                var symbol = member.Link.Symbol;
                _introduced.Add(BaseOf((Members ??= [])[member.Member] = symbol.IsNone ? "undefined" : Of(symbol)));
                continue;
            }

            isNamed[slot] = true;
            Name(slot, Live.OriginalOf(Links.TargetOf(_module, slot).Symbol));
        }
    }

    private bool IsWritten(int index)
    {
        var node = new Node(_tree, index);
        return _kept.IsKept(node) && (_folded.Length == 0 || !IsFolded(node.Start));
    }

    private bool IsFolded(int offset) =>
        ClassNames.FirstAt(offset + 1, _folded.Length, index => _folded[index].Start) is > 0 and var next
        && offset < _folded[next - 1].End;

    /// <summary>The identifier at the start of <c>dep.a</c>, which nested scopes must not shadow.</summary>
    private static string BaseOf(string code) =>
        code.AsSpan().IndexOfAny('.', '[') is > 0 and var end ? code[..end] : code;

    private string BaseNameOf(SymbolId symbol) => symbol.IsNone ? "undefined" : BaseOf(Of(symbol));

    /// <summary>
    /// The identifier that the output for a kept reference, or for a JSX node's factory, starts with.
    /// </summary>
    private string? BaseNameUsedBy(int node)
    {
        var slot = _tree.Slots[node];
        return _tree.Symbols[slot] switch
        {
            { Kind: SymbolKind.Import } =>
                IsWritten(node) ? BaseNameOf(TargetOf(_module, node, Links).Link.Symbol) : null,
            _ when IsOwnTopLevel(slot) => BaseOf(OfOwn(slot)),
            _ => NameAt(slot),
        };
    }

    /// <summary>The names that generated code uses, each with the scope that it stands in.</summary>
    private List<(int Scope, string Name)> GeneratedNames()
    {
        List<(int, string)> names = [];
        foreach (var request in _tree.Syntax.DynamicRequests)
        {
            if (!IsWritten(request.Node.Index))
                continue;
            var import = _chunk.DynamicImportAt(_module, request.Node.Index);
            names.AddRange(import.UsedGlobals.Select(name => (request.Scope, name)));
            if (!import.Target.Inlined.IsNone)
                names.Add((request.Scope, BaseNameOf(import.Target.Inlined)));
        }

        foreach (var (index, scope) in _tree.Bindings.Expansions)
        {
            if (!IsWritten(index))
                continue;
            var node = new Node(_tree, index);
            if (node.Kind == NodeKind.MetaProperty)
            {
                foreach (var name in _chunk.ImportMetaAt(_module, index).UsedGlobals)
                    names.Add((scope, name));
                continue;
            }

            foreach (var user in (ReadOnlySpan<int>)[index, node.Opening.Index])
            {
                if (_tree.Slots[user] is not 0 and var slot && _tree.Symbols[slot].Scope == 0)
                    names.Add((scope, BaseNameUsedBy(user)!));
            }
        }

        return names;
    }
}
