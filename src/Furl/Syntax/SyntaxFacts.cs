namespace Furl.Syntax;

/// <summary>A range of bytes.</summary>
internal readonly record struct TextRange(int Start, int End);

/// <summary>Something that strict mode forbids.</summary>
internal sealed record SloppySyntax(int Start, string Problem);

/// <summary>What the parser saw in passing, which saves later stages a walk.</summary>
internal sealed class SyntaxFacts
{
    /// <summary>An <c>import</c> or <c>export</c> declaration, <c>import.meta</c> or top-level <c>await</c>.</summary>
    public bool HasModuleSyntax { get; set; }

    public bool IsTypeScript { get; set; }

    public bool HasJsx { get; set; }

    /// <summary>A decorator, an <c>accessor</c> or a <c>using</c> declaration.</summary>
    public bool HasDecoratorsOrUsing { get; set; }

    public bool HasDynamicImport { get; set; }

    public SloppySyntax? FirstSloppySyntax { get; set; }

    /// <summary>Some of its sloppy syntax has no strict spelling, as octal numbers and reserved names have.</summary>
    public bool NeedsSloppyMode { get; set; }

    /// <summary>Set by whoever found that the code parses as a script but not as a module.</summary>
    public bool IsScriptOnly { get; set; }

    /// <summary>Every comment with its delimiters, in source order, under <see cref="ParseOptions.CollectComments"/>.</summary>
    public TextRange[] Comments { get; set; } = [];

    /// <summary>The edits that take TypeScript's types out of the source.</summary>
    public Erasure[] Erasures { get; set; } = [];

    /// <summary>The top-level names that erased declarations declare.</summary>
    public HashSet<Text.Atom>? TypeNames { get; set; }

    /// <summary>The types of parameters, fields and results, by where the parameter, the key or the parameter list starts.</summary>
    public Dictionary<int, TextRange>? TypeAnnotations { get; set; }

    /// <summary>What the top-level type aliases stand for, where <see cref="TypeAnnotations"/> are collected.</summary>
    public Dictionary<Text.Atom, TextRange>? TypeAliases { get; set; }

    /// <summary>The const enums in erased namespaces, each after the path that leads to it: <c>"A.B."</c>.</summary>
    public List<(string Path, TextRange Declaration)>? AmbientEnums { get; set; }

    /// <summary>Whether a comment is one that minifiers keep.</summary>
    public static bool IsLicenseComment(ReadOnlySpan<byte> comment)
    {
        if (comment[2..].TrimStart((byte)'*') is [(byte)'!', ..])
            return true;
        for (int at; (at = comment.IndexOf((byte)'@')) >= 0;)
        {
            comment = comment[(at + 1)..];
            if (StartsWith(comment, "lic"u8) || StartsWith(comment, "preserve"u8) || StartsWith(comment, "copyright"u8) || StartsWith(comment, "cc_on"u8))
                return true;
        }

        return false;
    }

    private static bool StartsWith(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) =>
        text.Length >= word.Length && System.Text.Ascii.EqualsIgnoreCase(text[..word.Length], word);
}
