using Furl.Syntax;

namespace Furl.Shaking.Values;

/// <summary>A global, or a member of one, that is taken to exist.</summary>
internal sealed class KnownGlobal
{
    private readonly string _name;
    private readonly Calling _calling;

    // The part of each argument that comes back in the result or goes to a callback, where it is no longer followed.
    private readonly PropertyPath? _leaked;
    private Dictionary<PropertyKey, KnownGlobal?>? _members;

    private KnownGlobal(string name, Calling calling)
    {
        (_name, _calling) = (name, calling);
        _leaked = name switch
        {
            "Array" or "Array.of" or "Object" or "Promise.resolve" or "Promise.reject" or "WeakRef" or "setTimeout" or "setInterval" => PropertyPath.Unknown,
            "Array.from" or "Map" or "Set" or "WeakMap" or "Object.values" or "Object.entries" or "Object.fromEntries" or "Object.create"
                or "Promise.all" or "Promise.allSettled" or "Promise.any" or "Promise.race" => PropertyPath.InsideMembers,
            _ => null,
        };
    }

    private enum Calling : byte
    {
        HasEffects,
        Pure,

        /// <summary>Iterates its argument, which is harmless for an array literal.</summary>
        PureForArrays,
        ReadsProperties,
        DefinesProperties,
        KeepsDetail,
        Proxy,
    }

    /// <summary>Known for the members of <c>Symbol</c> alone.</summary>
    public Constant Value { get; private init; }

    public static KnownGlobal? Named(string name)
    {
        var calling = name switch
        {
            "AggregateError" or "Map" or "Set" or "WeakMap" or "WeakSet" => Calling.PureForArrays,
            "Object.entries" or "Object.values" => Calling.ReadsProperties,
            "Object.defineProperty" or "Object.defineProperties" or "Object.freeze" => Calling.DefinesProperties,
            "CustomEvent" => Calling.KeepsDetail,
            "Proxy" => Calling.Proxy,
            _ => GlobalNames.IsPure(name) ? Calling.Pure : Calling.HasEffects,
        };
        return calling != Calling.HasEffects || GlobalNames.IsOther(name) || GlobalNames.IsClass(name) ? new(name, calling) : null;
    }

    public KnownGlobal? Member(PropertyKey key)
    {
        if (!key.IsText)
            return null;
        if (!(_members ??= []).TryGetValue(key, out var member))
            _members[key] = member = FindMember(key.Text);
        return member;
    }

    private KnownGlobal? FindMember(string key)
    {
        if (_name is "window" or "self" or "global" or "globalThis")
            return key.Contains('.') ? null : Named(key);
        var name = $"{_name}.{key}";
        if (key == "prototype" && (GlobalNames.IsClass(_name) || _name.StartsWith("console.", StringComparison.Ordinal)))
            return new(name, Calling.HasEffects);
        if (key == "supportedLocalesOf" && _name.StartsWith("Intl.", StringComparison.Ordinal))
            return new(name, Calling.Pure);
        return Named(name) ?? (_name != "Symbol" ? null : new(name, Calling.HasEffects)
        {
            Value = Constant.Of(key switch
            {
                "toStringTag" => PropertyKey.ToStringTag,
                "dispose" => PropertyKey.Dispose,
                "asyncDispose" => PropertyKey.AsyncDispose,
                "hasInstance" => PropertyKey.HasInstance,
                _ => PropertyKey.OtherSymbol,
            }),
        });
    }

    public bool CallHasEffects(in Interaction call, EffectScan scan) => _calling switch
    {
        Calling.Pure or Calling.KeepsDetail => false,
        Calling.PureForArrays => call.Count > 0 && call[0].Kind != NodeKind.ArrayExpression,
        Calling.ReadsProperties => call.Count == 0 || call[0].HasEffectsOn(PropertyPath.Unknown, Interaction.UnknownRead, scan),
        Calling.DefinesProperties => call.Count == 0 || call[0].HasEffectsOn(PropertyPath.Of(PropertyKey.UnknownData), Interaction.UnknownWrite, scan),
        _ => true,
    };

    public void Receive(in Interaction call)
    {
        for (var i = 0; _leaked is { } leaked && i < call.Count; i++)
            call[i].Forget(call[i].Kind is NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression ? PropertyPath.Unknown : leaked);
        if (_calling == Calling.DefinesProperties && call.Count > 0)
            call[0].Escape();
        else if (_calling == Calling.KeepsDetail && call.Count > 1)
            call[1].Forget(PropertyPath.Of(PropertyKey.Of("detail")));
        else if (_calling == Calling.Proxy && call.Count > 0)
            ReceiveProxy(call);
    }

    // The target is changed by whatever the handler's traps do to their first argument.
    private static void ReceiveProxy(in Interaction call)
    {
        if (call.Count < 2 || call[1].Kind != NodeKind.ObjectExpression || !call[0].IsNode)
        {
            call[0].Escape();
            return;
        }

        foreach (var trap in call[1].Node.Properties)
        {
            if (trap.Kind == NodeKind.SpreadElement)
                call[0].Escape();
            else
                trap.Receive(PropertyPath.Empty, new Interaction(Use.Call, Operands.NodeIsArgument, call[0].Node));
        }
    }
}
