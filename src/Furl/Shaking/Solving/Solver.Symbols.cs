using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Syntax;

namespace Furl.Shaking.Solving;

// The values and liveness of symbols.
internal sealed partial class Solver
{
    private readonly Dictionary<SymbolId, Cell> _madeCells = [];

    /// <summary>The live symbols that no source declares.</summary>
    public HashSet<SymbolId> MadeSymbols { get; } = [];

    private Cell CellOf(ModuleState module, int slot) => module.Cells[slot] ??= NewCell(module, slot);

    private Cell NewCell(ModuleState module, int slot)
    {
        ref readonly var symbol = ref module.Module.Tree.Symbols[slot];
        if (symbol.Kind == SymbolKind.Import)
            return CellOf(links.TargetOf(module.Module, slot));
        Consult(module);
        var source = symbol.Kind == SymbolKind.Global ? Operand.Unknown : module.Summary.Declarations[slot].Value;
        var mayBeUnset = symbol.Scope == 0 && symbol.Kind != SymbolKind.Function
            && _cycles.MayReadEarly(module, symbol);
        var isAssigned = (symbol.Flags & SymbolFlags.IsAssigned) != 0;
        if (source.Kind == OperandKind.Term && !isAssigned && !mayBeUnset)
            return TermOf(module, source.Index);
        var cell = new Cell(module, source);
        if (source.Kind is OperandKind.Symbol or OperandKind.Term)
            _agenda.Add(cell);
        else
            cell.Value = Read(module, source);
        var isUnfollowed = isAssigned && symbol.Scope == 0 && module.IsDistrusted;
        cell.Value = cell.Value.With((mayBeUnset ? Types.Unset : 0) | (isUnfollowed ? Types.Unknown : 0));
        return cell;
    }

    private Cell CellOf(Link link)
    {
        FollowRoute(link.Route, _consultedRoutes, isUsed: false);
        var symbol = link.Symbol;
        if (!symbol.IsNone && !symbol.IsMade)
            return CellOf(StateOf((Module)graph[symbol.Module]), symbol.Slot);
        if (_madeCells.TryGetValue(symbol, out var cell))
            return cell;
        var kind = symbol.IsNone ? SymbolKind.Shim : links.KindOf(symbol);
        _madeCells[symbol] = cell = kind == SymbolKind.Synthetic ? new SyntheticCell(symbol) : new Cell();
        if (kind == SymbolKind.Synthetic)
            _agenda.Add(cell);
        else
        {
            cell.Value = kind == SymbolKind.Namespace ? NamespaceOf((Module)graph[symbol.Module]).AsValue
                : kind == SymbolKind.External && links.NameOf(symbol) == Names.Star ? ObjectOf(Builtin.Record).AsValue
                : Value.Unknown;
        }

        return cell;
    }

    private void Use(ModuleState module, int slot)
    {
        if ((module.Fates[slot] & SymbolFate.Live) != 0)
            return;
        module.Fates[slot] |= SymbolFate.Live;
        Notify(module.Liveness?[slot]);
        if (module.Summary.Declarations[slot].Part is not 0 and var part)
        {
            WantDeclaration(module, part);
            var writers = module.Summary.Writers;
            for (var next = module.Summary.Declarations[slot].More; next != 0; next = writers[next].Next)
                WantDeclaration(module, writers[next].Part);
        }
        else if (module.Summary.Declarations[slot].IsImport)
            Use(links.TargetOf(module.Module, slot));
    }

    private void WantDeclaration(ModuleState module, int part)
    {
        Want(module, Math.Abs(part));
        if (part > 0 && !module.Is(part, PartFlags.Reached))
            _unreachedDeclarations.Add((module, part));
    }

    private void UseMember(ModuleState module, int node)
    {
        var (tree, slot) = (module.Module.Tree, module.Module.Tree.Slots[node]);
        var isBound = links.TryGetMember(module.Module, node, out var member);
        if (isBound)
            Use(member.Link);
        else
            Use(module, slot);
        // JSX hands its factory to a call that no summary has.
        if (tree.Nodes[node].Kind is NodeKind.JsxElement or NodeKind.JsxFragment or NodeKind.JsxOpeningFragment)
            Expose(isBound ? CellOf(member.Link) : CellOf(module, slot), Exposure.Escaped);
    }

    private void Use(Link link)
    {
        FollowRoute(link.Route, _usedRoutes, isUsed: true);
        var symbol = link.Symbol;
        if (symbol.IsNone || (symbol.IsMade && !MadeSymbols.Add(symbol)) || graph[symbol.Module] is not Module owner)
            return;
        Run(owner);
        if (!symbol.IsMade)
            Use(StateOf(owner), symbol.Slot);
        else if (links.KindOf(symbol) == SymbolKind.Namespace)
            MakeNamespace(owner);
        else if (links.KindOf(symbol) == SymbolKind.Synthetic)
            _agenda.Add(CellOf(link));
    }

    private bool IsLive(ModuleState module, int slot)
    {
        if ((module.Fates[slot] & SymbolFate.Live) != 0)
            return true;
        Watch((module.Liveness ??= new Fact?[module.Fates.Length])[slot] ??= new());
        return false;
    }

    private void Assign(ModuleState module, int slot)
    {
        module.Fates[slot] |= SymbolFate.Reassigned;
        if (module.Summary.Declarations[slot].Value != Operand.Unknown)
            Raise(CellOf(module, slot), Value.Unknown);
        _hasEffect |= IsLive(module, slot);
    }

    public void EvaluateSynthetic(Cell cell, SymbolId symbol)
    {
        var source = links.SyntheticBaseOf((Module)graph[symbol.Module]);
        (_isKept, _result) = (MadeSymbols.Contains(symbol), default);
        if (_isKept)
            Use(source);
        var (holder, key) = (Read(CellOf(source)), new Key(links.NameOf(symbol), IsWritten: true));
        ReadProperty(holder, key, TermFlags.None);
        // The bundle calls it as a method of its holder.
        if (_result.HasObjects || Array.Exists(holder.Objects, item => StateOf(item, key) != Exposure.None))
            Release(holder, Exposure.Escaped);
        Raise(cell, _result);
    }
}
