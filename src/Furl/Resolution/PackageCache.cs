using System.Collections.Concurrent;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>Finds the package.json that governs a directory, reading each once.</summary>
internal sealed class PackageCache(FileCache files, ConfigReader reader)
{
    private readonly ConcurrentDictionary<Folder, Lazy<PackageJson>> _own = new();
    private readonly ConcurrentDictionary<Folder, PackageJson?> _nearest = new();

    public PackageJson? In(Folder folder) => folder.Probe("package.json") is { IsFile: true } file
        ? _own.GetOrAdd(folder, _ => new(() => new(folder, reader.Read(file.Path), files.Paths))).Value
        : null;

    /// <summary>The closest manifest at or above the folder. As in Node, the search ends at node_modules.</summary>
    public PackageJson? Nearest(Folder? folder)
    {
        if (folder is null)
            return null;
        if (!_nearest.TryGetValue(folder, out var package))
            _nearest[folder] = package = folder.Name is "node_modules" ? null : In(folder) ?? Nearest(folder.Parent);
        return package;
    }
}
