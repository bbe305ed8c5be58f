using Furl.Graph.Loading;

namespace Furl;

/// <summary>Carries parsed modules from one build to the next. The loader reuses one only if its text is the same.</summary>
internal sealed class RebuildCache
{
    public ModuleCache? Modules { get; private set; }

    /// <summary>Drops what depends on files that have changed, appeared or gone.</summary>
    public void Forget(IReadOnlyCollection<string> changes)
    {
        // A new manifest changes the meaning of modules that have never depended on it.
        if (changes.Any(path => Path.GetFileName(path) is "package.json" or "tsconfig.json" or "jsconfig.json"))
            Modules = null;
        Modules?.Invalidate(changes.Concat(changes.Select(Path.GetDirectoryName).OfType<string>()));
    }

    public void Run(Build build, bool keeps)
    {
        try
        {
            build.RunAsync().GetAwaiter().GetResult();
        }
        finally
        {
            if (keeps)
                Keep(build);
        }
    }

    public void Keep(Build build)
    {
        // A failed build may have reached only a few modules, so an earlier, whole cache is worth more.
        if (build.IsShaken || Modules is null)
            Modules = build.ToCache();
    }
}
