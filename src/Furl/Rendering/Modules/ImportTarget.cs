using Furl.Graph;
using Furl.Output;

namespace Furl.Rendering.Modules;

/// <summary>Where a kept <c>import()</c> leads in one output.</summary>
internal sealed record ImportTarget
{
    /// <summary>The namespace of a module in the importer's own chunk. Nothing else counts then.</summary>
    public SymbolId Inlined { get; init; }

    /// <summary>The code for the argument, with its quotes. Null keeps the argument as it is written.</summary>
    public string? Specifier { get; init; }

    /// <summary>The specifier is the path of a chunk or of an external module, and not a plugin's code.</summary>
    public bool IsFile { get; init; }

    /// <summary>Set for an external or unknown target.</summary>
    public Interop? Interop { get; init; }

    /// <summary>The target is a chunk whose export mode is <c>default</c>.</summary>
    public bool ExportsDefaultOnly { get; init; }

    /// <summary>The export that holds the namespace, where the target's chunk is not the module's facade.</summary>
    public string? NamespaceExport { get; init; }

    /// <summary>The import attributes to write, as an object literal.</summary>
    public string? Attributes { get; init; }

    /// <summary>The answer of <c>renderDynamicImport</c>.</summary>
    public (string Left, string Right)? Custom { get; init; }
}
