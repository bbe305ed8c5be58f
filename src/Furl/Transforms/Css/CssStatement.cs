namespace Furl.Transforms.Css;

internal enum CssStatementKind : byte { Declaration, StyleRule, AtRule }

/// <summary>A declaration or a rule, as a range of tokens.</summary>
/// <param name="kind">What it is.</param>
/// <param name="name">A property's or an at-rule's name, in lower case and with no <c>@</c>.</param>
/// <param name="first">Its first token.</param>
/// <param name="body">The first token after the at-keyword or the property's colon; of a style rule, its first.</param>
/// <param name="stop">The <c>{</c>, <c>;</c>, <c>}</c> or end of the file that stops its prelude or value.</param>
/// <param name="end">The token after it.</param>
internal sealed class CssStatement(CssStatementKind kind, string name, int first, int body, int stop, int end)
{
    public CssStatementKind Kind { get; } = kind;

    public string Name { get; } = name;

    public int First { get; } = first;

    public int Body { get; } = body;

    public int Stop { get; } = stop;

    public int End { get; } = end;

    /// <summary>Null if it has no block.</summary>
    public List<CssStatement>? Children { get; init; }

    public bool IsRemoved { get; set; }

    /// <summary>Only its children are printed, as for <c>:global { … }</c>.</summary>
    public bool IsUnwrapped { get; set; }

    public bool IsAtRule(string name) => Kind == CssStatementKind.AtRule && Name == name;

    /// <summary>Whether it has the name, with or without a vendor's prefix.</summary>
    public bool IsVariantOf(string name) =>
        Name == name || (Name is ['-', not '-', ..] && Name.AsSpan(Name.IndexOf('-', 1) + 1).SequenceEqual(name));
}
