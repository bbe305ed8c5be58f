using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl;

internal sealed class PluginException(Log log, Exception thrown) : BuildException(log)
{
    public Exception Thrown { get; } = thrown;
}

/// <summary>Calls C# plugins, and hands what they did beside answering to a build or an output.</summary>
internal sealed class PluginDriver(IReadOnlyList<BundlerPlugin> plugins, LogHandler log, Action<string> watch, Action<EmittedAsset> emit, CancellationToken cancellation)
{
    public required Func<string, string> FullPathOf { get; init; }

    /// <summary>The answer of the first plugin that has one.</summary>
    public async Task<TAnswer?> FirstAsync<TAnswer>(string? id, Func<BundlerPlugin, PluginContext, ValueTask<TAnswer?>> hook) where TAnswer : class
    {
        foreach (var plugin in plugins)
        {
            if (await CallAsync(plugin, id, new(cancellation), hook) is { } answer)
                return answer;
        }
        return null;
    }

    /// <summary>Passes code through all plugins.</summary>
    public async Task<TransformedCode> ChainAsync(string id, string code, Func<BundlerPlugin, string, PluginContext, ValueTask<PluginCode?>> hook)
    {
        List<SourceMapStep> maps = [];
        List<PluginContext> contexts = [];
        string? extension = null;
        foreach (var plugin in plugins)
        {
            contexts.Add(new(cancellation));
            await CallAsync(plugin, id, contexts[^1], async (_, context) =>
            {
                var result = await hook(plugin, code, context);
                extension = result?.Extension ?? extension;
                if (result is not null && (result.Code != code || result.SourceMap is not null))
                {
                    maps.Add(new(MapOf(result), plugin.Name));
                    code = result.Code;
                }
                return result;
            });
        }
        return new(maps.Count == 0 ? null : new(code), maps)
        {
            Dependencies = [.. contexts.SelectMany(context => context.WatchFiles).Select(FullPathOf)],
            Extension = extension,
            IsCacheable = contexts.TrueForAll(context => context.Assets.IsEmpty && context.Warnings.IsEmpty),
        };
    }

    public static SourceMap? MapOf(PluginCode code) => code.SourceMap is null ? null : SourceMap.Parse(Wtf8.Encode(code.SourceMap));

    private static Log LogOf(string code, string message, BundlerPlugin plugin, string? id) =>
        new(code, $"[plugin {plugin.Name}] {message}") { ["plugin"] = plugin.Name, ["id"] = id };

    private async Task<TAnswer?> CallAsync<TAnswer>(BundlerPlugin plugin, string? id, PluginContext context, Func<BundlerPlugin, PluginContext, ValueTask<TAnswer?>> hook)
        where TAnswer : class
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            var answer = await hook(plugin, context);
            foreach (var asset in context.Assets)
                emit(asset);
            return answer;
        }
        catch (Exception thrown) when (thrown is not BuildException && !cancellation.IsCancellationRequested)
        {
            throw new PluginException(LogOf("PLUGIN_ERROR", thrown.Message, plugin, id), thrown);
        }
        finally
        {
            // Also after a failure, which a change to one of these files may mend.
            foreach (var path in context.WatchFiles)
                watch(FullPathOf(path));
            foreach (var message in context.Warnings)
                log(LogLevel.Warning, LogOf("PLUGIN_WARNING", message, plugin, id));
        }
    }
}
