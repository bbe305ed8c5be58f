using Furl.Binding;
using Furl.Semantics;
using Furl.Syntax;

namespace Furl.Shaking.Summaries;

// Declaring, reading and assigning variables.
internal sealed partial class Summariser
{
    private Declaration[] _declarations = [];
    private SymbolFate[] _fates = [];
    private SymbolNote[] _notes = [];
    private Buffer<(int Part, int Next)> _writers = new();
    private EarlyUses? _earlyUses;

    /// <summary>What a direct <c>eval</c> keeps: the variables in its reach that other code mentions too.</summary>
    private int[] _usedByEval = [];
    private int _defaultSource, _lastDeclaringPart, _firstImportUse, _withDepth;
    private bool _hasCheckedArguments, _isDefaultFinal;

    private struct SymbolNote
    {
        /// <summary>The first step of the part that last used it, and that last released it, plus one.</summary>
        public int User, Releaser;
        public int TopLevelAssignments;
        public bool IsDeclared;

        /// <summary>Its value is never followed, so whatever it is given escapes.</summary>
        public bool IsOpaque;

        /// <summary>Its value is followed, but not into its properties.</summary>
        public bool IsShallow;
        public bool IsCalledInTry, AssignsParameter;
    }

    private void PrepareSymbols()
    {
        var symbols = _tree.Symbols;
        (_declarations, _fates, _earlyUses) = (new Declaration[symbols.Length], new SymbolFate[symbols.Length], null);
        (_defaultSource, _lastDeclaringPart, _hasCheckedArguments, _isDefaultFinal) = (0, 0, false, false);
        _firstImportUse = int.MaxValue;
        if (_notes.Length < symbols.Length)
            _notes = new SymbolNote[symbols.Length * 2];
        _notes.AsSpan(0, symbols.Length).Clear();
        var seenByEval = ScopesThatEvalSees();
        _usedByEval = seenByEval is null ? [] : [.. _tree.Bindings.References
            .Select(reference => _tree.Slots[reference.Node]).Distinct()
            .Where(slot => symbols[slot].Kind != SymbolKind.Global && seenByEval[symbols[slot].Scope])];
        GiveUpOnWorkingVariables();
        for (var slot = 1; slot < symbols.Length; slot++)
        {
            ref readonly var symbol = ref symbols[slot];
            if (symbol.Kind == SymbolKind.Global)
            {
                _declarations[slot].Value = Builtin.GlobalObject.Member(symbol.Name) is { } known
                    ? OperandOf(known)
                    : default;
                continue;
            }

            if (symbol.Kind == SymbolKind.Import)
                _declarations[slot] = new() { IsImport = true };
            if ((symbol.Flags & SymbolFlags.HasSeveralValues) != 0)
                _fates[slot] = SymbolFate.Reassigned;
            // `catch (e) { var e = 1 }` declares one variable, and assigns to another.
            if ((symbol.Flags & SymbolFlags.RedeclaredByVar) != 0)
                _tree.Bindings.Redeclarations![slot].ForEach(id => _notes[_tree.Slots[id]].AssignsParameter = true);
            _notes[slot].IsOpaque |= (symbol.Flags & SymbolFlags.HasSeveralValues) != 0
                || seenByEval?[symbol.Scope] == true
                || (symbol.Kind == SymbolKind.Var && _options.CorrectVarValueBeforeDeclaration);
            if ((_notes[slot].IsOpaque && symbol.Kind != SymbolKind.Import)
                || symbol.Kind is >= SymbolKind.Parameter and <= SymbolKind.FixedThis)
                _declarations[slot].Value = Operand.Unknown;
        }
    }

    /// <summary>
    /// Counters and the like are many, and waiting to see whether their assignments are reached gains little.
    /// </summary>
    private void GiveUpOnWorkingVariables()
    {
        foreach (var name in _tree.Bindings.Assignments)
        {
            var slot = _tree.Slots[name];
            _notes[slot].IsOpaque |= _tree.Symbols[slot].Scope != 0;
        }
    }

    private bool[]? ScopesThatEvalSees()
    {
        bool[]? seen = null;
        foreach (var (node, innermost) in _tree.Bindings.Evals)
        {
            seen ??= new bool[_tree.Bindings.Scopes.Length];
            var isDirect = _tree.Symbols[_tree.Slots[node]].Kind == SymbolKind.Global;
            for (var scope = innermost; isDirect && !seen[scope]; scope = _tree.Bindings.Scopes[scope].Parent)
                seen[scope] = true;
        }

        return seen;
    }

    private void MarkUsed(int slot)
    {
        var user = _parts[_part].Start + 1;
        if (_notes[slot].User == user)
            return;
        _notes[slot].User = user;
        Emit(StepKind.Use, slot);
    }

    private void UseWhole(int slot)
    {
        MarkUsed(slot);
        Release(Operand.Of(OperandKind.Symbol, slot));
    }

    /// <summary>Lets the solver give a parameter or <c>this</c> its value. None if that may not be followed.</summary>
    private Operand Follow(int slot)
    {
        if (slot == 0 || _notes[slot].IsOpaque)
            return default;
        (_declarations[slot].Value, _notes[slot].IsShallow) = (default, _function.IsLong);
        return Operand.Of(OperandKind.Symbol, slot);
    }

    private void SetValue(int slot, Operand value)
    {
        _notes[slot].IsDeclared = true;
        if (_notes[slot].IsOpaque)
            Release(value);
        else
            _declarations[slot].Value = value;
    }

    /// <summary>The current part declares the symbol: each is kept if the other is.</summary>
    private void DeclareHere(int slot)
    {
        Emit(StepKind.Use, slot);
        if (_notes[slot].AssignsParameter)
            Pin();
        KeepIfLive(slot, _part);
    }

    private void KeepIfLive(int slot, int part)
    {
        _lastDeclaringPart = _part;
        ref var declaration = ref _declarations[slot];
        if (declaration.Part == 0)
            declaration.Part = part;
        else
            declaration.More = _writers.Add((part, declaration.More));
    }

    private Operand VisitName(Node name, bool isObjectOfMember = false)
    {
        var slot = _tree.Slots[name.Index];
        ref readonly var symbol = ref _tree.Symbols[slot];
        var value = _declarations[slot].Value;
        if (symbol.Kind == SymbolKind.Import && _function.Scope == 0)
            _firstImportUse = Math.Min(_firstImportUse, name.Start);
        if (symbol.Kind == SymbolKind.Import && isObjectOfMember)
            Emit(StepKind.UseMember, name.Index);
        else
            MarkUsed(slot);
        if (symbol.Kind == SymbolKind.Global)
        {
            if (value.IsNone && _options.UnknownGlobalSideEffects && !IsVouchedFor(name)
                && name.Parent is not { Kind: NodeKind.UnaryExpression, Operator: Operator.Typeof })
                NoteEffect();
            return value.IsNone || _withDepth > 0 ? Operand.Unknown : value;
        }

        var variable = Operand.Of(OperandKind.Symbol, slot);
        if (_withDepth > 0 || (symbol.Kind == SymbolKind.Import && _notes[slot].IsOpaque))
        {
            Release(variable);
            return Operand.Unknown;
        }

        if (value == Operand.Unknown)
        {
            if (symbol.Kind != SymbolKind.Var && !_notes[slot].IsDeclared && MayBeEarly(name, slot))
                NoteEffect();
            return value;
        }

        if (!MayBeEarly(name, slot))
            return variable;
        var flags = symbol.Kind == SymbolKind.Var ? TermFlags.None : TermFlags.Throws;
        return AddTerm(new() { Kind = TermKind.EarlyRead, Flags = flags, A = variable });
    }

    private bool MayBeEarly(Node name, int slot)
    {
        ref readonly var symbol = ref _tree.Symbols[slot];
        if (symbol.Kind is not (<= SymbolKind.AwaitUsing or SymbolKind.Class))
            return false;
        // Code after the declaration runs after it, unless it is hoisted.
        if (_notes[slot].IsDeclared && symbol.Scope >= _function.HoistedScope)
            return false;
        return (_earlyUses ??= new(_tree)).MayBeEarly(name, symbol, isNested: symbol.Scope < _function.Scope);
    }

    /// <summary>An <c>arguments</c> that is only ever indexed can have no getters.</summary>
    private bool IsPlainArguments(int slot)
    {
        if (_tree.Symbols[slot].Kind != SymbolKind.Arguments)
            return false;
        if (!_hasCheckedArguments)
        {
            _hasCheckedArguments = true;
            foreach (var (index, _) in _tree.Bindings.References)
            {
                if (_tree.Symbols[_tree.Slots[index]].Kind == SymbolKind.Arguments && new Node(_tree, index) is var name
                    && (name.Parent.Kind != NodeKind.MemberExpression || name.Parent.Object != name))
                    _notes[_tree.Slots[index]].IsOpaque = true;
            }
        }

        return !_notes[slot].IsOpaque;
    }

    private Operand VisitThis(Node node)
    {
        if (_function.AwaitsSuper)
            NoteEffect();
        var slot = _tree.Slots[node.Index];
        return _declarations[slot].Value == Operand.Unknown ? Operand.Unknown : Operand.Of(OperandKind.Symbol, slot);
    }

    private void AssignName(Node name)
    {
        var slot = _tree.Slots[name.Index];
        var kind = _tree.Symbols[slot].Kind;
        MarkUsed(slot);
        _notes[slot].TopLevelAssignments += _function.Scope == 0 ? 1 : 0;
        // Assigning to a constant throws, and so does assigning to a `let` too early.
        if (kind is SymbolKind.Global or SymbolKind.Import or SymbolKind.Const || _withDepth > 0
            || (kind != SymbolKind.Var && MayBeEarly(name, slot)))
            NoteEffect();
        // No other code can notice what a function does to its own variables.
        if (_function.Scope != 0 && _tree.Symbols[slot].Scope >= _function.Scope && _notes[slot].IsOpaque)
            KeepIfLive(slot, -_part);
        else if (kind is not (SymbolKind.Global or SymbolKind.Import))
            AddTerm(new() { Kind = TermKind.Assign, A = Operand.Of(OperandKind.Symbol, slot) });
    }
}
