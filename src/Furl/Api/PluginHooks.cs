using Furl.Graph.Loading;
using Furl.Output;

namespace Furl;

/// <summary>C# plugins as the loader and the output stages see them. Neither calls a hook that is not announced.</summary>
internal sealed class PluginHooks(PluginDriver driver) : IBuildHooks, IOutputHooks
{
    public BuildHook Present => BuildHook.ResolveId | BuildHook.Load | BuildHook.Transform;

    public OutputHookKinds Kinds => OutputHookKinds.RenderChunk;

    public async Task<ResolveResult?> ResolveIdAsync(ResolveRequest request) =>
        await driver.FirstAsync(request.Importer, (plugin, context) => plugin.ResolveAsync(request.Specifier, request.Importer, context)) is { } answer
            ? new(answer.Id) { External = answer.IsExternal ? Externality.External : Externality.Bundled }
            : null;

    public Task<LoadedCode?> LoadAsync(string id) => driver.FirstAsync<LoadedCode>(id, async (plugin, context) =>
        await plugin.LoadAsync(id, context) is { } loaded
            ? new(new(loaded.Code)) { Map = PluginDriver.MapOf(loaded), Extension = loaded.Extension } : null);

    public bool MayTransform(string id) => true;

    public Task<TransformedCode> TransformAsync(ModuleSource source) =>
        driver.ChainAsync(source.Id, source.Original.ToString(), (plugin, code, context) => plugin.TransformAsync(source.Id, code, context));

    public async ValueTask<TransformedChunk?> RenderChunkAsync(OutputChunk chunk, OutputContent code, IReadOnlyList<OutputChunk> allChunks) =>
        await driver.ChainAsync(chunk.FileName, code.ToString(), (plugin, text, context) => plugin.RenderChunkAsync(chunk.FileName, text, context)) is { Code: { } changed } result
            ? new(changed, result.Maps)
            : null;

    public void ReuseCachedModule(string id)
    {
        // A transform that did more than change code is never cached.
    }

    public bool IsExternal(string id, string? importer, bool isResolved) => false;

    public Task<ResolveResult?> ResolveDynamicImportAsync(ResolveRequest request, Syntax.Node? argument) => Task.FromResult<ResolveResult?>(null);

    public Task<string?> FindFileAsync(string path) => Task.FromResult<string?>(null);

    public Task<bool> ShouldTransformCachedModuleAsync(string id) => Task.FromResult(false);

    public Task ModuleParsedAsync(string id) => Task.CompletedTask;

    public ValueTask RenderStartAsync() => default;

    public ValueTask<Addons> AddonsAsync(OutputChunk chunk) => throw new NotSupportedException();

    public (string Left, string Right)? RenderDynamicImport(DynamicImportSite site) => null;

    public string? ResolveFileUrl(FileUrlSite site) => null;

    public string? ResolveImportMeta(string? property, string moduleId, OutputChunk chunk) => null;

    public string? AugmentChunkHash(OutputChunk chunk) => null;
}
