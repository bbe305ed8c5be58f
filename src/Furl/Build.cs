using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;

namespace Furl;

/// <summary>One module graph, loaded and shaken once, from which any number of outputs are generated.</summary>
internal sealed partial class Build(InputOptions options)
{
    private Analysis? _analysis;

    public InputOptions Options { get; private set; } = options;

    public ModuleLoader Loader { get; } = new(options);

    public Analysis Analysis => _analysis ?? throw new InvalidOperationException("The build has not finished.");

    public ModuleGraph Graph => Analysis.Graph;

    public bool IsShaken => _analysis is not null;

    /// <summary>Also known after a failure.</summary>
    public IReadOnlyList<string> WatchFiles =>
        Options.BuiltIns is null ? Loader.WatchFiles : [.. Loader.WatchFiles.Union(ConfigFiles)];

    /// <summary>The package.json and tsconfig.json files behind this build, and behind what it has reused.</summary>
    public IEnumerable<string> ConfigFiles =>
        (Options.BuiltIns?.ConfigFiles ?? [])
            .Union(Options.Cache is { TrustsFiles: true } cache ? cache.ConfigFiles : [])
            .Order(StringComparer.Ordinal);

    public BuildTimings Timings { get; } = new();

    /// <exception cref="BuildException">The first error of the build.</exception>
    public static async Task<Build> RunAsync(InputOptions options)
    {
        var build = new Build(options);
        await build.RunAsync();
        return build;
    }

    /// <param name="input">Replaces the options' input, which plugins may have changed since.</param>
    /// <exception cref="BuildException">The first error of the build.</exception>
    public async Task RunAsync(IReadOnlyList<EntryPoint>? input = null)
    {
        Options = Options with { Input = input ?? Options.Input };
        ModuleGraph graph;
        using (Timings.Measure("load"))
            graph = await Loader.LoadAsync(Options.Input);
        foreach (var warning in Options.BuiltIns?.ConfigWarnings ?? [])
            graph.Warn(warning);
        Analysis analysis;
        try
        {
            analysis = await OffHostThreadAsync(() => Analyse(graph));
            if (Options is { BuiltIns: not null, Hooks: not null })
                Loader.AdoptGenerated(graph);
        }
        finally
        {
            graph.FlushLogs();
        }

        _analysis = analysis;
    }

    /// <summary>What the next build can reuse. After a failure it has only the modules that were reached.</summary>
    public ModuleCache ToCache() => Loader.ToCache(_analysis?.Order);

    private Analysis Analyse(ModuleGraph graph)
    {
        using (Timings.Measure("complete"))
            Options.BuiltIns?.Complete(graph);
        return Analyser.Run(graph, Timings);
    }

    /// <summary>A host's thread has other things to do meanwhile; any other may as well do the work itself.</summary>
    private static Task<Analysis> OffHostThreadAsync(Func<Analysis> work) =>
        SynchronizationContext.Current is null ? Task.FromResult(work()) : Task.Run(work);
}
