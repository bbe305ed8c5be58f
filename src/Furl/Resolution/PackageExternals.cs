using Furl.Files;

namespace Furl.Resolution;

/// <summary>Decides which packages stay imports, from the dependency lists of the project's manifests.</summary>
internal sealed class PackageExternals
{
    private readonly HashSet<string> _names = [];
    private readonly PackageExternalOptions _options;

    public PackageExternals(PackageExternalOptions options, FileCache files, PackageCache packages, ConfigReader reader)
    {
        _options = options;
        var manifests = options.PackagePaths.Count > 0
            ? options.PackagePaths.Select(path => reader.Read(files.Paths.Resolve(files.CurrentDirectory, path)))
            : UpToProjectRoot(files.FolderAt(files.CurrentDirectory), packages).Select(package => package.Json);
        (bool IsChosen, string Field)[] lists =
        [
            (options.Dependencies, "dependencies"),
            (options.PeerDependencies, "peerDependencies"),
            (options.OptionalDependencies, "optionalDependencies"),
            (options.DevDependencies, "devDependencies"),
        ];
        foreach (var manifest in manifests)
            _names.UnionWith(lists.Where(list => list.IsChosen).SelectMany(list => manifest.Field(list.Field).Fields()).Select(field => field.Key));
    }

    public bool Contains(string specifier)
    {
        var name = Specifier.PackageName(specifier).ToString();
        return !_options.Exclude.Any(Matches) && (_names.Contains(name) || _options.Include.Any(Matches));

        bool Matches(string pattern) => Glob.MatchesText(pattern, name) || Glob.MatchesText(pattern, specifier);
    }

    private static IEnumerable<PackageJson> UpToProjectRoot(Folder start, PackageCache packages)
    {
        for (var folder = start; folder is not null; folder = folder.Parent)
        {
            var package = packages.In(folder);
            if (package is not null)
                yield return package;
            if (package?.Json.Field("workspaces").ValueKind > System.Text.Json.JsonValueKind.Undefined
                || (folder.Probe(".git") ?? folder.Probe("pnpm-workspace.yaml") ?? folder.Probe("lerna.json")) is not null)
            {
                yield break;
            }
        }
    }
}
