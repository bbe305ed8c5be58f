namespace Furl.Resolution;

/// <summary>Where the bundle runs. It picks export conditions and whether <c>browser</c> fields count.</summary>
internal enum Platform { Neutral, Browser, Node }

internal sealed record ResolveOptions
{
    public Platform Platform { get; init; }

    /// <summary>More export conditions. <c>production</c> is on unless this holds <c>development</c>.</summary>
    public IReadOnlyList<string> Conditions { get; init; } = [];

    /// <summary>The fields of a manifest that name its entry, in place of the platform's.</summary>
    public IReadOnlyList<string> MainFields { get; init; } = [];

    /// <summary>Replaces a specifier or its leading segments. A relative target counts from the current directory.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Aliases { get; init; } = [];

    public bool PreserveSymlinks { get; init; }

    /// <summary>One tsconfig.json for the project's files, instead of the nearest to each.</summary>
    public string? TsConfig { get; init; }

    public PackageExternalOptions? PackageExternals { get; init; }
}

/// <summary>Which packages named in package.json stay imports, with their subpaths.</summary>
internal sealed record PackageExternalOptions
{
    public bool Dependencies { get; init; } = true;

    public bool PeerDependencies { get; init; } = true;

    public bool OptionalDependencies { get; init; } = true;

    public bool DevDependencies { get; init; }

    /// <summary>Names that are external though unlisted; <c>*</c> matches any text.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Names that are bundled though listed; <c>*</c> matches any text.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The manifests to read. By default, all from the current directory up to the workspace or repository root.</summary>
    public IReadOnlyList<string> PackagePaths { get; init; } = [];
}
