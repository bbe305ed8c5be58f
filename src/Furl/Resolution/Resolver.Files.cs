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
        if (!namesDirectory && FindFile(path, request) is { } file)
            return Accept(file, _packages.Nearest(file.Folder), request);
        if (_files.Probe(path)?.AsFolder is { } folder && ResolveDirectory(folder, request) is { IsFound: true } inside)
            return inside;
        return _options.Platform == Platform.Browser ? ReplaceFileForBrowser(path, request) : Resolved.NotFound;
    }

    private Resolved ResolveDirectory(Folder folder, Request request)
    {
        var package = _packages.In(folder);
        if (package is not null)
        {
            // What a package names is its built code, even for a TypeScript importer.
            request = request with { IsFromTypeScript = false };
            foreach (var field in MainFields(request.Kind))
            {
                if (package.Json.Field(field).Text() is not { Length: > 0 } main || (field == "browser" && _options.Platform != Platform.Browser))
                    continue;
                var path = _paths.Resolve(folder.Path, main);
                if ((FindFile(path, request) ?? FindIndex(_files.FolderAt(path), request)) is { } file
                    && (request.Kind != ImportKind.Style || _paths.Extension(file.Name) is ".css"))
                {
                    return Accept(file, package, request);
                }
            }
        }
        return FindIndex(folder, request) is { } index ? Accept(index, package ?? _packages.Nearest(folder), request) : Resolved.NotFound;
    }

    // `module` is a different file with different exports, so `require` takes it only when there is no other.
    private static string[] MainFields(ImportKind kind) => kind switch
    {
        ImportKind.Import => ["browser", "module", "main"],
        ImportKind.Require => ["browser", "main", "module"],
        _ => ["style", "main"],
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
        return new(ResolvedKind.File, path, package?.HasSideEffects(path));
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
        ReadOnlySpan<string> keys =
        [
            path, stem, path + ".js",
            _paths.Name(stem) is "index" ? _paths.DirName(stem) : path,
            // Some manifests leave out the `./`.
            _paths.ToForwardSlashes(_paths.Relative(package.Folder.Path, path)),
        ];
        foreach (var key in keys)
        {
            if (replacements.TryGetValue(key, out var replacement))
                return ResolveReplacement(replacement, package, request);
        }
        return Resolved.NotFound;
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
