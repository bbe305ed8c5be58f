using System.Text.Json;
using Furl.Files;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.BuiltIns;

/// <summary>Reads the source map that a compiled file names in its closing comment.</summary>
internal static class InputSourceMaps
{
    private const int MaxClosingLines = 3;

    /// <summary>Null if the file names no map. The map is read only if an output needs it, and is null if it is missing or damaged.</summary>
    public static Lazy<SourceMap?>? Find(SourceText code, string file, IFileSystem files)
    {
        var rest = code.Bytes.AsSpan();
        for (var count = 0; count < MaxClosingLines; count++)
        {
            rest = rest.TrimEnd(" \t\r\n"u8);
            var line = rest[(rest.LastIndexOf((byte)'\n') + 1)..];
            var at = line.LastIndexOf("# sourceMappingURL="u8);
            if (at >= 2 && (line[..at].EndsWith("//"u8) || (line[..at].EndsWith("/*"u8) && line.EndsWith("*/"u8))) && !line[at..].ContainsAny("'\"`"u8))
            {
                var start = rest.Length - line.Length + at + "# sourceMappingURL="u8.Length;
                return Defer(code, start, Math.Max(start, rest.Length - (line[at - 1] == '*' ? 2 : 0)), file, files);
            }
            if (!line.StartsWith("//"u8))
                return null;
            rest = rest[..^line.Length];
        }
        return null;
    }

    private static Lazy<SourceMap?> Defer(SourceText code, int start, int end, string file, IFileSystem files) =>
        new(() => Read(code.Substring(start, end).Trim(), files.Paths.DirName(file), files));

    private static SourceMap? Read(string url, string directory, IFileSystem files)
    {
        try
        {
            byte[]? json;
            if (url.StartsWith("data:", StringComparison.Ordinal))
            {
                var data = Uri.UnescapeDataString(url.AsSpan(url.IndexOf(',') + 1));
                json = url.Contains(";base64,", StringComparison.Ordinal) ? Convert.FromBase64String(data) : Wtf8.Encode(data);
            }
            else
            {
                var path = Locate(directory, url, files);
                if (url.AsSpan().IndexOfAny('?', '#') is > 0 and var suffix && files.KindOf(path) == EntryKind.Missing)
                    path = Locate(directory, url[..suffix], files);
                directory = files.Paths.DirName(path);
                json = files.ReadFile(path, out _);
            }
            return json is not null && SourceMap.Parse(TextDecoding.ToUtf8(json)) is { Mappings.Count: > 0, Sources.Count: > 0 } map ? WithSources(map, directory, files) : null;
        }
        catch (Exception exception) when (exception is JsonException or FormatException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>Makes the paths absolute, since they count from the map and not the module, and adds missing texts.</summary>
    private static SourceMap WithSources(SourceMap map, string directory, IFileSystem files)
    {
        string[] paths = [.. map.Sources.Select(source => SourceUrls.UnderRoot(map.SourceRoot, source))
            .Select(url => IsForeign(url) ? url : Locate(directory, url, files))];
        return new(map.Mappings)
        {
            Names = map.Names,
            Sources = paths,
            SourcesContent = [.. paths.Select((path, index) => map.SourcesContent.ElementAtOrDefault(index) ?? ReadSource(path, files))],
        };
    }

    private static bool IsForeign(string url) =>
        SourceUrls.HasScheme(url) && !url.StartsWith("file://", StringComparison.Ordinal);

    // The text ends up in the output's map, so a map must not be able to name keys or settings.
    private static SourceText? ReadSource(string path, IFileSystem files) =>
        !IsForeign(path) && files.Paths.Extension(path) is { IsEmpty: false } extension && ModuleTypes.Of(extension) is ModuleType.Script or ModuleType.Css or ModuleType.Foreign
        && files.ReadFile(path, out _) is { } bytes ? new(TextDecoding.ToUtf8(bytes)) : null;

    private static string Locate(string directory, string url, IFileSystem files)
    {
        if (url.StartsWith("file://", StringComparison.Ordinal) && Uri.TryCreate(url, UriKind.Absolute, out var address))
            return address.LocalPath;
        var path = files.Paths.Resolve(directory, url);
        return url.Contains('%') && files.KindOf(path) == EntryKind.Missing ? files.Paths.Resolve(directory, Uri.UnescapeDataString(url)) : path;
    }
}
