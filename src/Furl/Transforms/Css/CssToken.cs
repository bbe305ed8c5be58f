namespace Furl.Transforms.Css;

internal enum CssTokenKind : byte
{
    End,
    Space,
    Comment,
    Name,
    AtKeyword,
    Hash,
    Number,
    String,

    /// <summary>A whole <c>url(…)</c> with no quotes inside.</summary>
    Url,

    /// <summary>A name with its opening parenthesis.</summary>
    Function,

    /// <summary>Any single character that is none of the others.</summary>
    Mark,
}

/// <summary>A token of CSS Syntax Level 3. A number includes its unit.</summary>
internal record struct CssToken(CssTokenKind Kind, int Start, int End)
{
    /// <summary>A mark's character, <c>(</c> for a function, else zero.</summary>
    public char Mark { get; init; }

    /// <summary>The index of the token that closes this bracket; this token's own if it opens none.</summary>
    public int Last { get; set; }

    public readonly bool IsBlank => Kind is CssTokenKind.Space or CssTokenKind.Comment;
}
