using Furl.Graph;
using Furl.Output;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering.Modules;

/// <summary>What a module's statements need to know of their chunk. Called on many threads at once.</summary>
internal interface IChunkContext
{
    OutputOptions Options { get; }

    Snippets Snippets { get; }

    /// <summary>
    /// The code for a top-level or imported variable: <c>a$1</c>, <c>dep.a</c>, <c>exports.a</c>, <c>base.member</c>.
    /// Never asked about globals, nor about a variable that is not its own <see cref="Variable.Original"/>.
    /// </summary>
    string NameOf(Variable variable);

    /// <summary>The identifier at the start of <see cref="NameOf"/>, which nested scopes must not shadow.</summary>
    string BaseNameOf(Variable variable);

    /// <summary>The names under which the chunk exports a variable, or null.</summary>
    IReadOnlyList<string>? ExportNamesOf(Variable variable);

    /// <summary>
    /// The identifiers that the output for a kept <c>import()</c> or <c>import.meta</c> uses (<c>require</c>,
    /// <c>Promise</c>, helpers, an inlined namespace), which nested scopes must not shadow.
    /// </summary>
    IEnumerable<string> NamesUsedBy(Node node);

    /// <summary>Rewrites a kept <c>import()</c>. <paramref name="render"/> renders an argument that stays.</summary>
    void RenderDynamicImport(DynamicImport import, EditBuffer code, Action<Node> render);

    /// <summary>Rewrites a kept <c>import.meta</c>, with the member expression around it.</summary>
    void RenderImportMeta(Node meta, EditBuffer code);
}
