namespace Furl.Graph;

/// <summary>A module's number in its graph. Numbers are dense, and count external modules.</summary>
internal readonly record struct ModuleId(int Index);

/// <summary>
/// A variable of the whole program. Slots below the length of the module's symbol table are declared in its source;
/// linking makes the others: namespaces, shims, synthetic exports and the names of external modules.
/// </summary>
internal readonly record struct SymbolId(ModuleId Module, int Slot)
{
    public bool IsNone => Slot == 0;
}
