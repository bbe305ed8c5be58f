using Furl.Diagnostics;
using Furl.Files;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Output;

/// <summary>Folds the maps of a chain of transforms into one.</summary>
internal static class SourceMapComposer
{
    private const int SegmentsPerSlice = 1 << 16;

    /// <summary>A module's code as the result of its loader's map and its transforms.</summary>
    public static MappedSource SourceOf(string id, SourceText original, SourceMap? originalMap, IReadOnlyList<SourceMapStep> steps)
    {
        if (originalMap is null)
            return new OriginalFile(id, original).Through(steps);
        var root = Paths.Resolve(Paths.DirName(id), originalMap.SourceRoot is { Length: > 0 } sourceRoot ? sourceRoot : ".");
        var files = originalMap.Sources.Select((path, index) => new OriginalFile(Paths.Resolve(root, path ?? ""), originalMap.SourcesContent.ElementAtOrDefault(index)));
        return new MapLayer(originalMap, [.. files]).Through(steps);
    }

    /// <summary>The map from a module's present code to its originals; null if nothing has transformed it.</summary>
    public static SourceMap? Combine(string id, SourceText original, SourceMap? originalMap, IReadOnlyList<SourceMapStep> steps, LogHandler log)
    {
        WarnOfMissingMaps(steps, log);
        if (steps.Count == 0)
            return originalMap;
        var joined = Join(Trace((MapLayer)SourceOf(id, original, originalMap, steps)));
        return new SourceMap(joined.Decode())
        {
            Names = joined.Names,
            Sources = joined.Sources.ConvertAll(static file => file.Path),
            SourcesContent = joined.Sources.ConvertAll(static file => file.Content),
        };
    }

    public static void WarnOfMissingMaps(IReadOnlyList<SourceMapStep> steps, LogHandler log)
    {
        for (var index = 0; index < steps.Count; index++)
        {
            if (steps[index].Map is null)
                log(LogLevel.Warning, Logs.SourceMapMissing(steps[index].Plugin));
        }
    }

    public static JoinedMappings Join(IReadOnlyList<MappedStretch> stretches)
    {
        var joined = new JoinedMappings(stretches);
        return joined.ConflictingSource is { } path ? throw new BuildException(Logs.ConflictingSourceContent(path)) : joined;
    }

    /// <summary>Traces every segment of the layer, on all cores. Slices may start inside a line, so they claim no width.</summary>
    public static MappedStretch[] Trace(MapLayer layer)
    {
        var mappings = layer.Map.Mappings;
        var cuts = new List<(int Line, int Index)> { (0, 0) };
        var room = SegmentsPerSlice;
        for (var line = 0; line < mappings.LineCount; line++)
        {
            for (; room < mappings[line].Length; room += SegmentsPerSlice)
                cuts.Add((line, room));
            room -= mappings[line].Length;
        }

        cuts.Add((mappings.LineCount - 1, mappings[mappings.LineCount - 1].Length));
        var stretches = new MappedStretch[cuts.Count - 1];
        Workers.For(stretches.Length, slice => stretches[slice] = TraceSlice(layer, cuts[slice], cuts[slice + 1]));
        return stretches;
    }

    private static MappedStretch TraceSlice(MapLayer layer, (int Line, int Index) start, (int Line, int Index) end)
    {
        using var encoder = new MappingEncoder();
        for (var line = start.Line; ; line++)
        {
            var segments = layer.Map.Mappings[line];
            foreach (ref readonly var segment in segments[(line == start.Line ? start.Index : 0)..(line == end.Line ? end.Index : segments.Length)])
            {
                if (layer.TryTrace(segment, default, out var origin))
                    encoder.Add(segment.Column, origin);
            }

            if (line == end.Line)
                return encoder.Finish(0);
            encoder.EndLine();
        }
    }
}
