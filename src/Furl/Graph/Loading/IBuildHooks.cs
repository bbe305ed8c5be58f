using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Graph.Loading;

[Flags]
internal enum BuildHook
{
    None = 0,
    External = 1 << 0,
    ResolveId = 1 << 1,
    ResolveDynamicImport = 1 << 2,
    Load = 1 << 3,
    Transform = 1 << 4,
    ShouldTransformCachedModule = 1 << 5,
    ModuleParsed = 1 << 6,

    /// <summary>The host has its own, asynchronous file system.</summary>
    FindFile = 1 << 7,
}

/// <summary>
/// A host's plugins, as the loader sees them: one answer for each question, whichever plugin gave it.
/// The loader calls only the hooks in <see cref="Present"/>, and only on the synchronization context that the build started on.
/// </summary>
internal interface IBuildHooks
{
    BuildHook Present { get; }

    /// <summary>Adds to <see cref="InputOptions.External"/> what only the host's thread can answer.</summary>
    bool IsExternal(string id, string? importer, bool isResolved);

    Task<ResolveResult?> ResolveIdAsync(ResolveRequest request);

    /// <summary><paramref name="argument"/> is absent where the specifier is a constant.</summary>
    Task<ResolveResult?> ResolveDynamicImportAsync(ResolveRequest request, Node? argument);

    /// <summary>The id of the file at this path, if there is one.</summary>
    Task<string?> FindFileAsync(string path);

    /// <summary>Null reads the file.</summary>
    Task<LoadedCode?> LoadAsync(string id);

    /// <summary>Tells the host that a module is not taken from the cache, so the options that it was loaded with count.</summary>
    void AcceptLoadedModule(string id)
    {
    }

    /// <summary>False where filters on the id rule out every transform.</summary>
    bool MayTransform(string id);

    Task<TransformedCode> TransformAsync(ModuleSource source);

    Task<bool> ShouldTransformCachedModuleAsync(string id);

    /// <summary>Tells the host to restore what its transforms did beside changing the code.</summary>
    void ReuseCachedModule(string id);

    Task ModuleParsedAsync(string id);
}

internal sealed record LoadedCode(SourceText Code)
{
    public SourceMap? Map { get; init; }

    public SuppliedAst? Ast { get; init; }

    public ModuleOptions Options { get; init; }

    /// <summary>The extension that stands for its language, in place of the id's.</summary>
    public string? Extension { get; init; }
}

/// <summary>The result of all transform hooks. <paramref name="Code"/> is null where they changed nothing.</summary>
internal sealed record TransformedCode(SourceText? Code, IReadOnlyList<SourceMapStep> Maps)
{
    /// <summary>Other files whose change makes this result stale.</summary>
    public IReadOnlyList<string> Dependencies { get; init; } = [];

    public SuppliedAst? Ast { get; init; }

    /// <inheritdoc cref="LoadedCode.Extension"/>
    public string? Extension { get; init; }

    public bool IsCacheable { get; init; } = true;
}
