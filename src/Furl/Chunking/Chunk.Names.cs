using Furl.Binding;
using Furl.Files;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;

namespace Furl.Chunking;

/// <summary>What an entry wants a chunk to be called: a <c>[name]</c>, an exact file name, or nothing in particular.</summary>
internal readonly record struct WantedName(string? Name = null, string? FileName = null);

internal sealed partial class Chunk
{
    private string? _name;
    private string? _exactFileName;

    /// <summary>The dynamic entry that this chunk stands for, when no static entry names it.</summary>
    public Module? NamingModule { get; set; }

    /// <summary>The value of <c>[name]</c>.</summary>
    public string Name => _name ??= Options.SanitizeFileName(ManualAlias is { Length: > 0 } alias ? alias
        : NamingModule is { } module ? NameOf(module) : StemOf(_exactFileName ?? Modules[^1].Id));

    /// <summary>Stands for the hash in <see cref="FileName"/>, if there is one.</summary>
    public string? HashPlaceholder { get; private set; }

    public string? SourceMapHashPlaceholder { get; private set; }

    public override string FileName => field ??= Output.FileName = Output.PreliminaryFileName = ChooseFileName();

    /// <summary>Unlike <see cref="FileName"/>, this has the hash once that is known.</summary>
    public string CurrentFileName => graph.Bundle.Hashes.Resolve(FileName);

    public override string SuggestedVariableName => field ??= Identifiers.MakeLegal(ManualAlias is { Length: > 0 } alias ? alias
        : (EntryModules.FirstOrDefault() ?? ImplicitEntryModules.FirstOrDefault() ?? DynamicEntryModules.FirstOrDefault() ?? Modules.LastOrDefault()) is { } module
            ? NameOf(module) : "chunk");

    private OutputOptions Options => graph.Options;

    public override string ImportPathFrom(string importerFileName) => ImportPaths.Escape(ImportPaths.Between(
        importerFileName, FileName, dropsJsExtension: Options.Format == OutputFormat.Amd && !Options.Amd.ForceJsExtensionForImports, needsFileName: true));

    public void NameAfter(Module module, WantedName wanted, bool keepsPath)
    {
        if (wanted.FileName is { Length: > 0 })
            _exactFileName = wanted.FileName;
        else
            _name = Options.SanitizeFileName(wanted.Name is { Length: > 0 } ? wanted.Name : keepsPath ? PathNameOf(module) : NameOf(module));
    }

    /// <summary>The name from <c>sourcemapFileNames</c>, or null without that option.</summary>
    public string? ChooseSourceMapFileName()
    {
        const string Option = "output.sourcemapFileNames";
        if (Options.SourcemapFileNames is not { } pattern)
            return null;
        var fileName = FileNames.Expand(pattern.For(Output), Option, (placeholder, size) => placeholder switch
        {
            "hash" => SourceMapHashPlaceholder ??= graph.Bundle.Hashes.Next(Option, size ?? ContentHash.DefaultLength),
            "chunkhash" => HashPlaceholder ?? "",
            _ => TextOf(placeholder),
        });
        return SourceMapHashPlaceholder is null ? graph.Bundle.FreeName(fileName) : fileName;
    }

    private static string StemOf(string path) => FileNames.WithoutExtension(Paths.BaseName(path));

    private static string? GivenNameOf(Module module) => module.ChunkNames.Count == 0 ? null
        : module.ChunkNames.OrderBy(static name => !name.IsUserDefined).ThenBy(static name => name.Name, StringComparer.Ordinal).First().Name;

    private static string NameOf(Module module) => GivenNameOf(module) ?? StemOf(module.Id);

    private string? TextOf(string placeholder) => placeholder switch
    {
        "name" => Name,
        "format" => OptionValues.NameOf(Options.Format),
        _ => null,
    };

    private string ChooseFileName()
    {
        var fileName = Options.File is { Length: > 0 } file ? Paths.BaseName(file) : _exactFileName;
        if (fileName is null)
        {
            var (pattern, option) = Options.PreserveModules || FacadeModule is { IsUserDefinedEntry: true }
                ? (Options.EntryFileNames, "output.entryFileNames")
                : (Options.ChunkFileNames, "output.chunkFileNames");
            fileName = FileNames.Expand(pattern.For(Output), option, (placeholder, size) =>
                placeholder == "hash" ? HashPlaceholder ??= graph.Bundle.Hashes.Next(option, size ?? ContentHash.DefaultLength) : TextOf(placeholder));
            if (HashPlaceholder is not null)
                return fileName;
            fileName = graph.Bundle.FreeName(fileName);
        }

        graph.Bundle.Reserve(fileName);
        return fileName;
    }

    /// <summary>Under <c>preserveModules</c> the name mirrors the module's path.</summary>
    private string PathNameOf(Module module)
    {
        if (GivenNameOf(module) is { Length: > 0 } given)
            return given;
        var path = Options.SanitizeFileName(module.Id.Split('#', '?')[0].Replace('\\', '/'));
        if (Paths.ExtName(path) is ".js" or ".jsx" or ".ts" or ".tsx" or ".mjs" or ".mts" or ".cjs" or ".cts")
            path = FileNames.WithoutExtension(path);
        if (!ModuleIds.IsAbsolute(path))
            return $"{Options.VirtualDirname.TrimEnd('/')}/{Paths.BaseName(path)}";
        if (Options.PreserveModulesRoot is { } relativeRoot)
        {
            var root = Options.SanitizeFileName(Paths.Resolve(Options.WorkingDirectory, relativeRoot));
            if (Paths.Resolve(path).StartsWith(root, StringComparison.Ordinal))
                return path[root.Length..].TrimStart('/');
        }

        var isOnAnotherDrive = graph.InputBase == "/" && path[0] != '/';
        return isOnAnotherDrive ? path[3..] : Paths.Relative(Options.SanitizeFileName(graph.InputBase), path).Replace('\\', '/');
    }
}
