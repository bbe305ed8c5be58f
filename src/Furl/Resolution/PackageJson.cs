using System.Text.Json;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>A package's manifest, with the fields that resolution needs made quick to ask.</summary>
internal sealed class PackageJson
{
    private readonly PathRules _paths;
    private readonly bool? _hasSideEffects;
    private readonly Glob[]? _filesWithSideEffects;
    private SubpathMap? _exports;
    private SubpathMap? _imports;

    public PackageJson(Folder folder, JsonElement json, PathRules paths)
    {
        _paths = paths;
        Folder = folder;
        Json = json;
        Name = json.Field("name").Text();
        Type = json.Field("type").Text();
        HasExports = json.Field("exports").ValueKind is JsonValueKind.String or JsonValueKind.Object or JsonValueKind.Array;
        var sideEffects = json.Field("sideEffects");
        _hasSideEffects = sideEffects.Flag();
        if (sideEffects.ValueKind == JsonValueKind.Array)
            _filesWithSideEffects = [.. sideEffects.Texts()!.Select(ToGlob)];
        foreach (var (key, value) in json.Field("browser").Fields())
        {
            if (value.Flag() == false || value.Text() is not null)
                (BrowserReplacements ??= [])[Paths.IsRelativeSpecifier(key) ? paths.Resolve(folder.Path, key) : key] = value.Text();
        }
    }

    public Folder Folder { get; }

    public JsonElement Json { get; }

    public string Path => _paths.Child(Folder.Path, "package.json");

    public string? Name { get; }

    /// <summary><c>module</c>, <c>commonjs</c> or null.</summary>
    public string? Type { get; }

    public bool HasExports { get; }

    public SubpathMap Exports => _exports ??= SubpathMap.ForExports(Json.Field("exports"));

    public SubpathMap Imports => _imports ??= new(Json.Field("imports").Fields());

    /// <summary>From a module's name or a file's absolute path to its stand-in, or to null for nothing.</summary>
    public Dictionary<string, string?>? BrowserReplacements { get; }

    public bool? HasSideEffects(string file)
    {
        if (_filesWithSideEffects is null)
            return _hasSideEffects;
        // Rollup's resolver takes an empty list for no restriction, and keeping code is the safe reading.
        if (_filesWithSideEffects.Length == 0)
            return true;
        var root = Folder.Real.Path;
        var relative = _paths.ToForwardSlashes(_paths.Relative(_paths.Contains(root, file) ? root : Folder.Path, file));
        return Array.Exists(_filesWithSideEffects, glob => glob.IsMatch(relative));
    }

    private static Glob ToGlob(string pattern) => new(pattern.Contains('/') ? PathRules.Posix.Normalize(pattern) : "**/" + pattern);
}
