namespace Furl.Minifying;

/// <summary>
/// Syntax that the code already uses. The minifier writes no other, so its output runs wherever its input
/// does, whether Furl, Babel or nothing has lowered it.
/// </summary>
[Flags]
internal enum SyntaxFeatures
{
    None = 0,

    /// <summary>Arrows, templates, shorthand properties and <c>let</c>.</summary>
    Es2015 = 1 << 0,
    OptionalCatchBinding = 1 << 1,
    Coalescing = 1 << 2,
    OptionalChaining = 1 << 3,
    LogicalAssignment = 1 << 4,
}
