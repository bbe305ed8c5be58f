using System.Text.Json;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Resolution;

namespace Furl.Library;

/// <summary>A library's folder and its package.json, as it will be published.</summary>
internal sealed class Package
{
    private readonly JsonElement _json;

    public Package(string root, IFileSystem fileSystem)
    {
        Root = root;
        Files = new(fileSystem, root);
        _json = HasFile("package.json") ? new ConfigReader(fileSystem).Read(At("package.json")) : default;
        if (HasFile("package.json") && _json.ValueKind != JsonValueKind.Object)
            throw new BuildException(LibraryLogs.ManifestNotAnObject(At("package.json")));
    }

    public string Root { get; }

    public FileCache Files { get; }

    public string Name => this["name"].Text() is { Length: > 0 } name ? name : Path.GetFileName(Root);

    public bool IsModule => this["type"].Text() == "module";

    public string? Types => this["types"].Text() ?? this["typings"].Text();

    /// <summary>A field, with <c>publishConfig</c> taking precedence.</summary>
    public JsonElement this[string field] => _json.Field("publishConfig").Field(field) is { ValueKind: not JsonValueKind.Undefined } published ? published : _json.Field(field);

    public IEnumerable<string> NamesIn(string field) => this[field].Fields().Select(member => member.Key);

    public string At(string path) => Paths.Resolve(Root, path);

    /// <summary>The path from the root, with forward slashes.</summary>
    public string Relative(string path) => PathRules.Native.ToForwardSlashes(Paths.Relative(Root, At(path)));

    public bool HasFile(string path) => Files.Probe(At(path))?.IsFile == true;

    public bool HasFolder(string path) => At(path) == Root || Files.Probe(At(path))?.AsFolder is not null;

    public JsonElement ReadJson(string path) => new ConfigReader(Files.FileSystem).Read(At(path));

    public byte[]? ReadBytes(string path) => HasFile(path) ? Files.FileSystem.ReadFile(At(path), out _) : null;

    /// <summary>All files below a folder, in order, but for hidden and installed ones.</summary>
    public IEnumerable<string> FilesBelow(string folder) => Files.FolderAt(At(folder)).Entries()
        .Where(entry => entry.Name is not ("node_modules" or ['.', ..]))
        .OrderBy(entry => entry.Name, StringComparer.Ordinal)
        .SelectMany(entry => entry.Kind == EntryKind.Directory ? FilesBelow(entry.Path) : entry.IsFile ? [entry.Path] : []);

    /// <summary>The folder of a package that the project has installed.</summary>
    public string? Installed(string name)
    {
        for (var folder = Root; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (HasFile(Path.Join(folder, "node_modules", name, "package.json")))
                return Path.GetFullPath(Path.Join(folder, "node_modules", name));
        }
        return null;
    }

    /// <summary>The script behind an installed package's command.</summary>
    public string? CommandOf(string package, string command) =>
        Installed(package) is { } folder && ReadJson(Path.Join(folder, "package.json")).Field("bin") is var bin && (bin.Field(command).Text() ?? bin.Text()) is { } script
            ? Path.GetFullPath(script, folder)
            : null;
}
