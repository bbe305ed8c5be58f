using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;

namespace Furl;

/// <summary>The module system of generated code.</summary>
public enum BundleFormat
{
    /// <summary>ES modules.</summary>
    Es,

    /// <summary>CommonJS.</summary>
    Cjs,

    /// <summary>A function that runs at once, for a classic script element.</summary>
    Iife,

    /// <summary>One file that works as AMD, as CommonJS and as a classic script.</summary>
    Umd,

    /// <summary>AMD, for loaders such as RequireJS.</summary>
    Amd,

    /// <summary>SystemJS.</summary>
    System,
}

/// <summary>Where source maps go.</summary>
public enum SourceMapKind
{
    /// <summary>There are none.</summary>
    None,

    /// <summary>In files of their own, which a comment in the code points to.</summary>
    Linked,

    /// <summary>In a comment in the code.</summary>
    Inline,

    /// <summary>In files of their own, with no comment.</summary>
    Hidden,
}

/// <summary>One output of a build. An option that is left unset has the same default as in <c>furl.json</c>.</summary>
public sealed class GenerateOptions
{
    /// <summary>The folder for all chunks and assets.</summary>
    public string? Directory { get; init; }

    /// <summary>The file for a bundle of one chunk, in place of <see cref="Directory"/>.</summary>
    public string? File { get; init; }

    /// <summary>The module system; ES modules by default.</summary>
    public BundleFormat? Format { get; init; }

    /// <summary>The global that holds the exports of an IIFE or UMD bundle.</summary>
    public string? Name { get; init; }

    /// <summary>From an external module to the global that stands for it in an IIFE or UMD bundle.</summary>
    public IReadOnlyDictionary<string, string> Globals { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The names of entry chunks; <c>[name].js</c> by default.</summary>
    public string? EntryFileNames { get; init; }

    /// <summary>The names of other chunks; <c>[name]-[hash].js</c> by default.</summary>
    public string? ChunkFileNames { get; init; }

    /// <summary>The names of assets; <c>assets/[name]-[hash][extname]</c> by default.</summary>
    public string? AssetFileNames { get; init; }

    /// <summary>Where source maps go; there are none by default.</summary>
    public SourceMapKind? SourceMap { get; init; }

    /// <summary>Makes scripts and style sheets as small as possible.</summary>
    public bool? Minify { get; init; }

    /// <summary>Keeps the <c>name</c> property of functions and classes.</summary>
    public bool? KeepNames { get; init; }

    /// <summary>Runs modules in their exact order across chunks.</summary>
    public bool? StrictExecutionOrder { get; init; }

    /// <summary>Adds sizes by package and module to <see cref="BundleOutput.Diagnostics"/>.</summary>
    public bool? Report { get; init; }

    /// <summary>An <c>.html</c> or <c>.json</c> file to write those sizes to instead.</summary>
    public string? ReportFile { get; init; }

    /// <summary>A module, package or export. What keeps it in the bundle is added to <see cref="BundleOutput.Diagnostics"/>.</summary>
    public string? Why { get; init; }

    /// <summary>Any other output options of <c>furl.json</c>, as a JSON object. The properties above win over it.</summary>
    [StringSyntax(StringSyntaxAttribute.Json)]
    public string? AdditionalOptions { get; init; }
}
