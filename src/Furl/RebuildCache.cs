using Furl.Graph.Loading;
using Furl.Watching;

namespace Furl;

/// <summary>Carries parsed modules from one build to the next. The loader reuses one only if its text is the same.</summary>
internal sealed class RebuildCache
{
    private ObservedFiles? _files;
    private int _layout;

    public ModuleCache? Modules { get; private set; }

    /// <summary>Drops what depends on files that have changed, appeared or gone.</summary>
    public void Forget(IReadOnlyCollection<string> changes)
    {
        if (Modules is not null && MayAffectAnyModule(changes, Modules))
            Modules = null;
        if (_files?.Layout != _layout)
            Modules?.TrustsFiles = false;
        Modules?.Invalidate(changes);
    }

    /// <summary>
    /// A module names the files that it was made from, but not those that were sought in vain or are read later,
    /// such as a missing image or a source map. So a path that no module names may matter to any, as may a manifest.
    /// </summary>
    public static bool MayAffectAnyModule(IReadOnlyCollection<string> changes, ModuleCache cache)
    {
        if (changes.Any(path => Path.GetFileName(path) is "package.json" or "tsconfig.json" or "jsconfig.json")
            || changes.Any(cache.ConfigFiles.Contains))
            return true;
        var unnamed = changes.Where(path => cache[path] is null).ToHashSet();
        if (unnamed.Count > 0)
            unnamed.ExceptWith(cache.Modules.SelectMany(static module => module.Dependencies));
        return unnamed.Count > 0;
    }

    /// <summary>Runs a build. Keeping comes last, since somebody is waiting for <paramref name="deliver"/>.</summary>
    public void Run(Build build, bool keeps, Action? deliver = null)
    {
        try
        {
            build.RunAsync().GetAwaiter().GetResult();
            deliver?.Invoke();
        }
        finally
        {
            Keep(build, keeps);
        }
    }

    public void Keep(Build build, bool keeps = true)
    {
        _files = build.Options.Files?.FileSystem as ObservedFiles;
        _files?.MarkAsNamed(build.WatchFiles);
        // A failed build may have reached only a few modules, so an earlier, whole cache is worth more.
        if (!keeps || (!build.IsShaken && Modules is not null))
            return;
        Modules = build.ToCache();
        if (_files is null)
            return;
        _layout = _files.Layout;
        Modules.ConfigFiles = [.. build.ConfigFiles];
        // A build that does not read tsconfig.json again would not repeat the warnings about it.
        Modules.TrustsFiles = build.IsShaken && build.Options.BuiltIns?.ConfigWarnings.Any() != true;
    }
}
