using Furl.Files;

namespace Furl.Library;

/// <summary>Removes what earlier builds left in the output folder.</summary>
internal static class OutputCleaner
{
    /// <summary>Does nothing unless the folder is a real one inside the project that holds no input. Links are removed, never followed.</summary>
    public static void RemoveStaleFiles(LibraryResult result, DateTime buildStart)
    {
        var (root, folder) = (result.Package.Root, result.Folder);
        var files = new FileCache(DiskFileSystem.Instance, root);
        var isDisposable = folder != root && PathRules.Native.Contains(root, folder)
            && files.FolderAt(folder).Real.Path == Path.Join(files.FolderAt(root).Real.Path, Path.GetRelativePath(root, folder))
            && Path.GetRelativePath(root, folder).Split(Path.DirectorySeparatorChar)[0] is "dist" or "build" or "out"
            && !result.Inputs.Any(input => PathRules.Native.Contains(folder, input) || PathRules.Native.Contains(files.FolderAt(folder).Real.Path, input));
        if (isDisposable)
            Sweep(new(folder), [.. result.Files.Select(file => file.FullPath)], buildStart);
    }

    private static void Sweep(DirectoryInfo folder, HashSet<string> kept, DateTime buildStart)
    {
        foreach (var entry in folder.GetFileSystemInfos().Where(entry => entry.Name != ".git" && !kept.Contains(entry.FullName)))
        {
            if (entry is DirectoryInfo { LinkTarget: null } inner)
            {
                Sweep(inner, kept, buildStart);
                if (!inner.EnumerateFileSystemInfos().Any())
                    inner.Delete();
            }
            // A newer file is one that a plugin has put there.
            else if (entry.LastWriteTimeUtc < buildStart && !kept.Any(path => PathRules.Native.Contains(entry.FullName, path)))
            {
                entry.Delete();
            }
        }
    }
}
