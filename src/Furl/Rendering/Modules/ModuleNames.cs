using Furl.Binding;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking.Nodes;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>
/// The names of one module's variables in one chunk. The chunk names those at the top level. A nested one keeps
/// its name, unless it would hide something that its scope uses under a new name.
/// </summary>
internal sealed class ModuleNames
{
    private const string ExportsFunction = "exports";

    private readonly ModuleTree _tree;
    private readonly IChunkContext _chunk;

    // By slot; null where the name stays as it is written.
    private readonly string?[] _changed;

    public ModuleNames(Module module, IChunkContext chunk)
    {
        (_tree, _chunk, _changed) = (module.Tree, chunk, new string?[module.Tree.Symbols.Length]);
        HashSet<Atom> introduced = [];
        for (var slot = 1; slot < _changed.Length; slot++)
        {
            if (_tree.Symbols[slot] is not { Scope: 0, Kind: not (SymbolKind.Global or SymbolKind.FixedThis) } symbol || _tree.Variables[slot] is not { } variable)
                continue;
            if (!variable.IsIncluded && !variable.Original.IsIncluded)
                continue;
            if (Of(variable) is var name && name != symbol.Name.Text)
            {
                _changed[slot] = name;
                introduced.Add(Atom.Of(BaseNameOf(variable)));
            }
        }

        foreach (var variable in _tree.NamespaceMembers?.Values.Where(static variable => variable.IsIncluded).Distinct() ?? [])
            introduced.Add(Atom.Of(BaseNameOf(variable)));
        var generated = GeneratedNames();
        foreach (var (_, name) in generated)
            introduced.Add(Atom.Of(name));
        if (chunk.Options.Format == OutputFormat.System)
            introduced.Add(Atom.Of(ExportsFunction));
        if (MayClash(introduced))
            RenameNested(generated);
    }

    /// <summary>The new name for an identifier, or null if it keeps its own.</summary>
    public string? ChangedNameOf(Node id) => _changed[id.Slot];

    public string Of(Node id) => ChangedNameOf(id) ?? id.Name.Text;

    /// <summary>The code for a top-level, imported or global variable.</summary>
    public string Of(Variable variable) => variable.Kind == SymbolKind.Global ? variable.Name : _chunk.NameOf(variable.Original);

    private string BaseNameOf(Variable variable) => variable.Kind == SymbolKind.Global ? variable.Name : _chunk.BaseNameOf(variable.Original);

    /// <summary>The names that generated code uses, each with the scope that it stands in.</summary>
    private List<(int Scope, string Name)> GeneratedNames()
    {
        List<(int, string)> names = [];
        foreach (var import in _tree.Module.DynamicImports)
        {
            if (import.IsIncluded)
                names.AddRange(_chunk.NamesUsedBy(import.Node).Select(name => (import.Request.Scope, name)));
        }

        foreach (var (index, scope) in _tree.Bindings.Expansions)
        {
            var node = new Node(_tree, index);
            if (!node.IsIncluded)
                continue;
            if (node.Kind == NodeKind.MetaProperty)
                names.AddRange(_chunk.NamesUsedBy(node).Select(name => (scope, name)));
            else if (_tree.NodeFacts[node.Slot] is JsxFacts jsx)
                names.AddRange(new[] { jsx.Factory, jsx.Fragment }.OfType<Variable>().Select(variable => (scope, BaseNameOf(variable))));
        }

        return names;
    }

    private bool MayClash(HashSet<Atom> introduced)
    {
        for (var slot = 1; slot < _changed.Length; slot++)
        {
            ref var symbol = ref _tree.Symbols[slot];
            if (symbol.Scope != 0 && (introduced.Contains(symbol.Name) || IsReservedGlobal(symbol.Name) || _tree.Facts.FirstSloppySyntax is not null
                || symbol.Flags.HasFlag(SymbolFlags.RedeclaredByVar) || _tree.Variables[slot]?.ForbiddenNames is not null))
                return true;
        }

        return false;
    }

    private static bool IsReservedGlobal(Atom name) => name == Names.Undefined || name == Names.NaN || name == Names.Eval;

    private void RenameNested(List<(int Scope, string Name)> generated)
    {
        var scopes = _tree.Bindings.Scopes;
        var outerNames = new HashSet<string>?[scopes.Length];
        var outerSlots = new HashSet<int>?[scopes.Length];
        foreach (var (scope, name) in generated)
            AddUpTo(outerNames, scope, 0, name);
        foreach (var (index, scope) in _tree.Bindings.References)
        {
            var reference = new Node(_tree, index);
            if (scope == 0 || References.VariableUsedBy(reference) is not { IsIncluded: true } variable)
                continue;
            if (_tree.Symbols[reference.Slot].Scope is not 0 and var home)
                AddUpTo(outerSlots, scope, home, reference.Slot);
            else
            {
                AddUpTo(outerNames, scope, 0, BaseNameOf(variable));
                if (_chunk.Options.Format == OutputFormat.System && _chunk.ExportNamesOf(variable) is not null)
                    AddUpTo(outerNames, scope, 0, ExportsFunction);
            }
        }

        // Parents come first, so the names of outer variables are final when a scope is reached.
        var slotsByScope = Enumerable.Range(1, _changed.Length - 1).Where(IsRenderedNested).ToLookup(slot => _tree.Symbols[slot].Scope);
        foreach (var declared in slotsByScope.OrderBy(static group => group.Key))
        {
            var used = outerNames[declared.Key] ?? [];
            used.UnionWith(outerSlots[declared.Key]?.Select(NameAt) ?? []);
            // A body may not declare the name of one of its parameters, used or not.
            if (scopes[declared.Key] is { Kind: ScopeKind.FunctionBody or ScopeKind.CatchBody, Parent: var parent } && scopes[parent].Kind == ScopeKind.Parameters)
                used.UnionWith(slotsByScope[parent].Select(NameAt));
            foreach (var slot in declared)
                Rename(slot, used);
        }
    }

    private string NameAt(int slot) => _changed[slot] ?? _tree.Symbols[slot].Name.Text;

    private bool IsRenderedNested(int slot)
    {
        var symbol = _tree.Symbols[slot];
        if (symbol.Scope == 0 || symbol.Kind is SymbolKind.This or SymbolKind.FixedThis or SymbolKind.Arguments)
            return false;
        return _tree.Variables[slot] is { IsIncluded: true } || symbol.Kind == SymbolKind.Parameter;
    }

    private void Rename(int slot, HashSet<string> used)
    {
        var symbol = _tree.Symbols[slot];
        var name = symbol.Name.Text;
        if (symbol.Flags.HasFlag(SymbolFlags.RedeclaredByVar))
            name = NameAt(_tree.Slots[_tree.Bindings.Redeclarations![slot][0]]);
        else
        {
            var forbidden = _tree.Variables[slot]?.ForbiddenNames;
            for (var count = 1; used.Contains(name) || Identifiers.IsReserved(name) || forbidden?.Contains(name) == true; count++)
                name = $"{symbol.Name.Text}${Identifiers.ToBase64(count)}";
        }

        used.Add(name);
        if (name != symbol.Name.Text)
            _changed[slot] = name;
    }

    private void AddUpTo<T>(HashSet<T>?[] sets, int scope, int home, T item)
    {
        while (scope > home && (sets[scope] ??= []).Add(item))
            scope = _tree.Bindings.Scopes[scope].Parent;
    }
}
