using Furl.Output;

namespace Furl.Node.Bridge;

/// <summary>The output hooks of JavaScript plugins. js/output/callbacks.ts answers.</summary>
internal sealed class OutputHooks(OutputSession session, Value present) : IOutputHooks
{
    private readonly List<DynamicImportSite> _sites = [];
    private bool _hasListedChunks;

    public OutputHookKinds Kinds { get; private set; } = KindsOf(present);

    public async ValueTask RenderStartAsync() => Kinds = KindsOf(await session.AskAsync("renderStart"));

    public async ValueTask<Addons> AddonsAsync(OutputChunk chunk)
    {
        var texts = await session.AskAsync("addons", KeyOf(chunk));
        return new(texts[0].RequiredText, texts[1].RequiredText, texts[2].RequiredText, texts[3].RequiredText);
    }

    public (string Left, string Right)? RenderDynamicImport(DynamicImportSite site)
    {
        _sites.Add(site);
        var result = session.Call("renderDynamicImport", Refer(site.Chunk), site.ModuleId, site.CustomResolution, site.TargetModuleId, Refer(site.TargetChunk), _sites.Count - 1);
        return result.IsNull ? null : (result[0].RequiredText, result[1].RequiredText);
    }

    public IEnumerable<object?[]>? TargetChunkImports(int site) =>
        _sites[site].GetTargetChunkImports()?.Select(file => new object?[] { file.FileName, file.ResolvedImportPath, file.Chunk is null ? null : KeyOf(file.Chunk) });

    public string? ResolveFileUrl(FileUrlSite site) =>
        session.Call("resolveFileUrl", site.Chunk.FileName, site.ModuleId, site.ReferenceId, site.FileName, site.RelativePath).Text;

    public string? ResolveImportMeta(string? property, string moduleId, OutputChunk chunk) => session.Call("resolveImportMeta", chunk.FileName, moduleId, property).Text;

    public async ValueTask<TransformedChunk?> RenderChunkAsync(OutputChunk chunk, OutputContent code, IReadOnlyList<OutputChunk> allChunks)
    {
        var allKeys = _hasListedChunks ? null : allChunks.Select(KeyOf).ToList();
        _hasListedChunks = true;
        var result = await session.AskAsync("renderChunk", KeyOf(chunk), new WireText(code.ToArray()), allKeys);
        return result.IsNull ? null : new(result[0].Source!, Messages.ReadSteps(result[1]));
    }

    public string? AugmentChunkHash(OutputChunk chunk) => session.Call("augmentChunkHash", KeyOf(chunk)).Text;

    private static OutputHookKinds KindsOf(Value names) => names.Texts.Aggregate(OutputHookKinds.RenderStart, static (all, name) => all | name switch
    {
        "addons" => OutputHookKinds.Addons,
        "renderDynamicImport" => OutputHookKinds.RenderDynamicImport,
        "resolveFileUrl" => OutputHookKinds.ResolveFileUrl,
        "resolveImportMeta" => OutputHookKinds.ResolveImportMeta,
        "renderChunk" => OutputHookKinds.RenderChunk,
        "augmentChunkHash" => OutputHookKinds.AugmentChunkHash,
        _ => OutputHookKinds.None,
    });

    private int KeyOf(OutputChunk chunk) => session.Files.KeyOf(chunk);

    private object[]? Refer(OutputChunk? chunk) => chunk is null ? null : [KeyOf(chunk), chunk.FileName];
}
