using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Linking;

internal enum RemarkKind : byte
{
    /// <summary>The module's stars give different variables for the name.</summary>
    Conflict,

    /// <summary><c>export { a }</c> without an <c>a</c>.</summary>
    Undeclared,

    /// <summary>The importer asks the module for a name that it lacks.</summary>
    Missing,
    Circular,
    Shimmed,

    /// <summary>More than one external star of the module could have the name.</summary>
    GuessedExternal,

    /// <summary>The name is synthetic, so the module needs a base.</summary>
    NeedsBase,
    CalledNamespace,
}

/// <summary>
/// What there is to say of a name in a module. Resolving only returns remarks, whichever thread gets there first;
/// <see cref="LinkLogs"/> turns those into logs that concern names in use.
/// </summary>
internal sealed record Remark(RemarkKind Kind, Module Module, Atom Name)
{
    public Module? Importer { get; init; }

    /// <summary>The place in <see cref="Importer"/>, or without one in the module.</summary>
    public Node Node { get; init; }

    public Remark? Cause { get; init; }

    /// <summary>A missing name that the program can do without.</summary>
    public bool IsHarmless { get; init; }
}

internal readonly record struct Resolution(Link Link, Remark? Remark = null)
{
    public bool IsFound => !Link.Symbol.IsNone;

    /// <summary>The module does export the name, but by a re-export that leads nowhere.</summary>
    public bool IsBroken => Remark?.Kind is RemarkKind.Missing or RemarkKind.Circular;

    public static Resolution Of(SymbolId symbol, Remark? remark = null) => new(new(symbol, null), remark);
}
