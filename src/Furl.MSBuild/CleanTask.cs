namespace Furl.MSBuild;

/// <summary>Deletes the files that the last build wrote, and no others.</summary>
public sealed class CleanTask : ProjectTask
{
    public override bool Execute() => Change(() =>
    {
        RemovedFiles = ItemsOf(BundleState.Load(StateFile, ProjectDirectory)?.DeleteOutputs(kept: []) ?? []);
        File.Delete(StateFile);
        Copies?.Delete();
    });
}
