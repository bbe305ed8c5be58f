using System.Buffers;
using Furl.Binding;
using Furl.Graph;
using Furl.Output;
using Furl.Rendering.Modules;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>A module's final bytes and encoded mappings.</summary>
internal sealed class ModuleCode(Module module, IChunkContext chunk) : RenderedModule
{
    private byte[]? _bytes;

    /// <summary>In bytes, without the margin.</summary>
    private int _length;

    public Module Module { get; } = module;

    public byte[] Bytes => _bytes ?? [];

    public MappedStretch Stretch { get; private set; }

    /// <summary>
    /// Takes the place of the stretch's mappings when a minifier follows: it traces any column, and is much smaller.
    /// </summary>
    public TracedText? RenderedOrigins { get; private set; }

    public override string Id => Module.Id;

    public override ReadOnlyMemory<byte>? Code => _bytes is null ? default(ReadOnlyMemory<byte>?)
        : chunk is { IsWrapped: false, Margin.Length: > 0 } ? RenderWithoutMargin() : _bytes;

    public override int OriginalLength => SourceText.Utf16Length(Module.OriginalSource.Bytes);

    public override int RenderedLength => SourceText.Utf16Length(Bytes) - (Bytes.Length - _length);

    public override IReadOnlyList<string> RenderedExports => field ??= OwnExports(areLive: true);

    public override IReadOnlyList<string> RemovedExports => field ??= OwnExports(areLive: false);

    /// <summary>Virtual modules, whose ids have a null character, stay out of source maps.</summary>
    public bool IsMapped => !Module.Id.Contains('\0');

    public TracedText Origins =>
        Provenance.Of(Module.Id, Module.OriginalSource, Module.OriginalMap, Module.SourceMapChain);

    /// <param name="tracesNow">
    /// Whether mappings go straight to the originals, as the chunk will not be transformed.
    /// </param>
    public void Render(bool tracesNow)
    {
        if (!chunk.Analysis.Live[Module].IsIncluded && !chunk.HasNamespaceOf(Module))
            return;
        var options = chunk.Options;
        var style = RenderingStyle.Of(chunk, tracesNow);
        var cache = RenderingCache.Of(Module, chunk.Analysis.Graph.Options);
        var earlier = cache?[style];
        ModuleNames? names = null;
        var inputs = cache is null ? null : ModuleEmitter.FingerprintOf(Module, chunk, out names);
        if (inputs is not null && earlier?.Inputs == inputs)
        {
            Adopt(earlier);
            return;
        }

        var words = (Module.Source.Length >> 6) + 1;
        var positions = options.Sourcemap != SourceMapMode.None && options.Minifier is null && IsMapped
            ? ArrayPool<ulong>.Shared.Rent(words)
            : null;
        positions?.AsSpan(0, words).Clear();
        using var spans = ModuleEmitter.Emit(Module, chunk, positions, names);

        // With no line break between modules, the next one would become part of a comment.
        _length = spans.Length;
        if (options.Compact && MayEndInComment(spans))
            spans.Insert("\n");
        var fingerprint = cache is null ? default : spans.Fingerprint();
        if (earlier?.Spans == fingerprint)
            Adopt(earlier);
        else
            Write(spans, positions, tracesNow);
        cache?.Keep(new(style, inputs, fingerprint, Bytes, _length, Stretch, RenderedOrigins));
        if (positions is not null)
            ArrayPool<ulong>.Shared.Return(positions);
    }

    private static bool MayEndInComment(SpanList spans)
    {
        for (var index = spans.Spans.Length - 1; index >= 0; index--)
        {
            var text = spans.BytesOf(spans.Spans[index]);
            var lineBreak = text.LastIndexOf((byte)'\n');
            if (text[(lineBreak + 1)..].IndexOf("//"u8) >= 0)
                return true;
            if (lineBreak >= 0)
                break;
        }

        return false;
    }

    private void Adopt(CachedRendering earlier)
    {
        // Joining the mappings writes into their gaps.
        var mappings = earlier.Stretch.Mappings is { } fragment ? fragment with { Gaps = [.. fragment.Gaps] } : null;
        (_bytes, _length, RenderedOrigins) = (earlier.Bytes, earlier.Length, earlier.Origins);
        Stretch = earlier.Stretch with { Mappings = mappings };
    }

    private void Write(SpanList spans, ulong[]? positions, bool tracesNow)
    {
        var (margin, wantsMap) = (chunk.Margin, chunk.Options.Sourcemap != SourceMapMode.None);
        if (positions is not null)
        {
            using var encoder = new MappingEncoder();
            var origins = tracesNow ? Origins : new OriginalFile(Id, null);
            _bytes = origins is OriginalFile file
                ? SpanWriter.Write(spans, margin, positions, new DirectMappingSink(encoder, file))
                : SpanWriter.Write(spans, margin, positions, new TracingMappingSink(encoder, origins));
            Stretch = encoder.Finish(MappedStretch.LastLineWidthOf(_bytes));
            return;
        }

        if (wantsMap && IsMapped)
        {
            var sink = new DecodedMappingSink(Module.Source.Bytes.AsSpan().Count((byte)'\n') + 1);
            _bytes = SpanWriter.Write(spans, margin, null, sink);
            RenderedOrigins = OriginTable.Of(sink.ToSourceMap(), [Origins]);
        }
        else
        {
            _bytes = margin.Length == 0
                ? spans.ToBytes()
                : SpanWriter.Write(spans, margin, null, default(NoMappingSink));
        }

        if (wantsMap)
            Stretch = MappedStretch.Unmapped(_bytes);
    }

    /// <summary>Addon hooks see the code as it is before the wrapper indents it.</summary>
    private byte[] RenderWithoutMargin()
    {
        using var spans = ModuleEmitter.Emit(Module, chunk, null);
        return spans.ToBytes();
    }

    private List<string> OwnExports(bool areLive) =>
    [
        .. Module.Syntax.Exports
            .Where(export => !Names.IsHidden(export.Key) && IsLive(export.Value.Slot) == areLive)
            .Select(static export => export.Key.Text),
    ];

    private bool IsLive(int slot)
    {
        var symbol = slot == 0 ? default : chunk.Analysis.Links.TargetOf(Module, slot).Symbol;
        return !symbol.IsNone && chunk.Analysis.Live.IsLive(symbol);
    }
}
