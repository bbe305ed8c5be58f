using Furl.BuiltIns;

namespace Furl;

/// <summary>Takes part in a build. Override the methods that the plugin needs; null always means "not mine".</summary>
/// <remarks>Within a build, calls start one at a time, but one may start while another is waiting.</remarks>
public abstract class BundlerPlugin
{
    /// <summary>What diagnostics call the plugin.</summary>
    public virtual string Name => GetType().Name;

    /// <summary>Finds the module that an import means. The first plugin to answer decides.</summary>
    /// <param name="specifier">The import as it is written.</param>
    /// <param name="importer">The id of the importing module; null for an entry.</param>
    /// <param name="context">Valid until the call has finished.</param>
    public virtual ValueTask<PluginResolution?> ResolveAsync(string specifier, string? importer, PluginContext context) => default;

    /// <summary>Supplies a module's code in place of its file. The first plugin to answer decides.</summary>
    /// <param name="id">The module. Its extension tells the built-ins its language.</param>
    /// <param name="context">Valid until the call has finished.</param>
    public virtual ValueTask<PluginCode?> LoadAsync(string id, PluginContext context) => default;

    /// <summary>Changes a module's code, before the built-ins see it. Each plugin gets the result of the one before.</summary>
    /// <param name="id">The module.</param>
    /// <param name="code">Its code so far.</param>
    /// <param name="context">Valid until the call has finished.</param>
    public virtual ValueTask<PluginCode?> TransformAsync(string id, string code, PluginContext context) => default;

    /// <summary>Changes a chunk's code, before its hash is taken. Each plugin gets the result of the one before.</summary>
    /// <param name="fileName">The chunk's file name, in which a placeholder stands for the hash.</param>
    /// <param name="code">Its code so far.</param>
    /// <param name="context">Valid until the call has finished.</param>
    public virtual ValueTask<PluginCode?> RenderChunkAsync(string fileName, string code, PluginContext context) => default;
}

/// <summary>The module that an import means.</summary>
/// <param name="id">An absolute path, or any name that a plugin loads. A leading <c>\0</c> marks it as no file.</param>
public sealed class PluginResolution(string id)
{
    /// <summary>The module's id.</summary>
    public string Id { get; } = id ?? throw new ArgumentNullException(nameof(id));

    /// <summary>Leaves the module out of the bundle, which imports it by <see cref="Id"/>.</summary>
    public bool IsExternal { get; init; }
}

/// <summary>Code from a plugin.</summary>
/// <param name="code">The code.</param>
public sealed class PluginCode(string code)
{
    /// <summary>The code.</summary>
    public string Code { get; } = code ?? throw new ArgumentNullException(nameof(code));

    /// <summary>The JSON of a source map from this code to what it was made from. Changed code without one cannot be mapped.</summary>
    public string? SourceMap { get; init; }

    /// <summary>
    /// The language of a module's code, as a file extension such as <c>.css</c>, <c>.ts</c> or <c>.json</c>.
    /// The built-ins go by this instead of by the id.
    /// </summary>
    /// <exception cref="ArgumentException">The built-ins read no such language.</exception>
    public string? Extension
    {
        get;
        init => field = value is null
            || (value is ['.', ..] && ModuleTypes.Of(value) is ModuleType.Script or ModuleType.Json or ModuleType.Css)
            ? value?.ToLowerInvariant()
            : throw new ArgumentException($"\"{value}\" is no extension of JavaScript, TypeScript, JSON or CSS.",
                nameof(value));
    }
}
