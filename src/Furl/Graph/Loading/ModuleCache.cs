namespace Furl.Graph.Loading;

/// <summary>What a build keeps of a module for the next one.</summary>
internal sealed record CachedModule(ModuleSource Source)
{
    /// <summary>Null where the cache has been stored as text in between.</summary>
    public ParsedModule? Parsed { get; init; }

    public ModuleOptions Options { get; init; }

    /// <summary>One for each import of <see cref="Parsed"/>.</summary>
    public ResolvedId?[] Imports { get; init; } = [];

    /// <summary>By specifier, a static import before a dynamic one. They are reused only in place of asking plugins.</summary>
    public IReadOnlyDictionary<string, ResolvedId> ResolvedIds { get => field ??= BySpecifier(); init; }

    public IEnumerable<string> Dependencies => (Source.Transformed?.Dependencies ?? []).Concat(Parsed?.BuiltIn?.WatchFiles ?? []);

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

    /// <summary>Whether every change to a file is reported to <see cref="Invalidate"/>, so that the others need not be read.</summary>
    public bool TrustsFiles { get; set; }

    public IReadOnlyCollection<CachedModule> Modules => _modules.Values;

    public CachedModule? this[string id] => _modules.GetValueOrDefault(id);

    public void Remove(string id) => _modules.Remove(id);

    /// <summary>Forgets the modules that were made from any of these files.</summary>
    public void Invalidate(params IEnumerable<string> paths)
    {
        var changed = paths.ToHashSet();
        foreach (var (id, module) in _modules)
        {
            if ((TrustsFiles && changed.Contains(id)) || module.Dependencies.Any(changed.Contains))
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
