using Furl.Binding;
using Furl.Graph;
using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Syntax;

namespace Furl.Shaking.Solving;

// Evaluates terms: here the operators and branches.
internal sealed partial class Solver
{
    // The term that is being evaluated.
    private ModuleState _module = null!;
    private Value _result;
    private bool _isKept, _hasEffect, _hasEffectOnThis;
    private bool? _isInfinityShadowed;

    public void Evaluate(TermCell cell)
    {
        var module = _module = cell.Module!;
        ref readonly var term = ref module.Summary.Terms[cell.Source.Index];
        _isKept = module.Is(term.Part, PartFlags.Kept);
        (_result, _hasEffect, _hasEffectOnThis) = (default, false, false);
        Dispatch(term);
        if (_hasEffect && term.Is(TermFlags.OnThis) && term.Kind is TermKind.Read or TermKind.Write)
            (_hasEffect, _hasEffectOnThis) = (false, true);
        if (_hasEffect && !term.Is(TermFlags.Pure))
            Affect(module, term.Part);
        else if (_hasEffectOnThis && !term.Is(TermFlags.Pure))
            Affect(module, term.Part, PartFlags.EffectOnThis);
        if (_result.Types.HasAny(Types.Skipped) && !term.Is(TermFlags.InChain))
            _result = _result.Only(~Types.Skipped).With(Types.Undefined);
        Raise(cell, _result);
        if (_isKept && (term.Kind is TermKind.Unary or TermKind.Has ? !MayFold(term, cell.Value)
            : term.Kind == TermKind.Iterate && _hasEffect))
            Want(module, term.C.Bits);
    }

    private void Dispatch(in Term term)
    {
        switch (term.Kind)
        {
            case TermKind.Return: Raise(TermOf(_module, term.B.Index), Read(term.A)); break;
            case TermKind.Join: _result = Join(Read(term.A), Read(term.B)); break;
            case TermKind.EarlyRead: ReadEarly(term); break;
            case TermKind.Assign: Assign(_module, term.A.Index); break;
            case TermKind.Branch: Branch(term); break;
            case TermKind.Logical: Logical(term); break;
            case TermKind.Unary: Unary(term); break;
            case TermKind.Binary: Binary(term); break;
            case TermKind.Read or TermKind.Write or TermKind.Has: Access(term); break;
            case TermKind.ListKeys: ListKeys(Read(term.A)); break;
            case TermKind.Spread: ReadAll(Read(term.A)); break;
            case TermKind.Iterate: Iterate(Read(term.A)); break;
            case TermKind.InstanceOf: InstanceOf(Read(term.A), Read(term.B)); break;
            case TermKind.Call or TermKind.New: Call(term); break;
            case TermKind.Disposer: ReadDisposer(Read(term.A), isAsync: term.Is(TermFlags.Optional)); break;
            case TermKind.Namespace: Import(term); break;
            case TermKind.Inherit when _isKept: Expose(_module, term.A, Exposure.Shared); break;
        }
    }

    private Value Read(Operand operand) => Read(_module, operand);

    private void Yield(in Value value) => _result = Join(_result, value);

    private void Yield(Types types) => _result = _result.With(types);

    private void ReadEarly(in Term term)
    {
        _hasEffect = term.Is(TermFlags.Throws);
        _result = Watch(CellOf(_module, term.A)).Value.With(_hasEffect ? Types.Unset : Types.Undefined);
    }

    private void Branch(in Term term)
    {
        var test = Read(term.A);
        var parts = _module.Summary.Entries.AsSpan(term.First, term.Count);
        if (test.MayBeTruthy && test.MayBeFalsy && _isKept)
            Want(_module, parts[0].Part);
        // An expression that keeps its test needs both branches.
        var needsBoth = _module.Parts[parts[1].Part].Kind == PartKind.Choice
            && _module.Is(parts[0].Part, PartFlags.Kept);
        if (test.MayBeTruthy || needsBoth)
            Reach(_module, parts[1].Part);
        if (test.MayBeFalsy || needsBoth)
            Reach(_module, parts[2].Part);
        if (test.MayBeTruthy)
            Yield(Read(term.B));
        if (test.MayBeFalsy)
            Yield(Read(term.C));
    }

    private void Logical(in Term term)
    {
        const Types Missing = Types.Nullish | Types.Unset | Types.Skipped;
        var left = Read(term.A);
        var parts = _module.Summary.Entries.AsSpan(term.First, term.Count);
        var (stopsAt, goesOn) = term.Operator switch
        {
            Operator.Or => (Types.Truthy, left.MayBeFalsy),
            Operator.And => (Types.Falsy, left.MayBeTruthy),
            _ => (~Missing, !left.IsNothing && (!left.Constant.Exists || left.Types.HasAny(Missing))),
        };
        _result = left.Only(stopsAt);
        if (!_result.IsNothing && _isKept)
            Want(_module, parts[0].Part);
        if (!goesOn)
            return;
        Reach(_module, parts[1].Part);
        Yield(Read(term.B));
    }

    private void Unary(in Term term)
    {
        var argument = Read(term.A);
        if (term.Operator == Operator.Not)
            _result = new((argument.MayBeTruthy ? Types.False : 0) | (argument.MayBeFalsy ? Types.True : 0));
        else if (argument.Constant is { Exists: true } constant)
            _result = Value.Of(constant.Apply(term.Operator));
        else if (!argument.IsNothing)
            _result = new(Results.OfUnary(term.Operator));
    }

    private void Binary(in Term term)
    {
        var (left, right) = (Read(term.A), Read(term.B));
        if (left.IsNothing || right.IsNothing)
            return;
        var folded = left.Constant.Exists && right.Constant.Exists
            ? left.Constant.Apply(term.Operator, right.Constant)
            : default;
        _result = folded.Exists ? Value.Of(folded) : new(Results.OfBinary(term.Operator));
    }

    private bool MayFold(in Term term, in Value value)
    {
        if (value.IsNothing)
            return true;
        if (!value.Constant.Exists || (term.Kind == TermKind.Unary && !term.B.IsNone && IsNeededAnyway(term.B.Index)))
            return false;
        if (value.Payload is not double number)
            return true;
        if (double.IsInfinity(number)
            && (_isInfinityShadowed ??= order.Modules.Any(static module => module.Syntax.DeclaresInfinity)))
            return false;
        // `a-~1` must not become `a--2`.
        var start = _module.Module.Tree.Nodes[term.Node].Start;
        var followsMinus = start > 0 && _module.Module.Source.Slice(start - 1, start)[0] == '-';
        return value.Constant.ToLiteral() is not null && !(double.IsNegative(number) && followsMinus);
    }

    private bool IsNeededAnyway(int slot)
    {
        if (_module.Module.Tree.Symbols[slot].Kind == SymbolKind.Global)
            return false;
        var symbol = links.TargetOf(_module.Module, slot).Symbol;
        return symbol.IsNone || symbol.IsMade || IsLive(StateOf((Module)graph[symbol.Module]), symbol.Slot);
    }
}
