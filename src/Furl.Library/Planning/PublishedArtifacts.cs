using Furl.Files;
using Furl.Resolution;

namespace Furl.Library.Planning;

/// <summary>Works out, for each script that package.json promises, which source it is built from.</summary>
/// <param name="package">The library.</param>
/// <param name="mainSource">The source of the package's own name, if known.</param>
internal sealed class PublishedArtifacts(Package package, string? mainSource)
{
    private static readonly string[] OutputFolders = ["dist", "build", "out", "lib", "es", "esm", "cjs", "umd"];
    private static readonly string[] FormatFolders = ["es", "esm", "module", "modern", "import", "mjs", "cjs", "commonjs", "require", "umd"];

    private readonly Sources _sources = new(package);
    private readonly List<PublishedPath> _paths = PublishedPath.AllIn(package);

    public IEnumerable<Artifact> All() =>
        from path in _paths
        where path.IsScript && IsGenerated(path.Target)
        from match in SourcesOf(path)
        let target = package.At(path.Target.Replace("*", match.Star))
        where target != match.Source && !IsWithheld(path.Subpath.Replace("*", match.Star))
        select new Artifact(match.Source, path.FormatIn(package), target)
        {
            Mode = path.Conditions.FirstOrDefault(condition => condition is "development" or "production"),
            IsCommand = path.Field == "bin",
        };

    /// <summary>A script anywhere else, such as bin/cli.js, may have been written by hand, and must not be replaced.</summary>
    public bool IsGenerated(string target)
    {
        var folder = package.Relative(target).Split('/') is [var first, _, ..] ? first : null;
        var mainFolder = package["main"].Text() is { } main && package.Relative(main).Split('/') is [var top, _, ..] ? top : null;
        return folder is not (null or "src" or "..") && (OutputFolders.Contains(folder) || folder == mainFolder)
            && !(mainSource is not null && PathRules.Native.Contains(package.At(folder), mainSource));
    }

    /// <summary>Whether <c>exports</c> maps the subpath to null.</summary>
    private bool IsWithheld(string subpath) => package["exports"].Fields()
        .Any(member => member.Value.ValueKind == System.Text.Json.JsonValueKind.Null && Glob.MatchesText(member.Key, subpath));

    private IEnumerable<(string Source, string Star)> SourcesOf(PublishedPath path)
    {
        var declared = _paths.Find(other => other.IsSource && other.Subpath == path.Subpath && path.Field != "bin")?.Target;
        if (!path.Target.Contains('*'))
        {
            var source = declared is not null && package.HasFile(declared) ? package.At(declared) : Guess(path);
            return source is null ? [] : [(source, "")];
        }
        IEnumerable<string> patterns = declared is null ? Stems(path) : [Sources.WithoutExtension(declared)];
        return patterns.Where(pattern => pattern.Count('*') == 1).Select(pattern => _sources.Matching(pattern).ToList()).FirstOrDefault(matches => matches.Count > 0) ?? [];
    }

    private string? Guess(PublishedPath path)
    {
        var byName = Stems(path).Select(_sources.Find).FirstOrDefault(source => source is not null);
        if (path.Field == "bin")
            return byName;
        // "browser": "./dist/browser.js" has its own source, but "./dist/name.js" for the package itself has the main one.
        var hasOwnSource = path.Conditions.Any(condition => condition is not ("import" or "require" or "default" or "module"));
        return path.Subpath == "." && !hasOwnSource ? mainSource ?? byName : byName ?? (path.Subpath == "." ? mainSource : null);
    }

    /// <summary>Where the source may be, likeliest first: dist/esm/a/b.min.js comes from src/a/b.min or src/a/b.</summary>
    private IEnumerable<string> Stems(PublishedPath path)
    {
        var parts = package.Relative(path.Target).Split('/')[1..];
        foreach (var kept in parts.Length > 1 && FormatFolders.Contains(parts[0]) ? [parts[1..], parts] : new[] { parts })
        {
            for (var stem = Sources.WithoutExtension(string.Join('/', kept)); ; stem = Sources.WithoutExtension(stem))
            {
                if (stem != "index" || path.Subpath == "." || path.Field == "bin")
                    yield return $"src/{stem}";
                if (!Path.HasExtension(stem))
                    break;
            }
        }
        if (path.Subpath != ".")
            yield return $"src/{(Path.GetExtension(path.Subpath) is ".js" or ".mjs" or ".cjs" ? Sources.WithoutExtension(path.Subpath) : path.Subpath)}";
    }
}
