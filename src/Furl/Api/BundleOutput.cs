using Furl.Output;
using Furl.Text;

namespace Furl;

/// <summary>The files of one output.</summary>
public sealed class BundleOutput
{
    internal BundleOutput(IReadOnlyList<BundleFile> files, IReadOnlyList<BundleDiagnostic> diagnostics) => (Files, Diagnostics) = (files, diagnostics);

    /// <summary>Entry chunks first, then other chunks, then assets and source maps.</summary>
    public IReadOnlyList<BundleFile> Files { get; }

    /// <summary>The warnings and notes of this output. Those of the modules are in <see cref="BundleBuild.Diagnostics"/>.</summary>
    public IReadOnlyList<BundleDiagnostic> Diagnostics { get; }
}

/// <summary>A generated file: an asset, a source map, or a <see cref="BundleChunk"/>.</summary>
public class BundleFile
{
    private readonly Lazy<byte[]> _bytes;

    internal BundleFile(OutputFile file) => (FileName, _bytes) = (file.FileName, new(file.Content.ToArray));

    /// <summary>The path inside the output folder, with forward slashes.</summary>
    public string FileName { get; }

    /// <summary>The content. Text is in UTF-8.</summary>
    public ReadOnlyMemory<byte> Bytes => _bytes.Value;

    /// <summary>The content as text.</summary>
    public string Text => field ??= Wtf8.Decode(_bytes.Value);
}

/// <summary>A generated script.</summary>
public sealed class BundleChunk : BundleFile
{
    private readonly OutputChunk _chunk;

    internal BundleChunk(OutputChunk chunk) : base(chunk) => _chunk = chunk;

    /// <summary>What <c>[name]</c> stands for in its file name.</summary>
    public string Name => _chunk.Name;

    /// <summary>Whether it is the chunk of an entry module.</summary>
    public bool IsEntry => _chunk.IsEntry;

    /// <summary>The names that it exports.</summary>
    public IReadOnlyList<string> Exports => _chunk.Exports;

    /// <summary>The chunks and external modules that it needs before it can run.</summary>
    public IReadOnlyList<string> Imports => _chunk.Imports;

    /// <summary>The chunks and external modules that it loads with <c>import()</c>.</summary>
    public IReadOnlyList<string> DynamicImports => _chunk.DynamicImports;

    /// <summary>The modules that it holds.</summary>
    public IReadOnlyList<string> ModuleIds => _chunk.ModuleIds;
}
