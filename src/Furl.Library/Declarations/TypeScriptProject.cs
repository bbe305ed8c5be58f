using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Library.Planning;
using Furl.Resolution;

namespace Furl.Library.Declarations;

/// <summary>Makes the tsconfig.json that checks a library and declares its types: the project's own, adjusted.</summary>
internal sealed class TypeScriptProject
{
    private static readonly string[] NotLibraryCode = ["node_modules", "test", "tests", "example", "examples", "**/__tests__", "**/*.test.*", "**/*.spec.*", "**/*.stories.*"];

    private readonly Package _package;
    private readonly LibraryOptions _options;
    private readonly string? _path;
    private readonly JsonElement _json;
    private readonly TsConfig? _settings;

    public TypeScriptProject(Package package, LibraryOptions options)
    {
        (_package, _options) = (package, options);
        _path = options.TsConfig is { } named ? package.At(named) : package.HasFile("tsconfig.json") ? package.At("tsconfig.json") : null;
        _json = _path is null ? default : package.ReadJson(_path);
        _settings = _path is null ? null : new Resolver(package.Files, new() { TsConfig = _path }).TsConfigOf(package.At("index.ts"));
    }

    /// <summary>The folder whose layout the declarations mirror, if the project names one.</summary>
    public string? RootFolder => OwnFolder("rootDir");

    public string? DeclarationFolder => OwnFolder("declarationDir");

    public bool HasEsModuleInterop => _settings?.GetBoolean("esModuleInterop") == true;

    /// <param name="entries">The library's entry modules.</param>
    /// <param name="outputs">Files and folders that the build writes, and so must not read.</param>
    /// <param name="emitTo">Receives the declarations under their sources' absolute paths. Null only checks.</param>
    /// <param name="canSkipChecks">Whether the compiler knows <c>noCheck</c>.</param>
    public string ToJson(IReadOnlyList<string> entries, IEnumerable<string> outputs, string? emitTo, bool canSkipChecks)
    {
        var included = OwnPaths("include").ToList();
        if (included.Count == 0)
            included.AddRange(entries.Select(entry => Path.Join(Path.GetDirectoryName(entry), Path.GetDirectoryName(entry) == _package.Root ? "*.d.ts" : "**/*.d.ts")));
        var config = new JsonObject
        {
            ["compilerOptions"] = CompilerOptions(entries, emitTo, canSkipChecks),
            ["files"] = ToArray(entries.Concat(OwnPaths("files"))),
            ["include"] = ToArray(included),
            ["exclude"] = ToArray(OwnPaths("exclude").Concat(NotLibraryCode.Select(pattern => Path.Join(_package.Root, pattern))).Concat(outputs)),
        };
        if (_path is not null)
            config["extends"] = _path;
        return config.ToJsonString();
    }

    private static JsonArray ToArray(IEnumerable<string> paths) => [.. paths.Distinct().Select(path => (JsonNode)path.Replace(Path.DirectorySeparatorChar, '/'))];

    private IEnumerable<string> OwnPaths(string field) => (_json.Field(field).Texts() ?? []).Select(path => Path.Combine(Path.GetDirectoryName(_path)!, path));

    private string? OwnFolder(string option) =>
        _json.Field("compilerOptions").Field(option).Text() is { } folder ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder, Path.GetDirectoryName(_path)!)) : null;

    private JsonObject CompilerOptions(IReadOnlyList<string> entries, string? emitTo, bool canSkipChecks)
    {
        var options = new JsonObject
        {
            ["noEmit"] = emitTo is null,
            ["declaration"] = emitTo is not null,
            ["emitDeclarationOnly"] = emitTo is not null,
            ["declarationDir"] = emitTo,
            ["rootDir"] = Path.GetPathRoot(_package.Root),
            ["declarationMap"] = false,
            ["composite"] = false,
            ["incremental"] = false,
            ["tsBuildInfoFile"] = null,
            ["outFile"] = null,
            ["noEmitOnError"] = false,
            ["importHelpers"] = false,
            ["target"] = "esnext",
            ["skipLibCheck"] = _settings?.GetBoolean("skipLibCheck") ?? true,
        };
        // Furl resolves and converts the modules, whatever tsc was set up to do with them.
        if (_settings?.GetString("module")?.ToLowerInvariant() is not ("preserve" or ['n', 'o', 'd', 'e', ..]))
        {
            options["module"] = "esnext";
            options["moduleResolution"] = "bundler";
            options["resolveJsonModule"] = _settings?.GetBoolean("resolveJsonModule") ?? true;
        }
        if (!entries.All(Sources.IsTypeScript))
            options["allowJs"] = true;
        if (!_options.ChecksTypes && canSkipChecks)
            options["noCheck"] = true;
        AddJsx(options);
        return options;
    }

    private void AddJsx(JsonObject options)
    {
        var mode = _settings?.GetString("jsx");
        if (_options.JsxImportSource is { } source)
        {
            (options["jsx"], options["jsxImportSource"], options["jsxFactory"], options["jsxFragmentFactory"]) = ("react-jsx", source, null, null);
            return;
        }
        options["jsx"] = mode ?? "preserve";
        if (Bundling.JsxNames.IsAutomatic(_settings))
            return;
        var (factory, fragment) = Bundling.JsxNames.Of(_options, _settings);
        (options["jsxFactory"], options["jsxFragmentFactory"]) = (factory, fragment);
    }
}
