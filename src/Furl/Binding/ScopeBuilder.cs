using System.Runtime.InteropServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

/// <summary>The scopes and symbols of one module while it is being bound. One instance serves a thread.</summary>
internal sealed class ScopeBuilder
{
    private const int LargestKeptTable = 4096;

    // A `var` is also entered in each scope that it is hoisted through, so that a later `let` there conflicts.
    private Dictionary<long, int> _slotsByName = [];

    public List<Symbol> Symbols { get; } = [];

    public List<Scope> Scopes { get; } = [];

    public Dictionary<int, List<int>>? Redeclarations { get; private set; }

    public ref Symbol SymbolAt(int slot) => ref CollectionsMarshal.AsSpan(Symbols)[slot];

    public ref Scope ScopeAt(int scope) => ref CollectionsMarshal.AsSpan(Scopes)[scope];

    public void Reset()
    {
        if (_slotsByName.Count > LargestKeptTable)
            _slotsByName = [];
        _slotsByName.Clear();
        Symbols.Clear();
        Symbols.Add(default);
        Scopes.Clear();
        Redeclarations = null;
    }

    public int Open(ScopeKind kind, int parent, Node node, bool bindsThis = false)
    {
        Scopes.Add(new Scope { Kind = kind, Parent = parent, Node = node.Index, BindsThis = bindsThis });
        return Scopes.Count - 1;
    }

    /// <summary>Returns the symbol's slot, or 0 if the name may not be declared again.</summary>
    public int Declare(Node id, SymbolKind kind, int scope, bool isInsideBlock)
    {
        if (kind == SymbolKind.Var)
            return DeclareVar(id, scope, isInsideBlock);
        var existing = FindConflict(scope, id.Name);
        if (existing == 0)
            return Enter(scope, id.Name, Add(id.Name, kind, scope, id.Index));
        var mayRepeat = kind == SymbolKind.Function && ScopeAt(scope).Kind == ScopeKind.FunctionBody && IsVarLike(existing);
        return mayRepeat ? Redeclare(existing, id) : 0;
    }

    private int DeclareVar(Node id, int scope, bool isInsideBlock)
    {
        var target = scope;
        for (; ScopeAt(target).Kind is ScopeKind.Block or ScopeKind.CatchBody; target = ScopeAt(target).Parent)
        {
            var passed = FindConflict(target, id.Name);
            if (passed != 0 && SymbolAt(passed).Kind == SymbolKind.Parameter && Find(target, id.Name) == 0)
            {
                // `catch (e) { var e = 1 }` hoists a variable but assigns to the parameter.
                var clause = new Node(id.Tree, ScopeAt(SymbolAt(passed).Scope).Node);
                if (clause.Param.Kind != NodeKind.Identifier)
                    return 0;
                SymbolAt(Redeclare(passed, id)).Flags |= SymbolFlags.RedeclaredByVar;
            }
            else if (passed != 0 && SymbolAt(passed).Kind is not (SymbolKind.Var or SymbolKind.Parameter))
                return 0;
            if (ScopeAt(target).Kind == ScopeKind.CatchBody)
                target = ScopeAt(target).Parent;
        }

        var slot = FindConflict(target, id.Name);
        if (slot == 0)
            slot = Enter(target, id.Name, Add(id.Name, SymbolKind.Var, target, id.Index));
        else if (target == 0 ? SymbolAt(slot).Kind == SymbolKind.Var : IsVarLike(slot))
            Redeclare(slot, id);
        else
            return 0;
        if (isInsideBlock)
            SymbolAt(slot).Flags |= SymbolFlags.HasSeveralValues;
        for (var passed = scope; passed != target; passed = ScopeAt(passed).Parent)
            _slotsByName.TryAdd(KeyOf(passed, id.Name), -slot);
        return slot;
    }

    private bool IsVarLike(int slot) => SymbolAt(slot).Kind is SymbolKind.Var or SymbolKind.Function or SymbolKind.Parameter;

    private int Redeclare(int slot, Node id)
    {
        SymbolAt(slot).Flags |= SymbolFlags.HasSeveralValues;
        (CollectionsMarshal.GetValueRefOrAddDefault(Redeclarations ??= [], slot, out _) ??= []).Add(id.Index);
        return slot;
    }

    private int FindConflict(int scope, Atom name)
    {
        var slot = _slotsByName.GetValueOrDefault(KeyOf(scope, name));
        if (slot == 0 && ScopeAt(scope).Kind is ScopeKind.FunctionBody or ScopeKind.CatchBody)
            return Find(ScopeAt(scope).Parent, name);
        return Math.Abs(slot);
    }

    public int Add(Atom name, SymbolKind kind, int scope, int declaration)
    {
        Symbols.Add(new Symbol { Name = name, Kind = kind, Scope = scope, Declaration = declaration });
        return Symbols.Count - 1;
    }

    private int Enter(int scope, Atom name, int slot)
    {
        ScopeAt(scope).NameBits |= 1UL << name.Id;
        return _slotsByName[KeyOf(scope, name)] = slot;
    }

    /// <summary>The symbol that the scope itself declares under the name, or 0.</summary>
    public int Find(int scope, Atom name) =>
        (ScopeAt(scope).NameBits & (1UL << name.Id)) != 0 && _slotsByName.TryGetValue(KeyOf(scope, name), out var slot) ? Math.Max(slot, 0) : 0;

    public int Resolve(int scope, Atom name)
    {
        var mayBeImplicit = name == Names.Arguments;
        for (; ; scope = ScopeAt(scope).Parent)
        {
            if (Find(scope, name) is not 0 and var slot)
                return slot;
            if (scope == 0)
                return Enter(0, name, Add(name, SymbolKind.Global, 0, 0));
            if (mayBeImplicit && ScopeAt(scope) is { BindsThis: true, Kind: ScopeKind.Parameters })
                return ScopeAt(scope).Arguments = Enter(scope, name, Add(name, SymbolKind.Arguments, scope, 0));
        }
    }

    public int ResolveThis(int scope)
    {
        while (!ScopeAt(scope).BindsThis)
            scope = ScopeAt(scope).Parent;
        ref var owner = ref ScopeAt(scope);
        if (owner.This == 0)
            owner.This = Add(Names.This, owner.Kind is ScopeKind.Module or ScopeKind.Name ? SymbolKind.FixedThis : SymbolKind.This, scope, 0);
        return owner.This;
    }

    private static long KeyOf(int scope, Atom name) => ((long)(scope * 0x9E3779B1) << 32) | (uint)name.Id;
}
