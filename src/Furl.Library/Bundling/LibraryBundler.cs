using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Library.Declarations;
using Furl.Library.Planning;
using Furl.Output;
using Furl.Transforms.Lowering;

namespace Furl.Library.Bundling;

/// <summary>Runs the engine for each group of a library's artifacts.</summary>
internal sealed class LibraryBundler(Package package, LibraryOptions options, LibraryPlan plan, MinifySettings minify, ErrorCodes? codes) : IDisposable
{
    private readonly Babel _babel = new(package, options.IsWatching ? "development" : "production");

    public Externals Externals { get; } = new(package, options, hasCommands: plan.Artifacts.Any(artifact => artifact.IsCommand));

    /// <summary>Gives each group's build the parsed modules of its last one, and takes the new ones.</summary>
    public required Func<string, RebuildCache> CacheOf { get; init; }

    private bool MarksEsModule { get; } = options.IsTsdx
        && new TypeScriptProject(package, options, plan.Sources.First()).HasEsModuleInterop;

    public List<BuiltGroup> BundleAll()
    {
        if (TsdxConfig.Find(package, options) is { } config)
            return [.. plan.Artifacts.Select(artifact => new BundleGroup([artifact])).Select(group => config.Bundle(group, new(package, options, plan, group), Externals, MarksEsModule))];
        var built = BundleGroup.Of(plan).ConvertAll(Bundle);
        return StyleSheets.KeepOnePerEntry(codes?.NumberNewMessages() == true ? BundleGroup.Of(plan).ConvertAll(Bundle) : built);
    }

    public void Dispose() => _babel.Dispose();

    private BuiltGroup Bundle(BundleGroup group)
    {
        var settings = new GroupOptions(package, options, plan, group);
        var needsEs5 = _babel.NeedsEs5 && group.First.Format != LibraryFormat.Modern && options is { SyntaxTargets.Count: 0, IsForNode: false };
        var steps = new LibrarySteps(package, options, Externals, new(options, codes), _babel) { NeedsEs5 = needsEs5 };
        var logs = new List<(LogLevel, Log)>();
        // A cached module would keep the error codes that it was first given.
        var cache = codes is null ? CacheOf(group.First.Path) : new();
        var build = new Build(settings.BuiltIns(steps).ApplyTo(new InputOptions
        {
            Input = settings.Entries,
            WorkingDirectory = package.Root,
            Files = package.Files,
            Cache = cache.Modules,
            Target = needsEs5 ? null : Target.Parse(settings.SyntaxTargets),
            External = (id, importer, isResolved) => importer is not null && !isResolved && Externals.Contains(id) && !IsAliased(id),
            OnLog = (level, log) =>
            {
                // Mixed exports, and an entry that has only types, are a library's own choice.
                if (log.Code is not ("MIXED_EXPORTS" or "EMPTY_BUNDLE"))
                    logs.Add((level, log));
            },
        }));
        cache.Run(build, keeps: options.IsWatching);

        var output = settings.Output(Externals, minify.Options, MarksEsModule);
        var files = build.GenerateAsync(output).GetAwaiter().GetResult().SortedFiles;
        var names = files.Select(file => file.FileName).ToHashSet();
        var externalIds = files.OfType<OutputChunk>().SelectMany(chunk => chunk.Imports.Concat(chunk.DynamicImports)).Where(id => !names.Contains(id)).Distinct();
        return new(group, files) { Inputs = build.WatchFiles, ExternalIds = [.. externalIds], Logs = logs, Analysis = build.Analysis };
    }

    private bool IsAliased(string id) => options.Aliases.Any(alias => Resolution.Specifier.IsOrIsBelow(id, alias.Key));
}
