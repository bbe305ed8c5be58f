namespace Furl.Graph.Loading;

internal enum SideEffects : byte
{
    /// <summary>The module is dropped unless one of its exports is used.</summary>
    None,
    Possible,

    /// <summary>Everything in the module is kept.</summary>
    NoTreeShaking,
}

/// <summary>Which export's properties stand in for missing exports. Without a name, none do.</summary>
/// <param name="Name">The export.</param>
/// <param name="IsExposed">Set for <c>syntheticNamedExports: true</c>, whose default export stays visible.</param>
internal readonly record struct SyntheticExports(string? Name, bool IsExposed = false)
{
    public static SyntheticExports FromDefault => new("default", IsExposed: true);

    /// <summary>Whether the export is the base, and is left out of namespaces, stars and entries.</summary>
    public bool Hides(Text.Atom export) => !IsExposed && Name is not null && Name == export.Text;
}

/// <summary>What a hook or a built-in says about a module. Null keeps the earlier value.</summary>
internal readonly record struct ModuleOptions(
    SideEffects? SideEffects = null,
    SyntheticExports? SyntheticExports = null,
    IReadOnlyDictionary<string, string>? Attributes = null);

internal enum Externality : byte
{
    Bundled,

    /// <summary>An absolute id becomes relative in the output if <see cref="InputOptions.RelativeExternals"/> says so.</summary>
    External,
    Relative,
    Absolute,
}

internal readonly record struct ResolveRequest(string Specifier, string? Importer, IReadOnlyDictionary<string, string> Attributes)
{
    public bool IsEntry { get; init; }

    public bool IsDynamic { get; init; }

    /// <summary>It comes from <c>require</c>, so it has other conditions, and is no error if it is not found.</summary>
    public bool IsRequire { get; init; }

    public IReadOnlyDictionary<string, string>? ImporterAttributes { get; init; }

    /// <summary>The host's own data, which goes from <c>this.resolve</c> to the hooks untouched.</summary>
    public object? HostState { get; init; }
}

/// <summary>The answer of a hook or a built-in to a <see cref="ResolveRequest"/>.</summary>
internal sealed record ResolveResult(string Id)
{
    /// <summary>The import stays as it is written, as when a <c>resolveId</c> hook returns false.</summary>
    public static ResolveResult KeepExternal { get; } = new("") { External = Externality.External };

    public Externality External { get; init; }

    public ModuleOptions Options { get; init; }

    public string? ResolvedBy { get; init; }

    /// <summary>Set for a bare id. From <c>resolveDynamicImport</c> it replaces an argument that is not constant.</summary>
    public bool IsText { get; init; }

    /// <summary>The host's record of the <c>meta</c> field.</summary>
    public object? Meta { get; init; }
}

/// <summary>A resolution with all defaults filled in. It is never <see cref="Externality.Relative"/>.</summary>
internal sealed record ResolvedId(string Id, Externality External, IReadOnlyDictionary<string, string> Attributes)
{
    public bool IsExternal => External != Externality.Bundled;

    /// <summary>Null until <see cref="InputOptions.ModuleSideEffects"/> has been asked.</summary>
    public SideEffects? SideEffects { get; init; }

    public SyntheticExports SyntheticExports { get; init; }

    public string? ResolvedBy { get; init; }

    public object? Meta { get; init; }
}
