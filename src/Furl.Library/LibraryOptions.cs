using Furl.Output;

namespace Furl.Library;

/// <summary><see cref="Modern"/> is an ES module in ES2017; the others are ES2015.</summary>
internal enum LibraryFormat { Modern, Esm, Cjs, Umd, Iife, System }

/// <summary>What the command line says about a library. Null leaves a choice to package.json and the defaults.</summary>
internal sealed record LibraryOptions
{
    /// <summary>The folder of package.json, which other paths are relative to.</summary>
    public string Root { get; init; } = Environment.CurrentDirectory;

    public bool IsTsdx { get; init; }

    /// <summary>Files or globs.</summary>
    public IReadOnlyList<string> Entries { get; init; } = [];

    /// <summary>A file or a folder.</summary>
    public string? Output { get; init; }

    public IReadOnlyList<LibraryFormat>? Formats { get; init; }

    /// <summary>Whether each format gets its own file name.</summary>
    public bool UsesManifestNames { get; init; } = true;

    public bool PreservesModules { get; init; }

    public bool IsForNode { get; init; }

    /// <summary>The syntax of all formats, in the words of <c>furl --target</c>.</summary>
    public IReadOnlyList<string> SyntaxTargets { get; init; } = [];

    /// <summary>Regular expressions that take the place of the dependencies. Empty means that all is inlined.</summary>
    public IReadOnlyList<string>? Externals { get; init; }

    public IReadOnlyList<KeyValuePair<string, string>> Globals { get; init; } = [];

    /// <summary>From a name to an expression.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Define { get; init; } = [];

    public IReadOnlyList<KeyValuePair<string, string>> Aliases { get; init; } = [];

    public bool? Compresses { get; init; }

    public bool IsStrict { get; init; }

    public string? Name { get; init; }

    public SourceMapMode Sourcemap { get; init; } = SourceMapMode.File;

    public string? JsxFactory { get; init; }

    public string? JsxFragment { get; init; }

    public string? JsxImportSource { get; init; }

    public string? TsConfig { get; init; }

    public bool? GeneratesTypes { get; init; }

    public bool ChecksTypes { get; init; } = true;

    public bool InlinesCss { get; init; }

    /// <summary><c>true</c>, <c>false</c>, or a name pattern, which also means true.</summary>
    public string? CssModules { get; init; }

    public bool BundlesWorkers { get; init; }

    public bool Visualizes { get; init; }

    /// <summary>Set to move the messages of <c>invariant</c> out of production bundles: where an error's code is explained.</summary>
    public string? ErrorUrl { get; init; }

    public bool IsWatching { get; init; }
}
