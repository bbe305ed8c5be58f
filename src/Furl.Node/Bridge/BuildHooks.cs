using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Syntax;

namespace Furl.Node.Bridge;

/// <summary>The build hooks of JavaScript plugins. js/build/callbacks.ts answers.</summary>
internal sealed class BuildHooks(BuildSession session, bool hasCache) : IBuildHooks
{
    private readonly Dictionary<string, ModuleSource> _inTransform = [];
    private bool _transformsAll;

    public BuildHook Present { get; private set; }

    public void SetPresent(Value names)
    {
        _transformsAll = names.Texts.Contains("transformAll");
        Present = names.Texts.Aggregate(BuildHook.None, static (all, name) => all | name switch
        {
            "external" => BuildHook.External,
            "resolveId" => BuildHook.ResolveId,
            "resolveDynamicImport" => BuildHook.ResolveDynamicImport,
            "load" => BuildHook.Load,
            "transform" => BuildHook.Transform,
            "shouldTransformCachedModule" => BuildHook.ShouldTransformCachedModule,
            "moduleParsed" => BuildHook.ModuleParsed,
            "findFile" => BuildHook.FindFile,
            _ => BuildHook.None,
        });
    }

    public ModuleSource? SourceInTransform(string id) => _inTransform.GetValueOrDefault(id);

    public bool IsExternal(string id, string? importer, bool isResolved) => session.Call("isExternal", id, importer, isResolved).IsTrue;

    public async Task<ResolveResult?> ResolveIdAsync(ResolveRequest request) => Messages.ReadResolution(
        await session.AskAsync("resolveId", request.Specifier, request.Importer, request.Attributes, request.ImporterAttributes, request.IsEntry, request.HostState));

    public async Task<ResolveResult?> ResolveDynamicImportAsync(ResolveRequest request, Syntax.Node? argument)
    {
        object specifier = argument is { } node ? EstreeWriter.Write(node) : request.Specifier;
        return Messages.ReadResolution(await session.AskAsync("resolveDynamicImport", specifier, request.Importer, request.Attributes, request.ImporterAttributes));
    }

    public async Task<string?> FindFileAsync(string path) => (await session.AskAsync("findFile", path)).Text;

    public async Task<LoadedCode?> LoadAsync(string id)
    {
        var record = RecordOf(id);
        var loaded = await session.AskAsync("load", id, record.Node.Attributes, record.Meta);
        return loaded.IsNull ? null : new(loaded[0].Source ?? throw new BuildException(Logs.LoadedWithoutCode(id))) { Map = Messages.ReadMap(loaded[1]), Ast = Messages.ReadAst(loaded[2]) };
    }

    public void AcceptLoadedModule(string id)
    {
        if (hasCache)
            session.Call("acceptLoaded", id);
    }

    public bool MayTransform(string id) => _transformsAll || session.Call("mayTransform", id).IsTrue;

    public async Task<TransformedCode> TransformAsync(ModuleSource source)
    {
        var record = RecordOf(source.Id);
        _inTransform[source.Id] = source;
        var result = await session.AskAsync("transform", source.Id, record.Node.Attributes, record.Meta, source.Original);
        _inTransform.Remove(source.Id);
        return new(result[0].Source, Messages.ReadSteps(result[1])) { Dependencies = result[2].Texts, IsCacheable = result[3].IsTrue, Ast = Messages.ReadAst(result[4]) };
    }

    public async Task<bool> ShouldTransformCachedModuleAsync(string id) => (await session.AskAsync("shouldTransformCachedModule", id)).IsTrue;

    public void ReuseCachedModule(string id) => session.Call("reuseCachedModule", id, RecordOf(id).Meta);

    public Task ModuleParsedAsync(string id) => session.AskAsync("moduleParsed", id);

    private ModuleRecord RecordOf(string id) => session.Build.Loader[id]!;
}
