namespace Furl.Graph.Loading;

internal enum LoadStage : byte
{
    Requested,
    Parsed,

    /// <summary>Its imports are resolved, and the <c>moduleParsed</c> hooks have run.</summary>
    Done,
}

/// <summary>The loader's progress with one module, bundled or external.</summary>
internal sealed class ModuleRecord(ModuleBase node, string? firstImporter, object? meta)
{
    private List<(LoadStage Stage, TaskCompletionSource Reached)>? _waiters;

    public ModuleBase Node { get; } = node;

    public string Id => Node.Id;

    /// <summary>Only for bundled modules.</summary>
    public Module Module => (Module)Node;

    public bool IsExternal => Node is ExternalModule;

    public string? FirstImporter { get; } = firstImporter;

    /// <summary>The host's record of the <c>meta</c> that the module was resolved with.</summary>
    public object? Meta { get; } = meta;

    public LoadStage Stage { get; private set; }

    public Exception? Failure { get; private set; }

    /// <summary>The build needs it, as opposed to a plugin having asked to look at it. Only then are its imports loaded.</summary>
    public bool IsRequired { get; set; }

    /// <summary>Whether the build is waiting for it.</summary>
    public bool IsAwaited { get; set; }

    public bool IsInGraph { get; set; }

    /// <summary>Keeps a module that is imported under two specifiers from becoming a dependency twice.</summary>
    public Module? LastDependant { get; set; }

    public CrawledModule? Crawled { get; init; }

    public ParsedModule? Parsed { get; set; }

    /// <summary>One for each import; null until it is resolved, and where it never is.</summary>
    public ResolvedId?[] Imports { get; set; } = [];

    /// <summary>The module behind each of <see cref="Imports"/>.</summary>
    public ModuleRecord?[] Targets { get; set; } = [];

    /// <summary>What <c>resolveId</c> hooks answered in the build that this module was cached from.</summary>
    public IReadOnlyDictionary<string, ResolvedId>? CachedIds { get; set; }

    public List<string> Importers => field ??= [];

    public List<string> DynamicImporters => field ??= [];

    public bool MayBeBarrel =>
        Parsed is { HasReexports: true } && Module is { SideEffects: SideEffects.None, SyntheticExports.Name: null };

    /// <summary>Whether the import is a barrel's, and has not been resolved because nobody asked for it.</summary>
    public bool IsPutOff(int import) =>
        Crawled?.Barrel is not null && import < Parsed!.StaticImports.Count && Imports[import] is null;

    /// <summary>Takes it out of a graph that was only a trial.</summary>
    public void Disconnect()
    {
        (IsInGraph, LastDependant) = (false, null);
        (Node as Module)?.Resolutions.Clear();
        (Node as Module)?.Dependencies.Clear();
    }

    public void Apply(ModuleOptions options)
    {
        Node.SideEffects = options.SideEffects ?? Node.SideEffects;
        Node.Attributes = options.Attributes ?? Node.Attributes;
        if (Node is Module module)
            module.SyntheticExports = options.SyntheticExports ?? module.SyntheticExports;
    }

    public Task WhenAsync(LoadStage stage)
    {
        if (Stage >= stage || Failure is not null)
            return Stage >= stage ? Task.CompletedTask : Task.FromException(Failure!);
        var reached = new TaskCompletionSource();
        (_waiters ??= []).Add((stage, reached));
        return reached.Task;
    }

    public void Reach(LoadStage stage)
    {
        Stage = stage;
        for (var index = 0; index < _waiters?.Count; index++)
        {
            if (_waiters[index].Stage <= stage)
                _waiters[index].Reached.TrySetResult();
        }
    }

    public void Fail(Exception failure)
    {
        Failure ??= failure;
        foreach (var (_, reached) in _waiters ?? [])
            reached.TrySetException(Failure);
    }

    public CachedModule ToCache() => new(Parsed!.Source)
    {
        Parsed = Parsed,
        Imports = Imports,
        CrawledImports = Crawled?.Parsed == Parsed ? Crawled.Imports : null,
        Options = new(Node.SideEffects, Module.SyntheticExports, Node.Attributes),
    };
}
