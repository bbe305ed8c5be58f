using Furl.Library.Declarations;
using Furl.Library.Planning;

namespace Furl.Library.Bundling;

/// <summary>Artifacts that are built from one module graph, and so share chunks and the state in them.</summary>
internal sealed record BundleGroup(IReadOnlyList<Artifact> Artifacts)
{
    /// <summary>Has the format, mode and extension of all.</summary>
    public Artifact First => Artifacts[0];

    public string Folder => DeclarationLayout.CommonFolder(Artifacts.Select(artifact => artifact.Path));

    /// <summary>What tells this group's files from those of other formats, such as <c>.esm.mjs</c>.</summary>
    public string Ending => First.Path[ConventionalNames.StemOf(First.Path).Length..] is { Length: > 0 } ending ? ending : ".js";

    /// <summary>CommonJS comes first, because its file names are the plainest and style sheets are named after them.</summary>
    public static List<BundleGroup> Of(LibraryPlan plan) =>
    [
        .. plan.Artifacts
            .GroupBy(artifact => (artifact.Format, artifact.Mode, artifact.IsMinified, Path.GetExtension(artifact.Path), Alone: artifact.StandsAlone ? artifact.Path : null))
            .SelectMany(WithEachSourceOnce)
            .OrderBy(group => group.First.Format != LibraryFormat.Cjs),
    ];

    private static IEnumerable<BundleGroup> WithEachSourceOnce(IEnumerable<Artifact> alike) => alike
        .GroupBy(artifact => artifact.Source)
        .SelectMany(copies => copies.Index())
        .GroupBy(copy => copy.Index, copy => copy.Item)
        .Select(artifacts => new BundleGroup([.. artifacts]));
}
