using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Furl.Diagnostics;
using Furl.Output;

namespace Furl.Writing;

/// <summary>A file to write, by its name inside an output folder.</summary>
internal sealed record PendingFile(string Folder, string Name, OutputContent Content)
{
    public string FullPath => Path.GetFullPath(Path.Combine(Folder, Name));

    /// <summary>The folder that an output's file names count from.</summary>
    public static string FolderOf(OutputOptions options) => options.File is { Length: > 0 } file
        ? Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(file, options.WorkingDirectory))) ?? file
        : Path.GetFullPath(options.Dir ?? ".", options.WorkingDirectory);
}

/// <summary>
/// Replaces a set of files together. Every file is written in full under a temporary name before any takes its place, so an
/// error or a cancellation leaves the earlier output as it was.
/// </summary>
internal sealed class OutputWriter
{
    // Below this, starting threads costs more than the writing.
    private const long ParallelBytes = 64 << 10;

    internal static readonly StringComparer PathComparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The absolute paths that the build read, which must not be replaced.</summary>
    public IEnumerable<string> Inputs { get; init; } = [];

    /// <summary>Leaves a file untouched if it already has the right bytes, so that whatever watches it is not woken.</summary>
    public bool SkipsUnchanged { get; init; }

    /// <exception cref="BuildException">A file may not or cannot be written.</exception>
    public void Write(IReadOnlyList<PendingFile> files, CancellationToken cancellation = default)
    {
        var staged = Plan(files);
        var createdFolders = new List<string>();
        try
        {
            PrepareFolders(staged, createdFolders);
            Stage(staged, cancellation);
            cancellation.ThrowIfCancellationRequested();
            foreach (var file in staged)
                Attempt(file.Path, file.Commit);
        }
        catch
        {
            foreach (var file in staged)
                file.Discard();
            RemoveIfEmpty(createdFolders);
            throw;
        }
    }

    private List<StagedFile> Plan(IReadOnlyList<PendingFile> files)
    {
        var byPath = new OrderedDictionary<string, StagedFile>(PathComparer);
        var inputs = new InputGuard(Inputs);
        foreach (var file in files)
        {
            if (file.Name.Contains('\0'))
                throw new BuildException(Logs.WriteFailed(file.Name, "a file name cannot hold a NUL character"));
            FileNames.CheckIsInsideOutput(file.Name);
            if (byPath.TryGetValue(file.FullPath, out var earlier))
            {
                if (!earlier.Content.ToArray().AsSpan().SequenceEqual(file.Content.ToArray()))
                    throw new BuildException(Logs.OutputWrittenTwice(file.FullPath));
                continue;
            }
            Attempt(file.FullPath, () =>
            {
                var staged = new StagedFile(file);
                if (staged.Replaces && inputs.Contains(staged.Path))
                    throw new BuildException(Logs.OutputOverwritesInput(file.FullPath));
                byPath.Add(file.FullPath, staged);
            });
        }
        return [.. byPath.Values];
    }

    private static void PrepareFolders(List<StagedFile> files, List<string> created)
    {
        foreach (var folder in files.Select(file => Path.GetDirectoryName(file.Path)!).Distinct())
        {
            if (Directory.Exists(folder))
                TemporaryFiles.RemoveAbandoned(folder);
            else
                Create(folder);
        }

        void Create(string? folder)
        {
            if (folder is null || Directory.Exists(folder))
                return;
            if (File.Exists(folder))
                throw new BuildException(Logs.WriteFailed(folder, "it is a file, and a folder is needed"));
            Create(Path.GetDirectoryName(folder));
            Attempt(folder, () => Directory.CreateDirectory(folder));
            created.Add(folder);
        }
    }

    private void Stage(List<StagedFile> files, CancellationToken cancellation)
    {
        if (files.Count == 1 || files.Sum(file => file.KnownLength + 2048) < ParallelBytes)
        {
            foreach (var file in files)
                Attempt(file.Path, () => file.Stage(SkipsUnchanged, cancellation));
            return;
        }
        var failures = new ConcurrentDictionary<int, Exception>();
        Parallel.For(0, files.Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            try
            {
                if (failures.IsEmpty)
                    Attempt(files[index].Path, () => files[index].Stage(SkipsUnchanged, cancellation));
            }
            catch (Exception failure)
            {
                failures[index] = failure;
            }
        });
        if (!failures.IsEmpty)
            ExceptionDispatchInfo.Throw(failures[failures.Keys.Min()]);
    }

    private static void RemoveIfEmpty(List<string> folders)
    {
        try
        {
            for (var index = folders.Count - 1; index >= 0; index--)
                Directory.Delete(folders[index]);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Something else has put a file there since.
        }
    }

    private static void Attempt(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            var reason = exception switch
            {
                UnauthorizedAccessException => "permission denied",
                PathTooLongException => "the name is too long",
                _ => exception.Message.Split(" : '")[0],
            };
            throw new BuildException(Logs.WriteFailed(path, reason));
        }
    }
}
