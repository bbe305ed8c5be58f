using Furl.Diagnostics;
using Furl.Syntax;

namespace Furl.Graph.Loading;

// From a module's imports to the modules behind them.
internal sealed partial class ModuleLoader
{
    /// <summary>Resolves all imports at once, and follows each as soon as it is known.</summary>
    private Task ResolveImportsAsync(ModuleRecord record)
    {
        List<Task>? unfinished = null;
        for (var index = 0; index < record.Imports.Length; index++)
        {
            if (record.Crawled?.Barrel?.Wanted[index] == false)
                continue;
            if (ResolveImportAsync(record, index) is { IsCompleted: false } resolving)
                (unfinished ??= []).Add(resolving);
        }

        return unfinished is null ? Task.CompletedTask : Task.WhenAll(unfinished);
    }

    private async Task ResolveImportAsync(ModuleRecord record, int index)
    {
        try
        {
            var crawled = record.Crawled is { Parsed: not null } ? record.Crawled.Imports[index] : null;
            if ((crawled ?? await FindImportAsync(record, index)) is { } resolved)
                record.Imports[index] = WithSideEffects(resolved);
            if (record.IsRequired)
                Follow(record, index);
        }
        catch (Exception failure)
        {
            Fail(record, failure);
        }

        VisitQueued();
    }

    private async ValueTask<ResolvedId?> FindImportAsync(ModuleRecord record, int index)
    {
        var parsed = record.Parsed!;
        var request = parsed.RequestAt(index) with { ImporterAttributes = record.Node.Attributes };
        if (parsed.DynamicImportAt(index) is { } dynamic)
        {
            Node? argument = dynamic.Specifier is null ? dynamic.Node.Source : null;
            var answer = Has(BuildHook.ResolveDynamicImport) ? await Hooks.ResolveDynamicImportAsync(request, argument) : null;
            if (argument is not null && answer is { IsText: true })
                record.Module.DynamicImports[index - parsed.StaticImports.Count].ReplacementText = answer.Id;
            if (argument is not null)
                return answer is null or { IsText: true } || ReferenceEquals(answer, ResolveResult.KeepExternal) ? null : ImportResolver.WithDefaults(answer, request);
            if (answer is not null)
                return Checked(_resolver.Interpret(answer, request), record, index);
        }

        return record.CachedIds?.GetValueOrDefault(request.Specifier) ?? Checked(await _resolver.ResolveAsync(request), record, index);
    }

    /// <summary>A file that is not found is an error; a package that is not found is left to the runtime.</summary>
    private ResolvedId? Checked(ResolvedId? resolved, ModuleRecord importer, int index)
    {
        var request = importer.Parsed!.RequestAt(index);
        if (resolved is { IsExternal: true, SyntheticExports.Name: not null })
            Warn(Logs.ExternalSyntheticExports(request.Specifier, importer.Id));
        if (resolved is not null || request.IsRequire)
            return resolved;
        var isFile = ModuleIds.IsRelative(request.Specifier);
        var log = isFile ? Logs.UnresolvedFile(request.Specifier, importer.Id) : Logs.UnresolvedPackage(request.Specifier, importer.Id, _options.BuiltIns is not null);
        log.Hint = _resolver.Suggest(request) ?? log.Hint;
        var parsed = importer.Parsed;
        var place = parsed.DynamicImportAt(index)?.Node.Source ?? (parsed.StaticImports[index] is { IsImplicit: true } jsx ? jsx.Node : parsed.StaticImports[index].Node.Source);
        log.Location = new(importer.Id, parsed.Tree.Source, place.Start, place.End);
        LogTracing.Trace(log, parsed.Source, parsed.Maps);
        if (isFile)
            throw new BuildException(log);
        Warn(log);
        return new(request.Specifier, Externality.External, request.Attributes);
    }

    private void FollowResolvedImports(ModuleRecord record)
    {
        try
        {
            for (var index = 0; index < record.Imports.Length; index++)
                Follow(record, index);
        }
        catch (Exception failure)
        {
            Fail(record, failure);
        }
    }

    private void Follow(ModuleRecord record, int index)
    {
        if (record.Imports[index] is not { } resolved || record.Targets[index] is not null)
            return;
        var parsed = record.Parsed!;
        var dynamic = parsed.DynamicImportAt(index);
        if (!resolved.IsExternal && IsSourcePhase(parsed, index))
            throw new BuildException(Logs.BundledSourcePhase(dynamic is { Specifier: null } ? resolved.Id : parsed.RequestAt(index).Specifier, record.Id));
        var target = record.Targets[index] = resolved.IsExternal ? FetchExternal(resolved, record.Id) : Fetch(resolved, record.Id);
        if (_options.Hooks is not null)
            (dynamic is null ? target.Importers : target.DynamicImporters).Add(record.Id);
        if (!resolved.IsExternal)
            Require(target);
    }

    private static bool IsSourcePhase(ParsedModule parsed, int index) => parsed.DynamicImportAt(index) is { } dynamic
        ? dynamic.Node.Phase == ImportPhase.Source
        : parsed.SourcePhaseSpecifiers?.Contains(parsed.StaticImports[index].Specifier) == true;

    private ModuleRecord FetchExternal(ResolvedId resolved, string importer)
    {
        if (_records.TryGetValue(resolved.Id, out var record))
        {
            if (!record.IsExternal)
                throw new BuildException(Logs.ModuleBecomesExternal(resolved.Id, importer));
            WarnIfAttributesDiffer(record, resolved, importer);
            return record;
        }

        var external = new ExternalModule(resolved.Id) { RenormalizesPath = resolved.External != Externality.Absolute && ModuleIds.IsAbsolute(resolved.Id) };
        _records.Add(resolved.Id, record = new(external, importer, resolved.Meta));
        record.Apply(new(resolved.SideEffects, null, resolved.Attributes));
        return record;
    }

    private void WarnIfAttributesDiffer(ModuleRecord record, ResolvedId resolved, string? importer)
    {
        if (importer is not null && ImportAttributes.Differ(record.Node.Attributes, resolved.Attributes))
            Warn(Logs.InconsistentAttributes(record.Id, importer, record.Node.Attributes, resolved.Attributes));
    }
}
