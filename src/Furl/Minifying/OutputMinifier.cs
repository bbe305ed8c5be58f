using Furl.Diagnostics;
using Furl.Output;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Minifying;

/// <summary>Minifies the chunks of one output, which must agree on mangled properties.</summary>
internal sealed class OutputMinifier(MinifyOptions options) : IChunkMinifier
{
    public List<MappedText>[] Minify(
        IReadOnlyList<OutputChunk> chunks, Func<int, SourceText> codeOf, Func<int, TracedText?> originsOf, OutputOptions output, LogHandler log)
    {
        var minifier = new Minifier(options with { KeepNames = output.KeepNames });
        var common = new ChunkFacts("", output.Format)
        {
            KeepsAnnotations = options.KeepAnnotations ?? (output.Format is OutputFormat.Es or OutputFormat.Cjs && chunks.Any(static chunk => chunk.IsEntry && chunk.Exports.Count > 0)),
        };
        if (options.Properties is { } properties)
            common = common with { PropertyNames = PlanProperties(properties, chunks, codeOf, common, output.WorkingDirectory, log) };

        var results = new List<MappedText>[chunks.Count];
        ForEachChunk(chunks, index => results[index] = minifier.Minify(codeOf(index), common with { FileName = chunks[index].FileName }, originsOf(index)));
        return results;
    }

    private static void ForEachChunk(IReadOnlyList<OutputChunk> chunks, Action<int> work) => Workers.For(chunks.Count, index =>
    {
        try
        {
            work(index);
        }
        catch (BuildException error) when (error.Log.Code == "PARSE_ERROR")
        {
            throw new BuildException(Logs.UnparsableChunk(error.Log));
        }
        catch (InsufficientExecutionStackException)
        {
            throw new BuildException(Logs.ChunkTooDeep(chunks[index].FileName));
        }
    });

    private static Dictionary<Atom, Atom> PlanProperties(
        PropertyOptions properties, IReadOnlyList<OutputChunk> chunks, Func<int, SourceText> codeOf, ChunkFacts facts, string workingDirectory, LogHandler log)
    {
        var uses = new List<Atom>[chunks.Count];
        ForEachChunk(chunks, index => uses[index] = PropertyNames.In(ParsedText.Parse(codeOf(index), facts with { FileName = chunks[index].FileName })));
        // Other code relies on these, and in most formats they are properties.
        var kept = chunks.SelectMany(static chunk => chunk.Exports.Concat(chunk.ImportedBindings.SelectMany(static source => source.Value)));
        var file = properties.NameCache is null ? null : Path.GetFullPath(properties.NameCache, workingDirectory);
        var cache = file is null ? new NameCache() : NameCache.Read(file);
        var plan = new PropertyMangler(properties, cache).Plan(uses.SelectMany(static names => names), kept, log);
        if (file is not null && cache.HasChanged)
            cache.Write(file);
        return plan;
    }
}
