using Furl.Diagnostics;
using Furl.Files;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Output;

/// <summary>Where a module's code comes from, by the maps that its loader and its transforms gave.</summary>
internal static class Provenance
{
    /// <param name="id">The module.</param>
    /// <param name="loaded">Its code as it was loaded.</param>
    /// <param name="loadedMap">The map that came with that code, if it was compiled from other files.</param>
    /// <param name="steps">The transforms since, oldest first.</param>
    public static TracedText Of(string id, SourceText loaded, SourceMap? loadedMap, IReadOnlyList<SourceMapStep> steps)
    {
        if (loadedMap is null)
            return new OriginalFile(id, loaded).Through(steps);
        var root = Paths.Resolve(Paths.DirName(id), loadedMap.SourceRoot ?? "");
        var files = new TracedText[loadedMap.Sources.Count];
        for (var index = 0; index < files.Length; index++)
        {
            var url = SourceUrls.UnderRoot(loadedMap.SourceRoot, loadedMap.Sources[index]);
            var isUrl = SourceUrls.HasScheme(url);
            var path = isUrl ? url : Paths.Resolve(root, loadedMap.Sources[index] ?? "");
            files[index] = new OriginalFile(path, loadedMap.SourcesContent.ElementAtOrDefault(index)) { IsUrl = isUrl };
        }

        return OriginTable.Of(loadedMap, files).Through(steps);
    }

    /// <summary>The same as one source map, for a plugin. Null if there is no map at all.</summary>
    public static SourceMap? MapOf(
        string id, SourceText loaded, SourceMap? loadedMap, IReadOnlyList<SourceMapStep> steps, LogHandler log)
    {
        if (steps.Count == 0)
            return loadedMap;
        WarnOfMissingMaps(steps, log);
        var joined = Join([((OriginTable)Of(id, loaded, loadedMap, steps)).Encode()]);
        return new(joined.Decode())
        {
            Names = joined.Names,
            Sources = joined.Sources.ConvertAll(static file => file.Path),
            SourcesContent = joined.Sources.ConvertAll(static file => file.Content),
        };
    }

    /// <summary>What a map in <paramref name="directory"/> calls a file.</summary>
    public static string NameIn(string directory, OriginalFile file, string workingDirectory) =>
        file.IsUrl ? file.Path : Paths.Relative(directory, Paths.Resolve(workingDirectory, file.Path));

    /// <summary>Fails if two stretches disagree about a file's text, since a map has room for only one.</summary>
    public static JoinedMappings Join(IReadOnlyList<MappedStretch> stretches)
    {
        var joined = new JoinedMappings(stretches);
        return joined.ConflictingSource is { } path
            ? throw new BuildException(Logs.ConflictingSourceContent(path))
            : joined;
    }

    public static void WarnOfMissingMaps(IReadOnlyList<SourceMapStep> steps, LogHandler log)
    {
        foreach (var (map, plugin) in steps)
        {
            if (map is null)
                log(LogLevel.Warning, Logs.SourceMapMissing(plugin));
        }
    }
}
