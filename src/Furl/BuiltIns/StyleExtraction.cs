using Furl.Files;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;
using Furl.Text;
using Furl.Text.SourceMaps;
using Furl.Transforms.Css;

namespace Furl.BuiltIns;

/// <summary>Writes a CSS file beside each entry chunk that needs styles, those of its lazy chunks included.</summary>
internal sealed class StyleExtraction(Liveness live, OutputFolder bundle, FileCache files, bool minify)
{
    private readonly Dictionary<string, string> _assetFileNames = [];

    private OutputOptions Options => bundle.Options;

    /// <summary>Whether the module is a plain style sheet given as an entry, which needs no script.</summary>
    private bool IsStyleEntry(Module module) =>
        module is { IsUserDefinedEntry: true } && StyleOrder.SheetOf(module) is { Exports: null } && live.DynamicImportersOf(module).Count == 0;

    public void Add(Module entry, OutputChunk chunk)
    {
        if (StyleOrder.Of(entry, live) is not { Count: > 0 } sheets)
            return;
        if (IsStyleEntry(entry) && !bundle.Files.OfType<OutputChunk>().Any(other => other.Imports.Contains(chunk.FileName)))
        {
            bundle.Remove(chunk.FileName);
            bundle.Remove(chunk.SourcemapFileName ?? chunk.FileName);
        }

        var folder = "/" + PathRules.Posix.DirName(chunk.FileName);
        using var writer = new CssWriter();
        new StyleBundle(sheets).Print(writer, minify, asset => CssUrl.FromPath(PathRules.Posix.Relative(folder, "/" + Place(asset))));
        writer.Write(minify ? "\n"u8 : default);
        // A server that names no encoding would have the file read in the page's.
        var charset = System.Text.Ascii.IsValid(writer.Text) ? "" : "@charset \"UTF-8\";" + (minify ? "" : "\n");
        byte[] css = [.. Wtf8.Encode(charset), .. writer.Text];
        var fileName = NameOf(chunk, css);
        bundle.Reserve(fileName);
        if (Options.Sourcemap != SourceMapMode.None)
        {
            var map = MapOf(fileName, writer.ToMappings(charset, out var sources), sources);
            var url = Options.Sourcemap == SourceMapMode.Inline ? "data:application/json;charset=utf-8;base64," + Convert.ToBase64String(map)
                : (Options.SourcemapBaseUrl is { Length: > 0 } prefix ? prefix.TrimEnd('/') + "/" : "") + CssUrl.FromPath(PathRules.Posix.BaseName(fileName) + ".map");
            if (Options.Sourcemap != SourceMapMode.Inline)
                bundle.AddSourceMap(fileName + ".map", OutputContent.Of(map));
            if (Options.Sourcemap != SourceMapMode.Hidden)
                css = [.. css, .. Wtf8.Encode($"/*# sourceMappingURL={url} */\n")];
        }
        var name = chunk.Name + ".css";
        bundle.Add(new OutputAsset { FileName = fileName, Name = name, Names = { name }, Content = OutputContent.Of(css) });
    }

    /// <summary>The chunk's name with the extension, and the hash if it has one, of the styles.</summary>
    private string NameOf(OutputChunk chunk, byte[] css)
    {
        var name = FileNames.WithoutExtension(chunk.PreliminaryFileName);
        foreach (var (_, placeholder) in HashPlaceholders.Find(Wtf8.Encode(name)))
            name = name.Replace(placeholder, ContentHash.Of(OutputContent.Of(css), Options.HashCharacters)[..placeholder.Length]);
        return bundle.FreeName(name.EndsWith(".css", StringComparison.Ordinal) ? name : name + ".css");
    }

    private string Place(CssAsset asset)
    {
        if (!_assetFileNames.TryGetValue(asset.Path, out var fileName))
            _assetFileNames[asset.Path] = fileName = bundle.Emitted.AddAsset(AssetModules.Describe(files, asset.Path, asset.Bytes));
        return fileName;
    }

    private byte[] MapOf(string fileName, Mappings mappings, List<StyleSheet> sheets)
    {
        var table = OriginTable.Of(new(mappings), [.. sheets.Select(sheet =>
            Provenance.Of(sheet.Path, sheet.Source, InputSourceMaps.Find(sheet.Source, sheet.Path, files.FileSystem)?.Value, []))]);
        var sources = new OrderedDictionary<string, OriginalFile>();
        var traced = new Mappings(mappings.Count);
        for (var line = 0; line < mappings.LineCount; line++, traced.EndLine())
        {
            foreach (var segment in mappings[line])
            {
                if (!table.TryTrace(line, segment.Column, name: default, out var origin))
                    continue;
                sources.TryAdd(origin.File.Path, origin.File, out var index);
                traced.Add(new(segment.Column, index, origin.Line, origin.Column));
            }
        }

        var path = Paths.Resolve(Options.WorkingDirectory, Paths.Join(Options.File is { Length: > 0 } file ? Paths.DirName(file) : Options.Dir ?? "", fileName + ".map"));
        var names = sources.Values.Select(source => Provenance.NameIn(Paths.DirName(path), source, Options.WorkingDirectory))
            .Select(source => JsonText.Quote((Options.SourcemapPathTransform?.Invoke(source, path) ?? source).Replace('\\', '/')));
        var contents = Options.SourcemapExcludeSources ? ""
            : $",\"sourcesContent\":[{string.Join(',', sources.Values.Select(file => file.Content is not { } text ? "null" : JsonText.Quote(text.ToString())))}]";
        return Wtf8.Encode($$"""{"version":3,"file":{{JsonText.Quote(Paths.BaseName(fileName))}},"sources":[{{string.Join(',', names)}}]{{contents}},"names":[],"mappings":"{{traced.Encode()}}"}""");
    }
}
