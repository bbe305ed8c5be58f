using Furl.Diagnostics;
using Furl.Output;

namespace Furl.Rendering.Formats;

/// <summary>The text around a chunk's modules. The two inner parts are indented with them.</summary>
internal readonly record struct Wrapper(string Opening, string Prelude, string Epilogue, string Closing)
{
    /// <summary>How many separate texts the epilogue and the closing count as, empty ones included.</summary>
    public int LaterParts { get; init; } = Closing.Length > 0 ? 2 : 1;
}

internal abstract class Format(ChunkInterface chunk, Snippets snippets)
{
    protected ChunkInterface Chunk { get; } = chunk;

    protected Snippets S { get; } = snippets;

    protected OutputOptions Options => S.Options;

    public static Format For(ChunkInterface chunk, Snippets snippets, LogHandler log) => snippets.Options.Format switch
    {
        OutputFormat.Es => new EsFormat(chunk, snippets),
        OutputFormat.System => new SystemFormat(chunk, snippets),
        OutputFormat.Cjs => new CommonJsFormat(chunk, snippets),
        OutputFormat.Amd => new AmdFormat(chunk, snippets, log),
        OutputFormat.Iife => new IifeFormat(chunk, snippets, log),
        _ => new UmdFormat(chunk, snippets, log),
    };

    /// <summary>The intro and outro come with the empty lines that set them off.</summary>
    public abstract Wrapper Wrap(string intro, string outro);

    protected string HelperDeclarations() => new HelperWriter(S, Chunk.UsedGlobals).Write();
}
