using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Resolution;

// From a package's name to a file: node_modules, `exports` and `imports`.
internal sealed partial class Resolver
{
    private const int MaxRedirects = 8;

    /// <summary>The closest installed package of that name.</summary>
    public static Folder? FindPackageFolder(Folder? folder, ReadOnlySpan<char> name)
    {
        for (; folder is not null; folder = folder.Parent)
        {
            if (InstalledAt(folder, name) is { } package)
                return package;
        }
        return null;
    }

    private static Folder? InstalledAt(Folder folder, ReadOnlySpan<char> name)
    {
        var found = folder.Enter("node_modules");
        foreach (var range in name.Split('/'))
            found = name[range] is "" or "." or ".." ? null : found?.Enter(name[range]);
        return found;
    }

    private Resolved ResolveBare(string specifier, Request request)
    {
        if (request.Redirects > MaxRedirects)
            return Resolved.NotFound;
        var isBrowser = _options.Platform == Platform.Browser;
        if (isBrowser && PackageWithBrowserMap(request.Folder) is { } owner && owner != request.ReplacedBy
            && owner.BrowserReplacements!.TryGetValue(specifier, out var replacement))
        {
            return ResolveReplacement(replacement, owner, request);
        }

        // Browsers have none of Node's modules, so there an installed `buffer` or `events` is what is meant.
        if (!isBrowser && NodeModules.IsBuiltIn(specifier))
            return new(ResolvedKind.External, specifier);
        if (request.Importer is not null && _externals?.Value.Contains(specifier) == true)
            return new(ResolvedKind.External, specifier);

        var scope = _packages.Nearest(request.Folder);
        if (specifier[0] == '#')
            return scope is null ? Resolved.NotFound : ResolveMapped(specifier, specifier, scope, scope.Imports, request);
        var name = Specifier.PackageName(specifier);
        var subpath = string.Concat(".", specifier.AsSpan(name.Length));
        var self = scope is { HasExports: true } && name.SequenceEqual(scope.Name) ? ResolveMapped(specifier, subpath, scope, scope.Exports, request) : Resolved.NotFound;
        if (self.Kind == ResolvedKind.File)
            return self;

        for (var folder = request.Folder; folder is not null; folder = folder.Parent)
        {
            if (folder.Enter("node_modules") is not { } modules)
                continue;
            var root = InstalledAt(folder, name);
            if (root is not null && _packages.In(root.Real) is { HasExports: true } package)
                return ResolveMapped(specifier, subpath, _options.PreserveSymlinks ? _packages.In(root)! : package, package.Exports, request);
            var inPackage = request with { Folder = root is null ? modules : _options.PreserveSymlinks ? root : root.Real, IsFromTypeScript = false };
            var resolved = ResolvePath(root is null ? specifier : subpath, inPackage);
            if (resolved.IsFound)
                return resolved;
        }
        return self;
    }

    private Resolved ResolveMapped(string specifier, string subpath, PackageJson package, SubpathMap map, Request request)
    {
        var isInternal = subpath[0] == '#';
        var conditions = Conditions(request);
        // A package that only lists `import` can still be required, and the other way round, once it is bundled.
        var match = map.Match(subpath, conditions, isInternal)
            ?? (request.Kind == ImportKind.Style ? null : map.Match(subpath, [.. conditions, "import", "require"], isInternal));
        if (match is not { } target)
        {
            var nearest = Spelling.Nearest(subpath, map.ExactKeys.Where(key => key != subpath));
            return Refuse(Logs.PackagePathNotExported(specifier, package.Path, conditions, isInternal || nearest is null ? nearest : string.Concat(Specifier.PackageName(specifier), nearest.AsSpan(1))));
        }
        if (!target.IsValid)
            return Refuse(Logs.InvalidPackageTarget(specifier, package.Path, target.Path));
        if (target.Path[0] != '.')
            return ResolveBare(target.Path, request with { Folder = package.Folder, Redirects = request.Redirects + 1 });

        var path = _paths.Resolve(package.Folder.Path, target.Path);
        var file = FindFile(path, request) ?? (target.IsExact && !isInternal ? null : FindIndex(_files.FolderAt(path), request));
        if (file is null && target.Path.Contains('%'))
            file = FindFile(_paths.Resolve(package.Folder.Path, Uri.UnescapeDataString(target.Path)), request);
        // Rollup's resolver gives no answer on side effects for `#` imports, and equal output needs the same.
        return file is null ? Refuse(Logs.MissingPackageTarget(specifier, package.Path, target.Path)) : AcceptAsIs(file, isInternal ? null : package);

        Resolved Refuse(Log problem) => new(ResolvedKind.Refused, specifier, Problem: problem);
    }

    private string[] Conditions(Request request) =>
    [
        .. request.Kind switch
        {
            // Node does not know `module`, and a package that is also required must be the same one.
            ImportKind.Import when _options.Platform == Platform.Node => ["import"],
            ImportKind.Import => (string[])["import", "module"],
            ImportKind.Require => ["require"],
            _ => ["style", "import"],
        },
        .. _options.Platform switch
        {
            Platform.Browser => (string[])["browser"],
            Platform.Node => ["node", "module-sync"],
            _ => ["module-sync"],
        },
        .. _options.Conditions.Contains("development") ? (string[])[] : ["production"],
        .. _options.Conditions,
        .. request.CustomConditions?.Split(',') ?? [],
    ];
}
