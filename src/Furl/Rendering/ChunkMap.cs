using System.Globalization;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Output;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>A chunk's source map. Its JSON is made each time it is written, and is never whole in memory.</summary>
internal sealed class ChunkMap : OutputContent
{
    private readonly JoinedMappings _mappings;
    private readonly string[] _sources;
    private readonly List<int> _ignored = [];
    private readonly bool _hasContents;

    /// <param name="chunk">A chunk after all transforms.</param>
    /// <param name="isTraced">Whether its modules' mappings already lead to the originals.</param>
    /// <param name="log">Is told of transforms without maps.</param>
    public ChunkMap(ChunkCode chunk, bool isTraced, LogHandler log)
    {
        var options = chunk.Context.Options;
        var modules = Array.FindAll(chunk.Modules, static module => module.Bytes.Length > 0 && module.IsMapped);
        foreach (var module in modules)
            Provenance.WarnOfMissingMaps(module.Module.SourceMapChain, log);
        Provenance.WarnOfMissingMaps(chunk.Transforms, log);
        _mappings = Provenance.Join(chunk.Stretches);
        if (!isTraced)
        {
            var modulesById = modules.ToDictionary(static module => module.Id);
            var rendered = OriginTable.Of(new SourceMap(_mappings.Decode()) { Names = _mappings.Names }, [.. _mappings.Sources.Select(file => modulesById[file.Path].Origins)]);
            _mappings = Provenance.Join([rendered.Through(chunk.Transforms).Encode()]);
        }

        var path = Paths.Resolve(options.WorkingDirectory, options.File is { Length: > 0 } file
            ? options.SourcemapFile is { Length: > 0 } ? options.SourcemapFile : file
            : Paths.Join(options.Dir ?? "", chunk.Chunk.FileName));
        var (directory, mapPath) = (Paths.DirName(path), path + ".map");
        (File, _hasContents, _sources) = (Paths.BaseName(path), !options.SourcemapExcludeSources, new string[_mappings.Sources.Count]);
        for (var index = 0; index < _sources.Length; index++)
        {
            var source = Provenance.NameIn(directory, _mappings.Sources[index], options.WorkingDirectory);
            if (options.SourcemapIgnoreList(source, mapPath))
                _ignored.Add(index);
            _sources[index] = (options.SourcemapPathTransform?.Invoke(source, mapPath) ?? source).Replace('\\', '/');
        }
    }

    public string File { get; set; }

    public string? DebugId { get; set; }

    protected override void Produce(BlockWriter writer)
    {
        var json = writer.Pending;
        json.Append("{\"version\":3,\"file\":"u8);
        JsonText.AppendQuoted(json, File);
        AppendList(writer, "sources", _sources, source => JsonText.AppendQuoted(json, source));
        if (_hasContents)
            AppendList(writer, "sourcesContent", _mappings.Sources, source => AppendContent(writer, source.Content));
        AppendList(writer, "names", _mappings.Names, name => JsonText.AppendQuoted(json, name));
        json.Append(",\"mappings\":\""u8);
        _mappings.WriteTo(json, writer.FlushIfFull);
        json.Append((byte)'"');
        if (_ignored.Count > 0)
            AppendList(writer, "x_google_ignoreList", _ignored, index => json.Append(index.ToString(CultureInfo.InvariantCulture)));
        if (DebugId is not null)
            json.Append($",\"debugId\":\"{DebugId}\"");
        json.Append((byte)'}');
    }

    private static void AppendList<T>(BlockWriter writer, string field, IReadOnlyList<T> items, Action<T> append)
    {
        writer.Pending.Append($",\"{field}\":[");
        for (var index = 0; index < items.Count; index++)
        {
            if (index > 0)
                writer.Pending.Append((byte)',');
            append(items[index]);
            writer.FlushIfFull();
        }

        writer.Pending.Append((byte)']');
    }

    private static void AppendContent(BlockWriter writer, SourceText? content)
    {
        if (content is null)
        {
            writer.Pending.Append("null"u8);
            return;
        }

        writer.Pending.Append((byte)'"');
        JsonText.AppendEscaped(writer.Pending, content.Bytes);
        writer.Pending.Append((byte)'"');
    }
}
