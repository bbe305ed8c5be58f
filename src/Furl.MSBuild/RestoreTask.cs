namespace Furl.MSBuild;

/// <summary>Puts back what this configuration last built, where another has written over it since.</summary>
public sealed class RestoreTask : ProjectTask
{
    public override bool Execute() =>
        Change(() => RemovedFiles = ItemsOf(Copies?.Restore(StateFile, ProjectDirectory) ?? []));
}
