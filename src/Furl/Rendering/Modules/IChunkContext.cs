using Furl.Graph;
using Furl.Output;
using Furl.Shaking;

namespace Furl.Rendering.Modules;

/// <summary>What a module's statements need to know of their chunk. Called on many threads at once.</summary>
internal interface IChunkContext
{
    Analysis Analysis { get; }

    OutputOptions Options { get; }

    Snippets Snippets { get; }

    /// <summary>What each line of the modules is indented by.</summary>
    string Margin { get; }

    /// <summary>False while the addon hooks run, which see the modules without their margin.</summary>
    bool IsWrapped { get; }

    /// <summary>Whether the chunk declares the module's namespace object.</summary>
    bool HasNamespaceOf(Module module);

    /// <summary>
    /// The code for a live top-level or imported variable: <c>a$1</c>, <c>dep.a</c>, <c>exports.a</c>,
    /// <c>base.member</c>. Never asked about a global, nor about an alias (<see cref="Liveness.OriginalOf"/>).
    /// </summary>
    string NameOf(SymbolId symbol);

    /// <summary>The names under which the chunk exports a variable, or null. Never asked about an alias.</summary>
    IReadOnlyList<string>? ExportNamesOf(SymbolId symbol);

    /// <summary>For a kept <c>import()</c>, by its node.</summary>
    DynamicImportCode DynamicImportAt(Module module, int node);

    /// <summary>For a kept <c>import.meta</c>, by its node.</summary>
    ImportMetaRewrite ImportMetaAt(Module module, int node);
}
