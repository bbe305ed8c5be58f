using Furl.Diagnostics;
using Furl.Output;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Minifying;

/// <summary>Minifies one rendered chunk: read, link, compress, rename, print.</summary>
internal sealed class Minifier(MinifyOptions options)
{
    /// <summary>A third round of compression finds a few hundred bytes at most, which a larger chunk does not notice.</summary>
    private const int LongestThoroughChunk = 384 << 10;

    /// <param name="code">The chunk.</param>
    /// <param name="chunk">What is known about it.</param>
    /// <param name="source">Traces its positions; null if no map is wanted.</param>
    /// <exception cref="BuildException">The chunk is not plain JavaScript.</exception>
    public List<MappedText> Minify(SourceText code, ChunkFacts chunk, TracedText? source)
    {
        using var memory = new ChunkMemory(code.Length);
        var reader = new ChunkReader(code, chunk, options, memory);
        reader.Read();
        var parts = reader.Parts;
        var reserved = PartLinker.Link(parts, reader.Wrapper);

        var renamers = parts.ConvertAll(static part => new Renamer(part));
        ChunkOrigins? origins = null;
        Workers.For(parts.Count, index =>
        {
            if (index == 0 && source is not null)
                origins = new(new LineIndex(code.Bytes), source);
            if (options.Compress)
                Compressor.Compress(parts[index], maxRounds: code.Length > LongestThoroughChunk ? 2 : 3);
            renamers[index].Analyze();
        });
        Renamer.NameTopLevel(renamers, reserved);

        var printed = new MappedText[parts.Count][];
        Workers.For(parts.Count, index =>
        {
            renamers[index].NameInnerScopes(reserved);
            printed[index] = Printer.Print(parts[index], origins, endsLine: index < parts.Count - 1, isAlone: parts.Count == 1)[0];
        });
        var around = reader.Wrapper is null ? null : Printer.Print(reader.Wrapper, origins, endsLine: false, isAlone: false);
        return WithComments(code, reader, [.. around?[0] ?? [], .. printed.SelectMany(static slices => slices), .. around?[1] ?? []]);
    }

    /// <summary>Comments go to the top, out of the way of the code, but a footer stays a footer.</summary>
    private static List<MappedText> WithComments(SourceText code, ChunkReader reader, MappedText[] printed)
    {
        List<MappedText> before = [], after = [];
        if (ChunkReader.HashbangLength(code.Bytes) is > 0 and var hashbang)
            before.Add(MappedText.Unmapped([.. code.Slice(0, hashbang), (byte)'\n']));
        var comments = reader.Parts.SelectMany(static part => part.Comments).ToList();
        comments.AddRange(reader.Wrapper?.Comments ?? []);
        comments.Sort(static (left, right) => left.Position - right.Position);
        var seen = new HashSet<string>();
        foreach (var (position, text) in comments)
        {
            if (!seen.Add(Wtf8.Decode(text)))
                continue;
            if (after.Count > 0 || (position > 0 && JsChars.SkipTrivia(code.Bytes, position) == code.Length))
                after.Add(MappedText.Unmapped([(byte)'\n', .. text]));
            else
                before.Add(MappedText.Unmapped([.. text, (byte)'\n']));
        }

        return [.. before, .. printed, .. after];
    }
}
