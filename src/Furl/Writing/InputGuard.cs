using Furl.Files;

namespace Furl.Writing;

/// <summary>Recognises a build's inputs under the other names that linked folders give them.</summary>
internal sealed class InputGuard(IEnumerable<string> inputs)
{
    private FileCache? _files;
    private ILookup<string, string>? _inputsByName;

    /// <param name="path">An absolute path whose last part is not a link.</param>
    public bool Contains(string path)
    {
        // Following links takes system calls, so only inputs of the same name are followed.
        _inputsByName ??= inputs.Where(Paths.IsAbsolute).ToLookup(Paths.BaseName, OutputWriter.PathComparer);
        return _inputsByName[Paths.BaseName(path)].Any(input => OutputWriter.PathComparer.Equals(RealFolderOf(input), RealFolderOf(path)));
    }

    private string RealFolderOf(string path) => (_files ??= new(DiskFileSystem.Instance)).FolderOf(Paths.Normalize(path)).Real.Path;
}
