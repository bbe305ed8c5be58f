using System.IO.Compression;
using System.Text.Json;
using Furl.Output;
using Furl.Shaking;
using Furl.Text;

namespace Furl.Explaining;

/// <summary>One installed copy of a package.</summary>
internal sealed record Package(string Name, string Folder)
{
    /// <summary>Null for the project's own modules.</summary>
    public static Package? Of(string id)
    {
        const string Marker = "/node_modules/";
        var path = id.Replace('\\', '/').Replace("\0", "", StringComparison.Ordinal);
        var start = path.LastIndexOf(Marker, StringComparison.Ordinal) + Marker.Length;
        if (start < Marker.Length)
            return null;
        var names = path[start..].Split('/');
        var name = string.Join('/', names.Take(names[0].StartsWith('@') ? 2 : 1));
        return new(name, path[..start] + name);
    }
}

/// <summary>Sizes count a module's bytes after tree-shaking and before minifying. Each is gzipped by itself.</summary>
internal sealed record ModuleReport(string Name, Package? Package, int Size, int GzipSize, IReadOnlyList<string> Reasons);

internal sealed record ChunkReport(string FileName, int Size, int GzipSize, IReadOnlyList<ModuleReport> Modules);

/// <summary>What the chunks of one or more outputs are made of.</summary>
internal sealed class BundleReport
{
    public List<ChunkReport> Chunks { get; } = [];

    public IEnumerable<ModuleReport> Modules => Chunks.SelectMany(static chunk => chunk.Modules);

    /// <summary>The largest first. The key of the project's own code is null.</summary>
    public IEnumerable<(Package? Package, int Size, int GzipSize)> Packages => Modules.GroupBy(static module => module.Package)
        .Select(static group => (group.Key, group.Sum(static module => module.Size), group.Sum(static module => module.GzipSize))).OrderByDescending(static package => package.Item2);

    /// <summary>The packages that are bundled from more than one folder.</summary>
    public IEnumerable<IGrouping<string, Package>> Duplicates =>
        Packages.Select(static package => package.Package).OfType<Package>().GroupBy(static package => package.Name).Where(static copies => copies.Count() > 1);

    public void Add(Analysis? analysis, IEnumerable<OutputChunk> chunks, Func<OutputChunk, string> nameOf)
    {
        var reasons = analysis is null ? null : new Reasons(analysis);
        var modulesById = (analysis?.Order.Modules ?? []).ToLookup(static module => module.Id);
        foreach (var chunk in chunks)
        {
            var rendered = chunk.Modules.Where(static module => module.Code is { Length: > 0 }).ToArray();
            var gzipSizes = new int[rendered.Length];
            Workers.For(rendered.Length, index => gzipSizes[index] = GzipSizeOf(rendered[index].Code!.Value.Span));
            var modules = rendered.Zip(gzipSizes, (module, gzipSize) => new ModuleReport(
                Wording.NameOf(module.Id),
                Package.Of(module.Id),
                module.Code!.Value.Length,
                gzipSize,
                modulesById[module.Id].FirstOrDefault() is { } known ? reasons!.For(known).Shortened : []));
            var content = chunk.Content.ToArray();
            Chunks.Add(new(nameOf(chunk), content.Length, GzipSizeOf(content), [.. modules.OrderByDescending(static module => module.Size)]));
        }
    }

    /// <summary>Markup characters are escaped, so the text may stand in a page's script element.</summary>
    public byte[] ToJson(bool isIndented)
    {
        using MemoryStream stream = new();
        using (Utf8JsonWriter json = new(stream, new() { Indented = isIndented, NewLine = "\n" }))
        {
            json.WriteStartObject();
            WriteObjects(json, "chunks", Chunks, chunk =>
            {
                WriteSizes(json, "fileName", chunk.FileName, chunk.Size, chunk.GzipSize);
                WriteObjects(json, "modules", chunk.Modules, module =>
                {
                    WriteSizes(json, "id", module.Name, module.Size, module.GzipSize);
                    json.WriteString("package", module.Package?.Name);
                    WriteTexts(json, "reasons", module.Reasons);
                });
            });
            WriteObjects(json, "packages", Packages.Where(static package => package.Package is not null), package =>
            {
                WriteSizes(json, "name", package.Package!.Name, package.Size, package.GzipSize);
                json.WriteString("folder", Wording.NameOf(package.Package.Folder));
            });
            WriteObjects(json, "duplicates", Duplicates, copies =>
            {
                json.WriteString("name", copies.Key);
                WriteTexts(json, "folders", copies.Select(static copy => Wording.NameOf(copy.Folder)));
            });
            json.WriteEndObject();
        }

        return stream.ToArray();
    }

    private static int GzipSizeOf(ReadOnlySpan<byte> bytes)
    {
        using MemoryStream compressed = new();
        using (GZipStream gzip = new(compressed, CompressionLevel.Optimal, leaveOpen: true))
            gzip.Write(bytes);
        return (int)compressed.Length;
    }

    private static void WriteSizes(Utf8JsonWriter json, string key, string name, int size, int gzipSize)
    {
        json.WriteString(key, name);
        json.WriteNumber("size", size);
        json.WriteNumber("gzipSize", gzipSize);
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteTexts(Utf8JsonWriter json, string key, IEnumerable<string> texts)
    {
        json.WriteStartArray(key);
        foreach (var text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }
}
