using Furl.Diagnostics;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Minifying;

/// <summary>Minifies one rendered chunk: read, link, compress, rename, print.</summary>
internal sealed class Minifier(MinifyOptions options)
{
    /// <summary>About how much of a large chunk one thread takes at a time. A part's tree then fits in the processor's cache.</summary>
    public int PartLength { get; init; } = 384 << 10;

    /// <exception cref="BuildException">The chunk is not plain JavaScript.</exception>
    public (SourceText Code, SourceMap? Map) Minify(SourceText code, ChunkFacts chunk, bool makesMap)
    {
        using var reader = new ChunkReader(code, chunk, options, PartLength);
        reader.Read();
        var parts = reader.Parts;
        var reserved = PartLinker.Link(parts, reader.Wrapper);

        var renamers = parts.ConvertAll(static part => new Renamer(part));
        Workers.For(parts.Count, index =>
        {
            if (options.Compress)
                Compressor.Compress(parts[index], maxRounds: parts.Count > 1 ? 2 : 3);
            renamers[index].Analyze();
        });
        Renamer.NameTopLevel(renamers, reserved);

        LineIndex? lines = null;
        var printed = new PrintedPart[parts.Count];
        Workers.For(parts.Count + (makesMap ? 1 : 0), item =>
        {
            var index = makesMap ? item - 1 : item;
            if (index < 0)
            {
                lines = new LineIndex(code.Bytes);
                return;
            }

            renamers[index].NameInnerScopes(reserved);
            printed[index] = new Printer(parts[index], makesMap).Print();
        });

        var assembler = Assemble(code, reader, printed, makesMap);
        var text = assembler.ToText();
        var map = lines is null ? null : assembler.ToMap(text, lines);
        foreach (var part in printed)
            part.Code.Dispose();
        return (text, map);
    }

    private ChunkAssembler Assemble(SourceText code, ChunkReader reader, PrintedPart[] printed, bool makesMap)
    {
        var assembler = new ChunkAssembler();
        if (ChunkReader.HashbangLength(code.Bytes) is > 0 and var hashbang)
            assembler.Add([.. code.Slice(0, hashbang), (byte)'\n']);
        var comments = (reader.Wrapper?.Comments ?? []).Concat(reader.Parts.SelectMany(static part => part.Comments))
            .OrderBy(static comment => comment.Position).DistinctBy(static comment => Wtf8.Decode(comment.Text)).ToList();
        // Comments go to the top, out of the way of the code, but a footer stays a footer.
        var footer = comments.FindIndex(comment => comment.Position > 0 && Syntax.JsChars.SkipTrivia(code.Bytes, comment.Position) == code.Length);
        foreach (var comment in footer < 0 ? comments : comments[..footer])
            assembler.Add([.. comment.Text, (byte)'\n']);

        var wrapper = reader.Wrapper is null ? null : new Printer(reader.Wrapper, makesMap).Print();
        if (wrapper is not null)
            assembler.Add(wrapper, 0, wrapper.GapOffset);
        foreach (var part in printed)
        {
            assembler.Add(part, 0, part.Code.Length);
            assembler.Add(part.NeedsSemicolon ? ";"u8 : []);
            assembler.Add(options.RemoveWhitespace || part == printed[^1] ? [] : "\n"u8);
        }

        if (wrapper is not null)
        {
            assembler.Add(wrapper, wrapper.GapOffset, wrapper.Code.Length);
            assembler.Add(wrapper.NeedsSemicolon ? ";"u8 : []);
        }

        foreach (var comment in footer < 0 ? [] : comments[footer..])
            assembler.Add([(byte)'\n', .. comment.Text]);
        return assembler;
    }
}
