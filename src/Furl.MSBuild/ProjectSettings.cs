namespace Furl.MSBuild;

/// <summary>All that a project says about its bundles.</summary>
internal sealed record ProjectSettings(string Directory, string StateFile, IReadOnlyList<BundleItem> Items, bool Minify, bool SourceMap)
{
    /// <summary>Null while watching, since nothing is published from that.</summary>
    public OutputCopies? Copies { get; init; }

    /// <summary>Differs whenever the settings, or Furl itself, do.</summary>
    public string Signature => string.Join('\n',
    [
        $"{typeof(Bundler).Module.ModuleVersionId} {Minify} {SourceMap} {Directory}",
        .. Items.SelectMany(item => item.Metadata.Select(pair => $" {pair.Key}={pair.Value}").Prepend(item.Path)),
    ]);

    /// <summary>Project files write either kind of slash on every system.</summary>
    public string FullPathOf(string path) => Path.GetFullPath(path.Replace('\\', '/'), Directory);
}
