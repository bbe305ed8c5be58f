using Furl.Diagnostics;

namespace Furl.Resolution;

internal enum ImportKind : byte
{
    Import,
    Require,

    /// <summary>An <c>@import</c> or <c>composes</c> in CSS.</summary>
    Style,
}

internal enum ResolvedKind : byte
{
    NotFound,
    File,

    /// <summary>One of Node's modules, a URL, or a package left out by <see cref="PackageExternalOptions"/>.</summary>
    External,

    /// <summary>A <c>browser</c> field maps it to <c>false</c>; its code is <see cref="Resolved.EmptyModuleCode"/>.</summary>
    Empty,

    /// <summary>The package forbids the import, or its manifest is wrong; <see cref="Resolved.Problem"/> says how.</summary>
    Refused,
}

/// <param name="Kind">The outcome.</param>
/// <param name="Id">The module's id. For a file, its path followed by the specifier's <c>?query</c>, if any.</param>
/// <param name="HasSideEffects">What the package's <c>sideEffects</c> field says, if anything.</param>
/// <param name="Problem">Why the import was refused.</param>
internal readonly record struct Resolved(ResolvedKind Kind, string Id, bool? HasSideEffects = null, Log? Problem = null)
{
    // Variable names derive from the id, so it is the one that Rollup's users get.
    public const string EmptyModuleId = "\0node-resolve:empty.js";
    public const string EmptyModuleCode = "export default {};";

    public static Resolved NotFound => new(ResolvedKind.NotFound, "");

    public static Resolved Empty => new(ResolvedKind.Empty, EmptyModuleId);

    public bool IsFound => Kind != ResolvedKind.NotFound;
}
