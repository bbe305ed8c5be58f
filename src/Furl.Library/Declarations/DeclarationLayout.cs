using Furl.Files;
using Furl.Library.Planning;
using Furl.Resolution;

namespace Furl.Library.Declarations;

/// <summary>A declaration file that package.json expects for an entry.</summary>
/// <param name="Source">The entry.</param>
/// <param name="Path">Where the file must be.</param>
/// <param name="AssignsExports">Whether it describes a CommonJS bundle that is just its default export.</param>
internal sealed record EntryDeclaration(string Source, string Path, bool AssignsExports);

/// <summary>
/// Lays out what tsc emitted. TypeScript takes a declaration's module format from its extension, so the whole tree is
/// written once for each of <c>.d.ts</c>, <c>.d.mts</c> and <c>.d.cts</c> that an entry needs.
/// </summary>
/// <param name="package">The library.</param>
/// <param name="options">Its options.</param>
/// <param name="emitted">Each declaration's text, by the path that it would have beside its source.</param>
/// <param name="sourceRoot">The folder that the tree mirrors.</param>
/// <param name="folder">Where the tree goes.</param>
internal sealed class DeclarationLayout(Package package, LibraryOptions options, SortedDictionary<string, string> emitted, string sourceRoot, string folder)
{
    private readonly Resolver _resolver = new(package.Files, new() { TsConfig = options.TsConfig is null ? null : package.At(options.TsConfig) });
    private readonly Dictionary<string, string> _texts = emitted.DistinctBy(pair => Sources.WithoutExtension(pair.Key)).ToDictionary(pair => Sources.WithoutExtension(pair.Key), pair => pair.Value);

    public SortedDictionary<string, string> Arrange(IReadOnlyList<EntryDeclaration> entries)
    {
        var files = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var flavor in entries.Select(entry => Path.GetExtension(entry.Path)).DefaultIfEmpty(".ts").Distinct())
        {
            var wanted = entries.Where(entry => Path.GetExtension(entry.Path) == flavor).ToList();
            var places = Places(wanted, flavor);
            foreach (var (stem, path) in places)
                files[path] = Relink(stem, path, places);
            foreach (var entry in wanted.Where(entry => places.ContainsKey(Sources.WithoutExtension(entry.Source))))
            {
                var stem = Sources.WithoutExtension(entry.Source);
                var text = places[stem] == entry.Path ? files[entry.Path] : Forward(entry.Path, places[stem], DeclarationText.HasDefaultExport(_texts[stem]));
                files[entry.Path] = entry.AssignsExports ? DeclarationText.WithExportAssignment(text) : text;
            }
        }
        return files;
    }

    /// <summary>The deepest folder that holds all the files.</summary>
    public static string CommonFolder(IEnumerable<string> files) => files.Select(Paths.DirName).Aggregate((common, next) =>
    {
        while (common != next && !PathRules.Native.Contains(common, next) && Paths.DirName(common) != common)
            common = Paths.DirName(common);
        return common;
    });

    private Dictionary<string, string> Places(List<EntryDeclaration> entries, string flavor) => _texts.Keys.ToDictionary(stem => stem, stem =>
    {
        var mirrored = Path.Join(folder, Paths.Relative(sourceRoot, stem));
        var isTaken = entries.Exists(entry => entry.Path == $"{mirrored}.d{flavor}" && Sources.WithoutExtension(entry.Source) != stem);
        return $"{mirrored}{(isTaken ? "_" : "")}.d{flavor}";
    });

    /// <summary>Points imports, <c>paths</c> aliases among them, at the other files of the same tree, with the extension that ES modules need.</summary>
    private string Relink(string stem, string path, Dictionary<string, string> places) => DeclarationText.MapSpecifiers(_texts[stem], specifier =>
        StemsFor(specifier, stem).FirstOrDefault(places.ContainsKey) is { } target ? SpecifierOf(places[target], path) : specifier);

    private IEnumerable<string> StemsFor(string specifier, string importer)
    {
        // The resolver finds only what can run, which a .d.ts cannot.
        if (specifier.StartsWith('.') && Paths.Resolve(Paths.DirName(importer), specifier) is var path)
            return [path, Path.GetExtension(path) is ".js" or ".mjs" or ".cjs" or ".jsx" || Sources.IsTypeScript(path) ? Sources.WithoutExtension(path) : Path.Join(path, "index")];
        return _resolver.Resolve(specifier, importer + ".ts") is { Kind: ResolvedKind.File } resolved
            ? [resolved.Id, Sources.WithoutExtension(resolved.Id)] : [];
    }

    private static string Forward(string path, string target, bool hasDefault)
    {
        var specifier = Text.SourceMaps.JsonText.Quote(SpecifierOf(target, path));
        return $"export * from {specifier};\n" + (hasDefault ? $"export {{ default }} from {specifier};\n" : "");
    }

    private static string SpecifierOf(string declaration, string importer)
    {
        var relative = PathRules.Native.ToForwardSlashes(Paths.Relative(Paths.DirName(importer), Sources.WithoutExtension(declaration)));
        return (relative.StartsWith("../", StringComparison.Ordinal) ? "" : "./") + relative + Path.GetExtension(declaration).Replace("ts", "js", StringComparison.Ordinal);
    }
}
