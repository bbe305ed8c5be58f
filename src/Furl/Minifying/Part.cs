using Furl.Output;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>What the minifier is told about one chunk.</summary>
internal sealed record ChunkFacts(string FileName, OutputFormat Format)
{
    public bool KeepsAnnotations { get; init; }

    public IReadOnlyDictionary<Atom, Atom>? PropertyNames { get; init; }

    public bool IsModule => Format == OutputFormat.Es;

    public bool IsCommonJs => Format == OutputFormat.Cjs;

    /// <summary>The code is in a function, and the file's top level is the global scope.</summary>
    public bool IsWrapped => !IsModule && !IsCommonJs;
}

/// <summary>A run of a chunk's statements, and the unit of parallel work. A small chunk is one part.</summary>
internal sealed class Part(MinifyOptions options, ChunkFacts chunk, int length, ChunkMemory memory)
{
    public Arena Arena { get; } = new(memory);

    public MinifyOptions Options => options;

    public ChunkFacts Chunk => chunk;

    /// <summary>Its share of the chunk, in bytes.</summary>
    public int Length => length;

    public Term Root { get; set; }

    /// <summary>All that it declares, at any depth.</summary>
    public List<Symbol> Symbols { get; } = [];

    public List<Symbol> TopLevelSymbols { get; } = [];

    /// <summary>The names that it uses but does not declare.</summary>
    public List<Symbol> FreeSymbols { get; } = [];

    /// <summary>Its licence comments, by their place in the chunk.</summary>
    public List<(int Position, byte[] Text)> Comments { get; } = [];

    public SyntaxFeatures Features { get; set; } = chunk.IsModule ? SyntaxFeatures.Es2015 : SyntaxFeatures.None;

    /// <summary>It has <c>eval</c>, <c>with</c> or sloppy declarations, so what a name means may depend on where it stands.</summary>
    public bool HasDynamicScope { get; set; }

    /// <summary>Its top-level functions may be called before its first statement, by another part or through a cycle of imports.</summary>
    public bool MayRunBeforeItsTurn { get; set; }

    public bool KeepsAnnotations => chunk.KeepsAnnotations;

    public IReadOnlyDictionary<Atom, Atom>? PropertyNames => chunk.PropertyNames;

    /// <summary>Code can only move into another scope if names are free to change.</summary>
    public bool CanMoveAcrossScopes => options is { Mangle: true, KeepNames: false } && !HasDynamicScope;
}
