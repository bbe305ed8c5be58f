using Furl.Graph.Loading;
using Furl.Watching;

namespace Furl;

/// <summary>Carries parsed modules from one build to the next. The loader reuses one only if its text is the same.</summary>
internal sealed class RebuildCache
{
    public ModuleCache? Modules { get; private set; }

    /// <summary>Drops what depends on files that have changed, appeared or gone.</summary>
    public void Forget(IReadOnlyCollection<string> changes)
    {
        if (Modules is not null && MayAffectAnyModule(changes, Modules))
            Modules = null;
        Modules?.Invalidate(changes);
    }

    /// <summary>
    /// A module names the files that it was made from, but not those that were sought in vain or are read later,
    /// such as a missing image or a source map. So a path that no module names may matter to any, as may a manifest.
    /// </summary>
    public static bool MayAffectAnyModule(IReadOnlyCollection<string> changes, ModuleCache cache)
    {
        if (changes.Any(path => Path.GetFileName(path) is "package.json" or "tsconfig.json" or "jsconfig.json"))
            return true;
        var unnamed = changes.Where(path => cache[path] is null).ToHashSet();
        if (unnamed.Count > 0)
            unnamed.ExceptWith(cache.Modules.SelectMany(static module => module.Dependencies));
        return unnamed.Count > 0;
    }

    public void Run(Build build, bool keeps)
    {
        try
        {
            build.RunAsync().GetAwaiter().GetResult();
        }
        finally
        {
            Keep(build, keeps);
        }
    }

    public void Keep(Build build, bool keeps = true)
    {
        (build.Options.Files?.FileSystem as ObservedFiles)?.MarkAsNamed(build.WatchFiles);
        // A failed build may have reached only a few modules, so an earlier, whole cache is worth more.
        if (keeps && (build.IsShaken || Modules is null))
            Modules = build.ToCache();
    }
}
