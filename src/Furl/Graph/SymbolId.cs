namespace Furl.Graph;

/// <summary>A module's number in its graph. Numbers are dense, and count external modules.</summary>
internal readonly record struct ModuleId(int Index)
{
    /// <summary>For a module outside the graph, such as one that only <c>manualChunks</c> asked for.</summary>
    public static ModuleId None => new(-1);
}

/// <summary>
/// A variable of the whole program. Slots below the length of the module's symbol table are declared in its source;
/// linking makes the others: namespaces, shims, synthetic exports and the names of external modules.
/// </summary>
internal readonly record struct SymbolId(ModuleId Module, int Slot)
{
    /// <summary>Made slots lie far apart and follow from the ids of names, so nothing may be ordered by them.</summary>
    public const int FirstMadeSlot = 1 << 30;

    public bool IsNone => Slot == 0;

    public bool IsMade => Slot >= FirstMadeSlot;

    public override int GetHashCode() => (int)((uint)Module.Index * 0x9E3779B1) + Slot;
}
