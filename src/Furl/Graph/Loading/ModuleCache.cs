namespace Furl.Graph.Loading;

/// <summary>What a build keeps of a module for the next one.</summary>
internal sealed record CachedModule(ModuleSource Source)
{
    /// <summary>Null where the cache has been stored as text in between.</summary>
    public ParsedModule? Parsed { get; init; }

    public ModuleOptions Options { get; init; }

    /// <summary>One for each import of <see cref="Parsed"/>.</summary>
    public ResolvedId?[] Imports { get; init; } = [];

    /// <summary>The same as the <see cref="Crawler"/> found them: null also where the loader had to warn.</summary>
    public ResolvedId?[]? CrawledImports { get; init; }

    /// <summary>By specifier, a static import before a dynamic one. They are reused only in place of asking plugins.</summary>
    public IReadOnlyDictionary<string, ResolvedId> ResolvedIds { get => field ??= BySpecifier(); init; }

    public IEnumerable<string> Dependencies => (Source.Transformed?.Dependencies ?? []).Concat(Parsed?.BuiltIn?.WatchFiles ?? []);

    /// <summary>The files behind the module's own source map, if an output has needed that.</summary>
    public IEnumerable<string?> MapSources =>
        Parsed?.BuiltIn?.OriginalMap is { IsValueCreated: true, Value: { } map } ? map.Sources : [];

    private Dictionary<string, ResolvedId> BySpecifier()
    {
        var ids = new Dictionary<string, ResolvedId>();
        for (var index = 0; index < Imports.Length; index++)
        {
            if (Imports[index] is { } resolved && Parsed!.DynamicImportAt(index) is not { Specifier: null })
                ids.TryAdd(Parsed.RequestAt(index).Specifier, resolved);
        }

        return ids;
    }
}

/// <summary>The modules of an earlier build with the same <c>jsx</c> option and built-ins. Change it only between builds.</summary>
internal sealed class ModuleCache(IEnumerable<CachedModule> modules)
{
    private readonly Dictionary<string, CachedModule> _modules = ById(modules);

    /// <summary>
    /// No file has come or gone since, none of <see cref="ConfigFiles"/> has changed, and <see cref="Invalidate"/> is
    /// told of all other changes. Then imports lead where they did, and what was made of other files still holds.
    /// </summary>
    public bool TrustsFiles { get; set; }

    public HashSet<string> ConfigFiles { get; set; } = [];

    public IReadOnlyCollection<CachedModule> Modules => _modules.Values;

    public CachedModule? this[string id] => _modules.GetValueOrDefault(id);

    /// <summary>Where a module's imports lead, if that is still known.</summary>
    public ResolvedId?[]? ImportsOf(ParsedModule parsed)
    {
        if (!TrustsFiles || this[parsed.Source.Id] is not { Parsed: { } earlier, CrawledImports: { } imports })
            return null;
        // Most edits leave the imports alone, and resolving one may take the listing of a huge folder.
        return earlier == parsed || (earlier.ImportCount == parsed.ImportCount
            && Enumerable.Range(0, imports.Length).All(index => earlier.RequestAt(index) == parsed.RequestAt(index)))
            ? imports
            : null;
    }

    public void Remove(string id) => _modules.Remove(id);

    /// <summary>Forgets the modules that were made from any of these files.</summary>
    public void Invalidate(params IEnumerable<string> paths)
    {
        var changed = paths.ToHashSet();
        Func<string?, bool> hasChanged = path => changed.Contains(path!);
        foreach (var (id, module) in _modules)
        {
            if (module.Dependencies.Any(hasChanged) || module.MapSources.Any(hasChanged))
                _modules.Remove(id);
        }
    }

    private static Dictionary<string, CachedModule> ById(IEnumerable<CachedModule> modules)
    {
        var byId = new Dictionary<string, CachedModule>();
        foreach (var module in modules)
            byId[module.Source.Id] = module;
        return byId;
    }
}
