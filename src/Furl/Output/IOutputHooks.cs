using Furl.Diagnostics;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Output;

[Flags]
internal enum OutputHookKinds
{
    None = 0,
    RenderStart = 1,
    Addons = 2,
    RenderDynamicImport = 4,
    ResolveFileUrl = 8,
    ResolveImportMeta = 16,
    RenderChunk = 32,
    AugmentChunkHash = 64,
}

/// <summary>The plugins of one output. They are called only from the flow that awaits the output, never from workers.</summary>
internal interface IOutputHooks
{
    /// <summary>The hooks that some plugin has. The others are not called.</summary>
    OutputHookKinds Kinds { get; }

    ValueTask RenderStartAsync();

    /// <summary>The texts of the options and of the plugins, joined. They replace <see cref="OutputOptions.Addons"/>.</summary>
    ValueTask<Addons> AddonsAsync(OutputChunk chunk);

    (string Left, string Right)? RenderDynamicImport(DynamicImportSite site);

    string? ResolveFileUrl(FileUrlSite site);

    string? ResolveImportMeta(string? property, string moduleId, OutputChunk chunk);

    /// <summary>Runs every <c>renderChunk</c> hook; null if none changed the code. All chunks are started before any is awaited.</summary>
    ValueTask<TransformedChunk?> RenderChunkAsync(OutputChunk chunk, OutputContent code, IReadOnlyList<OutputChunk> allChunks);

    string? AugmentChunkHash(OutputChunk chunk);
}

/// <summary>New code for a chunk, with the map of each step that led to it, oldest first.</summary>
internal sealed record TransformedChunk(SourceText Code, IReadOnlyList<SourceMapStep> Maps);

/// <summary>A piece of a chunk with its mappings.</summary>
internal sealed record MappedText(byte[] Bytes, MappedStretch Stretch)
{
    public static MappedText Unmapped(byte[] bytes) => new(bytes, MappedStretch.Unmapped(bytes));
}

/// <summary>Gets all chunks of an output at once. Hash placeholders such as <c>!~{001}~</c> in strings must survive.</summary>
internal interface IChunkMinifier
{
    /// <summary>Gives each chunk in pieces, mapped to the original files through <paramref name="originsOf"/> unless that gives null.</summary>
    List<MappedText>[] Minify(IReadOnlyList<OutputChunk> chunks, Func<int, SourceText> codeOf, Func<int, TracedText?> originsOf, OutputOptions output, LogHandler log);
}

/// <summary>A file that a dynamically imported chunk imports. The chunk is null for an external; the path is quoted.</summary>
internal sealed record ImportedFile(string FileName, string ResolvedImportPath, OutputChunk? Chunk);

internal sealed record DynamicImportSite(OutputChunk Chunk, string ModuleId)
{
    public string? CustomResolution { get; init; }

    public string? TargetModuleId { get; init; }

    public OutputChunk? TargetChunk { get; init; }

    public required Func<IReadOnlyList<ImportedFile>?> GetTargetChunkImports { get; init; }
}

internal sealed record FileUrlSite(OutputChunk Chunk, string ModuleId, string ReferenceId, string FileName, string RelativePath);
