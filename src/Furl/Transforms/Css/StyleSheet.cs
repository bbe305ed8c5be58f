using Furl.Diagnostics;
using Furl.Text;

namespace Furl.Transforms.Css;

/// <summary>A file that a style sheet refers to, with the <c>?query</c> or <c>#fragment</c> of the reference.</summary>
internal sealed record CssAsset(string Path, byte[] Bytes, string Suffix);

/// <summary>An <c>@import</c> of another bundled sheet, or with no <paramref name="Sheet"/> of a URL.</summary>
/// <param name="Statement">The rule.</param>
/// <param name="Sheet">What it imports.</param>
/// <param name="Conditions">Its feature and media conditions and its layer as at-rule preludes, outermost
/// first.</param>
internal sealed record CssImport(CssStatement Statement, StyleSheet? Sheet, IReadOnlyList<string> Conditions);

/// <summary>A parsed CSS file and the changes to print it with. Once loaded it never changes, so outputs share it.</summary>
internal sealed class StyleSheet
{
    public StyleSheet(string path, SourceText source)
    {
        Path = path;
        Source = source;
        Tokens = new CssLexer(path, source).ReadAll();
        Statements = CssParser.Parse(this);
    }

    public string Path { get; }

    public SourceText Source { get; }

    public CssToken[] Tokens { get; }

    public List<CssStatement> Statements { get; }

    /// <summary>New text for tokens, by index.</summary>
    public Dictionary<int, string> Replacements { get; } = [];

    /// <summary>The files that URL and string tokens name, by index.</summary>
    public Dictionary<int, CssAsset> Assets { get; } = [];

    public List<CssImport> Imports { get; } = [];

    /// <summary>Whether it or a sheet that it imports has cascade layers, whose order is set by first mention.</summary>
    public bool HasLayers { get; set; }

    /// <summary>A CSS Module's names with their values; null for a plain sheet.</summary>
    public OrderedDictionary<string, string>? Exports { get; set; }

    /// <summary>The sheets that a CSS Module takes classes or values from. They come before it in the output.</summary>
    public List<StyleSheet> Dependencies { get; } = [];

    public ReadOnlySpan<byte> Bytes(int token) => Source.Slice(Tokens[token].Start, Tokens[token].End);

    /// <summary>What a token says, without its escapes, quotes, sigil or parentheses.</summary>
    public string Value(int token) => CssLexer.Unescape(Tokens[token].Kind switch
    {
        CssTokenKind.AtKeyword or CssTokenKind.Hash => Bytes(token)[1..],
        CssTokenKind.String => Bytes(token)[1..^1],
        CssTokenKind.Function => Bytes(token)[..^1],
        CssTokenKind.Url => Bytes(token)[4..^1].Trim(" \t\r\n\f"u8),
        _ => Bytes(token),
    });

    /// <summary>Whether the token is this name, or with a final <c>(</c> this function, in any letter case.</summary>
    public bool Is(int token, ReadOnlySpan<byte> text) => System.Text.Ascii.EqualsIgnoreCase(Bytes(token), text);

    /// <summary>The text of a range of tokens with replacements made, on one line and with no comments.</summary>
    public string Text(int start, int end) => string.Concat(Enumerable.Range(start, Math.Max(0, end - start))
        .Select(token => Tokens[token].IsBlank ? " " : Replacements.GetValueOrDefault(token) ?? Wtf8.Decode(Bytes(token)))).Trim();

    public int SkipBlank(int token)
    {
        while (Tokens[token].IsBlank)
            token++;
        return token;
    }

    /// <summary>The tokens of a range that are not blank, with each bracket standing for its contents.</summary>
    public List<int> Words(int start, int end)
    {
        var words = new List<int>();
        for (var token = SkipBlank(start); token < end; token = SkipBlank(Tokens[token].Last + 1))
            words.Add(token);
        return words;
    }

    /// <summary>Every statement at any depth, in source order.</summary>
    public IEnumerable<CssStatement> AllStatements()
    {
        var pending = new Stack<CssStatement>(Enumerable.Reverse(Statements));
        while (pending.TryPop(out var statement))
        {
            yield return statement;
            for (var index = (statement.Children?.Count ?? 0) - 1; index >= 0; index--)
                pending.Push(statement.Children![index]);
        }
    }

    public Log Place(Log log, int token) => log.At(new(Path, Source, Tokens[token].Start, Tokens[Tokens[token].Last].End));

    public BuildException Error(string problem, string hint, int token) => new(Place(Logs.InvalidCss(problem, hint), token));
}
