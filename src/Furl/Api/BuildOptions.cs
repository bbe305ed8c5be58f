using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;

namespace Furl;

/// <summary>Where a bundle runs. This chooses the conditions in package exports, and whether Node's own modules exist.</summary>
public enum BundlePlatform
{
    /// <summary>Anywhere.</summary>
    Neutral,

    /// <summary>In a browser.</summary>
    Browser,

    /// <summary>In Node.js.</summary>
    Node,
}

/// <summary>What to bundle. An option that is left unset has the same default as in <c>furl.json</c>.</summary>
public sealed class BuildOptions
{
    /// <summary>The entry modules. Each chunk is named after its module's file.</summary>
    public IReadOnlyList<string> Input { get; init; } = [];

    /// <summary>Entry modules by the names of their chunks, in place of <see cref="Input"/>.</summary>
    public IReadOnlyDictionary<string, string> NamedInput { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The folder that all relative paths count from. By default it is the process's, or the root of <see cref="Files"/>.</summary>
    public string? WorkingDirectory { get; init; }

    /// <summary>Files to read and write in place of the disk.</summary>
    public InMemoryFiles? Files { get; init; }

    /// <summary>The imports to leave out of the bundle, as they are written.</summary>
    public IReadOnlyList<string> External { get; init; } = [];

    /// <summary>Where the bundle runs.</summary>
    public BundlePlatform? Platform { get; init; }

    /// <summary>From a global name, such as <c>process.env.NODE_ENV</c>, to the JavaScript expression that replaces it.</summary>
    public IReadOnlyDictionary<string, string> Define { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>From an imported module to the one that takes its place.</summary>
    public IReadOnlyDictionary<string, string> Alias { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The environments to lower syntax for, such as <c>es2020</c> or <c>safari15</c>.</summary>
    public IReadOnlyList<string> Target { get; init; } = [];

    /// <summary>False turns off package resolution, CommonJS, JSON, TypeScript, JSX and CSS.</summary>
    public bool? BuiltIns { get; init; }

    /// <summary>Plugins, which are asked in this order and before the built-ins.</summary>
    public IReadOnlyList<BundlerPlugin> Plugins { get; init; } = [];

    /// <summary>Any other input options of <c>furl.json</c>, as a JSON object. The properties above win over it.</summary>
    [StringSyntax(StringSyntaxAttribute.Json)]
    public string? AdditionalOptions { get; init; }
}
