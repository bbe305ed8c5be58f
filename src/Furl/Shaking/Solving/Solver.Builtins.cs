using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Syntax;

namespace Furl.Shaking.Solving;

// Calls of built-ins, by their behaviour.
internal sealed partial class Solver
{
    private readonly Dictionary<Rule, HeapObject> _newArrays = [];

    private void CallMethodOfPrimitive(in Term call, in Value receiver)
    {
        var name = _module.Summary.Terms[call.A.Index].Name;
        ReadOnlySpan<(Types Types, Builtin Prototype)> kinds =
            [(Types.String, StringPrototype), (Types.Numeric, NumberPrototype), (Types.Boolean, BooleanPrototype)];
        foreach (var (types, prototype) in kinds)
        {
            if (!receiver.Types.HasAny(types))
                continue;
            if ((prototype.Member(name) ?? ObjectPrototype.Member(name)) is { } method)
                CallBuiltin(method, call, new(types));
            else
                CallUnknown(call, default);
        }

        if (receiver.Types.HasAny(Types.Symbol))
            CallUnknown(call, default);
    }

    private Value ArgumentAt(in Term call, int index) => index < call.Count
        ? Read(ArgumentsOf(call)[index].Value)
        : new(call.Is(TermFlags.MoreArguments) ? Types.Unknown : Types.Undefined);

    private Node FirstArgumentOf(in Term call) => call.Count > 0 && call.Node != 0
        ? new Node(_module.Module.Tree, call.Node).Arguments[0]
        : new(_module.Module.Tree, 0);

    private void CallBuiltin(Builtin builtin, in Term call, in Value receiver)
    {
        var behaviour = call.Kind == TermKind.New ? builtin.OnNew : builtin.OnCall;
        var givesKeysOnly = builtin.ReturnsArray || builtin.Returns != Types.Unknown;
        var ofArguments = Exposure.Escaped;
        switch (behaviour)
        {
            case Behaviour.Pure:
            case Behaviour.Creates when call.Count <= 1 && !call.Is(TermFlags.MoreArguments):
                Release(receiver, Exposure.Escaped);
                break;
            case Behaviour.Logs:
                (_hasEffect, ofArguments) = (true, Exposure.Listed);
                break;
            case Behaviour.Inspects:
                ListKeys(ArgumentAt(call, 0));
                ofArguments = givesKeysOnly ? Exposure.Listed : Exposure.Escaped;
                break;
            case Behaviour.InspectsReceiver:
                ListKeys(receiver);
                break;
            case Behaviour.ReadsArguments:
                ReadArguments(call, 0);
                ofArguments = Exposure.Shared;
                break;
            case Behaviour.Collects or Behaviour.CollectsPairs:
                Collect(call, behaviour == Behaviour.CollectsPairs);
                break;
            case Behaviour.Locks or Behaviour.Defines:
                Modify(call, behaviour == Behaviour.Defines);
                return;
            case Behaviour.Searches:
                // A pattern object decides the result too.
                if (!ArgumentAt(call, 0).IsPrimitive)
                    CallUnknown(call, receiver);
                CallBack(ArgumentAt(call, 1).Only(Types.Foreign));
                Release(receiver, Exposure.Escaped);
                break;
            case >= Behaviour.ReadsArray:
                CallArrayMethod(builtin, call, receiver);
                break;
            default:
                CallUnknown(call, receiver);
                return;
        }

        ReleaseArguments(call, 0, ofArguments);
        Yield(builtin.ReturnsReceiver ? receiver
            : builtin.ReturnsArray ? NewArray().AsValue
            : new(call.Kind == TermKind.New ? Types.Unknown : builtin.Returns));
    }

    private HeapObject NewArray()
    {
        if (!_newArrays.TryGetValue(_current, out var array))
            _newArrays[_current] = array = new(ShapeKind.Array);
        if (_isKept)
            Make(array);
        return array;
    }

    private void ReadArguments(in Term call, int from)
    {
        _hasEffect |= call.Is(TermFlags.MoreArguments);
        for (var index = from; index < call.Count; index++)
            ReadAll(ArgumentAt(call, index));
    }

    private void Collect(in Term call, bool isOfPairs)
    {
        var source = ArgumentAt(call, 0).Only(~(Types.Nullish | Types.Number));
        Iterate(source);
        if (!isOfPairs || source.IsNothing)
            return;
        var written = FirstArgumentOf(call);
        _hasEffect |= written.Kind != NodeKind.ArrayExpression;
        for (var index = 0; !_hasEffect && index < written.Elements.Count; index++)
            _hasEffect = written.Elements[index].Kind != NodeKind.ArrayExpression;
    }

    private void Modify(in Term call, bool defines)
    {
        var target = ArgumentAt(call, 0);
        // Nothing else has an object that is written in the call.
        var isNew = FirstArgumentOf(call).Kind is NodeKind.ObjectExpression or NodeKind.ArrayExpression;
        _hasEffect |= (target.Types & ~Harmless) != 0 && !isNew;
        foreach (var item in target.Objects)
        {
            _hasEffect |= item.Kind == ShapeKind.Builtin || (Watch(item).Exists && !isNew);
            if (!defines)
                Change(item, Exposure.Locked);
            else if ((call.Count > 2 ? KeyOf(ArgumentAt(call, 1)) : new Key(default)) is { } key)
                ChangeKey(item, key, Exposure.Changed | Exposure.Redefined);
        }

        if (defines)
        {
            ReadArguments(call, 1);
            Release(target, Exposure.Escaped);
        }

        if (_isKept && call.Count > 0)
            Want(_module, ArgumentsOf(call)[^1].Part);
        ReleaseArguments(call, 1, Exposure.Escaped);
        Yield(target);
    }

    private void CallArrayMethod(Builtin method, in Term call, in Value receiver)
    {
        var behaviour = method.OnCall;
        var isChanged = behaviour is Behaviour.ChangesArray or Behaviour.SortsArray;
        var seesArray = false;
        if (behaviour == Behaviour.JoinsArrays)
            ReadArguments(call, 0);
        else if (behaviour is Behaviour.VisitsArray or Behaviour.SortsArray or Behaviour.Flattens)
        {
            var callback = ArgumentAt(call, 0).Only(Types.Foreign);
            var results = CallBack(callback);
            _hasEffect |= behaviour == Behaviour.Flattens && !results.IsPrimitive;
            seesArray = callback.Types.HasAny(Types.Foreign) || Array.Exists(callback.Objects, static function =>
                function.Kind != ShapeKind.Function || function.Shape.Is(ShapeFlags.TakesThird));
        }

        _hasEffect |= (receiver.Types & ~Harmless) != 0;
        foreach (var array in receiver.Objects)
        {
            var isPlain = array.Kind == ShapeKind.Array && !MayHave(array, Constructor);
            _hasEffect |= !isPlain || (isChanged && array.Exists)
                || (behaviour == Behaviour.Flattens && MayNest(array));
            if (isChanged)
                Change(array, array.Kind == ShapeKind.Array ? Exposure.Reordered : Exposure.Changed);
            Release(array.AsValue, isPlain && !seesArray ? Exposure.Shared : Exposure.Escaped);
        }
    }

    private static bool MayNest(HeapObject array)
    {
        var mayNest = array.ShapeIndex == 0 || array.Shape.Is(ShapeFlags.Open) || array.Is(Exposure.Reordered);
        foreach (ref readonly var element in array.Entries)
            mayNest |= element.Value.Kind != OperandKind.Literal;
        return mayNest;
    }

    /// <summary>Returns what the callback may give.</summary>
    private Value CallBack(in Value callback)
    {
        var results = new Value(callback.Types & Types.Foreign);
        _hasEffect |= !results.IsNothing;
        foreach (var function in callback.Objects)
        {
            if (function.Kind == ShapeKind.Function)
                results = results.With(InvokeBlindly(function, Value.Unknown).IsPrimitive ? 0 : Types.Foreign);
            // `filter(Boolean)`, `map(Number)`
            else if (function.Builtin is not { OnCall: Behaviour.Pure, Returns: not Types.Unknown })
                _hasEffect = true;
        }

        return results;
    }
}
