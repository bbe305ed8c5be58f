using Furl.Text;

namespace Furl.Binding;

internal enum SymbolKind : byte
{
    Var,
    Let,
    Const,
    Using,
    AwaitUsing,
    Function,
    Class,
    Parameter,
    Arguments,

    /// <summary>The <c>this</c> of a function or of a class's instances.</summary>
    This,

    /// <summary>The <c>this</c> of a module or of a class's static members, whose value is known.</summary>
    FixedThis,
    DefaultExport,
    Import,
    Global,

    // Linking makes the rest; no source declares them.
    External,
    Namespace,
    Synthetic,
    Shim,
}

[Flags]
internal enum SymbolFlags : byte
{
    None = 0,

    /// <summary>Declared twice, or with <c>var</c> inside a block, so its initializer says nothing of its value.</summary>
    HasSeveralValues = 1,

    /// <summary>A catch parameter that a <c>var</c> in its block declares again. The two must keep one name.</summary>
    RedeclaredByVar = 2,

    /// <summary>The name of a function or class declaration.</summary>
    IsId = 4,

    /// <summary>Some code assigns to it, other than its declaration.</summary>
    IsAssigned = 8,
}

/// <summary>A name that a module declares or refers to. Its index in <see cref="BoundTree.Symbols"/> is its slot.</summary>
internal struct Symbol
{
    public Atom Name;
    public SymbolKind Kind;
    public SymbolFlags Flags;
    public int Scope;

    /// <summary>The first declaring node, or 0.</summary>
    public int Declaration;
}

internal enum ScopeKind : byte { Module, Block, Parameters, FunctionBody, CatchBody, Name, ClassMembers }

/// <summary>Blocks that declare nothing have no scope. Scope 0 is the module's, and parents come before children.</summary>
internal struct Scope
{
    public ScopeKind Kind;

    /// <summary>Set on the parameters of functions with their own <c>this</c> and <c>arguments</c>.</summary>
    public bool BindsThis;
    public int Parent;
    public int Node;

    /// <summary>One bit for each name's hash, to skip most lookups.</summary>
    public ulong NameBits;

    /// <summary>Slots of the implicit symbols, or 0 while nothing refers to them.</summary>
    public int This, Arguments;
}

/// <summary>An identifier that uses a symbol, and the scope that it stands in.</summary>
internal readonly record struct Reference(int Node, int Scope);
