using System.Text.Json;
using System.Text.Json.Nodes;
using Furl.Files;
using Furl.Library.Planning;
using Furl.Resolution;
using Furl.Transforms.TypeScript;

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

    /// <summary>
    /// The config lies above the package, so the sources and folders that it names are not the package's.
    /// </summary>
    private readonly bool _isShared;

    /// <summary>The tsconfig.json is the one under which the entry is bundled.</summary>
    public TypeScriptProject(Package package, LibraryOptions options, string entry)
    {
        (_package, _options) = (package, options);
        var named = options.TsConfig is null ? null : package.At(options.TsConfig);
        var found = new Resolver(package.Files, new() { TsConfig = named }).TsConfigOf(entry);
        _settings = named is null && Path.GetFileName(found?.Path) == "jsconfig.json" ? null : found;
        _path = _settings?.Path;
        _isShared = named is null && _path is not null && !PathRules.Native.Contains(package.Root, _path);
        _json = _path is null || _isShared ? default : package.ReadJson(_path);
    }

    /// <summary>Whether <see cref="ToJson"/> can differ by <c>keepsLanguage</c>.</summary>
    public bool HasSettings => _settings is not null;

    /// <summary>The folder whose layout the declarations mirror, if the project names one.</summary>
    public string? RootFolder => OwnFolder("rootDir");

    public string? DeclarationFolder => OwnFolder("declarationDir");

    public bool HasEsModuleInterop => _settings?.GetBoolean("esModuleInterop") == true;

    /// <param name="entries">The library's entry modules.</param>
    /// <param name="outputs">Files and folders that the build writes, and so must not read.</param>
    /// <param name="emitTo">Receives the declarations under their sources' absolute paths. Null only checks.</param>
    /// <param name="canSkipChecks">Whether the compiler knows <c>noCheck</c>.</param>
    /// <param name="keepsLanguage">Whether <c>target</c> and <c>module</c> stay, instead of allowing all that Furl can
    /// compile.</param>
    public string ToJson(IReadOnlyList<string> entries, IEnumerable<string> outputs, string? emitTo,
        bool canSkipChecks, bool keepsLanguage)
    {
        var included = Listed("include").Select(pattern =>
            _isShared ? OnlyDeclarations(pattern) : pattern).OfType<string>().ToList();
        var compilerOptions = CompilerOptions(entries, emitTo, canSkipChecks);
        if (!keepsLanguage)
            AllowWhatFurlCompiles(compilerOptions);
        if (included.Count == 0)
            included.AddRange(entries.Select(entry => Path.Join(Path.GetDirectoryName(entry), Path.GetDirectoryName(entry) == _package.Root ? "*.d.ts" : "**/*.d.ts")));
        var config = new JsonObject
        {
            ["compilerOptions"] = compilerOptions,
            ["files"] = ToArray(entries.Concat(Listed("files").Where(file =>
                !_isShared || Sources.IsDeclaration(file)))),
            ["include"] = ToArray(included),
            ["exclude"] = ToArray(Listed("exclude").Concat(NotLibraryCode.Select(pattern =>
                Path.Join(_package.Root, pattern))).Concat(outputs)),
        };
        if (_path is not null)
            config["extends"] = _path;
        return config.ToJsonString();
    }

    private static JsonArray ToArray(IEnumerable<string> paths) => [.. paths.Distinct().Select(path => (JsonNode)path.Replace(Path.DirectorySeparatorChar, '/'))];

    private IEnumerable<string> Listed(string field) => _settings?.List(field) ?? [];

    /// <summary>Narrows a pattern of <c>include</c> to the declaration files that it matches.</summary>
    private static string? OnlyDeclarations(string pattern) => Path.GetFileName(pattern) switch
    {
        var name when Sources.IsDeclaration(name) => pattern,
        "*" or "*.ts" or "*.*" => Path.Join(Path.GetDirectoryName(pattern), "*.d.ts"),
        var name when Sources.IsTypeScript(name) || (Path.HasExtension(name) && !Directory.Exists(pattern)) => null,
        _ => Path.Join(pattern, "**", "*.d.ts"),
    };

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
            ["skipLibCheck"] = _settings?.GetBoolean("skipLibCheck") ?? true,
        };
        foreach (var (name, json) in _settings?.OptionsWithOwnFolder() ?? [])
            options.TryAdd(name, JsonNode.Parse(json,
                documentOptions: new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }));
        if (!entries.All(Sources.IsTypeScript))
            options["allowJs"] = true;
        if (!_options.ChecksTypes && canSkipChecks)
            options["noCheck"] = true;
        AddJsx(options);
        return options;
    }

    // Furl lowers the syntax and converts the modules, whatever tsc was set up to do with them.
    private void AllowWhatFurlCompiles(JsonObject options)
    {
        options["target"] = "esnext";
        options["useDefineForClassFields"] = !TypeScriptSettings.From(_settings).AssignsFields;
        if (_settings?.GetString("module")?.ToLowerInvariant() is "preserve" or ['n', 'o', 'd', 'e', ..])
            return;
        options["module"] = "esnext";
        options["moduleResolution"] = "bundler";
        options["resolveJsonModule"] = _settings?.GetBoolean("resolveJsonModule") ?? true;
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
