namespace Furl.MSBuild;

/// <summary>Deletes the files that the last build wrote, and no others.</summary>
public sealed class CleanTask : ProjectTask
{
    public override bool Execute()
    {
        try
        {
            using var turn = BundleState.WaitForTurn(StateFile, CancellationToken.None);
            RemovedFiles = ItemsOf(BundleState.Load(StateFile, ProjectDirectory)?.DeleteOutputs(kept: []) ?? []);
            File.Delete(StateFile);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            Log.LogError(null, "IO_ERROR", null, ProjectFile, 0, 0, 0, 0, "{0}", exception.Message);
        }
        return !Log.HasLoggedErrors;
    }
}
