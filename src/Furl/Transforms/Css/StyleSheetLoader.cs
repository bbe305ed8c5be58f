using System.Text;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;
using Furl.Text;

namespace Furl.Transforms.Css;

/// <summary>Loads a style sheet with all that it imports and refers to. It serves one module, on one thread.</summary>
internal sealed class StyleSheetLoader(FileCache files, Resolver resolver, CssOptions options)
{
    private readonly Dictionary<string, StyleSheet> _sheets = [];
    private readonly HashSet<StyleSheet> _unfinished = [];
    private readonly Dictionary<string, byte[]> _otherFiles = [];

    public List<Log> Warnings { get; } = [];

    /// <summary>The files read beside the first sheet.</summary>
    public IEnumerable<string> FilesRead => _otherFiles.Keys;

    public StyleSheet Load(string path, SourceText source)
    {
        var sheet = _sheets[path] = new StyleSheet(path, source);
        _unfinished.Add(sheet);
        CheckEncoding(sheet);
        if (options.Modules == CssModuleFiles.All || (options.Modules == CssModuleFiles.Auto && IsNamedAsModule(path)))
            new CssModule(sheet, new ScopedNames(options.ModuleNames, path, resolver.PackageOf(path), files), token => LoadDependency(sheet, token)).Localize();
        ReadTopLevel(sheet);
        foreach (var statement in sheet.AllStatements())
        {
            sheet.HasLayers |= statement.IsAtRule("layer");
            if (statement.Kind == CssStatementKind.Declaration)
                FindAssets(sheet, statement);
        }
        _unfinished.Remove(sheet);
        return sheet;
    }

    // A plugin may have made the CSS of another language.
    private static bool IsNamedAsModule(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".css" or ".scss" or ".sass" or ".less" or ".styl"
        && Path.GetFileNameWithoutExtension(path).EndsWith(".module", StringComparison.OrdinalIgnoreCase);

    private static void CheckEncoding(StyleSheet sheet)
    {
        if (sheet.Source.IsAscii || System.Text.Unicode.Utf8.IsValid(sheet.Source.Bytes))
            return;
        for (var token = 0; token < sheet.Tokens.Length; token++)
        {
            if (System.Text.Unicode.Utf8.IsValid(sheet.Bytes(token)))
                continue;
            if (sheet.Tokens[token].Kind != CssTokenKind.Comment)
                throw sheet.Error("These bytes are not valid UTF-8.", "save the file as UTF-8", token);
            sheet.Replacements[token] = Encoding.UTF8.GetString(sheet.Bytes(token));
        }
    }

    /// <summary>Addresses with a scheme, from the site's root or inside the document are the browser's to fetch.</summary>
    private static bool IsLeftToBrowser(string url) =>
        url is "" or ['/' or '#' or '?', ..] || (url.IndexOf(':') is > 0 and var colon && !url.AsSpan(0, colon).ContainsAny('/', '?', '#'));

    private void ReadTopLevel(StyleSheet sheet)
    {
        var isAfterRules = false;
        foreach (var statement in sheet.Statements.Where(statement => !statement.IsRemoved))
        {
            if (statement.IsAtRule("import") && statement.Children is null)
            {
                if (isAfterRules)
                    Warnings.Add(sheet.Place(Logs.LateCssImport(), statement.First));
                ReadImport(sheet, statement);
            }
            else if (statement.IsAtRule("charset"))
            {
                statement.IsRemoved = true;
            }
            else if (statement is { Kind: CssStatementKind.StyleRule, Children: null })
            {
                // Browsers drop it at the end of a file; in a bundle it would join the next file's first selector.
                statement.IsRemoved = true;
                if (sheet.Words(statement.First, statement.End).Exists(token => sheet.Tokens[token].Mark != ';'))
                    Warnings.Add(sheet.Place(Logs.UnfinishedCssRule(), statement.First));
            }
            else
            {
                isAfterRules |= !statement.IsAtRule("layer") || statement.Children is not null;
            }
        }
    }

    private void ReadImport(StyleSheet sheet, CssStatement statement)
    {
        var words = sheet.Words(statement.Body, statement.Stop);
        var target = words.Count == 0 ? statement.First : sheet.Is(words[0], "url("u8) ? sheet.SkipBlank(words[0] + 1) : words[0];
        if (sheet.Tokens[target].Kind is not (CssTokenKind.String or CssTokenKind.Url))
            throw sheet.Error("This @import names no file.", "write @import \"./file.css\";", target);

        var conditions = new List<string>();
        var next = 1;
        var hasLayer = next < words.Count && (sheet.Is(words[next], "layer"u8) || sheet.Is(words[next], "layer("u8));
        var layer = hasLayer ? $"@layer {Inside(words[next++])}".TrimEnd() : null;
        sheet.HasLayers |= hasLayer;
        if (next < words.Count && sheet.Is(words[next], "supports("u8))
            conditions.Add($"@supports ({Inside(words[next++])})");
        if (next < words.Count)
            conditions.Add($"@media {sheet.Text(words[next], statement.Stop)}");
        // The layer gets its place in the order only if the conditions hold.
        if (layer is not null)
            conditions.Add(layer);

        var imported = IsLeftToBrowser(sheet.Value(target)) ? null : LoadSheet(sheet, target);
        sheet.HasLayers |= imported?.HasLayers == true;
        sheet.Imports.Add(new(statement, imported, conditions));

        string Inside(int function) => sheet.Text(function + 1, sheet.Tokens[function].Last);
    }

    private StyleSheet LoadDependency(StyleSheet sheet, int token)
    {
        var other = LoadSheet(sheet, token) ?? throw sheet.Error("Names cannot come from an external style sheet.", "bundle that package, or use `from global`", token);
        if (_unfinished.Contains(other))
            throw sheet.Error("These CSS Modules take names from each other in a circle.", "move the shared names to a third file", token);
        if (!sheet.Dependencies.Contains(other))
            sheet.Dependencies.Add(other);
        return other;
    }

    /// <summary>Null for a package that is left out of the bundle.</summary>
    private StyleSheet? LoadSheet(StyleSheet importer, int token)
    {
        var resolved = Resolve(importer, token);
        if (resolved.Kind == ResolvedKind.External)
            return null;
        if (resolved.Kind != ResolvedKind.File)
            throw new BuildException(importer.Place(resolved.Problem ?? NotFound("UNRESOLVED_IMPORT", importer, token), token));
        if (_unfinished.Count >= CssLexer.MaxNesting)
            throw importer.Error($"Imports are nested more than {CssLexer.MaxNesting} deep.", "import the files from one place", token);
        var path = resolver.FileOf(resolved.Id);
        return _sheets.GetValueOrDefault(path) ?? Load(path, new(TextDecoding.ToUtf8(Read(path, importer, token))));
    }

    private void FindAssets(StyleSheet sheet, CssStatement declaration)
    {
        for (var token = declaration.Body; token < declaration.Stop; token++)
        {
            if (sheet.Tokens[token].Kind == CssTokenKind.Url)
            {
                AddAsset(sheet, token);
            }
            else if (sheet.Tokens[token].Kind == CssTokenKind.Function && (sheet.Is(token, "url("u8) || sheet.Is(token, "image-set("u8) || sheet.Is(token, "-webkit-image-set("u8)))
            {
                foreach (var word in sheet.Words(token + 1, sheet.Tokens[token].Last).Where(word => sheet.Tokens[word].Kind == CssTokenKind.String))
                    AddAsset(sheet, word);
            }
        }
    }

    private void AddAsset(StyleSheet sheet, int token)
    {
        if (IsLeftToBrowser(sheet.Value(token)))
            return;
        var resolved = Resolve(sheet, token);
        if (resolved.Kind == ResolvedKind.File)
        {
            var path = resolver.FileOf(resolved.Id);
            sheet.Assets[token] = new(path, Read(path, sheet, token), resolved.Id[path.Length..]);
        }
        else if (resolved.Kind != ResolvedKind.External)
        {
            Warnings.Add(sheet.Place(NotFound("UNRESOLVED_ASSET", sheet, token), token));
        }
    }

    private Resolved Resolve(StyleSheet sheet, int token)
    {
        var url = sheet.Value(token);
        var resolved = resolver.Resolve(url, sheet.Path, ImportKind.Style);
        // `~name` is how sheets written for other bundlers name a package.
        return !resolved.IsFound && url is ['~', not '/', ..] ? resolver.Resolve(url[1..], sheet.Path, ImportKind.Style) : resolved;
    }

    private Log NotFound(string code, StyleSheet sheet, int token)
    {
        var url = sheet.Value(token);
        return Logs.FileNotFound(code, url, ImportSuggestions.For(files, Paths.IsRelativeSpecifier(url) ? url : "./" + url, sheet.Path));
    }

    private byte[] Read(string path, StyleSheet sheet, int token) => _otherFiles.GetValueOrDefault(path) ?? (_otherFiles[path] =
        files.FileSystem.ReadFile(path, out var error) ?? throw new BuildException(sheet.Place(Logs.UnreadableAsset(path, error!.Reason), token)));
}
