using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>
/// What a module wants of one of its imports: an export, all of them (<see cref="Names.Star"/>), or with no name just
/// that it is there.
/// </summary>
/// <param name="Import">The index among the module's imports.</param>
/// <param name="Name">The export.</param>
/// <param name="IsGuess">It goes to a star, which need not have the name.</param>
internal readonly record struct Ask(int Import, Atom Name, bool IsGuess = false);

/// <summary>
/// A module without side effects that re-exports, and what is asked of it. As long as nobody asks for an export of its
/// own it never runs, and neither does what is behind the other re-exports. The result does not depend on the order of
/// the questions. Not thread-safe.
/// </summary>
internal sealed class Barrel
{
    // Each name goes to each star. Beyond this many such steps it is cheaper to want all.
    private const int MostStarSteps = 1 << 15, MostStarNames = 256;

    private readonly ParsedModule _parsed;
    private readonly HashSet<Atom> _names = [];
    private readonly bool[] _isWanted;
    private int _starNames;

    private Barrel(ParsedModule parsed) => (_parsed, _isWanted) = (parsed, new bool[parsed.ImportCount]);

    public bool IsWhole { get; private set; }

    /// <summary>One for each import.</summary>
    public ReadOnlySpan<bool> Wanted => _isWanted;

    public static bool AreLazy(InputOptions options) =>
        options is { BuiltIns: not null, TreeShaking: not null, ShimMissingExports: false };

    /// <summary>Lists what a module asks for by itself, and returns its barrel if there may be more later.</summary>
    public static Barrel? Start(ParsedModule parsed, bool isOptional, List<Ask> asks)
    {
        if (!isOptional || !parsed.HasReexports || !CanBeCut(parsed))
        {
            AskForAll(parsed, asks);
            return null;
        }

        var barrel = new Barrel(parsed);
        var first = asks.Count;
        foreach (var request in parsed.Tree.Syntax.Requests)
        {
            if (request.Node.Kind is not (NodeKind.ExportNamedDeclaration or NodeKind.ExportAllDeclaration))
                asks.Add(new(parsed.IndexOf(request), default));
        }

        AskForImports(parsed, asks);
        barrel.Want(asks, first);
        return barrel;
    }

    /// <summary>Lists what follows from someone's asking for the name.</summary>
    public void Add(Atom name, List<Ask> asks)
    {
        if (IsWhole || name.IsNone || !_names.Add(name))
            return;
        var (syntax, first) = (_parsed.Tree.Syntax, asks.Count);
        if (name != Names.Star && syntax.Reexports.TryGetValue(name, out var reexport))
            asks.Add(new(_parsed.IndexOf(reexport.From), reexport.Name));
        else if (name == Names.Star || syntax.Exports.ContainsKey(name) || ++_starNames > MostStarNames
            || (long)_starNames * syntax.StarExports.Count > MostStarSteps)
        {
            IsWhole = true;
            AskForAll(_parsed, asks);
        }
        else
        {
            // Every star is asked, as a second owner would make the name ambiguous.
            foreach (var star in syntax.StarExports)
                asks.Add(new(_parsed.IndexOf(star), name, IsGuess: true));
        }

        Want(asks, first);
    }

    /// <summary>Takes out the unwanted re-exports, so that later steps see a module that never had them.</summary>
    public SourceEdits Cut()
    {
        var (requests, edits) = (_parsed.Tree.Syntax.Requests, new SourceEdits(_parsed.Tree.Source));
        var unwanted = requests.FindAll(request => !_isWanted[_parsed.IndexOf(request)]);
        for (var index = 0; index < unwanted.Count; index++)
        {
            var (start, end) = (unwanted[index].Node.Start, unwanted[index].Node.End);
            while (index + 1 < unwanted.Count
                && unwanted[index + 1].Node.Start == JsChars.SkipTrivia(edits.Source.Bytes, end))
                end = unwanted[++index].Node.End;

            // The semicolon keeps the statements around them apart.
            edits.Overwrite(start, end, ";");
        }

        return edits;
    }

    private static bool CanBeCut(ParsedModule parsed) => parsed.Source.Ast is null && parsed.BuiltIn is null
        or { Script: null or { CommonJs: null }, Options: { SideEffects: null, SyntheticExports: null } };

    private static void AskForAll(ParsedModule parsed, List<Ask> asks)
    {
        // `require` takes the whole object.
        var name = parsed.BuiltIn?.Script?.CommonJs is null ? default : Names.Star;
        for (var index = 0; index < parsed.StaticImports.Count; index++)
            asks.Add(new(index, name));
        AskForImports(parsed, asks);
        foreach (var reexport in parsed.Tree.Syntax.Reexports.Values)
            asks.Add(new(parsed.IndexOf(reexport.From), reexport.Name));
        foreach (var star in parsed.Tree.Syntax.StarExports)
            asks.Add(new(parsed.IndexOf(star), Names.Star));
    }

    private static void AskForImports(ParsedModule parsed, List<Ask> asks)
    {
        foreach (var import in parsed.Tree.Syntax.Imports.Values)
            asks.Add(new(parsed.IndexOf(import.From), import.Name));
        for (var index = parsed.StaticImports.Count; index < parsed.ImportCount; index++)
            asks.Add(new(index, Names.Star));
    }

    private void Want(List<Ask> asks, int first)
    {
        for (var index = first; index < asks.Count; index++)
            _isWanted[asks[index].Import] = true;
    }
}
