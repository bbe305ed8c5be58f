using Furl.Text;

namespace Furl.Minifying;

internal enum SymbolKind : byte
{
    /// <summary>Declared nowhere in the chunk's own statements.</summary>
    Global,

    /// <summary>Declared at the top level of another part.</summary>
    Foreign,
    Import,
    Var,
    Parameter,
    Function,

    /// <summary>The name that a function or class expression has inside itself.</summary>
    OwnName,
    Let,
    Const,
    Class,
    Using,
}

[Flags]
internal enum SymbolFlags : ushort
{
    None = 0,
    KeepsName = 1 << 0,

    /// <summary>Code that is not in the tree may read or write it at any time: <c>eval</c>, or other scripts.</summary>
    Opaque = 1 << 1,

    /// <summary>Exported, or read by another part.</summary>
    Shared = 1 << 2,

    /// <summary>Assigned or declared twice in the chunk as it was parsed.</summary>
    Mutated = 1 << 3,
    InStrictCode = 1 << 4,
    TopLevel = 1 << 5,

    /// <summary>A standard global, or a foreign constant: always there, and always the same.</summary>
    Fixed = 1 << 6,

    // Each round of the usage analysis finds the rest anew.
    Initialized = 1 << 7,

    /// <summary>Its initializer may be skipped or repeated, so only the code after it in its block knows the value.</summary>
    Nested = 1 << 8,

    /// <summary>Its function has not been visited yet, because nothing has referred to it.</summary>
    Pending = 1 << 9,
    Captured = 1 << 10,
    UsedEarly = 1 << 11,

    /// <summary>A <c>var</c> whose initializer is in a loop.</summary>
    Reinitialized = 1 << 12,

    /// <summary>For the use of one rewrite, which clears it again.</summary>
    Marked = 1 << 13,

    /// <summary>Used in some way other than reading a property by name.</summary>
    Escapes = 1 << 14,

    Usage = Initialized | Nested | Pending | Captured | UsedEarly | Reinitialized | Marked | Escapes,
}

/// <summary>A variable. Every use points to it, so code can move freely and be named afterwards.</summary>
internal readonly unsafe struct Symbol
{
    private struct Cell
    {
        public Atom Name;
        public SymbolKind Kind;
        public SymbolFlags Flags;
        public int Scope, Region, Function;
        public int Reads, Writes, Initializers, Slot;
        public Term Value, Use;
        public Symbol Link;
    }

    private readonly void* _address;

    public Symbol(Arena arena, Atom name, SymbolKind kind)
    {
        _address = arena.Allocate(sizeof(Cell));
        Data = new Cell { Name = name, Kind = kind, Slot = -1 };
    }

    private ref Cell Data => ref *(Cell*)_address;

    public bool Exists => _address != null;
    public bool IsNone => _address == null;

    public Atom Name => Data.Name;
    public ref SymbolKind Kind => ref Data.Kind;
    public ref SymbolFlags Flags => ref Data.Flags;

    /// <summary>The declaring scope, as numbered by the pass that is running.</summary>
    public ref int Scope => ref Data.Scope;

    /// <summary>The innermost loop or function around the declaration; while naming, the last scope that used it.</summary>
    public ref int Region => ref Data.Region;
    public ref int Function => ref Data.Function;

    /// <summary>Never too low: rewrites that drop code leave the counts as they are.</summary>
    public ref int Reads => ref Data.Reads;
    public ref int Writes => ref Data.Writes;
    public ref int Initializers => ref Data.Initializers;

    /// <summary>Its place in the sequence of short names, or -1 while it has its own name.</summary>
    public ref int Slot => ref Data.Slot;

    /// <summary>What it is initialized to. During compression, only a constant, a name or an object of constants.</summary>
    public ref Term Value => ref Data.Value;

    /// <summary>The latest read, if the value could be moved there.</summary>
    public ref Term Use => ref Data.Use;

    /// <summary>For a foreign symbol, the one that it stands for. While the tree is built, the symbol that it hides.</summary>
    public ref Symbol Link => ref Data.Link;

    public bool IsLexical => Kind >= SymbolKind.Let;

    /// <summary>Declared in this part, with every use in sight.</summary>
    public bool IsPrivate => Kind > SymbolKind.Import && !Has(SymbolFlags.Opaque | SymbolFlags.Shared);

    public bool IsUnused => Reads == 0 && Writes == 0 && IsPrivate && Kind != SymbolKind.Using;

    /// <summary>Once initialized, it keeps its value.</summary>
    public bool IsImmutable => Kind > SymbolKind.Import
        ? Writes == 0 && Initializers <= 1 && !Has(SymbolFlags.Opaque | SymbolFlags.Reinitialized)
        : Has(SymbolFlags.Fixed);

    public bool Has(SymbolFlags flags) => (Data.Flags & flags) != 0;

    public bool Is(Symbol other) => _address == other._address;
}
