using Furl.Diagnostics;
using Furl.Files;
using Furl.Library.Planning;
using Furl.Resolution;

namespace Furl.Library.Declarations;

/// <summary>Checks a library's types and makes its declarations, while it is being bundled.</summary>
internal sealed class LibraryTypes : IDisposable
{
    private readonly Package _package;
    private readonly LibraryOptions _options;
    private readonly LibraryPlan _plan;
    private readonly TypeScriptProject _project;
    private readonly Func<bool, TypeScriptCompiler> _startCompiler;
    private readonly string _folder;
    private TypeScriptCompiler _compiler;

    private LibraryTypes(Package package, LibraryOptions options, LibraryPlan plan, string typescript, bool emits)
    {
        (_package, _options, _plan) = (package, options, plan);
        _project = new(package, options, plan.Sources.First());
        var types = package.Types is { } named && options.Output is null && (Sources.IsDeclaration(named) || !Path.HasExtension(named)) ? package.At(named) : null;
        _folder = types is null ? _project.DeclarationFolder ?? plan.Folder : Sources.IsDeclaration(types) ? Paths.DirName(types) : types;
        string[] sources = [.. plan.Sources];
        var outputs = new[] { types, _folder, plan.Folder }.OfType<string>().Where(path => !sources.Any(source => PathRules.Native.Contains(path, source)));
        _startCompiler = keepsLanguage => new(package, typescript, (emitTo, canSkipChecks) =>
            _project.ToJson(sources, emits ? outputs : [], emits ? emitTo : null, canSkipChecks, keepsLanguage));
        _compiler = _startCompiler(false);
    }

    /// <summary>Null if there is nothing to check or declare.</summary>
    public static LibraryTypes? Start(Package package, LibraryOptions options, LibraryPlan plan, LogHandler log)
    {
        var isTypeScript = plan.Sources.Any(Sources.IsTypeScript);
        var promised = PublishedPath.AllIn(package).Where(path => path.IsTypes).Select(path => package.At(path.Target)).ToList();
        // Declarations beside JavaScript sources were written by hand.
        var areGenerated = promised.Exists(path => !File.Exists(path) || (plan.Folder != package.Root && PathRules.Native.Contains(plan.Folder, path)));
        var emits = options.GeneratesTypes ?? (isTypeScript || areGenerated);
        if (!emits && !(isTypeScript && options.ChecksTypes))
            return null;
        if (package.Installed("typescript") is { } typescript)
            return new(package, options, plan, typescript, emits);
        if (options.GeneratesTypes ?? promised.Count > 0)
            throw new BuildException(LibraryLogs.TypeScriptMissing(isNeeded: true));
        log(LogLevel.Warning, LibraryLogs.TypeScriptMissing(isNeeded: false));
        return null;
    }

    /// <summary>Waits for the compiler, and returns the declarations by path.</summary>
    /// <param name="defaultOnlyBundles">The CommonJS bundles whose <c>module.exports</c> is their default export.</param>
    /// <param name="log">Takes each type error.</param>
    /// <param name="sources">Receives the files that the declarations were made from.</param>
    public SortedDictionary<string, string> Finish(IReadOnlySet<string> defaultOnlyBundles, LogHandler log, List<string> sources)
    {
        var errors = _compiler.Finish();
        if (errors.Count > 0 && _options.ChecksTypes && _project.HasSettings)
            errors = CheckAsConfigured() ? [] : errors;
        var emitted = _compiler.Declarations();
        sources.AddRange(emitted.Keys.Select(path => new Sources(_package).Find(Sources.WithoutExtension(path))).OfType<string>());
        if (errors.Count > 0 && (_options.ChecksTypes || emitted.Count == 0))
        {
            errors.ForEach(error => log(LogLevel.Error, error));
            throw new BuildException(LibraryLogs.TypeErrors(errors.Count));
        }
        if (emitted.Count == 0)
            return emitted;

        AddMissing(emitted, sources);
        var common = DeclarationLayout.CommonFolder(emitted.Keys);
        var root = _project.RootFolder is { } named && PathRules.Native.Contains(named, common) ? named : common;
        return new DeclarationLayout(_package, _options, emitted, root, _folder).Arrange([.. Expected(defaultOnlyBundles).DistinctBy(entry => entry.Path)]);
    }

    public void Dispose() => _compiler.Dispose();

    /// <summary>What the project's own <c>target</c> and <c>module</c> accept is right too.</summary>
    private bool CheckAsConfigured()
    {
        var second = _startCompiler(true);
        _compiler.Dispose();
        _compiler = second;
        return second.Finish().Count == 0;
    }

    /// <summary>
    /// tsc writes nothing for the .d.ts files, data and assets that the emitted declarations may import.
    /// </summary>
    private void AddMissing(SortedDictionary<string, string> emitted, List<string> sources)
    {
        var resolver = new Resolver(_package.Files,
            new() { TsConfig = _options.TsConfig is null ? null : _package.At(_options.TsConfig) });
        var pending = new Queue<KeyValuePair<string, string>>(emitted);
        while (pending.TryDequeue(out var file))
        {
            DeclarationText.MapSpecifiers(file.Value, specifier =>
            {
                var stem = Paths.Resolve(Paths.DirName(file.Key), specifier.EndsWith(".js", StringComparison.Ordinal) ? specifier[..^".js".Length] : specifier);
                var path = specifier.StartsWith('.') ? new[] { $"{stem}.d.ts", Path.Join(stem, "index.d.ts") }.FirstOrDefault(_package.HasFile) : null;
                if (path is not null && !emitted.ContainsKey(path))
                {
                    pending.Enqueue(new(path, emitted[path] = File.ReadAllText(path)));
                    sources.Add(path);
                }
                else if (path is null
                    && resolver.Resolve(specifier, file.Key) is { Kind: ResolvedKind.File, Id: var id }
                    && !TsConfigCache.IsInstalled(id) && File.Exists(id) && DataDeclarations.For(id) is { } text)
                {
                    emitted.TryAdd(id + ".d.ts", text);
                    sources.Add(id);
                }
                return specifier;
            });
        }
    }

    /// <summary>The declaration that TypeScript will look for when it resolves to each published bundle.</summary>
    private IEnumerable<EntryDeclaration> Expected(IReadOnlySet<string> defaultOnlyBundles)
    {
        var published = _options.Output is null ? PublishedPath.AllIn(_package) : [];
        foreach (var script in published.Where(path => path is { IsScript: true, Field: "exports" or "main" } && !path.Conditions.Contains("module")))
        {
            var pattern = _package.At(script.Target);
            var named = script.Field == "main" ? _package.Types : published.Find(types => types.IsTypes && Precedes(types, script))?.Target;
            foreach (var (source, bundle) in Bundles().Where(bundle => Glob.MatchesText(pattern, bundle.Path)))
            {
                var star = pattern.Split('*') is [var before, var after] ? bundle[before.Length..^after.Length] : "";
                var path = named is null ? $"{Sources.WithoutExtension(bundle)}.d{Path.GetExtension(bundle).Replace("js", "ts")}" : _package.At(named.Replace("*", star));
                var isCommonJs = Path.GetExtension(path) == ".cts" || (Path.GetExtension(path) == ".ts" && !_package.IsModule);
                if (Sources.IsDeclaration(path) && (named is not null || script.Field == "exports"))
                    yield return new(source, path, isCommonJs && (_plan.FollowsExports || Path.GetExtension(path) == ".cts") && defaultOnlyBundles.Contains(bundle));
            }
        }
        if (_options.Output is null && _package.Types is { } main && Sources.IsDeclaration(main))
            yield return new(_plan.Sources.First(), _package.At(main), AssignsExports: false);
    }

    private IEnumerable<(string Source, string Path)> Bundles() => _plan.Artifacts.Select(artifact => (artifact.Source, artifact.Path));

    /// <summary>Whether a <c>types</c> condition applies to every import that reaches the script.</summary>
    private static bool Precedes(PublishedPath types, PublishedPath script) =>
        types.Field == "exports" && types.Subpath == script.Subpath && types.Conditions.All(condition => condition is "types" or "default" || script.Conditions.Contains(condition));
}
