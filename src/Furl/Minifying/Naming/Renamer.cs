using System.Runtime.InteropServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// Gives each variable the first short name that hides nothing used in its scope. Most functions then begin
/// with the same few names in the same order, which is what gzip rewards. Scopes are read from the final
/// tree, because compression moves code between them.
/// </summary>
internal sealed class Renamer(Part part)
{
    private const int Unplaced = -1;
    private const int LettersForLocals = 4;

    /// <summary>Scopes are numbered as they are entered, so those inside one run from it to <see cref="Last"/>.</summary>
    private record struct Scope(int Parent, int Last, Symbol FirstSymbol, Symbol LastSymbol, int FirstOuterUse);

    [ThreadStatic]
    private static List<(Symbol Symbol, int Scope)>? t_spareUses;

    private readonly List<Scope> _scopes = [];
    private List<(Symbol Symbol, int Scope)> _uses = [];

    /// <summary>For each scope, a linked list of the outer symbols that it uses.</summary>
    private readonly List<(Symbol Symbol, int Next)> _outerUses = [default];
    private int _scope = Unplaced, _functionScope;
    private StackGuard _stack;

    /// <summary>Finds the scopes. The top level's symbols can be named after this.</summary>
    public void Analyze()
    {
        foreach (var symbol in part.Symbols)
        {
            symbol.Scope = symbol.Region = Unplaced;
            symbol.Reads = 0;
        }

        foreach (var symbol in part.FreeSymbols)
        {
            symbol.Scope = 0;
            symbol.Region = Unplaced;
            symbol.Reads = 0;
        }

        _uses = Interlocked.Exchange(ref t_spareUses, null) ?? _uses;
        Enter();
        VisitChildren(part.Root);
        Leave();
        FindOuterUses();
    }

    /// <summary>Names the top level of a chunk, in the order of declaration.</summary>
    public static void NameTopLevel(IReadOnlyList<Renamer> parts, HashSet<int> reserved)
    {
        var all = new List<Symbol>();
        foreach (var renamer in parts)
        {
            for (var symbol = renamer._scopes[0].FirstSymbol; symbol.Exists; symbol = symbol.Link)
            {
                if (!symbol.Has(SymbolFlags.KeepsName))
                    all.Add(symbol);
            }
        }

        // When single letters run out, the first few are left to parameters and the rest go to the most used.
        var isCrowded = all.Count > ShortNames.FirstLetters;
        var slot = isCrowded ? LettersForLocals : 0;
        var mostUsed = isCrowded ? all.Index().OrderByDescending(static entry => entry.Item.Reads).Take(ShortNames.FirstLetters - slot) : [];
        foreach (var symbol in mostUsed.OrderBy(static entry => entry.Index).Select(static entry => entry.Item).Concat(all))
        {
            if (symbol.Slot >= 0)
                continue;
            while (reserved.Contains(slot))
                slot++;
            symbol.Slot = slot++;
        }

        foreach (var renamer in parts)
            renamer.NameForeignSymbols();
    }

    private void NameForeignSymbols()
    {
        foreach (var symbol in part.FreeSymbols)
        {
            if (symbol.Kind == SymbolKind.Foreign)
                symbol.Slot = symbol.Link.Slot;
        }
    }

    public void NameInnerScopes(HashSet<int> reserved)
    {
        // For each slot, the last scope that could not have it; -1 where none can.
        var takenIn = new int[64];
        MarkReserved(takenIn, 0, reserved);
        for (var id = 1; id < _scopes.Count; id++)
        {
            var scope = _scopes[id];
            for (var use = scope.FirstOuterUse; use != 0; use = _outerUses[use].Next)
            {
                if (_outerUses[use].Symbol.Slot is >= 0 and var taken)
                {
                    Cover(ref takenIn, taken, reserved);
                    takenIn[taken] = id;
                }
            }

            var slot = 0;
            for (var symbol = scope.FirstSymbol; symbol.Exists; symbol = symbol.Link)
            {
                if (symbol.Has(SymbolFlags.KeepsName))
                    continue;
                for (Cover(ref takenIn, slot, reserved); takenIn[slot] == id || takenIn[slot] < 0;)
                    Cover(ref takenIn, ++slot, reserved);
                symbol.Slot = slot++;
            }
        }
    }

    private static void Cover(ref int[] takenIn, int slot, HashSet<int> reserved)
    {
        if (slot < takenIn.Length)
            return;
        var from = takenIn.Length;
        Array.Resize(ref takenIn, slot * 2);
        MarkReserved(takenIn, from, reserved);
    }

    private static void MarkReserved(int[] takenIn, int from, HashSet<int> reserved)
    {
        foreach (var slot in reserved)
        {
            if (slot >= from && slot < takenIn.Length)
                takenIn[slot] = -1;
        }
    }

    private void FindOuterUses()
    {
        foreach (var symbol in part.Symbols)
            symbol.Region = Unplaced;
        foreach (var symbol in part.FreeSymbols)
            symbol.Region = Unplaced;
        var scopes = CollectionsMarshal.AsSpan(_scopes);
        foreach (var (symbol, from) in _uses)
        {
            // A scope that holds the previous use has the symbol already, and so have those around it.
            for (var id = from; id > 0 && id != symbol.Scope && !(symbol.Region >= id && symbol.Region <= scopes[id].Last); id = scopes[id].Parent)
            {
                if (scopes[id].FirstSymbol.IsNone)
                    continue;
                _outerUses.Add((symbol, scopes[id].FirstOuterUse));
                scopes[id].FirstOuterUse = _outerUses.Count - 1;
            }

            symbol.Region = from;
        }

        _uses.Clear();
        t_spareUses = _uses;
    }

    private void Enter()
    {
        _scopes.Add(new Scope { Parent = _scope });
        _scope = _scopes.Count - 1;
    }

    private void Leave()
    {
        ref var scope = ref CollectionsMarshal.AsSpan(_scopes)[_scope];
        scope.Last = _scopes.Count - 1;
        _scope = scope.Parent;
    }

    private void Use(Symbol symbol)
    {
        symbol.Reads++;
        if (symbol.Region == _scope || symbol.Scope == _scope || symbol.Kind == SymbolKind.Global)
            return;
        symbol.Region = _scope;
        _uses.Add((symbol, _scope));
    }

    private void Declare(Term pattern, int scopeId)
    {
        switch (pattern.Kind)
        {
            case TermKind.Name:
                Place(pattern.Symbol, scopeId);
                // A `var` must also differ from every `let` that it is hoisted past.
                Use(pattern.Symbol);
                break;
            case TermKind.Empty:
                break;
            case var _ when _stack.IsLow:
                DeepStack.Continue((this, pattern, scopeId), static call => call.Item1.Declare(call.pattern, call.scopeId));
                break;
            case TermKind.Default or TermKind.Declarator:
                Declare(pattern.First, scopeId);
                Visit(pattern.Second);
                break;
            case TermKind.Property:
                Visit(pattern.First);
                Declare(pattern.Second, scopeId);
                break;
            default:
                foreach (var element in pattern)
                    Declare(element, scopeId);
                break;
        }
    }

    private void Place(Symbol symbol, int scopeId)
    {
        if (symbol.Scope != Unplaced)
            return;
        ref var scope = ref CollectionsMarshal.AsSpan(_scopes)[scopeId];
        symbol.Scope = scopeId;
        symbol.Link = default;
        if (scope.FirstSymbol.IsNone)
            scope.FirstSymbol = symbol;
        else
            scope.LastSymbol.Link = symbol;
        scope.LastSymbol = symbol;
    }

    private void VisitChildren(Term term)
    {
        foreach (var child in term)
            Visit(child);
    }

    private void Visit(Term term)
    {
        if (term.Kind == TermKind.Name)
            Use(term.Symbol);
        else if (term.IsLeaf)
            return;
        else if (_stack.IsLow)
            DeepStack.Continue((this, term), static call => call.Item1.VisitCompound(call.term));
        else
            VisitCompound(term);
    }

    private void VisitCompound(Term term)
    {
        switch (term.Kind)
        {
            case TermKind.FunctionDeclaration:
                Declare(term.First, _scope);
                Function(default, term.Second, term.Third);
                break;
            case TermKind.Function or TermKind.Arrow:
                Function(term.First, term.Second, term.Third);
                break;
            case TermKind.StaticBlock:
                Function(default, default, term.First);
                break;
            case TermKind.ClassDeclaration:
                Declare(term.First, _scope);
                VisitChildren(term);
                break;
            case TermKind.Declaration:
                Declare(term, term.DeclarationKind == DeclarationKind.Var ? _functionScope : _scope);
                break;
            case TermKind.Import:
                Declare(term, _scope);
                break;
            case TermKind.Class or TermKind.Catch:
                Enter();
                Declare(term.First, _scope);
                VisitChildren(term.Kind == TermKind.Catch ? term.Second : term);
                Leave();
                break;
            case TermKind.Block or TermKind.For or TermKind.ForIn or TermKind.ForOf when DeclaresLexicals(term):
                Enter();
                VisitChildren(term);
                Leave();
                break;
            case TermKind.Switch:
                Visit(term.First);
                Enter();
                for (var clause = term.Second; clause.Exists; clause = clause.Next)
                {
                    Visit(clause.First);
                    VisitChildren(clause.Second);
                }

                Leave();
                break;
            default:
                VisitChildren(term);
                break;
        }
    }

    private static bool DeclaresLexicals(Term term)
    {
        foreach (var child in term)
        {
            if (Facts.IsLexicalDeclaration(child))
                return true;
        }

        return false;
    }

    private void Function(Term ownName, Term parameters, Term body)
    {
        var outer = _functionScope;
        Enter();
        _functionScope = _scope;
        Declare(parameters, _scope);
        Declare(ownName, _scope);
        VisitChildren(body);
        Leave();
        _functionScope = outer;
    }
}
