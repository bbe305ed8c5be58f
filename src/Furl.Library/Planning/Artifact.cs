namespace Furl.Library.Planning;

/// <summary>One file to build from one entry module. Both paths are absolute.</summary>
internal sealed record Artifact(string Source, LibraryFormat Format, string Path)
{
    /// <summary>The value of <c>process.env.NODE_ENV</c>, if the file is for one only.</summary>
    public string? Mode { get; init; }

    /// <summary>Null follows the options.</summary>
    public bool? IsMinified { get; init; }

    public bool IsCommand { get; init; }

    /// <summary>Whether the format cannot load other chunks.</summary>
    public bool StandsAlone => Format is LibraryFormat.Umd or LibraryFormat.Iife;
}

/// <summary>Everything that a library's build produces from its entries.</summary>
/// <param name="Artifacts">The bundles, each path once.</param>
/// <param name="Folder">Where shared chunks and, by default, declarations go.</param>
internal sealed record LibraryPlan(IReadOnlyList<Artifact> Artifacts, string Folder)
{
    /// <summary>Whether the plan comes from the <c>exports</c> map, and so is bound by no other tool's habits.</summary>
    public bool FollowsExports { get; init; }

    /// <summary>Small files that are written as they are, by path.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Extras { get; init; } = [];

    public IEnumerable<string> Sources => Artifacts.Select(artifact => artifact.Source).Distinct();
}
