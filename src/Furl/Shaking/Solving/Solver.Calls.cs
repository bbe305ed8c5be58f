using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Syntax;

namespace Furl.Shaking.Solving;

// Calls and constructions of the program's own functions and classes.
internal sealed partial class Solver
{
    private ReadOnlySpan<Entry> ArgumentsOf(in Term call) => _module.Summary.Entries.AsSpan(call.First, call.Count);

    private void Call(in Term call)
    {
        var callee = Read(call.A);
        var skips = Types.Skipped | (call.Is(TermFlags.Optional) ? Types.Nullish : 0);
        Yield((callee.Types.HasAny(skips) ? Types.Skipped : 0) | (callee.Types & Types.Unset));
        var others = callee.Types & ~(skips | Types.Unset);
        if (others == Types.None && !callee.HasObjects)
            return;
        if (call.C.Bits != 0)
            Reach(_module, call.C.Bits);
        var receiver = ReceiverOf(call);
        if (callee.IsMany)
            CallLost(call, receiver);
        else if (others.HasAny(Types.Method))
            CallMethodOfPrimitive(call, receiver);
        if (others.HasAny(Types.Foreign))
            CallUnknown(call, receiver);
        else if (others.HasAny(Types.Primitive))
        {
            // It throws.
            _hasEffect = true;
            Yield(Types.Undefined);
            ReleaseArguments(call, 0, Exposure.Escaped);
        }

        foreach (var function in callee.Objects)
        {
            if (function.Builtin is { } builtin)
                CallBuiltin(builtin, call, receiver);
            else if (call.Kind == TermKind.New && HasPrototype(function))
                Construct(function, call);
            else if (call.Kind == TermKind.Call && function.Kind == ShapeKind.Function)
                Yield(Invoke(function, call, receiver));
            else
                CallUnknown(call, receiver);
        }
    }

    private Value ReceiverOf(in Term call)
    {
        var receiver = Read(call.B).Only(~Types.Skipped);
        if (receiver.Objects is not [{ Kind: ShapeKind.Namespace }] || call.Node == 0)
            return receiver;
        // `ns.f()` becomes `f()`, which is given no namespace.
        var callee = new Node(_module.Module.Tree, call.Node).Callee;
        var root = callee;
        while (root.Kind is NodeKind.MemberExpression or NodeKind.ChainExpression)
            root = root.Object;
        return links.TryGetMember(_module.Module, root.Index, out var bound) && bound.Member == callee.Index
            ? Value.Unknown
            : receiver;
    }

    private void CallUnknown(in Term call, in Value receiver)
    {
        _hasEffect = true;
        Yield(Types.Unknown);
        Release(receiver, Exposure.Escaped);
        ReleaseArguments(call, 0, Exposure.Escaped);
    }

    /// <summary>The worst that a call of any known function could have led to, kept or not.</summary>
    private void CallLost(in Term call, in Value receiver)
    {
        Yield(Value.Top);
        Expose(receiver, Exposure.Lost);
        foreach (ref readonly var argument in ArgumentsOf(call))
        {
            Expose(_module, argument.Value, Exposure.Lost);
            KeepForTry(argument);
        }
    }

    private void ReleaseArguments(in Term call, int from, Exposure exposure)
    {
        if (!_isKept || from >= call.Count)
            return;
        var arguments = ArgumentsOf(call);
        Want(_module, arguments[^1].Part);
        foreach (ref readonly var argument in arguments[from..])
            Expose(_module, argument.Value, exposure);
    }

    /// <summary>
    /// A function that is written to be called inside <c>try</c> is a feature test too, and stays whole.
    /// </summary>
    private void KeepForTry(in Entry argument)
    {
        if (!_isKept || argument.Value.Kind != OperandKind.Shape)
            return;
        var parts = _module.Parts;
        ref readonly var shape = ref _module.Summary.Shapes[argument.Value.Index];
        if (shape.Kind == ShapeKind.Function)
            KeepWhole(_module, shape.Part);
        else if (shape.Kind == ShapeKind.Object)
        {
            foreach (ref readonly var property in _module.Summary.Entries.AsSpan(shape.First, shape.Count))
            {
                if (property.Value.Kind == OperandKind.Shape && _module.Summary.Shapes[property.Value.Index] is
                    { Kind: ShapeKind.Function } function && parts[function.Part].Parent == property.Part)
                    KeepWhole(_module, function.Part);
            }
        }
    }

    private Value InvokeBlindly(HeapObject function, in Value receiver) =>
        Invoke(function, new() { Kind = TermKind.Call, Flags = TermFlags.MoreArguments }, receiver);

    private Value Invoke(HeapObject function, in Term call, in Value receiver)
    {
        var module = function.Module!;
        ref readonly var shape = ref function.Shape;
        RunBody(function, call);
        if (!shape.Parent.IsNone)
            Raise(CellOf(module, shape.Parent), receiver);
        if (shape.Is(ShapeFlags.ReleasesThis))
            Release(receiver, Exposure.Escaped);
        PassArguments(function, call);
        if (shape.Result.IsNone)
            return new(shape.Returns == Types.None ? Types.Unknown : shape.Returns);
        var results = TermOf(module, shape.Result.Index);
        return (shape.Returns == Types.None ? Read(results) : Watch(results).Value).With(shape.Returns);
    }

    private void RunBody(HeapObject function, in Term call)
    {
        var (module, body) = (function.Module!, function.Shape.Part);
        Reach(module, body);
        if (function.Shape.Is(ShapeFlags.NoSideEffects))
            return;
        if (!module.Is(body, PartFlags.Effect))
            Watch(function);
        _hasEffect |= module.Is(body, PartFlags.Effect);
        if (!module.Is(body, PartFlags.EffectOnThis) || call.Kind == TermKind.New)
            return;
        if (call.Is(TermFlags.OnThis))
            _hasEffectOnThis = true;
        else
            _hasEffect = true;
    }

    private void PassArguments(HeapObject function, in Term call)
    {
        var module = function.Module!;
        var arguments = call.Count == 0 ? [] : ArgumentsOf(call);
        var parameters = function.Entries;
        for (var index = 0; index < parameters.Length; index++)
        {
            ref readonly var parameter = ref parameters[index];
            if (!parameter.Value.IsNone)
                Raise(CellOf(module, parameter.Value), ArgumentAt(call, index));
            if (!_isKept || index >= arguments.Length || !(parameter.Key.IsNone || IsLive(module, parameter.Key.Index)))
                continue;
            Want(_module, arguments[index].Part);
            if (parameter.Value.IsNone)
                Expose(_module, arguments[index].Value, Exposure.Escaped);
            if (parameter.Kind == EntryKind.Tried)
                KeepForTry(arguments[index]);
        }

        if (function.Shape.Is(ShapeFlags.TakesAll | ShapeFlags.TakesRest))
            ReleaseArguments(call, function.Shape.Is(ShapeFlags.TakesAll) ? 0 : parameters.Length, Exposure.Escaped);
    }

    /// <summary>
    /// The instance is not followed. What a constructor does to it counts only if a prototype has accessors.
    /// </summary>
    private void Construct(HeapObject type, in Term call)
    {
        Release(PrototypeOf(type).AsValue, Exposure.Shared | Exposure.Changed);
        if (type.Kind == ShapeKind.Class)
            ReleaseArguments(call, 0, Exposure.Escaped);
        var blind = new Term { Kind = TermKind.New, Flags = TermFlags.MoreArguments };
        // Nothing needs proving if the answer is known, or is not wanted.
        _hasEffect |= call.Is(TermFlags.Pure) || _module.Is(call.Part, PartFlags.Effect);
        var current = type;
        for (var depth = 0; current.Kind == ShapeKind.Class; depth++)
        {
            var module = current.Module!;
            var (constructor, fields) = (current.Shape.Result, module.Summary.Shapes[current.ShapeIndex + 1].Result);
            foreach (var source in (ReadOnlySpan<Operand>)[constructor, fields])
            {
                if (!source.IsNone)
                    Initialize(ObjectOf(module, source.Index), type, current, blind);
            }

            if (current.Shape.Parent.IsNone)
                return;
            var parent = Read(module, current.Shape.Parent);
            _hasEffect |= (parent.Types & ~Harmless) != 0 || Watch(current).Is(Exposure.Redefined);
            if (parent.Objects.Length > 1 || depth == LongestChain)
            {
                _hasEffect = true;
                Expose(parent, Exposure.Lost);
            }

            if (parent.Objects is not [var only] || depth == LongestChain)
                return;
            current = only;
        }

        if (current.Shape.Is(ShapeFlags.Constructible))
            Initialize(current, type, current, current == type ? call : blind);
        else
            _hasEffect |= current.Builtin?.OnNew != Behaviour.Pure;
    }

    private void Initialize(HeapObject function, HeapObject type, HeapObject owner, in Term call)
    {
        Invoke(function, call, Value.Unknown);
        ref readonly var shape = ref function.Shape;
        // A base class that returns another object has that one stamped with the heir's fields.
        _hasEffect |= (owner != type && shape.Is(ShapeFlags.ReturnsValue)) || owner.Shape.Is(ShapeFlags.HidesAccessor);
        if (shape.KeysOfThis == 0 || shape.Is(ShapeFlags.NoSideEffects))
            return;
        _hasEffect |= type.Kind == ShapeKind.Function && StateOf(type, new(Prototype)) != Exposure.None;
        var prototype = PrototypeOf(type);
        var keys = function.Module!.Summary.Entries.AsSpan(shape.First + shape.Count, shape.KeysOfThis);
        foreach (ref readonly var key in keys)
        {
            if (_hasEffect)
                return;
            Find(prototype, new(key.Name), Purpose.ProbeAccessor, default);
        }
    }
}
