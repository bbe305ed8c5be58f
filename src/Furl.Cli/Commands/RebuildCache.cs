using Furl.Graph.Loading;

namespace Furl.Cli.Commands;

/// <summary>Carries parsed modules from one build of a job to the next. The loader reuses one only if its text is the same.</summary>
internal sealed class RebuildCache
{
    private ModuleCache? _modules;

    /// <summary>What is still good after these files have changed, appeared or gone.</summary>
    public ModuleCache? Without(IReadOnlyCollection<string> changes)
    {
        // A new manifest changes the meaning of modules that have never depended on it.
        if (changes.Any(path => Path.GetFileName(path) is "package.json" or "tsconfig.json" or "jsconfig.json"))
            _modules = null;
        _modules?.Invalidate(changes.Concat(changes.Select(Path.GetDirectoryName).OfType<string>()));
        return _modules;
    }

    public void Run(Build build, bool keeps)
    {
        try
        {
            build.RunAsync().GetAwaiter().GetResult();
        }
        finally
        {
            // A failed build may have reached only a few modules, so an earlier, whole cache is worth more.
            if (keeps && (build.IsShaken || _modules is null))
                _modules = build.ToCache();
        }
    }
}
