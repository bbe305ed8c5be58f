using Furl.Files;
using Furl.Resolution;

namespace Furl.Graph.Loading;

/// <summary>
/// Resolves a specifier: the <c>external</c> option, then plugins, the built-ins and Rollup's default.
/// Without hooks it is safe on any thread, and its tasks are complete when they are returned.
/// </summary>
internal sealed class ImportResolver(InputOptions options, FileCache files)
{
    private PathRules Paths => files.Paths;

    /// <summary>Null where nothing knows the specifier.</summary>
    public async ValueTask<ResolvedId?> ResolveAsync(ResolveRequest request) => ModuleLowering.Resolve(request)
        ?? Interpret(IsExternal(request.Specifier, request.Importer, isResolved: false) ? ResolveResult.KeepExternal : await FindAsync(request), request);

    /// <summary>Like <see cref="ResolveAsync"/>, without the <c>external</c> option, which does not apply to entries.</summary>
    public async ValueTask<ResolveResult?> FindAsync(ResolveRequest request)
    {
        if (Has(BuildHook.ResolveId) && await options.Hooks!.ResolveIdAsync(request) is { } answer)
            return answer;
        if (options.BuiltIns?.Resolve(request) is { } builtIn)
            return builtIn;
        var specifier = request.Specifier;
        if (specifier.Contains('\0') || (request.Importer is not null && specifier is not ['.', ..] && !ModuleIds.IsAbsolute(specifier)))
            return null;
        var path = PathOf(specifier, request.Importer);
        var id = Has(BuildHook.FindFile) ? await FindWithHostAsync(path) : FindFile(path);
        return id is null ? null : new(id) { IsText = true };
    }

    /// <summary>Applies the options about externals to an answer, and fills in the defaults.</summary>
    public ResolvedId? Interpret(ResolveResult? answer, ResolveRequest request)
    {
        if (answer is null || ReferenceEquals(answer, ResolveResult.KeepExternal))
        {
            var id = ExternalIdOf(request.Specifier, request.Importer);
            return answer is not null || IsExternal(id, request.Importer, isResolved: true) ? new(id, ExternalityOf(id, request), request.Attributes) : null;
        }

        var external = answer.External switch
        {
            Externality.Bundled when !IsExternal(answer.Id, request.Importer, isResolved: true) => Externality.Bundled,
            Externality.Bundled or Externality.External => ExternalityOf(answer.Id, request),
            Externality.Absolute when ModuleIds.IsAbsolute(answer.Id) => Externality.Absolute,
            _ => Externality.External,
        };
        var resolvedId = answer.IsText && external != Externality.Bundled ? ExternalIdOf(answer.Id, request.Importer) : answer.Id;
        return WithDefaults(answer with { Id = resolvedId, External = external }, request);
    }

    public static ResolvedId WithDefaults(ResolveResult answer, ResolveRequest request) =>
        new(answer.Id, answer.External == Externality.Relative ? Externality.External : answer.External, answer.Options.Attributes ?? request.Attributes)
        {
            SideEffects = answer.Options.SideEffects,
            SyntheticExports = answer.Options.SyntheticExports ?? default,
            ResolvedBy = answer.ResolvedBy,
            Meta = answer.Meta,
        };

    /// <summary>A hint for a specifier that was not found.</summary>
    public string? Suggest(ResolveRequest request) =>
        !Has(BuildHook.FindFile) && !request.Specifier.Contains('\0') && request.Importer?.Contains('\0') != true
            && ImportSuggestions.For(files, request.Specifier, request.Importer) is { } nearest
            ? $"did you mean \"{nearest}\"?"
            : null;

    private bool Has(BuildHook hook) => options.Hooks?.Present.HasFlag(hook) == true;

    private bool IsExternal(string id, string? importer, bool isResolved) =>
        options.External?.Invoke(id, importer, isResolved) == true || (Has(BuildHook.External) && options.Hooks!.IsExternal(id, importer, isResolved));

    private string PathOf(string specifier, string? importer)
    {
        var folder = importer is null ? options.WorkingDirectory : Paths.DirName(importer);
        return Paths.Resolve(Paths.IsAbsolute(folder) ? folder : Paths.Resolve(options.WorkingDirectory, folder), specifier);
    }

    private string? FindFile(string path)
    {
        if (path.Contains('\0'))
            return null;
        var id = files.FindModule(path, options.PreserveSymlinks);

        // A plugin may have written the file since its folder was listed.
        return id is null && options.Hooks is not null ? new FileCache(files.FileSystem).FindModule(path, options.PreserveSymlinks) : id;
    }

    private async Task<string?> FindWithHostAsync(string path) =>
        await options.Hooks!.FindFileAsync(path) ?? await options.Hooks.FindFileAsync(path + ".mjs") ?? await options.Hooks.FindFileAsync(path + ".js");

    /// <summary>Relative ids become absolute, so that all imports of one external file meet.</summary>
    private string ExternalIdOf(string id, string? importer) =>
        options.RelativeExternals != RelativeExternals.Never && ModuleIds.IsRelative(id) ? PathOf(id, importer) : id;

    private Externality ExternalityOf(string id, ResolveRequest request)
    {
        var becomesRelative = options.RelativeExternals == RelativeExternals.Always
            || (options.RelativeExternals == RelativeExternals.IfRelativeSource && ModuleIds.IsRelative(request.Specifier));
        return becomesRelative || !ModuleIds.IsAbsolute(id) ? Externality.External : Externality.Absolute;
    }
}
