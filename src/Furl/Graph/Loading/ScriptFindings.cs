using Furl.Text;
using Furl.Transforms.CommonJs;

namespace Furl.Graph.Loading;

/// <summary>What the built-ins need to know about a script once the whole graph is loaded.</summary>
internal sealed class ScriptFindings
{
    public bool IsTypeScript { get; set; }

    /// <summary>Set if the result depends on no other file than tsconfig.json: what that said.</summary>
    public string? ConfigKey { get; set; }

    /// <summary>CommonJS that reads <c>process.env.NODE_ENV</c>, which the build leaves open.</summary>
    public bool AsksForMode { get; set; }

    /// <summary>Imports that only decorator metadata uses.</summary>
    public HashSet<Atom>? MetadataImports { get; set; }

    /// <summary>Set for CommonJS, and for an ES module that calls <c>require</c>.</summary>
    public CommonJsModule? CommonJs { get; set; }

    /// <summary>Set for a file that shows no sign of either kind of module.</summary>
    public CommonJsModule? AsCommonJs { get; set; }
}
