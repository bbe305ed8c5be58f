using Furl.Chunking;
using Furl.Diagnostics;
using Furl.Output;
using Furl.Rendering.Formats;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>
/// A chunk's code on its way from rendered modules to a whole file. It stays a list of pieces throughout.
/// </summary>
internal sealed class ChunkCode(ChunkContext context, ChunkGraph graph)
{
    private readonly List<(byte[] Bytes, ModuleCode? Module)> _body = [];
    private readonly List<TracedText?> _stretchOrigins = [];
    private ChunkInterface _interface = null!;
    private string _hoisted = "";

    public ChunkContext Context { get; } = context;

    public Chunk Chunk => Context.Chunk;

    public ModuleCode[] Modules { get; } = [.. context.Chunk.Modules.Select(module => new ModuleCode(module, context))];

    public List<ReadOnlyMemory<byte>> Segments { get; } = [];

    /// <summary>The mappings of the code as it was before any transform, or as the minifier left it.</summary>
    public List<MappedStretch> Stretches { get; } = [];

    /// <summary>The maps of <c>renderChunk</c> hooks.</summary>
    public List<SourceMapStep> Transforms { get; } = [];

    public SegmentedContent Content => new(Segments);

    /// <summary>For the minifier: the way from the present code to the original files, if maps are wanted.</summary>
    public TracedText? Origins => Options.Sourcemap == SourceMapMode.None ? null
        : new JoinedSource(Stretches, _stretchOrigins).Through(Transforms);

    private OutputOptions Options => Context.Options;

    /// <summary>
    /// Puts the rendered modules and their namespace objects in order, and completes the chunk's description.
    /// </summary>
    public void Arrange()
    {
        var (s, live, namespaces) = (Context.Snippets, graph.Analysis.Live, new NamespaceObjects(Context, graph));
        var awaiting = Chunk.Modules.Find(module => module.Syntax.UsesTopLevelAwait && live[module].IsIncluded);
        if (awaiting is not null && Options.Format is not (OutputFormat.Es or OutputFormat.System))
            throw new BuildException(Logs.TopLevelAwaitFormat(awaiting.Id, OptionValues.NameOf(Options.Format)));
        var early = new List<string>();
        foreach (var code in Modules)
        {
            if (code.Bytes.Length > 0)
                _body.Add((code.Bytes, code));
            if (!Chunk.Namespaces.Contains(code.Module))
                continue;
            var declaration = namespaces.DeclarationOf(code.Module);
            if (namespaces.IsEarly(code.Module))
                early.Add(declaration);
            else
                _body.Add((Wtf8.Encode(Indentation.Apply(declaration, Context.Margin)), null));
        }

        _hoisted = s.Paragraph(s.Lines(early));
        if (Context.UsedGlobals.Contains(TopLevelNames.ShimName))
        {
            var gap = early.Count > 0 ? s.NewLine : "";
            _hoisted = s.Code($"{s.Const}~{TopLevelNames.ShimName} = void~0;\n\n{gap}{_hoisted}");
        }

        if (_body.Count == 0)
            _hoisted = _hoisted.TrimEnd();
        if (!Chunk.Modules.Exists(module => live[module].IsIncluded) && Chunk.Output.Exports.Count == 0
            && Chunk.Dependencies.Count == 0)
            graph.Log(LogLevel.Warning, Logs.EmptyChunk(Chunk.Name));
        _interface = new BindingLists(Chunk, graph, Context.Names)
            .ToInterface(Context.UsedGlobals, awaiting is not null);
        Chunk.Output.Modules = Modules;
    }

    public void Wrap(Addons addons)
    {
        Context.IsWrapped = true;
        var format = Format.For(_interface, Context.Snippets, graph.Log);
        var wrapper = format.Wrap(
            addons.Intro.Length > 0 ? addons.Intro + "\n\n" : "", addons.Outro.Length > 0 ? "\n\n" + addons.Outro : "");
        var (before, after) = _body.Count == 0 ? ("", wrapper.Prelude + _hoisted + wrapper.Epilogue)
            : (wrapper.Prelude + _hoisted, wrapper.Epilogue);
        if (Options.Format is OutputFormat.Es or OutputFormat.Umd)
            (before, after) = (WhiteSpace.TrimStart(before),
                WhiteSpace.TrimEnd(_body.Count == 0 ? WhiteSpace.TrimStart(after) : after));
        before = wrapper.Opening + Indentation.Apply(before, Context.Margin);
        after = Indentation.Apply(after, Context.Margin) + wrapper.Closing;
        Add(Wtf8.Encode(Hashbang() + (addons.Banner.Length > 0 ? addons.Banner + "\n" : "") + before));
        var separator = Wtf8.Encode(Context.Snippets.BlankLine);
        for (var index = 0; index < _body.Count; index++)
        {
            if (index > 0)
                Add(separator);
            Add(_body[index].Bytes, _body[index].Module);
        }

        Add(Wtf8.Encode(after + (addons.Footer.Length > 0 ? "\n" + addons.Footer : "")));

        // Rollup's mappings end with two empty lines for each part that follows the modules.
        var laterParts = wrapper.LaterParts + (addons.Footer.Length > 0 ? 1 : 0) - (_body.Count == 0 ? 1 : 0);
        if (laterParts > 0 && !Options.Compact)
            Stretches.Add(new(2 * laterParts, 0, null));
    }

    public void Replace(TransformedChunk transformed)
    {
        Segments.Clear();
        Segments.Add(transformed.Code.Bytes);
        Transforms.AddRange(transformed.Maps);
    }

    public void Replace(List<MappedText> minified)
    {
        Segments.Clear();
        Stretches.Clear();
        foreach (var (bytes, stretch) in minified.Where(static text => text.Bytes.Length > 0))
        {
            Segments.Add(bytes);
            Stretches.Add(stretch);
        }
    }

    public void EndWithLineBreak()
    {
        if (!Options.Compact && Segments is not [.., { Span: [.., (byte)'\n'] }])
            Segments.Add("\n"u8.ToArray());
    }

    private string Hashbang()
    {
        if (Options.Format is not (OutputFormat.Es or OutputFormat.Cjs)
            || Chunk.FacadeModule is not { IsEntry: true, Source: var source } || !source.Bytes.StartsWith("#!"u8))
            return "";
        return source.Substring(0, Syntax.JsChars.LineLength(source.Bytes)) + "\n";
    }

    private void Add(byte[] bytes, ModuleCode? module = null)
    {
        if (bytes.Length == 0)
            return;
        Segments.Add(bytes);
        if (Options.Sourcemap == SourceMapMode.None)
            return;
        Stretches.Add(module?.Stretch ?? MappedStretch.Unmapped(bytes));
        _stretchOrigins.Add(module?.RenderedOrigins);
    }
}
