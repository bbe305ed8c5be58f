using Furl.Files;
using Microsoft.Build.Framework;

namespace Furl.MSBuild;

/// <summary>Builds a project's <c>FurlBundle</c> items, unless nothing that they depend on has changed.</summary>
public sealed class BundleTask : ProjectTask, ICancelableTask
{
    private readonly CancellationTokenSource _cancellation = new();

    public ITaskItem[] Bundles { get; set; } = [];

    public bool Minify { get; set; }

    public bool SourceMap { get; set; }

    /// <summary>Goes on bundling in the background, and leaves errors to the build that follows.</summary>
    public bool Watch { get; set; }

    [Output]
    public ITaskItem[] InputFiles { get; private set; } = [];

    [Output]
    public ITaskItem[] OutputFiles { get; private set; } = [];

    /// <summary>The outputs inside wwwroot.</summary>
    [Output]
    public ITaskItem[] WebAssets { get; private set; } = [];

    /// <summary>The other outputs that the project's default items would list.</summary>
    [Output]
    public ITaskItem[] ProjectFiles { get; private set; } = [];

    public void Cancel() => _cancellation.Cancel();

    public override bool Execute()
    {
        var project = new ProjectSettings(ProjectDirectory, StateFile, Array.ConvertAll(Bundles, ItemOf), Minify,
            SourceMap)
        {
            Copies = Copies,
        };
        try
        {
            var bundler = new ProjectBundler(project, DiskFileSystem.Instance, Watch ? Print : Report, _cancellation.Token);
            var result = bundler.Run();
            InputFiles = ItemsOf(bundler.InputsOf(result));
            if (Watch)
                BackgroundBundler.Start(project);
            else if (result is not null)
                Announce(result, project);
            return !Log.HasLoggedErrors;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private static BundleItem ItemOf(ITaskItem item)
    {
        var names = item.CloneCustomMetadata().Keys.Cast<string>().Where(name => item.GetMetadata(name).Trim().Length > 0);
        return new(item.ItemSpec, new SortedDictionary<string, string>(names.ToDictionary(name => name, name => item.GetMetadata(name).Trim()), StringComparer.OrdinalIgnoreCase));
    }

    // After an error the build that follows fails, and shows it.
    private static void Print(BundleDiagnostic diagnostic)
    {
        if (diagnostic.Severity != BundleSeverity.Error)
            Console.Error.WriteLine(diagnostic);
    }

    private void Announce(ProjectResult result, ProjectSettings project)
    {
        var outputs = result.State.Outputs.Select(output => output.Path).ToList();
        OutputFiles = ItemsOf(outputs);
        WebAssets = ItemsOf(outputs.Where(path => IsIn("wwwroot", path)));
        ProjectFiles = ItemsOf(outputs.Where(path => IsIn(".", path) && !IsIn("wwwroot", path)));
        RemovedFiles = ItemsOf(result.RemovedFiles);
        if (result.WasSkipped)
            Log.LogMessage(MessageImportance.Normal, "Furl: the bundles are up to date.");
        else if (Bundles.Length > 0)
            Log.LogMessage(MessageImportance.High, "Furl: bundled {0} into {1} file(s).", string.Join(", ", project.Items.Select(item => item.Path)), outputs.Count);

        bool IsIn(string folder, string path) => PathRules.Native.Contains(project.FullPathOf(folder), path);
    }

    private void Report(BundleDiagnostic diagnostic)
    {
        // With no file of its own, a message points at the project rather than at Furl's targets.
        var (file, line, column) = (diagnostic.File?.Replace("\0", "") ?? ProjectFile, diagnostic.Line ?? 0, diagnostic.Column ?? 0);
        if (diagnostic.Severity == BundleSeverity.Error)
            Log.LogError(null, diagnostic.Code, null, file, line, column, 0, 0, "{0}", diagnostic.Text);
        else if (diagnostic.Severity == BundleSeverity.Warning)
            Log.LogWarning(null, diagnostic.Code, null, file, line, column, 0, 0, "{0}", diagnostic.Text);
        else
            Log.LogMessage(MessageImportance.High, "{0}", diagnostic.Text);
    }
}
