using Furl.Graph.Loading;
using Furl.Text.SourceMaps;

namespace Furl.Node.Bridge;

internal static class IdentityMap
{
    /// <summary>Maps each character of code that nothing has transformed to itself.</summary>
    public static SourceMap Of(ModuleSource source)
    {
        var mappings = new Mappings();
        var (line, column) = (0, 0);
        foreach (var character in source.Original.ToString())
        {
            if (character != '\n')
            {
                mappings.Add(new(column, 0, line, column++));
                continue;
            }

            mappings.EndLine();
            (line, column) = (line + 1, 0);
        }

        return new(mappings) { Sources = [source.Id], SourcesContent = [source.Original] };
    }
}
