using System.Diagnostics;
using System.Text.Json.Nodes;
using Furl.BuiltIns;
using Furl.Cli.Options;
using Furl.Cli.Terminal;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Writing;

namespace Furl.Cli.Commands;

/// <summary>The job of one configuration: one module graph and all its outputs.</summary>
internal sealed class Bundle : IJob
{
    private readonly JsonObject _tree;
    private readonly Flags _flags;
    private readonly string? _configurationFile;
    private readonly InputOptions _input;
    private readonly BuiltInOptions? _builtIns;
    private readonly OutputOptions[] _outputs;
    private readonly RebuildCache _cache = new();
    private int _loadedModules;
    private string? _step;

    private Bundle(Configuration configuration, Flags flags, string? file)
    {
        (_tree, _flags) = (configuration.Input, flags);
        _configurationFile = file is null ? null : Path.GetFullPath(file);
        _input = InputOptionsReader.Read(_tree);
        _builtIns = BuiltInOptionsReader.Read(configuration);
        _outputs = [.. configuration.Outputs.Select(OutputOptionsReader.Read)];
        Targets = [.. _outputs.Select(output => output.File ?? output.Dir).OfType<string>()];
        if (Targets.Contains(""))
            throw CliLogs.EmptyDestination().ToException();
        if (Array.Find(_outputs, output => Path.EndsInDirectorySeparator(output.File)) is { } misnamed)
            throw Logs.OutputIsFolder(misnamed.File!).ToException();
        if (_input.Input.Count == 0)
            throw CliLogs.NoEntry().ToException();
        if (Array.Exists(_outputs, output => IsPrinted(output) && output.Sourcemap is SourceMapMode.File or SourceMapMode.Hidden))
            throw CliLogs.SourceMapOnStandardOutput().ToException();
    }

    public IReadOnlyList<string> Targets { get; }

    public JsonNode? WatchOptions => _tree["watch"];

    /// <summary>The bundles that a configuration file, if there is one, and the flags describe.</summary>
    public static IJob[] Plan(string? file, Flags flags)
    {
        JsonObject[] fromFile = file is null ? [[]] : ConfigurationFile.Read(file);
        var stdin = flags.Command["stdin"];
        if (file is null && flags.Input["input"] is null && (stdin is null ? Console.IsInputRedirected && !StandardInput.IsEmpty : stdin.AsBoolean() != false))
            fromFile[0]["input"] = "-";
        return [.. fromFile.Select(options =>
            new Bundle(Configuration.Merge(options, flags.Input, flags.Output), flags, file))];
    }

    public void CheckWatchable()
    {
        if (Array.Exists(_outputs, IsPrinted) && WatchOptions.Member("skipWrite").AsBoolean() != true)
            throw CliLogs.WatchNeedsDestination().ToException();
        if (WatchOptions.Member("allowInputInsideOutputPath").AsBoolean() == true)
            return;
        // Writing into the project's own folder is deliberate.
        foreach (var folder in _outputs.Select(output => output.Dir).OfType<string>().Where(folder => !Contains(folder, ".")))
        {
            if (_input.Input.FirstOrDefault(entry => Contains(folder, entry.Id)) is { } inside)
                throw CliLogs.InputInsideOutput(inside.Id, folder).ToException();
        }
    }

    public IEnumerable<string> Run(JobContext context)
    {
        if (_flags.IsOn("waitForBundleInput") && !context.IsWatching)
            WaitForEntries(context.Reporter);
        if (_tree["maxParallelFileOps"].AsNumber() is > 0 and var limit && limit < Environment.ProcessorCount)
            context.Reporter.Add(LogLevel.Warning, CliLogs.FileLimitBelowCores(Environment.ProcessorCount));
        var start = Stopwatch.GetTimestamp();
        (_loadedModules, _step) = (0, null);
        _cache.Forget(context.Changes ?? []);
        var build = new Build(OptionsFor(context));
        if (_configurationFile is not null)
            build.Loader.AddWatchFile(_configurationFile);
        List<PendingFile> written = [], printed = [];
        using (context.Reporter.IsSilent ? null : Progress.Start(() => _step ?? $"Bundling {Display.Count(_loadedModules, "module")}"))
            _cache.Run(build, keeps: IsCached(context), Deliver);
        Delivery.Print(printed, context.Reporter);

        context.Reporter.Flush();
        var sizes = written.Concat(printed).Select(file => new FileSize(file.FullPath, file.Content.Length)).DistinctBy(file => file.Name).ToList();
        context.Reporter.Print(Reporter.Lines.Finished(Targets, sizes, _loadedModules, Stopwatch.GetElapsedTime(start)));
        if (_tree["perf"].AsBoolean() == true)
            StandardStream.Error.Write(Reporter.Lines.Phases(build.Timings.Phases));
        return written.Select(file => file.FullPath);

        void Deliver()
        {
            _step = "Generating output";
            foreach (var output in _outputs)
                (IsPrinted(output) ? printed : written).AddRange(Generate(build, output));
            _step = $"Writing {Display.Count(written.Count, "file")}";
            if (context.IsWatching && WatchOptions.Member("skipWrite").AsBoolean() == true)
                printed.Clear();
            else if (written.Count > 0)
                Write(build, written, context);
        }
    }

    private static bool IsPrinted(OutputOptions output) => output.File is null && output.Dir is null;

    private static bool Contains(string folder, string path) => PathRules.Native.Contains(Path.GetFullPath(folder), Path.GetFullPath(path));

    private static IEnumerable<PendingFile> Generate(Build build, OutputOptions output) =>
        build.GenerateAsync(output).GetAwaiter().GetResult().SortedFiles.Select(file => new PendingFile(PendingFile.FolderOf(output), file.FileName, file.Content));

    private static void Write(Build build, List<PendingFile> files, JobContext context)
    {
        using (build.Timings.Measure("write"))
            Delivery.Write(new() { Inputs = build.WatchFiles, SkipsUnchanged = context.IsWatching }, files);
    }

    private bool IsCached(JobContext context) => context.IsWatching && _tree["cache"].AsBoolean() != false;

    private InputOptions OptionsFor(JobContext context)
    {
        var files = new FileCache(context.Files);
        var stdin = _flags.Command["stdin"];
        var readsStandardInput = stdin.AsBoolean() ?? (stdin is not null || _input.Input.Any(entry => StandardInput.IsName(entry.Id)));
        var lowestLevel = Configuration.LowestLogLevel(_tree);
        var options = _input with
        {
            Files = files,
            Hooks = readsStandardInput ? new StandardInput(stdin.AsText()) : null,
            // An empty cache has the first build keep what the second will want.
            Cache = _cache.Modules ?? (IsCached(context) ? new([]) : null),
            OnModuleLoaded = () => Interlocked.Increment(ref _loadedModules),
            OnLog = (level, log) =>
            {
                if (level >= lowestLevel)
                    context.Reporter.Add(level, log);
            },
        };
        return _builtIns?.ApplyTo(options) ?? options;
    }

    private void WaitForEntries(Reporter reporter)
    {
        foreach (var entry in _input.Input.Select(entry => entry.Id).Where(id => !StandardInput.IsName(id) && !Exists(id)))
        {
            reporter.Print(Reporter.Lines.WaitingForInput(entry));
            while (!Exists(entry))
                Thread.Sleep(100);
        }

        static bool Exists(string id) => File.Exists(id) || File.Exists(id + ".mjs") || File.Exists(id + ".js");
    }
}
