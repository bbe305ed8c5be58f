using Furl.Graph.Loading;

namespace Furl.Graph;

// Changes that the built-ins make between loading and linking.
internal sealed partial class Module
{
    /// <summary>Swaps the code for code whose imports are all in <see cref="Resolutions"/>.</summary>
    public void ReplaceCode(ParsedModule parsed)
    {
        var earlier = DynamicImports;
        parsed.Fill(this);
        ListDependencies();
        for (var index = 0; index < DynamicImports.Length; index++)
        {
            var import = DynamicImports[index];
            var same = import.Request.Specifier is { } specifier
                ? Array.Find(earlier, other => other.Request.Specifier == specifier)
                : earlier.Length == DynamicImports.Length ? earlier[index] : null;
            (import.Target, import.ReplacementText) = (same?.Target, same?.ReplacementText);
        }
    }

    /// <summary>Brings <see cref="Dependencies"/> in line with <see cref="Resolutions"/>.</summary>
    public void ListDependencies()
    {
        Dependencies.Clear();
        Dependencies.AddRange(Syntax.Requests.Select(request => Resolutions[request.Specifier]).Distinct());
    }
}
