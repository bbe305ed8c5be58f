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

    [Output]
    public ITaskItem[] RemovedFiles { get; protected set; } = [];

    private protected string ProjectDirectory => Path.GetDirectoryName(ProjectFile)!;

    /// <summary>Paths count from the project, as those in the SDK's own lists do.</summary>
    private protected ITaskItem[] ItemsOf(IEnumerable<string> paths) =>
        [.. paths.Select(path => new TaskItem(Path.GetRelativePath(ProjectDirectory, path).Replace("%", "%25").Replace(";", "%3B")))];
}
