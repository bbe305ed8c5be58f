using Furl.Configuring;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Writing;

namespace Furl.MSBuild;

internal sealed record ProjectResult(BundleState State, IReadOnlyList<string> RemovedFiles, bool WasSkipped);

/// <summary>Brings all bundles of a project up to date. Nothing is written unless all of them succeed.</summary>
internal sealed class ProjectBundler(ProjectSettings project, IFileSystem disk, Action<BundleDiagnostic> report, CancellationToken cancellation)
{
    private readonly RecordedFiles _files = new(disk, project.Directory);
    private readonly HashSet<string> _configurationFiles = [];

    /// <summary>The project's own files that have been read. Also known after a failure.</summary>
    public IEnumerable<string> InputsOf(ProjectResult? result) => (result?.State.Answers ?? _files.Answers([]))
        .Where(answer => answer is { Question: Question.Content, Digest.Length: > 0 } && !answer.Path.Split('/', '\\').Contains("node_modules"))
        .Select(answer => answer.Path);

    /// <summary>Null after an error, which has been reported.</summary>
    public ProjectResult? Run()
    {
        try
        {
            return Bundler.RunAsync(UpdateAsync, cancellation).GetAwaiter().GetResult();
        }
        catch (BundleException failure)
        {
            report(failure.Diagnostic);
            return null;
        }
    }

    private async Task<ProjectResult> UpdateAsync()
    {
        using var turn = BundleState.WaitForTurn(project.StateFile, cancellation);
        var earlier = BundleState.Load(project.StateFile, project.Directory);
        if (earlier is not null && IsCurrent(earlier))
        {
            project.Copies?.Keep(earlier);
            return new(earlier, [], WasSkipped: true);
        }

        List<PendingFile> pending = [];
        List<string> inputs = [];
        var cache = new FileCache(_files);
        foreach (var configuration in project.Items.SelectMany(item => item.ToConfigurations(project, HasConfig)))
            inputs.AddRange(await GenerateAsync(configuration, cache, pending));
        var leftovers = earlier is null ? DebugLeftovers.Of(pending) : [];
        new OutputWriter { Inputs = inputs, SkipsUnchanged = true }.Write(pending, cancellation);

        var outputs = pending.Select(file => file.FullPath).Distinct().ToList();
        var removed = BundleState.Delete(earlier?.Outputs.Select(output => output.Path)
            ?? leftovers, kept: outputs.Concat(inputs));
        var state = new BundleState(project.Directory, project.Signature, _files.Answers(outputs), [.. outputs.Select(WrittenFile.Of).OfType<WrittenFile>()]);
        state.Save(project.StateFile);
        project.Copies?.Keep(state);
        return new(state, removed, WasSkipped: false);
    }

    private bool HasConfig(string path)
    {
        _configurationFiles.Add(path);
        return _files.ReadFile(path, out _) is not null;
    }

    private bool IsCurrent(BundleState state) => state.Signature == project.Signature
        && state.Outputs.All(output => WrittenFile.Of(output.Path) == output)
        && new RecordedFiles(disk, project.Directory).GivesSameAnswers(state.Answers, state.Outputs.Select(output => output.Path));

    /// <summary>Returns the files that were read.</summary>
    private async Task<IReadOnlyList<string>> GenerateAsync(Configuration configuration, FileCache files, List<PendingFile> pending)
    {
        var lowestLevel = Configuration.LowestLogLevel(configuration.Input);
        var build = await Build.RunAsync(configuration.ToInputOptions(files) with { Cancellation = cancellation, OnLog = Report });
        foreach (var path in _configurationFiles)
            build.Loader.AddWatchFile(path);
        foreach (var output in configuration.Outputs.Select(tree => OutputOptionsReader.Read(tree) with { WorkingDirectory = project.Directory }))
        {
            if (string.IsNullOrEmpty(output.File ?? output.Dir))
                throw OptionLogs.NoDestination().ToException();
            pending.AddRange((await build.GenerateAsync(output)).SortedFiles.Select(file => new PendingFile(PendingFile.FolderOf(output), file.FileName, file.Content)));
        }
        return build.WatchFiles;

        void Report(LogLevel level, Log log)
        {
            if (level >= lowestLevel)
                report(new(level, log));
        }
    }
}
