using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Rendering.Modules;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>All the options that a module's text and mappings depend on, apart from those that choose names.</summary>
internal readonly record struct RenderingStyle(
    OutputFormat Format, GeneratedCodeOptions Code, bool IsCompact, bool KeepsNames, string Margin,
    SourceMapMode Sourcemap, bool IsFinal, bool TracesNow)
{
    public static RenderingStyle Of(IChunkContext chunk, bool tracesNow)
    {
        var options = chunk.Options;
        return new(options.Format, options.GeneratedCode, options.Compact, options.KeepNames, chunk.Margin,
            options.Sourcemap, options.Minifier is null, tracesNow);
    }
}

/// <summary>A rendered module, with the fingerprints of what the emitter was given and of what it made.</summary>
internal sealed record CachedRendering(
    RenderingStyle Style, UInt128? Inputs, UInt128 Spans, byte[] Bytes, int Length, MappedStretch Stretch,
    TracedText? Origins);

/// <summary>A module's latest rendering in each style, for as long as a cache holds the module.</summary>
internal sealed class RenderingCache
{
    // Replaced as a whole, since builds that share the module may overlap.
    private CachedRendering[] _renderings = [];

    public CachedRendering? this[RenderingStyle style]
    {
        get
        {
            foreach (var rendering in _renderings)
            {
                if (rendering.Style == style)
                    return rendering;
            }

            return null;
        }
    }

    /// <summary>Null in a build without a cache, which is unlikely to be followed by another.</summary>
    public static RenderingCache? Of(Module module, InputOptions options) =>
        options.Cache is not null && module.Loaded is { } parsed && parsed.Tree.Source == module.Source
            ? (RenderingCache)(parsed.Renderings ??= new RenderingCache())
            : null;

    public void Keep(CachedRendering latest) =>
        _renderings = [latest, .. _renderings.Where(rendering => rendering.Style != latest.Style)];
}
