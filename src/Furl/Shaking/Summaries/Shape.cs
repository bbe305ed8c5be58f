using Furl.Semantics;
using Furl.Text;

namespace Furl.Shaking.Summaries;

internal enum ShapeKind : byte { Object, Array, Function, Class, Prototype, Namespace, Builtin }

[Flags]
internal enum ShapeFlags : ushort
{
    None = 0,

    /// <summary>An array with elements beyond its entries.</summary>
    Open = 1 << 0,

    /// <summary>A plain function, which <c>new</c> accepts.</summary>
    Constructible = 1 << 1,
    Arrow = 1 << 2,

    /// <summary>It reads <c>arguments</c>.</summary>
    TakesAll = 1 << 3,

    /// <summary>
    /// Arguments beyond its entries escape: it has a rest parameter, or its parameters are not followed.
    /// </summary>
    TakesRest = 1 << 4,

    /// <summary>It uses <c>this</c>, which the summary takes for unknown.</summary>
    ReleasesThis = 1 << 5,
    NoSideEffects = 1 << 6,

    /// <summary>A constructor that may give another object than its own.</summary>
    ReturnsValue = 1 << 7,

    /// <summary>A class with a private accessor.</summary>
    HidesAccessor = 1 << 8,
    HasAccessors = 1 << 9,

    /// <summary>It may look at a third argument, which is the array itself in a callback.</summary>
    TakesThird = 1 << 10,
}

/// <summary>
/// The objects that one literal, function or class makes. A class's prototype follows it. Shape 0 is none.
/// </summary>
internal struct Shape
{
    public ShapeKind Kind;
    public ShapeFlags Flags;

    /// <summary>What a function may return, besides what its <see cref="Result"/> holds.</summary>
    public Types Returns;

    /// <summary>The part that makes it; for a function, its body.</summary>
    public int Part;

    /// <summary>Its entries: properties, elements or parameters.</summary>
    public int First, Count;

    /// <summary>After a function's parameters come this many keys that it reads or assigns on <c>this</c>.</summary>
    public int KeysOfThis;

    /// <summary>What it inherits from, if not the usual; for a function, the symbol of its <c>this</c>.</summary>
    public Operand Parent;

    /// <summary>
    /// A function's holder of results; for a class, its constructor, and for its prototype, its fields.
    /// </summary>
    public Operand Result;

    public readonly bool Is(ShapeFlags flags) => (Flags & flags) != 0;
}

internal enum EntryKind : byte
{
    Value,
    Getter,
    Setter,

    /// <summary>A property that may be missing or have any value: a static field that code can see being set.</summary>
    Unsure,

    /// <summary>The same for every key.</summary>
    Spread,

    /// <summary>A parameter that is called inside <c>try</c>.</summary>
    Tried,
}

/// <summary>A property, element, parameter or argument.</summary>
internal struct Entry
{
    public EntryKind Kind;
    public Atom Name;

    /// <summary>
    /// A key that is not known yet; for a parameter, the symbol whose liveness decides if it needs a value.
    /// </summary>
    public Operand Key;

    /// <summary>For a parameter, what receives the argument; none if the summary takes it for unknown.</summary>
    public Operand Value;

    /// <summary>0 if it cannot be dropped.</summary>
    public int Part;
}
