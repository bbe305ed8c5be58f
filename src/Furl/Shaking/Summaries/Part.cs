namespace Furl.Shaking.Summaries;

/// <summary>
/// When a part is reached and kept. Unless noted: reached with its parent, and kept with it if pinned.
/// </summary>
internal enum PartKind : byte
{
    Statement,

    /// <summary>A switch case. It holds the later ones, so keeping a case keeps those before it.</summary>
    Case,

    /// <summary>An argument, or an element of an array pattern. It holds the later ones, in the same way.</summary>
    Argument,

    /// <summary>Any other node that can be left out.</summary>
    Optional,

    /// <summary>An expression that its value replaces, unless it is pinned.</summary>
    Foldable,

    /// <summary>An import or a list of exports. It is never kept.</summary>
    Erased,

    /// <summary>Always kept with its parent.</summary>
    Inline,

    /// <summary>Always kept with its parent, which its effects do not concern: the callee of a pure call.</summary>
    Muted,

    // The rest are guarded: being in a reached part does not reach them.

    /// <summary>A branch of <c>if</c>. Its node is 0 for a missing <c>else</c>.</summary>
    Branch,

    /// <summary>The statements after one that may not complete. It has no node.</summary>
    Gate,

    /// <summary>A branch of an expression. If it is reached, it is kept with its parent.</summary>
    Choice,

    /// <summary>Reached at the latest when its parent is kept, and always kept with it.</summary>
    Deferred,

    /// <summary>A function or the module: deferred, and effects and pins stop here.</summary>
    Body,
}

[Flags]
internal enum PartFlags : byte
{
    None = 0,

    /// <summary>If its function is kept, so is it.</summary>
    Pinned = 1 << 0,

    /// <summary>Running it does something that other code can notice.</summary>
    Effect = 1 << 1,

    /// <summary>If it is kept, so is all that is in it.</summary>
    Whole = 1 << 2,

    /// <summary>On a body: it has an effect unless its <c>this</c> is a new object.</summary>
    EffectOnThis = 1 << 3,

    // Only the solver sets the rest.

    /// <summary>It may run, in the source. Code that is reached can change values even if it is dropped.</summary>
    Reached = 1 << 4,

    /// <summary>To be pinned once it is reached.</summary>
    Wanted = 1 << 5,
    Kept = 1 << 6,

    /// <summary>It never runs, but holds a declaration that kept code refers to.</summary>
    Declares = 1 << 7,
}

/// <summary>A piece of code that is reached and kept as one. Part 0 is the module.</summary>
internal struct Part
{
    public int Node, Parent;

    /// <summary>The range of its steps, which begins with its own <see cref="StepKind.Part"/> step.</summary>
    public int Start, End;

    /// <summary>For a body, its function's shape, or 0; for a foldable part, the bits of its value's operand.</summary>
    public int Link;
    public PartKind Kind;
    public PartFlags Flags;

    public readonly bool IsGuarded => Kind >= PartKind.Branch;

    public readonly bool StopsEffects => Kind is PartKind.Muted or PartKind.Body;
}

internal enum StepKind : byte
{
    None,

    /// <summary>A nested part, whose steps follow.</summary>
    Part,

    /// <summary>When reached and again when kept: evaluates a term.</summary>
    Term,

    /// <summary>When reached: reaches a gate.</summary>
    Open,

    /// <summary>When kept: the symbol is live.</summary>
    Use,

    /// <summary>The same for the import at a node, unless linking bound the member expression around it.</summary>
    UseMember,

    /// <summary>The name in the symbol's one declarator, which is kept if the symbol is live.</summary>
    Name,

    /// <summary>When kept: unknown code gets the operand.</summary>
    Escape,

    /// <summary>When kept: the shape's object exists in the bundle.</summary>
    Make,

    /// <summary>When kept: another part is wanted.</summary>
    Want,

    /// <summary>When kept: so is the <c>import()</c> with this index.</summary>
    Import,
}

/// <summary>One thing that reaching or keeping a part entails. A module's steps are its parts in pre-order.</summary>
internal readonly struct Step(StepKind kind, int index)
{
    private const int KindBits = 4;

    private readonly uint _bits = ((uint)index << KindBits) | (uint)kind;

    public StepKind Kind => (StepKind)(_bits & ((1 << KindBits) - 1));

    public int Index => (int)(_bits >> KindBits);
}
