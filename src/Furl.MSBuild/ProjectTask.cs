using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace Furl.MSBuild;

/// <summary>What the tasks share. They are public only for MSBuild: the interface is Furl.MSBuild.targets.</summary>
public abstract class ProjectTask : Microsoft.Build.Utilities.Task
{
    [Required]
    public string ProjectFile { get; set; } = "";

    [Required]
    public string StateFile { get; set; } = "";

    /// <summary>A folder that belongs to this configuration alone.</summary>
    public string CopiesFolder { get; set; } = "";

    [Output]
    public ITaskItem[] RemovedFiles { get; protected set; } = [];

    private protected string ProjectDirectory => Path.GetDirectoryName(ProjectFile)!;

    private protected OutputCopies? Copies =>
        CopiesFolder == "" ? null : new(Path.GetFullPath(CopiesFolder, ProjectDirectory));

    /// <summary>Runs a change of the outputs in its turn, and reports a failure of the disk.</summary>
    private protected bool Change(Action change)
    {
        try
        {
            using var turn = BundleState.WaitForTurn(StateFile, CancellationToken.None);
            change();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            Log.LogError(null, "IO_ERROR", null, ProjectFile, 0, 0, 0, 0, "{0}", exception.Message);
        }
        return !Log.HasLoggedErrors;
    }

    /// <summary>Paths count from the project, as those in the SDK's own lists do.</summary>
    private protected ITaskItem[] ItemsOf(IEnumerable<string> paths) =>
        [.. paths.Select(path => new TaskItem(Path.GetRelativePath(ProjectDirectory, path).Replace("%", "%25").Replace(";", "%3B")))];
}
