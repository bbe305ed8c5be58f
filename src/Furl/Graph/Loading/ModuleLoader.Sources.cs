using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph.Linking;

namespace Furl.Graph.Loading;

// From a module's id to its tree.
internal sealed partial class ModuleLoader
{
    private async Task<ParsedModule> LoadAndParseAsync(ModuleRecord record)
    {
        _options.Cancellation.ThrowIfCancellationRequested();
        var id = record.Id;
        var loaded = Has(BuildHook.Load) ? await NameModuleInErrorAsync(Hooks.LoadAsync(id), record) : null;
        var source = loaded is null ? null : SourceOf(id, loaded);
        if (source is null)
            WatchBeforeReading(id);
        var mayTransform = Has(BuildHook.Transform) && Hooks.MayTransform(id);
        if (source is null && !mayTransform && _options.Cache?[id] is null)
            return await NameModuleInErrorAsync(ParseAsync(record, () => _reader.ReadAndParse(id)), record, onlyReading: true);

        source ??= await NameModuleInErrorAsync(OnWorkerAsync(() => _reader.Read(id)), record);
        var cached = _reader.FindCached(source);
        if (cached is not null && Has(BuildHook.ShouldTransformCachedModule) && await Hooks.ShouldTransformCachedModuleAsync(id))
            cached = null;
        if (cached is not null)
            Restore(record, cached);
        else
        {
            record.Apply(loaded?.Options ?? default);
            if (loaded is not null)
                Hooks.AcceptLoadedModule(id);
            if (mayTransform)
                source = source with { Transformed = await Hooks.TransformAsync(source) };
        }

        return await ParseAsync(record, () => _reader.Parse(source, cached));
    }

    private static ModuleSource SourceOf(string id, LoadedCode loaded)
    {
        var code = loaded.Code.Bytes is [0xEF, 0xBB, 0xBF, .. var rest] ? new(rest) : loaded.Code;
        return new(id, code)
        {
            OriginalMap = loaded.Map,
            OriginalAst = loaded.Ast,
            OriginalExtension = loaded.Extension,
        };
    }

    /// <summary>Built-ins have ids that are no paths, so with them a file is only watched once it has been read.</summary>
    private void WatchBeforeReading(string id)
    {
        if (_options is { BuiltIns: null, Target: null } || (!id.Contains('\0') && !id.Contains('?')))
            AddWatchFile(id);
    }

    private void Restore(ModuleRecord record, CachedModule cached)
    {
        if (!Has(HooksBeforeParsing))
            return;
        record.Apply(cached.Options);
        record.CachedIds = Has(BuildHook.ResolveId) ? cached.ResolvedIds : null;
        Hooks.ReuseCachedModule(record.Id);
    }

    private Task<ParsedModule> ParseAsync(ModuleRecord record, Func<ParsedModule> parse) => OnWorkerAsync(() =>
    {
        var parsed = parse();
        parsed.Fill(record.Module);
        _options.OnModuleLoaded?.Invoke();
        return parsed;
    });

    /// <summary>Without hooks there may be no flow to come back to, and only what the crawler left out gets here.</summary>
    private Task<TResult> OnWorkerAsync<TResult>(Func<TResult> work)
    {
        if (Has(HooksBeforeParsing))
            return _workers.RunAsync(work);
        var result = new Task<TResult>(work);
        result.RunSynchronously(TaskScheduler.Default);
        return result;
    }

    private static async Task<TResult> NameModuleInErrorAsync<TResult>(Task<TResult> loading, ModuleRecord record, bool onlyReading = false)
    {
        try
        {
            return await loading;
        }
        catch (BuildException error) when (onlyReading ? error is UnreadableModuleException : error.Log.Code != "BAD_LOADER")
        {
            error.Log.Message = Logs.LoadFailurePrefix(record.Id, record.FirstImporter) + error.Log.Message;
            throw;
        }
    }

    /// <summary>Takes over what parsing found: options, warnings, and files to watch or emit.</summary>
    private void Adopt(ModuleRecord record, ParsedModule parsed)
    {
        record.Parsed = parsed;
        record.Imports = new ResolvedId?[parsed.ImportCount];
        record.Targets = new ModuleRecord?[parsed.ImportCount];
        if (parsed.Source.IsFile && _options is not { BuiltIns: null, Target: null })
            AddWatchFile(record.Id);
        foreach (var dependency in parsed.Source.Transformed?.Dependencies ?? [])
            AddWatchFile(dependency);
        if (parsed.BuiltIn is { } builtIn)
        {
            record.Apply(builtIn.Options);
            builtIn.WatchFiles.ForEach(AddWatchFile);
            builtIn.Warnings.ForEach(Warn);
            foreach (var (referenceId, file) in builtIn.Files)
            {
                EmittedFiles[referenceId] = file;
                Register(referenceId, file, record);
            }
        }

        WarnOfCode(record.Module);
        record.Reach(LoadStage.Parsed);
    }

    private void WarnOfCode(Module module)
    {
        // A module that a plugin loads this late is no part of the bundle, and the graph may be in use on another thread.
        if (_isSealed)
            return;
        SourceWarnings.Report(module);
        foreach (var import in module.DynamicImports)
            DynamicAttributeWarnings.Report(module, import.Node);
        if (module.Loaded!.StaticImports.Count != module.Syntax.Requests.Count)
            WarnOfConflictingAttributes(module);
        _graph.FlushLogs();
    }

    private static void WarnOfConflictingAttributes(Module module)
    {
        var first = new Dictionary<string, ModuleRequest>();
        foreach (var request in module.Syntax.Requests)
        {
            if (request.IsImplicit || first.TryAdd(request.Specifier, request))
                continue;
            var (earlier, later) = (ImportAttributes.Of(first[request.Specifier].Attributes), ImportAttributes.Of(request.Attributes));
            if (ImportAttributes.Differ(earlier, later))
                module.Warn(Logs.InconsistentAttributes(request.Specifier, module.Id, earlier, later), request.Node);
        }
    }
}
