using System.Buffers.Text;
using Furl.Files;
using Furl.Output;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>Turns finished code into files of the bundle: final names, links to source maps, and the maps themselves.</summary>
internal sealed class ChunkFiles(OutputFolder bundle)
{
    private OutputOptions Options => bundle.Options;

    private HashPlaceholders Hashes => bundle.Hashes;

    public void Add(ChunkCode code, ChunkMap? map)
    {
        var chunk = code.Chunk.Output;
        chunk.FileName = Hashes.Resolve(chunk.FileName);
        chunk.Content = code.Content;
        if (!Hashes.IsEmpty)
            ResolveHashes(code, chunk);
        if (map is not null)
            AttachMap(code, chunk, map);
        bundle.Add(chunk);
    }

    /// <summary>A version 4 UUID from the hash of the code.</summary>
    private static string DebugIdOf(OutputContent code)
    {
        var hash = ContentHash.Of(code, HashCharacters.Hex);
        var variant = "89ab"[Convert.ToInt32(hash[15..16], 16) & 3];
        return $"{hash[..8]}-{hash[8..12]}-4{hash[12..15]}-{variant}{hash[17..20]}-{hash[20..32]}";
    }

    private static byte[] ToBase64(byte[] bytes)
    {
        var text = GC.AllocateUninitializedArray<byte>(Base64.GetMaxEncodedToUtf8Length(bytes.Length));
        Base64.EncodeToUtf8(bytes, text, out _, out _);
        return text;
    }

    private void ResolveHashes(ChunkCode code, OutputChunk chunk)
    {
        for (var index = 0; index < code.Segments.Count; index++)
            code.Segments[index] = Hashes.Resolve(code.Segments[index]);
        chunk.Imports = Resolve(chunk.Imports);
        chunk.DynamicImports = Resolve(chunk.DynamicImports);
        chunk.ImplicitlyLoadedBefore = Resolve(chunk.ImplicitlyLoadedBefore);
        chunk.ReferencedFiles = Resolve(chunk.ReferencedFiles);
        chunk.ImportedBindings = [.. chunk.ImportedBindings.Select(pair => KeyValuePair.Create(Hashes.Resolve(pair.Key), pair.Value))];

        string[] Resolve(IReadOnlyList<string> fileNames) => [.. fileNames.Select(Hashes.Resolve)];
    }

    private void AttachMap(ChunkCode code, OutputChunk chunk, ChunkMap map)
    {
        var fileName = code.Context.SourceMapFileName is { } chosen ? Hashes.Resolve(chosen) : chunk.FileName + ".map";
        (chunk.Map, chunk.SourcemapFileName, map.File) = (map, fileName, Hashes.Resolve(map.File));
        if (Options.SourcemapDebugIds)
            Append($"//# debugId={map.DebugId = DebugIdOf(chunk.Content)}\n");
        if (Options.Sourcemap == SourceMapMode.Inline)
        {
            Append("//# sourceMappingURL=data:application/json;charset=utf-8;base64,");
            code.Segments.Add(ToBase64(map.ToArray()));
            Append("\n");
            return;
        }

        bundle.AddSourceMap(fileName, map);
        if (Options.Sourcemap == SourceMapMode.File)
            Append($"//# sourceMappingURL={UrlOf(fileName)}\n");

        void Append(string text) => code.Segments.Add(Wtf8.Encode(text));
    }

    private string UrlOf(string mapFileName)
    {
        var name = SourceUrls.OfFileName(Paths.BaseName(mapFileName));
        return Options.SourcemapBaseUrl is { Length: > 0 } url ? new Uri(new Uri(url.EndsWith('/') ? url : url + "/"), name).AbsoluteUri : name;
    }
}
