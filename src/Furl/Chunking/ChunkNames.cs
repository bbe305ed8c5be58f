using Furl.Files;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>What chunks are called: in patterns, on the disk, and as variables in their importers.</summary>
internal sealed class ChunkNames(ChunkGraph graph)
{
    /// <summary>
    /// The folder that the output folder mirrors: the deepest one above all modules that have a file.
    /// </summary>
    public string InputBase => field ??= CommonFolder(Grouping.ModulesWithFiles(graph.Analysis)
        .Where(module => (module.IsEntry || Options.PreserveModules) && ModuleIds.IsAbsolute(module.Id))
        .Select(static module => module.Id));

    private OutputOptions Options => graph.Options;

    /// <summary>What an entry would like its chunk to be called.</summary>
    public string WishOf(Module module) =>
        ChosenNameOf(module) ?? (Options.PreserveModules ? PreservedNameOf(module) : StemOf(module.Id));

    public string NameOf(Chunk chunk) => Options.SanitizeFileName(chunk.GivenName ?? chunk.ManualAlias
        ?? (chunk.FixedFileName is { } fileName ? StemOf(fileName)
            : chunk.FacadeModule is { } facade ? WishOf(facade)
            : StemOf(chunk.Modules[^1].Id)));

    public string VariableNameOf(Chunk chunk)
    {
        var module = chunk.Modules.Find(module => module.IsEntry || Options.PreserveModules)
            ?? chunk.Modules.Find(static module => module.ImplicitlyLoadedAfter.Count > 0)
            ?? chunk.Modules.Find(graph.IsLoadedFromOutside)
            ?? chunk.Modules.LastOrDefault();
        return chunk.ManualAlias ?? (module is null ? "chunk" : ChosenNameOf(module) ?? StemOf(module.Id));
    }

    /// <summary>Takes the name in the output folder, unless it has to wait for a hash.</summary>
    public string FileNameOf(Chunk chunk)
    {
        var name = Options.File is { Length: > 0 } file ? Paths.BaseName(file) : chunk.FixedFileName;
        if (name is null)
        {
            var (pattern, option) = Options.PreserveModules || chunk.FacadeModule is { IsUserDefinedEntry: true }
                ? (Options.EntryFileNames, "output.entryFileNames")
                : (Options.ChunkFileNames, "output.chunkFileNames");
            (name, chunk.HashPlaceholder) = Expand(chunk, pattern, option, chunkHash: null);
        }

        if (chunk.HashPlaceholder is null)
            graph.Folder.Reserve(name);
        return name;
    }

    /// <summary>Null unless <c>sourcemapFileNames</c> is set. The chunk has its own name by now.</summary>
    public string? SourceMapFileNameOf(Chunk chunk)
    {
        if (Options is not { SourcemapFileNames: { } pattern, Sourcemap: not SourceMapMode.None })
            return null;
        (var name, chunk.SourceMapHashPlaceholder) =
            Expand(chunk, pattern, "output.sourcemapFileNames", chunk.HashPlaceholder ?? "");
        return name;
    }

    private static string? ChosenNameOf(Module module) => module.ChunkNames
        .OrderBy(static name => !name.IsUserDefined).ThenBy(static name => name.Name, StringComparer.Ordinal)
        .FirstOrDefault().Name;

    private static string StemOf(string path) => FileNames.WithoutExtension(Paths.BaseName(path));

    private static string CommonFolder(IEnumerable<string> files)
    {
        var common = default(string);
        foreach (var file in files)
        {
            var shared = common is null ? file : file[..file.AsSpan().CommonPrefixLength(common)];
            common = shared[..(shared.AsSpan().LastIndexOfAny('/', '\\') + 1)];
        }

        return common is { Length: > 1 } ? common[..^1] : "/";
    }

    private (string Name, string? Placeholder) Expand(
        Chunk chunk, FileNamePattern<OutputChunk> pattern, string option, string? chunkHash)
    {
        string? placeholder = null;
        var name = FileNames.Expand(pattern.For(chunk.Output), option, (word, size) => word switch
        {
            "name" => chunk.Name,
            "format" => OptionValues.NameOf(Options.Format),
            "hash" => placeholder ??= graph.Folder.Hashes.Next(option, size ?? ContentHash.DefaultLength),
            "chunkhash" => chunkHash,
            _ => null,
        });
        return (placeholder is null ? graph.Folder.FreeName(name) : name, placeholder);
    }

    private string PreservedNameOf(Module module)
    {
        var query = module.Id.AsSpan().IndexOfAny('?', '#');
        var path = Options.SanitizeFileName(query < 0 ? module.Id : module.Id[..query]);
        if (Paths.ExtName(path) is ".js" or ".jsx" or ".mjs" or ".cjs" or ".ts" or ".tsx" or ".mts" or ".cts")
            path = FileNames.WithoutExtension(path);
        if (!ModuleIds.IsAbsolute(path))
            return $"{Options.VirtualDirname.TrimEnd('/')}/{Paths.BaseName(path)}";
        if (Options.PreserveModulesRoot is { } given
            && Options.SanitizeFileName(Paths.Resolve(Options.WorkingDirectory, given)).TrimEnd('/', '\\') is var root
            && path.StartsWith(root, StringComparison.Ordinal) && path.AsSpan(root.Length) is ['/' or '\\', ..])
            return path[(root.Length + 1)..].Replace('\\', '/');
        return ImportPaths.Relative(Options.SanitizeFileName(InputBase) + "/_", path);
    }
}
