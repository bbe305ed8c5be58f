using System.Text.Json;
using Furl.Files;

namespace Furl.Resolution;

/// <summary>A tsconfig.json merged with those that it extends.</summary>
internal sealed class TsConfig(string path, PathRules paths)
{
    private const string ConfigDirectory = "${configDir}";

    // Each value remembers the folder of the file that set it, since paths count from there.
    private readonly Dictionary<string, (JsonElement Value, string Directory)> _compilerOptions = [];
    private readonly Dictionary<string, (JsonElement Value, string Directory)> _fileLists = [];
    private List<(string Prefix, string? Suffix, List<string> Targets)>? _mappings;
    private string? _pathsBase;
    private (Glob[] Included, Glob[] Excluded)? _globs;

    public string Path { get; } = path;

    public List<string> References { get; } = [];

    /// <summary>This file and those that it extends.</summary>
    public List<string> Files { get; } = [];

    /// <summary>Equal for two that were merged from the same files, to the same <c>compilerOptions</c>.</summary>
    public string OptionsKey => field ??= ContentKey();

    public string? BaseUrl => _compilerOptions.TryGetValue("baseUrl", out var option) && option.Value.Text() is { } text ? Locate(option.Directory, text) : null;

    /// <summary>Joined by commas; null if there are none.</summary>
    public string? CustomConditions => _compilerOptions.TryGetValue("customConditions", out var option)
        && option.Value.Texts()?.ToList() is { Count: > 0 } conditions ? string.Join(',', conditions) : null;

    public bool HasPaths => _compilerOptions.ContainsKey("paths");

    /// <summary>It has no files of its own, and only lists other projects.</summary>
    public bool IsSolution => References.Count > 0 && _fileLists.Keys.Any(static name => name != "exclude")
        && !List("files").Concat(List("include")).Any();

    /// <summary>How many leading folders a file shares with the nearest of the files that this project lists.</summary>
    public int NearnessTo(string file) => List("files").Concat(List("include")).Append(Path).Max(root =>
        paths.DirName(file).Split(paths.Separator).Zip(root.Split(paths.Separator)).TakeWhile(static pair =>
            pair.First == pair.Second).Count());

    /// <summary>A text value of <c>compilerOptions</c>, such as <c>jsx</c>.</summary>
    public string? GetString(string option) => _compilerOptions.GetValueOrDefault(option).Value.Text();

    /// <summary>A boolean of <c>compilerOptions</c>, such as <c>verbatimModuleSyntax</c>.</summary>
    public bool? GetBoolean(string option) => _compilerOptions.GetValueOrDefault(option).Value.Flag();

    /// <summary>Lays one file's settings over those gathered so far.</summary>
    public void Apply(JsonElement json, string directory)
    {
        foreach (var (name, value) in json.Field("compilerOptions").Fields())
            _compilerOptions[name] = (value, directory);
        foreach (var name in (ReadOnlySpan<string>)["files", "include", "exclude"])
        {
            if (json.Field(name) is { ValueKind: JsonValueKind.Array } list)
                _fileLists[name] = (list, directory);
        }
    }

    private string ContentKey() => string.Join('\0', Files.Concat(_compilerOptions.Select(static option =>
        $"{option.Key}\0{option.Value.Directory}\0{option.Value.Value.GetRawText()}")));

    /// <summary>The absolute paths that <c>paths</c> offers for a specifier, in the order to try.</summary>
    public IEnumerable<string> Map(string specifier)
    {
        var directory = _pathsBase ??= BaseUrl ?? _compilerOptions.GetValueOrDefault("paths").Directory;
        foreach (var (prefix, suffix, targets) in _mappings ??= ReadMappings())
        {
            if (suffix is null && specifier == prefix)
                return targets.Select(target => Locate(directory, target));
            if (suffix is not null && specifier.Length >= prefix.Length + suffix.Length
                && specifier.StartsWith(prefix, StringComparison.Ordinal) && specifier.EndsWith(suffix, StringComparison.Ordinal))
            {
                return targets.Select(target =>
                    Locate(directory, target.Replace("*", specifier[prefix.Length..^suffix.Length])));
            }
        }
        return [];
    }

    /// <summary>Whether <c>files</c>, <c>include</c> and <c>exclude</c> make the file a part of this project.</summary>
    public bool Covers(string file)
    {
        var (included, excluded) = _globs ??= (
            [.. (_fileLists.ContainsKey("include") || _fileLists.ContainsKey("files") ? List("include") : [paths.DirName(Path)]).Select(ToGlob)],
            [.. List("exclude").Select(ToGlob)]);
        var relative = FromHere(file);
        return (included.Any(glob => glob.IsMatch(relative)) && !excluded.Any(glob => glob.IsMatch(relative))) || List("files").Contains(file);

        Glob ToGlob(string pattern) => new(FromHere(pattern) is { Length: > 0 } text ? text + "/**" : "**");

        string FromHere(string path) => paths.ToForwardSlashes(paths.Relative(paths.DirName(Path), path));
    }

    /// <summary>
    /// The options that mention <c>${configDir}</c>, as JSON that means the same in a config anywhere else.
    /// </summary>
    public IEnumerable<(string Name, string Json)> OptionsWithOwnFolder() => _compilerOptions
        .Select(option => (option.Key, Json: option.Value.Value.GetRawText()))
        .Where(option => option.Json.Contains(ConfigDirectory, StringComparison.Ordinal))
        .Select(option => (option.Key, option.Json.Replace(ConfigDirectory,
            JsonEncodedText.Encode(paths.ToForwardSlashes(paths.DirName(Path))).Value)));

    /// <summary><c>files</c>, <c>include</c> or <c>exclude</c>, as absolute paths.</summary>
    public IEnumerable<string> List(string name) =>
        _fileLists.TryGetValue(name, out var list) ? list.Value.Texts()!.Select(text => Locate(list.Directory, text)) : [];

    private string Locate(string directory, string path) => path.StartsWith(ConfigDirectory, StringComparison.Ordinal)
        ? paths.Resolve(paths.DirName(Path), "./" + WithSlashes(path[ConfigDirectory.Length..]))
        : paths.Resolve(directory, WithSlashes(path));

    /// <summary>TypeScript takes a backslash for a separator on every system.</summary>
    public static string WithSlashes(string path) => path.Replace('\\', '/');

    private List<(string Prefix, string? Suffix, List<string> Targets)> ReadMappings()
    {
        var table = _compilerOptions.GetValueOrDefault("paths").Value;
        return [.. table.Fields()
            .Select(field => (Parts: field.Key.Split('*', 2), Targets: field.Value.Texts() ?? []))
            .OrderByDescending(mapping => mapping.Parts.Length == 1 ? int.MaxValue : mapping.Parts[0].Length)
            .Select(mapping => (
                mapping.Parts[0],
                mapping.Parts.ElementAtOrDefault(1),
                // Mappings to declaration files are for the type checker alone.
                mapping.Targets.Where(target => !target.EndsWith(".d.ts", StringComparison.Ordinal)).ToList()))];
    }
}
