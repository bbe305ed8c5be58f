using Furl.Diagnostics;
using Furl.Explaining;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Library.Bundling;
using Furl.Library.Declarations;
using Furl.Library.Planning;
using Furl.Output;
using Furl.Resolution;
using Furl.Writing;

namespace Furl.Library;

/// <summary>Turns a package.json into engine builds, and those into the files of a library.</summary>
internal sealed class LibraryBuilder(LibraryOptions options)
{
    private readonly Dictionary<string, RebuildCache> _caches = [];

    /// <param name="fileSystem">Where all input is read from.</param>
    /// <param name="changes">The paths that have changed since the last build.</param>
    /// <param name="log">Takes warnings, and type errors.</param>
    /// <exception cref="BuildException">The build failed.</exception>
    public LibraryResult Build(IFileSystem fileSystem, IReadOnlyCollection<string> changes, LogHandler log)
    {
        if (changes.Any(path => Path.GetFileName(path).Contains("babel", StringComparison.Ordinal) || Path.GetFileName(path) == ".browserslistrc"))
            _caches.Clear();
        foreach (var cache in _caches.Values)
            cache.Forget(changes);

        var package = new Package(options.Root, fileSystem);
        var plan = Planner.Plan(package, options);
        using var types = LibraryTypes.Start(package, options, plan, log);
        var minify = new MinifySettings(package, log);
        var codes = options.ErrorUrl is { } url ? new ErrorCodes(package, url) : null;
        using var bundler = new LibraryBundler(package, options, plan, minify, codes) { CacheOf = CacheOf };
        var groups = bundler.BundleAll();
        // Every format finds the same faults.
        foreach (var (level, entry) in groups.SelectMany(group => group.Logs).DistinctBy(pair => (pair.Log.Code, pair.Log.Message, pair.Log.Location?.File)))
            log(level, entry);

        var files = groups.SelectMany(group => group.Files.Select(file => Pending(group.PathOf(file), file.Content))).ToList();
        files.AddRange(plan.Extras.Select(extra => Pending(extra.Key, OutputContent.Of(extra.Value))));
        var inputs = groups.SelectMany(group => group.Inputs).Distinct().ToList();
        var defaultOnly = PathsOf(groups, (group, chunk) => group.Group.First.Format == LibraryFormat.Cjs && chunk.Exports is ["default"] && !options.IsTsdx);
        files.AddRange((types?.Finish(defaultOnly, log, inputs) ?? []).Select(declaration => Pending(declaration.Key, OutputContent.Of(declaration.Value))));
        if (codes?.ToFile() is var (path, content))
            files.Add(Pending(path, OutputContent.Of(content)));
        if (options.Visualizes)
        {
            BundleReport report = new();
            foreach (var group in groups)
                report.Add(group.Analysis, group.Chunks, chunk => package.Relative(group.PathOf(chunk)));
            files.Add(Pending(package.At("stats.html"), report.ToFile("stats.html")));
        }

        Check(package, groups, files, log);
        return Describe(package, plan, groups, bundler.Externals, files, inputs);
    }

    private RebuildCache CacheOf(string group) => _caches.TryGetValue(group, out var cache) ? cache : _caches[group] = new();

    private static PendingFile Pending(string path, OutputContent content) => new(Path.GetDirectoryName(path)!, Path.GetFileName(path), content);

    private static HashSet<string> PathsOf(List<BuiltGroup> groups, Func<BuiltGroup, OutputChunk, bool> test) =>
        [.. groups.SelectMany(group => group.Chunks.Where(chunk => test(group, chunk)).Select(group.PathOf))];

    private void Check(Package package, List<BuiltGroup> groups, List<PendingFile> files, LogHandler log)
    {
        var built = files.Select(file => file.FullPath).Distinct().ToDictionary(path => path, _ => (LibraryFormat?)null);
        foreach (var group in groups)
        {
            foreach (var chunk in group.Chunks)
                built[group.PathOf(chunk)] = group.Group.First.Format;
        }
        // A build of some entries or formats, or into another place, is not meant to be the whole package.
        var isPartial = options.Output is not null || !options.UsesManifestNames || (options.Formats is not null && !options.IsTsdx);
        foreach (var problem in new PackageCheck(package, built).Problems().Where(problem => !(isPartial && problem.Code == LibraryLogs.MissingPathCode)))
            log(LogLevel.Warning, problem);
        foreach (var command in groups.SelectMany(group => group.Group.Artifacts).Where(artifact => artifact.IsCommand && package.ReadBytes(artifact.Source) is not [(byte)'#', (byte)'!', ..]))
            log(LogLevel.Warning, LibraryLogs.CommandWithoutHashbang(command.Source));
        var dependencies = package.NamesIn("dependencies").Concat(package.NamesIn("peerDependencies"));
        if (options.IsTsdx && ExternalPackages(groups).Contains("lodash-es") && !dependencies.Contains("lodash-es"))
            log(LogLevel.Warning, LibraryLogs.LodashModulesMissing());
    }

    private LibraryResult Describe(Package package, LibraryPlan plan, List<BuiltGroup> groups, Externals externals, List<PendingFile> files, List<string> inputs)
    {
        var scripts = groups.FindAll(group => group.Group.First.StandsAlone);
        var modules = groups.SelectMany(group => group.Chunks).SelectMany(chunk => chunk.ModuleIds).Select(PathRules.Native.ToForwardSlashes);
        const string Installed = "/node_modules/";
        return new()
        {
            Package = package,
            Folder = plan.Folder,
            Files = [.. files],
            Inputs = inputs,
            Commands = [.. plan.Artifacts.Where(artifact => artifact.IsCommand).Select(artifact => artifact.Path)],
            ExternalPackages = ExternalPackages(groups),
            InlinedPackages = PackageNames(modules.Where(id => id.Contains(Installed, StringComparison.Ordinal)).Select(id => id.Split(Installed)[^1])),
            GlobalName = scripts.Count == 0 ? null : new GroupOptions(package, options, plan, scripts[0].Group).GlobalName,
            ExpectedGlobals = [.. scripts.SelectMany(group => group.ExternalIds).Distinct().Select(id => KeyValuePair.Create(id, externals.GlobalOf(id)))],
        };
    }

    private static List<string> ExternalPackages(List<BuiltGroup> groups) => PackageNames(groups.SelectMany(group => group.ExternalIds));

    private static List<string> PackageNames(IEnumerable<string> specifiers) =>
        [.. specifiers.Select(specifier => Specifier.PackageName(specifier).ToString()).Distinct().Order(StringComparer.Ordinal)];
}
