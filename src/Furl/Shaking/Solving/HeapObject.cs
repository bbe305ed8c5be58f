using Furl.Semantics;
using Furl.Shaking.Summaries;
using Furl.Text;

namespace Furl.Shaking.Solving;

/// <summary>What may happen to an object, beyond the uses that the solver follows.</summary>
[Flags]
internal enum Exposure : ushort
{
    None = 0,

    /// <summary>Any property may be read, at any depth. A function may be called.</summary>
    Listed = 1 << 0,

    /// <summary>The values of its properties escape.</summary>
    HandedOn = 1 << 1,

    /// <summary>Any property may be assigned or deleted.</summary>
    Changed = 1 << 2,

    /// <summary>It may get accessors, or another prototype.</summary>
    Redefined = 1 << 3,

    /// <summary>The values of its properties are lost.</summary>
    Spilled = 1 << 4,

    /// <summary>
    /// It is in a value with too many objects, so it stands for the worst that any rule could conclude.
    /// </summary>
    Overflowed = 1 << 5,

    /// <summary>An array's elements and length may change.</summary>
    Reordered = 1 << 6,

    /// <summary>Some key may get an accessor.</summary>
    KeyRedefined = 1 << 7,

    /// <summary>A class that its instances lead to. Its statics may be assigned, but not its prototype.</summary>
    Instantiated = 1 << 8,

    /// <summary>It may be frozen or sealed, so that assigning to it throws.</summary>
    Locked = 1 << 9,

    /// <summary>It is copied, iterated or inherited from.</summary>
    Shared = Listed | HandedOn,
    Escaped = Shared | Changed | Redefined,
    Lost = Escaped | Spilled | Overflowed | Instantiated | Locked,
}

/// <summary>All the objects that one place makes. Its rule passes its exposure on to what it holds.</summary>
internal sealed class HeapObject(ShapeKind kind, ModuleState? module = null, int shape = 0) : Rule(module)
{
    private static readonly Shape Blank;

    public readonly ShapeKind Kind = kind;

    /// <summary>The code that makes it is kept. Until then nothing in the bundle can see it or change it.</summary>
    public bool Exists;
    public Exposure State;

    /// <summary>Exposure that takes hold once it exists.</summary>
    public Exposure Offered;

    public Builtin? Builtin { get; init; }

    /// <summary>A function's prototype, and that prototype's constructor.</summary>
    public HeapObject? Partner { get; set; }

    public Dictionary<Atom, KeyFact>? Keys { get; set; }

    /// <summary>For a long literal, the last entry with each name.</summary>
    public Dictionary<Atom, int>? Index { get; set; }

    public int ShapeIndex => shape;

    public ref readonly Shape Shape => ref shape == 0 ? ref Blank : ref Module!.Summary.Shapes[shape];

    public ReadOnlySpan<Entry> Entries => shape == 0 ? [] : Module!.Summary.Entries.AsSpan(Shape.First, Shape.Count);

    public bool IsCallable => Kind is ShapeKind.Function or ShapeKind.Class;

    public Value AsValue => new(Types.None, null, Alone);

    private HeapObject[] Alone => field ??= [this];

    public bool Is(Exposure exposure) => (State & exposure) != 0;

    public override void Update(Solver solver) => solver.ExposeContents(this);
}
