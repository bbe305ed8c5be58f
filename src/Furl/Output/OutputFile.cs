namespace Furl.Output;

internal abstract class OutputFile
{
    /// <summary>Relative to the output folder, with forward slashes. A chunk's has hash placeholders until all chunks are rendered.</summary>
    public string FileName { get; set; } = "";

    public OutputContent Content { get; set; } = OutputContent.Empty;
}

/// <summary>What <c>assetFileNames</c> is told about an asset.</summary>
internal sealed record AssetInfo(IReadOnlyList<string> Names, IReadOnlyList<string> OriginalFileNames, OutputContent Source)
{
    public string? Name { get; init; }

    public string? OriginalFileName { get; init; }

    /// <summary>The emitted file's <c>HostSource</c>.</summary>
    public object? Tag { get; init; }
}

internal sealed class OutputAsset : OutputFile
{
    public string? Name { get; set; }

    public List<string> Names { get; } = [];

    public string? OriginalFileName { get; set; }

    public List<string> OriginalFileNames { get; } = [];

    public bool NeedsCodeReference { get; set; }

    /// <inheritdoc cref="AssetInfo.Tag"/>
    public object? Tag { get; init; }
}

/// <summary>A module's share of a chunk. Lengths count UTF-16 units, as Rollup's do.</summary>
internal abstract class RenderedModule
{
    public abstract string Id { get; }

    /// <summary>Null for a module of which nothing is included.</summary>
    public abstract ReadOnlyMemory<byte>? Code { get; }

    public abstract int OriginalLength { get; }

    public abstract int RenderedLength { get; }

    public abstract IReadOnlyList<string> RenderedExports { get; }

    public abstract IReadOnlyList<string> RemovedExports { get; }
}

/// <summary>
/// A chunk as options, hooks and callers see it: one object that fills up as the output is generated.
/// The first group of members is Rollup's <c>PreRenderedChunk</c>; the second completes its <c>RenderedChunk</c>.
/// </summary>
internal sealed class OutputChunk : OutputFile
{
    /// <summary>The chunk's place among the chunks of its output; -1 for a prebuilt chunk.</summary>
    public int Index { get; init; } = -1;

    /// <summary>A prebuilt chunk's <c>HostChunk</c>.</summary>
    public object? Tag { get; init; }

    public string Name { get; set; } = "";

    public string? FacadeModuleId { get; set; }

    public bool IsEntry { get; set; }

    public bool IsDynamicEntry { get; set; }

    public bool IsImplicitEntry { get; set; }

    public IReadOnlyList<string> ModuleIds { get; set; } = [];

    public IReadOnlyList<string> Exports { get; set; } = [];

    // Known from the addon hooks on.
    public IReadOnlyList<string> Imports { get; set; } = [];

    public IReadOnlyList<string> DynamicImports { get; set; } = [];

    public IReadOnlyList<string> ImplicitlyLoadedBefore { get; set; } = [];

    public IReadOnlyList<string> ReferencedFiles { get; set; } = [];

    public IReadOnlyList<KeyValuePair<string, IReadOnlyList<string>>> ImportedBindings { get; set; } = [];

    public IReadOnlyList<RenderedModule> Modules { get; set; } = [];

    /// <summary>The file name with its hash placeholders.</summary>
    public string PreliminaryFileName { get; set; } = "";

    public string? SourcemapFileName { get; set; }

    /// <summary>The JSON of the source map, made when it is first read. A map file is also an asset with this same content.</summary>
    public OutputContent? Map { get; set; }
}
