using Furl.Semantics;

namespace Furl.Shaking.Solving;

/// <summary>All that an expression may give. The default is nothing yet.</summary>
/// <param name="types">The kinds of value, apart from the objects that are listed.</param>
/// <param name="payload">The one number or string that is possible, if there is only one.</param>
/// <param name="objects">At most <see cref="MostObjects"/>, in no order.</param>
internal readonly struct Value(Types types, object? payload = null, HeapObject[]? objects = null)
{
    /// <summary>The bound keeps the number of a value's changes, and so the solver's work, linear.</summary>
    public const int MostObjects = 4;

    public const Types WithPayload = Types.Number | Types.TruthyString;

    public static Value Unknown => new(Types.Unknown);

    public static Value Top => new(Types.Top);

    public Types Types => types;

    public object? Payload => payload;

    public HeapObject[] Objects => objects ?? [];

    public bool HasObjects => objects is not null;

    public bool IsNothing => types == Types.None && objects is null;

    public bool IsMany => types.HasAny(Types.Many);

    public bool IsPrimitive => objects is null && !types.HasAny(Types.Foreign);

    // A known object counts as either, since a built-in may be missing: `Object.assign || fallback`.
    public bool MayBeTruthy => objects is not null || types.HasAny(Types.Truthy);

    public bool MayBeFalsy => objects is not null || types.HasAny(Types.Falsy);

    /// <summary>None unless there is exactly one value.</summary>
    public Constant Constant =>
        objects is null && (types.IsOneValue() || (payload is not null && (types & ~WithPayload) == 0))
            ? new(types, payload)
            : default;

    public static Value Of(Constant constant) => new(constant.Type, constant.Payload);

    /// <summary>Without the types that are not among <paramref name="kept"/>. Objects stay.</summary>
    public Value Only(Types kept) =>
        IsMany ? this : new(types & kept, types.HasAny(kept & WithPayload) ? payload : null, objects);

    public Value With(Types more) => new(types | more, more.HasAny(WithPayload) ? null : payload, objects);

    public Value WithObjects(HeapObject[]? others) => new(types, payload, others);

    /// <summary>For a value that includes the other.</summary>
    public bool IsSameAs(in Value smaller) =>
        types == smaller.Types && payload == smaller.Payload && Objects.Length == smaller.Objects.Length;
}
