using System.Text.Json;
using Furl.Diagnostics;
using Furl.Resolution;

namespace Furl.Library.Planning;

/// <summary>Decides which files a library consists of.</summary>
internal static class Planner
{
    private static readonly LibraryFormat[] DefaultFormats = [LibraryFormat.Modern, LibraryFormat.Esm, LibraryFormat.Cjs, LibraryFormat.Umd];

    public static LibraryPlan Plan(Package package, LibraryOptions options)
    {
        var sources = new Sources(package);
        var named = sources.Named(options.Entries);
        List<string> entries = named.Count > 0 ? named : sources.Default is { } index ? [index] : [];
        if (options.IsTsdx && entries.Count > 0)
            return TsdxPlan.For(package, options, entries);

        var main = entries.Count == 1 ? entries[0] : entries.Find(entry => entry == sources.Default);
        var followsManifest = options is { Output: null, UsesManifestNames: true, Entries.Count: 0 };
        var published = followsManifest ? new PublishedArtifacts(package, main).All().Where(artifact => options.Formats?.Contains(artifact.Format) != false).ToList() : [];
        if (published.Count > 0 && named.Count == 0 && (package["exports"].ValueKind == JsonValueKind.Object || entries.Count == 0))
            return new(OncePerPath(published), package.At(package.Relative(published[0].Path).Split('/')[0])) { FollowsExports = true };
        if (entries.Count == 0)
            throw new BuildException(LibraryLogs.NoEntry(package.Root));

        var names = new ConventionalNames(package, options, entries.Count);
        var conventional = OncePerPath(entries.SelectMany(entry => (options.Formats ?? DefaultFormats).Select(format => new Artifact(entry, format, names.PathOf(entry, format)))));
        var commands = PublishedPath.AllIn(package).Where(path => path.Field == "bin").Select(path => package.At(path.Target)).ToHashSet();
        var all = conventional.Concat(OncePerPath(published)).DistinctBy(artifact => artifact.Path);
        return new([.. all.Select(artifact => artifact with { IsCommand = commands.Contains(artifact.Path) })], names.Folder);
    }

    /// <summary>Where formats share a path, the one that runs in more places gets it.</summary>
    private static List<Artifact> OncePerPath(IEnumerable<Artifact> artifacts) =>
    [
        .. artifacts.GroupBy(artifact => artifact.Path).Select(rivals =>
            rivals.Select(artifact => artifact.Source).Distinct().Take(2).ToList() is [var first, var second]
                ? throw new BuildException(LibraryLogs.EntriesShareOutput(first, second, rivals.Key))
                : rivals.MaxBy(artifact => artifact.Format)! with { IsCommand = rivals.Any(artifact => artifact.IsCommand) }),
    ];
}
