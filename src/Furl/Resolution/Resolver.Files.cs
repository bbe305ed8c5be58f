using Furl.Files;

namespace Furl.Resolution;

// From a path to a file: extensions, index files, main fields and the `browser` field's replacements.
internal sealed partial class Resolver
{
    private static readonly string[] s_importExtensions = [".mjs", ".js", ".jsx", ".ts", ".tsx", ".json", ".cjs", ".mts", ".cts", ".node"];
    private static readonly string[] s_typeScriptExtensions = [".ts", ".tsx", ".mjs", ".js", ".jsx", ".json", ".mts", ".cts", ".cjs", ".node"];
    private static readonly string[] s_requireExtensions = [".js", ".json", ".node", ".cjs", ".jsx", ".ts", ".tsx", ".cts", ".mjs", ".mts"];
    private static readonly string[] s_styleExtensions = [".css"];

    private Resolved ResolvePath(string specifier, Request request)
    {
        var path = _paths.Resolve(request.Folder.Path, specifier);
        var namesDirectory = _paths.IsSeparator(specifier[^1]) || _paths.Name(specifier) is "." or "..";
        var file = namesDirectory ? null : FindFile(path, request);
        if ((file is null || YieldsToFolder(file, path, request)) && _files.Probe(path)?.AsFolder is { } folder
            && ResolveDirectory(folder, request) is { IsFound: true } inside)
        {
            return inside;
        }

        if (file is not null)
            return Accept(file, _packages.Nearest(file.Folder), request);
        return _options.Platform == Platform.Browser ? ReplaceFileForBrowser(path, request) : Resolved.NotFound;
    }

    /// <summary>Node's <c>require</c> takes a folder before a file with an extension that it does not try.</summary>
    private bool YieldsToFolder(Entry file, string path, Request request) =>
        request is { Kind: ImportKind.Require, IsFromTypeScript: false } && file.Name.Length != _paths.Name(path).Length
        && _paths.Extension(file.Name) is not (".js" or ".json" or ".node");

    private Resolved ResolveDirectory(Folder folder, Request request)
    {
        var package = _packages.In(folder);
        if (package is not null)
        {
            // What a package names is its built code, even for a TypeScript importer.
            request = request with { IsFromTypeScript = false };
            foreach (var field in MainFields(request.Kind))
            {
                if (package.Json.Field(field).Text() is not { Length: > 0 } main)
                    continue;
                // Where `main` comes first, so does the index file that Node takes for want of it.
                var followsNode = _options.MainFields.Count == 0
                    && (request.Kind == ImportKind.Require || _options.Platform == Platform.Node);
                if (field == "module" && followsNode && FindIndex(folder, AsInNode(request)) is { } fallback
                    && _paths.Extension(fallback.Name) is ".js" or ".json")
                {
                    return Accept(fallback, package, request);
                }
                var path = _paths.Resolve(folder.Path, main);
                var lookup = field == "main" ? AsInNode(request) : request;
                // Only Node's `require` reads "lib/" as lib.js.
                var file = main[^1] == '/' && request.Kind == ImportKind.Import ? null : FindFile(path, lookup);
                if (file is null || YieldsToFolder(file, path, lookup))
                    file = FindIndex(_files.FolderAt(path), lookup) ?? file;
                if (file is not null
                    && (request.Kind != ImportKind.Style || _paths.Extension(file.Name) is ".css"))
                {
                    return Accept(file, package, request);
                }
            }
        }
        var indexLookup = package is not null && _options.Platform == Platform.Node ? AsInNode(request) : request;
        return FindIndex(folder, indexLookup) is { } index
            ? Accept(index, package ?? _packages.Nearest(folder), request) : Resolved.NotFound;
    }

    /// <summary>Node completes a package's entry as <c>require</c> would, also for an import.</summary>
    private static Request AsInNode(Request request) =>
        request.Kind == ImportKind.Import ? request with { Kind = ImportKind.Require } : request;

    // `module` is a different file with different exports, so `require` and Node take it only when there is no other.
    private IReadOnlyList<string> MainFields(ImportKind kind) => (kind, _options.Platform) switch
    {
        (ImportKind.Style, _) => ["style", "main"],
        _ when _options.MainFields.Count > 0 => _options.MainFields,
        (ImportKind.Import, Platform.Browser) => ["browser", "module", "main"],
        (ImportKind.Require, Platform.Browser) => ["browser", "main", "module"],
        (ImportKind.Import, Platform.Neutral) => ["module", "main"],
        _ => ["main", "module"],
    };

    private static string[] Extensions(Request request) =>
        request.Kind == ImportKind.Style ? s_styleExtensions
        : request.IsFromTypeScript ? s_typeScriptExtensions
        : request.Kind == ImportKind.Require ? s_requireExtensions : s_importExtensions;

    private Entry? FindFile(string path, Request request)
    {
        var folder = _files.FolderOf(path);
        var name = _paths.Name(path);
        return name.IsEmpty ? null
            : folder.Find(name) is { IsFile: true } exact ? exact
            : FindWithExtension(folder, name, Extensions(request)) ?? FindTypeScriptSource(folder, name);
    }

    private static Entry? FindIndex(Folder folder, Request request) => FindWithExtension(folder, "index", Extensions(request));

    /// <summary>TypeScript imports name the compiled file: <c>./x.js</c> for <c>x.ts</c>.</summary>
    private Entry? FindTypeScriptSource(Folder folder, ReadOnlySpan<char> name)
    {
        var extension = _paths.Extension(name);
        return FindWithExtension(folder, name[..^extension.Length], extension switch
        {
            ".js" => [".ts", ".tsx", ".jsx"],
            ".jsx" => [".tsx"],
            ".mjs" => [".mts"],
            ".cjs" => [".cts"],
            _ => [],
        });
    }

    private static Entry? FindWithExtension(Folder folder, ReadOnlySpan<char> stem, ReadOnlySpan<string> extensions)
    {
        const int MaxNameLength = 512;
        if (stem.Length > MaxNameLength)
            return null;
        Span<char> name = stackalloc char[stem.Length + 8];
        stem.CopyTo(name);
        foreach (var extension in extensions)
        {
            extension.CopyTo(name[stem.Length..]);
            if (folder.Find(name[..(stem.Length + extension.Length)]) is { IsFile: true } file)
                return file;
        }
        return null;
    }

    private Resolved Accept(Entry file, PackageJson? package, Request request) =>
        _options.Platform == Platform.Browser && ReplaceFileForBrowser(file.Path, request) is { IsFound: true } replacement ? replacement : AcceptAsIs(file, package);

    private Resolved AcceptAsIs(Entry file, PackageJson? package)
    {
        var path = _options.PreserveSymlinks ? file.Path : (file.Real ?? file).Path;
        // A manifest between the package and the file has the last word, if it has one.
        var nearest = package is null ? null : _packages.Nearest(file.Folder);
        var isBetween = nearest is not null && nearest != package
            && _paths.Contains(package!.Folder.Path, nearest.Folder.Path);
        return new(ResolvedKind.File, path, (isBetween ? nearest!.HasSideEffects(path) : null)
            ?? package?.HasSideEffects(path));
    }

    private PackageJson? PackageWithBrowserMap(Folder folder)
    {
        // A manifest with no name only sets the module type of a folder in a package.
        var package = _packages.Nearest(folder);
        while (package is { Name: null, BrowserReplacements: null })
            package = _packages.Nearest(package.Folder.Parent);
        return package?.BrowserReplacements is null ? null : package;
    }

    private Resolved ReplaceFileForBrowser(string path, Request request)
    {
        if (PackageWithBrowserMap(_files.FolderOf(path)) is not { BrowserReplacements: { } replacements } package || package == request.ReplacedBy)
            return Resolved.NotFound;
        var stem = path[..^_paths.Extension(path).Length];
        foreach (var key in (ReadOnlySpan<string>)[path, stem, path + ".js", _paths.Name(stem) is "index"
            ? _paths.DirName(stem) : path])
        {
            // Some manifests leave out the `./`.
            var bare = _paths.ToForwardSlashes(_paths.Relative(package.Folder.Path, key));
            if ((replacements.TryGetValue(key, out var replacement)
                || (replacements.TryGetValue(bare, out replacement) && !NamesModule(bare, package)))
                && (key.Length >= path.Length || IsShortFor(key, path, request)))
            {
                return ResolveReplacement(replacement, package, request);
            }
        }
        return Resolved.NotFound;
    }

    private static bool NamesModule(string key, PackageJson package) =>
        NodeModules.IsBuiltIn(key) || FindPackageFolder(package.Folder, Specifier.PackageName(key)) is not null;

    /// <summary>A key without an extension stands for the one file that it leads to.</summary>
    private bool IsShortFor(string key, string path, Request request)
    {
        return LeadsThere(request) || LeadsThere(AsInNode(request));

        bool LeadsThere(Request lookup) =>
            (FindFile(key, lookup) ?? FindIndex(_files.FolderAt(key), lookup)) is var file
            && (file is null ? _paths.Extension(path) is ".js" : file.Path == path);
    }

    private Resolved ResolveReplacement(string? replacement, PackageJson package, Request request)
    {
        if (string.IsNullOrEmpty(replacement))
            return Resolved.Empty;
        if (request.Redirects > MaxRedirects)
            return Resolved.NotFound;
        request = request with { Folder = package.Folder, Redirects = request.Redirects + 1, ReplacedBy = package };
        return !Paths.IsRelativeSpecifier(replacement) && ResolveBare(replacement, request) is { IsFound: true } other ? other : ResolvePath(replacement, request);
    }
}
