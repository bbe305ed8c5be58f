using System.Collections.Concurrent;
using Furl.Diagnostics;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>Finds the tsconfig.json or jsconfig.json that governs a file, loading each once.</summary>
internal sealed class TsConfigCache(FileCache files, PackageCache packages, ConfigReader reader, string? chosenPath)
{
    private readonly ConcurrentDictionary<Folder, string?> _nearest = new();
    private readonly ConcurrentDictionary<string, Lazy<TsConfig>> _loaded = new();
    private readonly ConcurrentDictionary<string, Log> _warnings = new();

    public IEnumerable<Log> Warnings => _warnings.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => pair.Value);

    public TsConfig? For(Folder folder, string file)
    {
        var isInstalled = IsInstalled(folder.Path);
        var path = chosenPath is not null && !isInstalled ? ConfigAt(files.Paths.Resolve(files.CurrentDirectory, chosenPath)) : Nearest(folder);
        if (path is null)
            return null;
        var config = Load(path);
        if (config.References.Count == 0 || config.Covers(file))
            return config;
        // A solution-style config, as project templates make, leaves the settings to the projects that it lists.
        var projects = ProjectsOf(config);
        // A file that none of them lists belongs to one that imports it, most likely the one with files next to it.
        return projects.Find(project => project.Covers(file))
            ?? (config.IsSolution ? projects.MaxBy(project => (project.NearnessTo(file), project.HasPaths)) : null)
            ?? config;
    }

    /// <summary>Those that it refers to, with further solutions replaced by their projects.</summary>
    private List<TsConfig> ProjectsOf(TsConfig solution)
    {
        List<TsConfig> all = [solution];
        for (var index = 0; index < all.Count; index++)
        {
            var references = index == 0 || all[index].IsSolution ? all[index].References : [];
            all.AddRange([.. references.Where(path => files.Probe(path) is not null).Select(Load).Except(all)]);
        }

        return all.FindAll(project => project != solution && !project.IsSolution);
    }

    public static bool IsInstalled(string path) => path.Contains("/node_modules/", StringComparison.Ordinal) || path.Contains("\\node_modules\\", StringComparison.Ordinal);

    private string? Nearest(Folder? folder)
    {
        if (folder is null)
            return null;
        if (!_nearest.TryGetValue(folder, out var path))
        {
            _nearest[folder] = path = folder.Name is "node_modules" ? null
                : (folder.Probe("tsconfig.json") ?? folder.Probe("jsconfig.json")) is { IsFile: true } file ? file.Path
                : Nearest(folder.Parent);
        }
        return path;
    }

    private string ConfigAt(string path) => files.Probe(path)?.AsFolder is null ? path : files.Paths.Child(path, "tsconfig.json");

    private TsConfig Load(string path) => _loaded.GetOrAdd(path, _ => new(() =>
    {
        var config = new TsConfig(path, files.Paths);
        Merge(config, path, []);
        return config;
    })).Value;

    private void Merge(TsConfig config, string path, List<string> chain)
    {
        if (chain.Contains(path))
            throw new BuildException(Logs.CircularBaseConfig(path));
        var json = reader.Read(path);
        var folder = files.FolderOf(path);
        config.Files.Add(path);
        foreach (var specifier in json.Field("extends").Texts() ?? [])
        {
            // A published package's base config is usually a development dependency, and so absent.
            if (FindBase(folder, TsConfig.WithSlashes(specifier)) is { } found)
                Merge(config, found.Real!.Path, [.. chain, path]);
            else if (!IsInstalled(path))
                _warnings[$"{path}\0{specifier}"] = Logs.MissingBaseConfig(path, specifier);
        }
        config.Apply(json, folder.Path);
        if (chain.Count == 0)
        {
            config.References.AddRange(json.Field("references").Items()
                .Select(reference => reference.Field("path").Text()).OfType<string>()
                .Select(reference => ConfigAt(files.Paths.Resolve(folder.Path, TsConfig.WithSlashes(reference)))));
        }
    }

    private Entry? FindBase(Folder folder, string specifier)
    {
        if (Paths.IsRelativeSpecifier(specifier) || files.Paths.IsAbsolute(specifier))
            return JsonFile(folder, specifier);
        var name = Specifier.PackageName(specifier);
        var subpath = "." + specifier[name.Length..];
        if (Resolver.FindPackageFolder(folder, name) is not { } root)
            return null;
        var package = packages.In(root);
        if (package is { HasExports: true } && package.Exports.Match(subpath, ["require", "node"], allowsPackages: false) is { } target
            && target.Path.EndsWith(".json", StringComparison.Ordinal))
        {
            return JsonFile(root, target.Path);
        }
        return JsonFile(root, subpath == "." ? package?.Json.Field("tsconfig").Text() ?? "tsconfig.json" : subpath);
    }

    private Entry? JsonFile(Folder folder, string relative)
    {
        var path = files.Paths.Resolve(folder.Path, relative);
        return ((string[])[path, path + ".json", files.Paths.Child(path, "tsconfig.json")]).Select(files.Probe).FirstOrDefault(entry => entry is { IsFile: true });
    }
}
