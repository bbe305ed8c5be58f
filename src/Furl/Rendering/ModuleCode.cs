using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Rendering.Modules;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>A module's final bytes and encoded mappings.</summary>
internal sealed class ModuleCode(Module module, IChunkContext chunk) : RenderedModule
{
    // Each module's latest rendering, for as long as a cache holds the module.
    private static readonly ConditionalWeakTable<ParsedModule, Rendering> Earlier = [];

    private byte[]? _bytes;
    private int _addedLength;
    private (List<string> Rendered, List<string> Removed)? _exports;

    private readonly record struct RenderingKey(UInt128 Edits, SourceMapMode Sourcemap, bool IsCompact, bool IsFinal, bool TracesNow);

    private sealed record Rendering(RenderingKey Key, byte[] Bytes, int AddedLength, MappedStretch Stretch, TracedText? Origins);

    public Module Module { get; } = module;

    public byte[] Bytes => _bytes ?? [];

    public MappedStretch Stretch { get; private set; }

    /// <summary>Takes the place of the stretch's mappings when a minifier follows: it traces any column, and is much smaller.</summary>
    public TracedText? RenderedOrigins { get; private set; }

    public override string Id => Module.Id;

    public override ReadOnlyMemory<byte>? Code => _bytes is null ? default(ReadOnlyMemory<byte>?)
        : chunk is { IsWrapped: false, Margin.Length: > 0 } ? RenderWithoutMargin() : _bytes;

    public override int OriginalLength => SourceText.Utf16Length(Module.OriginalSource.Bytes);

    public override int RenderedLength => SourceText.Utf16Length(Bytes) - _addedLength;

    public override IReadOnlyList<string> RenderedExports => (_exports ??= Module.Exports.RenderedAndRemoved()).Rendered;

    public override IReadOnlyList<string> RemovedExports => (_exports ??= Module.Exports.RenderedAndRemoved()).Removed;

    /// <summary>Virtual modules, whose ids have a null character, stay out of source maps.</summary>
    public bool IsMapped => !Module.Id.Contains('\0');

    public TracedText Origins => Provenance.Of(Module.Id, Module.OriginalSource, Module.OriginalMap, Module.SourceMapChain);

    /// <param name="tracesNow">Whether mappings go straight to the originals, because the chunk will not be transformed.</param>
    public void Render(bool tracesNow)
    {
        if (!chunk.Analysis.Live[Module].IsIncluded && !chunk.HasNamespaceOf(Module))
            return;
        using var edits = ModuleRenderer.Render(Module, chunk);
        edits.Indent(chunk.Margin);
        // Only a rebuild is likely to be followed by another.
        if (Module.Graph.Options.Cache is null || Module.Loaded is not { } parsed || parsed.Tree.Source != Module.Source)
        {
            Write(edits, tracesNow);
            return;
        }

        var key = new RenderingKey(edits.Fingerprint(), chunk.Options.Sourcemap, chunk.Options.Compact, chunk.Options.Minifier is null, tracesNow);
        if (Earlier.TryGetValue(parsed, out var earlier) && earlier.Key == key)
        {
            (_bytes, _addedLength, RenderedOrigins) = (earlier.Bytes, earlier.AddedLength, earlier.Origins);
            // Joining the mappings writes into their gaps.
            Stretch = earlier.Stretch with { Mappings = earlier.Stretch.Mappings is { } fragment ? fragment with { Gaps = [.. fragment.Gaps] } : null };
            return;
        }

        Write(edits, tracesNow);
        Earlier.AddOrUpdate(parsed, new(key, Bytes, _addedLength, Stretch, RenderedOrigins));
    }

    private void Write(EditBuffer edits, bool tracesNow)
    {
        using var code = new ByteBuilder(Module.Source.Length + (Module.Source.Length >> 2) + 256);
        var isMapped = chunk.Options.Sourcemap != SourceMapMode.None && IsMapped;
        using var encoder = isMapped && chunk.Options.Minifier is null ? new MappingEncoder() : null;
        _addedLength = encoder is not null ? WriteMapped(edits, code, encoder, tracesNow ? Origins : new OriginalFile(Id, null))
            : isMapped ? WriteTraceable(edits, code)
            : edits.WriteTo(code);

        // With no line break between modules, the next one would become part of a comment.
        if (chunk.Options.Compact && code.Span[(code.Span.LastIndexOf((byte)'\n') + 1)..].IndexOf("//"u8) >= 0)
        {
            code.Append((byte)'\n');
            encoder?.EndLine();
            _addedLength++;
        }

        _bytes = code.ToArray();
        if (chunk.Options.Sourcemap != SourceMapMode.None)
            Stretch = encoder?.Finish(MappedStretch.LastLineWidthOf(_bytes)) ?? MappedStretch.Unmapped(_bytes);
    }

    /// <summary>Addon hooks see the code as it is before the wrapper indents it.</summary>
    private byte[] RenderWithoutMargin()
    {
        using var edits = ModuleRenderer.Render(Module, chunk);
        return edits.ToSourceText().Bytes;
    }

    private int WriteTraceable(EditBuffer edits, ByteBuilder code)
    {
        var sink = new DecodedMappingSink(Module.Source.Bytes.AsSpan().Count((byte)'\n') + 1);
        var addedLength = edits.WriteTo(code, ref sink);
        RenderedOrigins = OriginTable.Of(sink.ToSourceMap(), [Origins]);
        return addedLength;
    }

    private static int WriteMapped(EditBuffer edits, ByteBuilder code, MappingEncoder encoder, TracedText origins)
    {
        if (origins is OriginalFile file)
        {
            var direct = new DirectMappingSink(encoder, file);
            return edits.WriteTo(code, ref direct);
        }

        var tracing = new TracingMappingSink(encoder, origins);
        return edits.WriteTo(code, ref tracing);
    }
}
