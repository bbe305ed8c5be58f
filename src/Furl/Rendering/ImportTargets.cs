using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Rendering.Formats;
using Furl.Rendering.Modules;

namespace Furl.Rendering;

/// <summary>Finds where the kept <c>import()</c> expressions of one chunk lead.</summary>
internal sealed class ImportTargets(Chunk chunk, ChunkGraph graph, Snippets snippets, IOutputHooks? hooks)
{
    private OutputOptions Options => graph.Options;

    /// <summary>The other files that they load, one for each expression.</summary>
    public List<string> FileNames { get; } = [];

    public ImportTarget Find(Module importer, DynamicImport import)
    {
        if (import.Target is Module inlined && graph.ChunkOf(inlined) == chunk)
            return new() { Inlined = graph.Analysis.Links.NamespaceOf(inlined) };
        var file = import.Target is null ? null
            : (import.Target is Module module ? graph.FacadeOf(module) : null) ?? graph.FileOf(import.Target);
        if (file is not null)
            FileNames.Add(file.FileName);
        var target = file is Chunk other ? IntoChunk((Module)import.Target!, other) : OutOfBundle(import);
        return target with
        {
            Specifier = file is null ? import.ReplacementText : QuotedPathTo(file),
            IsFile = file is not null,
            Custom = AskPlugins(importer, import, file as Chunk),
        };
    }

    private string QuotedPathTo(ChunkBase file) => $"'{file.ImportPathFrom(chunk.FileName)}'";

    private ImportTarget IntoChunk(Module module, Chunk file) => new()
    {
        ExportsDefaultOnly = file.ExportMode == ExportMode.Default,
        NamespaceExport = file.IsExact && file.FacadeModule == module ? null
            : file.Exports.NamesOf(graph.Analysis.Links.NamespaceOf(module))?[0],
    };

    private ImportTarget OutOfBundle(DynamicImport import)
    {
        var isRequired = Options.Format == OutputFormat.Amd
            || Options is { Format: OutputFormat.Cjs, DynamicImportInCjs: false };
        IEnumerable<KeyValuePair<string, string>> attributes =
            import.Target is { } external ? external.Attributes : import.Request.Attributes;
        return new()
        {
            Interop = isRequired ? Options.InteropOf(import.Target?.Id) : Interop.Default,
            Attributes = ImportAttributes.AreWritten(Options) ? ImportAttributes.Format(attributes, snippets) : null,
        };
    }

    private (string Left, string Right)? AskPlugins(Module importer, DynamicImport import, Chunk? file) =>
        hooks?.Kinds.HasFlag(OutputHookKinds.RenderDynamicImport) != true ? null : hooks.RenderDynamicImport(
            new(chunk.Output, importer.Id)
            {
                CustomResolution = import.ReplacementText,
                TargetModuleId = import.Target?.Id,
                TargetChunk = file?.Output,
                GetTargetChunkImports = () => file?.Dependencies.ConvertAll(dependency =>
                    new ImportedFile(dependency.FileName, QuotedPathTo(dependency), (dependency as Chunk)?.Output)),
            });
}
