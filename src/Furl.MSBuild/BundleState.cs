using System.Text.Json;
using System.Text.Json.Serialization;

namespace Furl.MSBuild;

/// <summary>A file as it was when it had just been written.</summary>
internal sealed record WrittenFile(string Path, long Length, DateTime Time)
{
    public static WrittenFile? Of(string path) => new FileInfo(path) is { Exists: true } file ? new(path, file.Length, file.LastWriteTimeUtc) : null;
}

/// <summary>What the last successful build read and wrote. It is kept in the project's obj folder.</summary>
internal sealed partial record BundleState(string Directory, string Signature, IReadOnlyList<Answer> Answers, IReadOnlyList<WrittenFile> Outputs)
{
    private const int LinuxBusy = 11, MacBusy = 35, WindowsBusy = unchecked((int)0x80070020);

    /// <summary>Null if there is no usable record, which only costs a build.</summary>
    public static BundleState? Load(string file, string project)
    {
        try
        {
            // The record in a copied project names the files of the original.
            return JsonSerializer.Deserialize(File.ReadAllBytes(file), Json.Default.BundleState) is { } state && state.Directory == project ? state : null;
        }
        catch (Exception exception) when (exception is IOException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Several target frameworks, or a build and a watcher, may come for the same bundles at once.</summary>
    public static FileStream WaitForTurn(string file, CancellationToken cancellation)
    {
        System.IO.Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        while (true)
        {
            try
            {
                return new(file + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException exception) when (exception.HResult is LinuxBusy or MacBusy or WindowsBusy)
            {
                cancellation.WaitHandle.WaitOne(50);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public void Save(string file) => File.WriteAllBytes(file, JsonSerializer.SerializeToUtf8Bytes(this, Json.Default.BundleState));

    /// <summary>Deletes the outputs that are not among those to keep, and returns their paths.</summary>
    public string[] DeleteOutputs(IEnumerable<string> kept) => Delete(Outputs.Select(output => output.Path), kept);

    public static string[] Delete(IEnumerable<string> paths, IEnumerable<string> kept)
    {
        var stale = paths.Except(kept, Writing.OutputWriter.PathComparer).ToArray();
        foreach (var path in stale.Where(File.Exists))
            File.Delete(path);
        return stale;
    }

    [JsonSerializable(typeof(BundleState))]
    [JsonSourceGenerationOptions(RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    private sealed partial class Json : JsonSerializerContext;
}
