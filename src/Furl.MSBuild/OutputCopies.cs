using System.Globalization;

namespace Furl.MSBuild;

/// <summary>
/// One configuration's outputs. All configurations write to the same files, and publishing without a build must
/// still ship its own.
/// </summary>
internal sealed class OutputCopies(string folder)
{
    private string StateFile => Path.Join(folder, "outputs.json");

    public void Keep(BundleState state)
    {
        if (BundleState.Load(StateFile, state.Directory)?.Outputs.SequenceEqual(state.Outputs) == true)
            return;
        Delete();
        Directory.CreateDirectory(folder);
        foreach (var (index, output) in state.Outputs.Index())
            File.Copy(output.Path, CopyAt(index));
        (state with { Answers = [] }).Save(StateFile);
    }

    /// <summary>Returns the outputs of another configuration that it deleted.</summary>
    public string[] Restore(string sharedStateFile, string project)
    {
        var current = BundleState.Load(sharedStateFile, project);
        // Under the same settings the files are this configuration's, with whatever later steps did to them.
        if (BundleState.Load(StateFile, project) is not { } own || current is null
            || current.Signature == own.Signature)
            return [];
        foreach (var (index, output) in own.Outputs.Index())
        {
            Directory.CreateDirectory(Path.GetDirectoryName(output.Path)!);
            // The time must be new, or steps that go by it would keep what they made of the other file.
            File.WriteAllBytes(output.Path, File.ReadAllBytes(CopyAt(index)));
        }

        var removed = current.DeleteOutputs(kept: own.Outputs.Select(output => output.Path));
        // The times differ from the recorded ones, so the next build does not skip.
        own.Save(sharedStateFile);
        return removed;
    }

    public void Delete()
    {
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
    }

    private string CopyAt(int index) => Path.Join(folder, index.ToString(CultureInfo.InvariantCulture));
}
