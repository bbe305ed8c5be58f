using System.Collections.ObjectModel;
using Furl.Files;
using Furl.Graph.Loading;

namespace Furl.Node.Bridge;

/// <summary>The modules behind a <c>bundle.cache</c>. js/build/module-cache.ts is the other half.</summary>
internal sealed class CacheSession(Engine engine, int id, ModuleCache cache) : Session(engine, id)
{
    /// <summary>The settings that the trees were parsed with. Null if there are none that can be reused.</summary>
    private string? _parseSettings;

    /// <summary>Cached modules go on reading through the files of the build that parsed them.</summary>
    public FileTrail? Trail { get; private init; }

    public static CacheSession OfBuild(Engine engine, int id, BuildSession build) =>
        new(engine, id, build.Build.ToCache()) { _parseSettings = build.ParseSettings, Trail = build.Trail };

    public static CacheSession Restore(Engine engine, int id, Value modules) =>
        new(engine, id, new(modules.Items.Select(ReadModule)));

    /// <summary>With other settings, what the plugins did still holds but the trees do not.</summary>
    public ModuleCache For(string settings, bool hasBuiltIns)
    {
        var keepsTrees = settings == _parseSettings;
        return keepsTrees && !hasBuiltIns ? cache : new(cache.Modules.Select(module => module with
        {
            // What the built-ins resolve an import to depends on files that may have come or gone.
            ResolvedIds = hasBuiltIns ? ReadOnlyDictionary<string, ResolvedId>.Empty : module.ResolvedIds,
            Parsed = keepsTrees ? module.Parsed : null,
        }));
    }

    public override object? Run(string command, Value arguments)
    {
        switch (command)
        {
            case "cachedIds":
                return cache.Modules.Select(static module => module.Source.Id);
            case "cachedModule":
                return Describe(cache[arguments[0].RequiredText]!);
            case "invalidate":
                if (Trail is not null && RebuildCache.MayAffectAnyModule(arguments[0].Texts, cache))
                    _parseSettings = null;
                cache.Invalidate(arguments[0].Texts);
                Array.ForEach(arguments[1].Texts, cache.Remove);
                return null;
            default:
                throw Unknown(command);
        }
    }

    private static CachedModule ReadModule(Value module)
    {
        var source = new ModuleSource(module["id"].RequiredText, module["originalCode"].Source!)
        {
            OriginalMap = Messages.ReadMap(module["originalSourcemap"]),
            Transformed = new(module["code"].Source, Messages.ReadSteps(module["sourcemapChain"]))
            {
                Dependencies = module["transformDependencies"].Texts,
                IsCacheable = !module["customTransformCache"].IsTruthy,
            },
        };
        return new(source)
        {
            Options = Messages.ReadOptions(module["options"]),
            ResolvedIds = module["resolvedIds"].Fields.ToDictionary(static pair => pair.Key, static pair => Messages.ReadResolvedId(pair.Value)),
        };
    }

    private static WireRecord Describe(CachedModule module)
    {
        var source = module.Source;
        var resolvedIds = new WireRecord();
        foreach (var (specifier, resolved) in module.ResolvedIds)
            resolvedIds[specifier] = Messages.Of(resolved);
        return new()
        {
            ["id"] = source.Id,
            ["code"] = source.Code,
            ["originalCode"] = source.Original,
            ["originalSourcemap"] = Messages.Of(source.OriginalMap),
            ["sourcemapChain"] = source.Maps.Select(Messages.Of),
            ["customTransformCache"] = source.Transformed is { IsCacheable: false },
            ["dependencies"] = module.Imports.Take(module.Parsed?.StaticImports.Count ?? 0).OfType<ResolvedId>().Select(static resolved => resolved.Id).Distinct(),
            ["transformDependencies"] = source.Transformed?.Dependencies ?? [],
            ["options"] = Messages.Of(module.Options),
            ["resolvedIds"] = resolvedIds,
        };
    }
}
