using Furl.Binding;
using Furl.Output;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

// Renames the nested variables that are in the way. Most modules have none.
internal sealed partial class ModuleNames
{
    private const string ExportsFunction = "exports";

    private bool MayClash()
    {
        var hasDollar = false;
        foreach (ref readonly var symbol in _tree.Symbols.AsSpan(1))
        {
            if (symbol.Scope == 0)
                continue;
            if (IsReservedGlobal(symbol.Name) || _tree.Facts.FirstSloppySyntax is not null
                || (symbol.Flags & SymbolFlags.RedeclaredByVar) != 0)
                return true;
            hasDollar = hasDollar || (_introduced.Count > 0 && symbol.Name.Utf8.Contains((byte)'$'));
        }

        // Most new names are like `a$1`, and need not be interned to be told from names without a dollar sign.
        HashSet<Atom>? suspects = null;
        foreach (var name in _introduced)
        {
            if (hasDollar || !name.Contains('$'))
                (suspects ??= []).Add(Atom.Of(name));
        }

        return suspects is not null && HasNested(suspects);
    }

    private bool HasNested(HashSet<Atom> names) =>
        Array.Exists(_tree.Symbols, symbol => symbol.Scope != 0 && names.Contains(symbol.Name));

    private static bool IsReservedGlobal(Atom name) =>
        name == Names.Undefined || name == Names.NaN || name == Names.Eval;

    private void RenameNested()
    {
        var scopes = _tree.Bindings.Scopes;
        var outerNames = new HashSet<string>?[scopes.Length];
        var outerSlots = new HashSet<int>?[scopes.Length];
        foreach (var (scope, name) in _generated)
            AddUpTo(outerNames, scope, 0, name);
        foreach (var (node, scope) in _tree.Bindings.References.Concat(HoistedDeclarations()))
        {
            var slot = _tree.Slots[node];
            if (scope == 0 || scope == _tree.Symbols[slot].Scope || !_kept.IsKept(new(_tree, node)))
                continue;
            if (_tree.Symbols[slot].Scope is not 0 and var home)
                AddUpTo(outerSlots, scope, home, slot);
            else if (BaseNameUsedBy(node) is { } name)
                AddUpTo(outerNames, scope, 0, name);
            if (_chunk.Options.Format == OutputFormat.System && IsOwnTopLevel(slot)
                && _chunk.ExportNamesOf(_module.SymbolAt(slot)) is not null)
                AddUpTo(outerNames, scope, 0, ExportsFunction);
        }

        // Parents come first, so the names of outer variables are final when a scope is reached.
        var slotsByScope = Enumerable.Range(1, Changed.Length - 1).Where(IsRenderedNested)
            .ToLookup(slot => _tree.Symbols[slot].Scope);
        foreach (var declared in slotsByScope.OrderBy(static group => group.Key))
        {
            var used = outerNames[declared.Key] ?? [];
            used.UnionWith(outerSlots[declared.Key]?.Select(NameAt) ?? []);
            // A body may not declare the name of one of its parameters, used or not.
            if (scopes[declared.Key] is { Kind: ScopeKind.FunctionBody or ScopeKind.CatchBody, Parent: var parent }
                && scopes[parent].Kind == ScopeKind.Parameters)
                used.UnionWith(slotsByScope[parent].Select(NameAt));
            foreach (var slot in declared)
                Rename(slot, used);
        }
    }

    /// <summary>A <c>var</c> in a block uses its name in every scope that it is hoisted through.</summary>
    private IEnumerable<Reference> HoistedDeclarations()
    {
        Dictionary<int, int>? scopesByNode = null;
        for (var slot = 1; slot < Changed.Length; slot++)
        {
            if (_tree.Symbols[slot] is not { Kind: SymbolKind.Var } symbol
                || (symbol.Flags & SymbolFlags.HasSeveralValues) == 0)
                continue;
            scopesByNode ??= _tree.Bindings.Scopes.Index().DistinctBy(static scope => scope.Item.Node)
                .ToDictionary(static scope => scope.Item.Node, static scope => scope.Index);
            foreach (var id in DeclarationsOf(slot))
            {
                var owner = id;
                while (!scopesByNode.ContainsKey(owner.Index))
                    owner = owner.Parent;
                yield return new(id.Index, scopesByNode[owner.Index]);
            }
        }
    }

    private bool IsRenderedNested(int slot) =>
        _tree.Symbols[slot] is { Scope: not 0 } symbol
        && symbol.Kind is not (SymbolKind.This or SymbolKind.FixedThis or SymbolKind.Arguments)
        && (_kept.IsLive(slot) || _kept.IsKept(new(_tree, symbol.Declaration)));

    private void Rename(int slot, HashSet<string> used)
    {
        var symbol = _tree.Symbols[slot];
        var name = symbol.Name.Text;
        if ((symbol.Flags & SymbolFlags.RedeclaredByVar) != 0)
        {
            name = NameAt(_tree.Slots[_tree.Bindings.Redeclarations![slot][0]]);
        }
        else
        {
            for (var count = 1; used.Contains(name) || Identifiers.IsReserved(name); count++)
                name = $"{symbol.Name.Text}${Identifiers.ToBase64(count)}";
        }

        used.Add(name);
        if (name == symbol.Name.Text)
            return;
        Changed[slot] = name;
        _introduced.Add(name);
    }

    private void AddUpTo<T>(HashSet<T>?[] sets, int scope, int home, T item)
    {
        while (scope > home && (sets[scope] ??= []).Add(item))
            scope = _tree.Bindings.Scopes[scope].Parent;
    }
}
