using System.Collections.Concurrent;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>Finds the file that an import names, as Node and TypeScript do. It serves one build, from any thread.</summary>
internal sealed partial class Resolver
{
    private readonly FileCache _files;
    private readonly PathRules _paths;
    private readonly ResolveOptions _options;
    private readonly ConfigReader _configReader;
    private readonly PackageCache _packages;
    private readonly TsConfigCache _tsConfigs;
    private readonly Lazy<PackageExternals>? _externals;
    private readonly Lazy<TsConfig?> _project;
    private readonly ConcurrentDictionary<PackageImport, Resolved> _packageImports = new();

    public Resolver(FileCache files, ResolveOptions options)
    {
        _files = files;
        _paths = files.Paths;
        _options = options;
        _configReader = new(files.FileSystem);
        _packages = new(files, _configReader);
        _tsConfigs = new(files, _packages, _configReader, options.TsConfig);
        _project = new(() => _tsConfigs.For(files.FolderAt(files.CurrentDirectory), files.CurrentDirectory));
        if (options.PackageExternals is { } externals)
            _externals = new(() => new(externals, files, _packages, _configReader));
    }

    /// <summary>The package.json and tsconfig.json files read so far, sorted.</summary>
    public IReadOnlyList<string> ConfigFiles => _configReader.Paths;

    public IEnumerable<Diagnostics.Log> ConfigWarnings => _tsConfigs.Warnings;

    /// <param name="specifier">What the import names.</param>
    /// <param name="importer">The importing module's id; null for an entry.</param>
    /// <param name="kind">The form of the import.</param>
    /// <exception cref="Diagnostics.BuildException">A package.json or tsconfig.json on the way is broken.</exception>
    public Resolved Resolve(string specifier, string? importer, ImportKind kind = ImportKind.Import)
    {
        if (specifier.Length == 0 || specifier.Contains('\0'))
            return Resolved.NotFound;
        var request = RequestFrom(importer, kind);
        var resolved = ResolveAliased(specifier, request);
        if (resolved.Kind is not (ResolvedKind.NotFound or ResolvedKind.Refused))
            return resolved;

        // File names may hold `?`, `#` and `%`, so they only get their meaning in URLs when no such file exists.
        for (var end = specifier.Length; end > 0; end = specifier.AsSpan(0, end).LastIndexOfAny('?', '#'))
        {
            var path = specifier[..end];
            foreach (var spelling in (ReadOnlySpan<string>)[path, Uri.UnescapeDataString(path)])
            {
                if (spelling != specifier && ResolveAliased(spelling, request) is { Kind: ResolvedKind.File } file)
                    return file with { Id = file.Id + specifier[end..] };
            }
        }
        return resolved;
    }

    /// <summary>The file behind a module's id: the id without its <c>?query</c> or <c>#fragment</c>.</summary>
    public string FileOf(string id)
    {
        if (!id.AsSpan().ContainsAny('?', '#') || !_paths.IsAbsolute(id) || _files.Find(id) is not null)
            return id;
        for (var end = id.Length; (end = id.AsSpan(0, end).LastIndexOfAny('?', '#')) > 0;)
        {
            if (_files.Find(id[..end]) is { IsFile: true })
                return id[..end];
        }
        return id;
    }

    /// <summary>The closest package.json above a module.</summary>
    public PackageJson? PackageOf(string id) => _packages.Nearest(RequestFrom(id, ImportKind.Import).Folder);

    /// <summary>The tsconfig.json or jsconfig.json that governs a module.</summary>
    public TsConfig? TsConfigOf(string id)
    {
        var request = RequestFrom(id, ImportKind.Import);
        return _tsConfigs.For(request.Folder, request.Importer!);
    }

    private Request RequestFrom(string? importer, ImportKind kind)
    {
        if (importer is null || importer.Contains('\0'))
            return new(_files.FolderAt(_files.CurrentDirectory), importer is null ? null : _files.CurrentDirectory, kind, IsFromTypeScript: false);
        var file = FileOf(_paths.Resolve(_files.CurrentDirectory, importer));
        return new(_files.FolderOf(file), file, kind, _paths.Extension(file) is ".ts" or ".tsx" or ".mts" or ".cts");
    }

    private Resolved ResolveAliased(string specifier, Request request)
    {
        var aliases = _options.Aliases;
        for (var index = 0; index < aliases.Count; index++)
        {
            var (from, to) = aliases[index];
            if (!Specifier.IsOrIsBelow(specifier, from))
                continue;
            var replaced = to + specifier[from.Length..];
            var fromProject = request with { Folder = _files.FolderAt(_files.CurrentDirectory) };
            if (!Paths.IsRelativeSpecifier(to) && ResolvePlain(replaced, request) is { IsFound: true } package)
                return package;
            // `--alias @=src` means the folder, and a linked package may not see the project's node_modules.
            return ResolvePlain(replaced, fromProject) is { IsFound: true } found ? found : ResolvePath(replaced, fromProject);
        }
        return ResolvePlain(specifier, request);
    }

    private Resolved ResolvePlain(string specifier, Request request)
    {
        if (specifier.Length == 0)
            return Resolved.NotFound;
        if (Paths.IsRelativeSpecifier(specifier) || _paths.IsAbsolute(specifier))
            return ResolvePath(specifier, request);
        if (specifier.StartsWith("file://", StringComparison.Ordinal))
            return Uri.TryCreate(specifier, UriKind.Absolute, out var url) ? ResolvePath(url.LocalPath, request) : Resolved.NotFound;
        if (Specifier.IsUrl(specifier))
            return new(ResolvedKind.External, specifier);

        // An entry or a style sheet names a nearby file without the leading `./`.
        if ((request.Importer is null || request.Kind == ImportKind.Style) && ResolvePath(specifier, request) is { IsFound: true } nearby)
            return nearby;
        if (ResolveByTsConfig(specifier, request) is { IsFound: true } mapped)
            return mapped;
        request = request with { CustomConditions = CustomConditionsFor(request) };
        var key = new PackageImport(request.Folder, specifier, request.Kind, request.IsFromTypeScript,
            request.CustomConditions);
        return _packageImports.TryGetValue(key, out var known) ? known : _packageImports[key] = ResolveBare(specifier, request);
    }

    /// <summary>As in tsc, the project's conditions also hold for the imports of its packages.</summary>
    private string? CustomConditionsFor(Request request)
    {
        var isOwn = request.Importer is not null && !TsConfigCache.IsInstalled(request.Importer);
        return (isOwn ? _tsConfigs.For(request.Folder, request.Importer!)?.CustomConditions : null)
            ?? _project.Value?.CustomConditions;
    }

    private Resolved ResolveByTsConfig(string specifier, Request request)
    {
        if (request.Importer is null || (!request.IsFromTypeScript && TsConfigCache.IsInstalled(request.Importer))
            || _tsConfigs.For(request.Folder, request.Importer) is not { } config)
        {
            return Resolved.NotFound;
        }
        // `"react": ["./node_modules/preact/compat"]` must not defeat the list of externals, nor `baseUrl` Node's modules.
        if (_externals?.Value.Contains(specifier) == true)
            return Resolved.NotFound;
        foreach (var path in config.Map(specifier))
        {
            if (ResolvePath(path, request) is { IsFound: true } found)
                return found;
        }
        return config.BaseUrl is { } baseUrl && !NodeModules.IsBuiltIn(specifier) ? ResolvePath(_paths.Resolve(baseUrl, specifier), request) : Resolved.NotFound;
    }

    /// <param name="Folder">Where the search starts.</param>
    /// <param name="Importer">The importing file; null for an entry.</param>
    /// <param name="Kind">The form of the import.</param>
    /// <param name="IsFromTypeScript">Whether TypeScript's extensions come first.</param>
    /// <param name="Redirects">How many manifests have passed the request on, which bounds their cycles.</param>
    /// <param name="ReplacedBy">The manifest whose <c>browser</c> field made the request; it replaces only once.</param>
    /// <param name="CustomConditions">Those of tsconfig.json, joined by commas.</param>
    private readonly record struct Request(Folder Folder, string? Importer, ImportKind Kind, bool IsFromTypeScript,
        int Redirects = 0, PackageJson? ReplacedBy = null, string? CustomConditions = null);

    private readonly record struct PackageImport(Folder Folder, string Specifier, ImportKind Kind,
        bool IsFromTypeScript, string? CustomConditions);
}
