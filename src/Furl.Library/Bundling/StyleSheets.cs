using Furl.Library.Planning;
using Furl.Output;
using Furl.Text.SourceMaps;

namespace Furl.Library.Bundling;

/// <summary>The engine writes a style sheet beside each entry in each format. A library has one for each entry.</summary>
internal static class StyleSheets
{
    public static List<BuiltGroup> KeepOnePerEntry(List<BuiltGroup> groups)
    {
        var styled = new HashSet<string>();
        return groups.ConvertAll(built =>
        {
            var files = built.Files.ToList();
            foreach (var artifact in built.Group.Artifacts)
            {
                var path = Sources.WithoutExtension(artifact.Path) + ".css";
                var sheet = files.FindAll(file => file is OutputAsset && (built.PathOf(file) == path || built.PathOf(file) == path + ".map"));
                if (sheet.Count > 0 && !styled.Add(artifact.Source))
                    files.RemoveAll(sheet.Contains);
                else
                    sheet.ForEach(file => Rename(file, Path.GetFileName(path), Path.GetFileName(ConventionalNames.StemOf(artifact.Path)) + ".css"));
            }
            return built with { Files = files };
        });
    }

    private static void Rename(OutputFile file, string from, string to)
    {
        if (from == to)
            return;
        var at = file.FileName.LastIndexOf(from, StringComparison.Ordinal);
        file.FileName = file.FileName[..at] + to + file.FileName[(at + from.Length)..];
        file.Content = OutputContent.Of(file.FileName.EndsWith(".map", StringComparison.Ordinal)
            ? file.Content.ToString().Replace($"\"file\":{JsonText.Quote(from)}", $"\"file\":{JsonText.Quote(to)}", StringComparison.Ordinal)
            : file.Content.ToString().Replace($"sourceMappingURL={from}.map", $"sourceMappingURL={to}.map", StringComparison.Ordinal));
    }
}
