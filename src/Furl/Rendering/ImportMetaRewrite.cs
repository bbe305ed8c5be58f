using Furl.Chunking;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Output;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>
/// What becomes of one <c>import.meta</c> or of a property of it, such as the URL of an emitted file.
/// </summary>
internal sealed class ImportMetaRewrite
{
    private const string FilePrefix = "ROLLUP_FILE_URL_";
    private const string FileObjectPrefix = FilePrefix + "OBJ_";
    private const string NodeFileUrl = "require('u' + 'rl').pathToFileURL";
    private const string HasNoDocument = "typeof document === 'undefined'";
    private const string IsNode = HasNoDocument + " && typeof location === 'undefined'";

    private readonly OutputFormat _format;

    /// <summary>The chunk has its file name by now.</summary>
    public ImportMetaRewrite(
        Module module, Node meta, OutputChunk chunk, ChunkGraph graph, Snippets snippets,
        IOutputHooks? hooks)
    {
        _format = snippets.Options.Format;
        var property = PropertyOf(meta);
        Replaced = property is null ? meta : meta.Parent;
        var kinds = hooks?.Kinds ?? OutputHookKinds.None;
        if (property?.StartsWith(EmittedChunk.WorkerTypePrefix, StringComparison.Ordinal) == true)
        {
            var fileName = graph.Folder.Emitted.FileNameOf(property[EmittedChunk.WorkerTypePrefix.Length..]);
            var worker = graph.Chunks.First(other =>
                other.FacadeModule is { IsEntry: true } && other.CurrentFileName == fileName);
            Replacement = _format == OutputFormat.Es && IsModule(worker, graph) ? "'module'" : "'classic'";
            UsedGlobals = [];
            return;
        }

        if (property?.StartsWith(FilePrefix, StringComparison.Ordinal) == true)
        {
            var isObject = property.StartsWith(FileObjectPrefix, StringComparison.Ordinal);
            var referenceId = property[(isObject ? FileObjectPrefix : FilePrefix).Length..];
            ReferencedFile = graph.Folder.Emitted.FileNameOf(referenceId);
            var path = ImportPaths.Relative(chunk.FileName, ReferencedFile);
            var site = new FileUrlSite(chunk, module.Id, referenceId, ReferencedFile, path);
            var custom = kinds.HasFlag(OutputHookKinds.ResolveFileUrl) ? hooks!.ResolveFileUrl(site) : null;

            // The document knows its current script only while that first runs.
            var isScript = _format is OutputFormat.Iife or OutputFormat.Umd;
            string[] saved = isScript && custom is not { Length: > 0 } && MayRunLater(meta)
                ? [Helpers.CurrentScript]
                : [];
            var currentScript = saved is [var name] ? name : "document.currentScript";
            Replacement = custom is { Length: > 0 }
                ? custom
                : FileUrl(ImportPaths.Escape(path), isObject ? "" : ".href", currentScript);
            UsedGlobals = _format switch
            {
                OutputFormat.Es => custom is null ? ["URL"] : [],
                OutputFormat.System => ["module", "URL"],
                OutputFormat.Iife => ["document", "URL", .. saved],
                _ => ["document", "require", "URL", .. saved],
            };
            return;
        }

        var resolved = kinds.HasFlag(OutputHookKinds.ResolveImportMeta)
            ? hooks!.ResolveImportMeta(property, module.Id, chunk)
            : null;
        Replacement = resolved is { Length: > 0 }
            ? resolved
            : MetaOfFormat(property, meta, ImportPaths.Escape(chunk.FileName), snippets);
        string[] script = resolved is not { Length: > 0 } && property is null or "url" ? [Helpers.CurrentScript] : [];
        UsedGlobals = _format switch
        {
            OutputFormat.Es => [],
            OutputFormat.System => ["module"],
            OutputFormat.Amd => ["document", "module", "URL"],
            OutputFormat.Iife => ["document", "URL", .. script],
            _ =>
                ["document", "require", "URL", .. script, .. PathsUsed(property, meta).Select(static name => "__" + name)],
        };
    }

    public string? ReferencedFile { get; }

    public string[] UsedGlobals { get; }

    /// <summary>The <c>import.meta</c>, or the member expression around it.</summary>
    public Node Replaced { get; }

    /// <summary>Null where the code stays as it is.</summary>
    public string? Replacement { get; }

    private static string? PropertyOf(Node meta)
    {
        if (meta.Parent is not { Kind: NodeKind.MemberExpression } member || member.Object != meta)
            return null;
        return !member.IsComputed ? member.Property.Name.Text
            : member.Property.Kind == NodeKind.StringLiteral ? member.Property.StringValue : null;
    }

    private static bool IsModule(Chunk chunk, ChunkGraph graph) =>
        chunk.Dependencies.Count > 0 || chunk.Exports.Variables.Any()
        || chunk.Modules.Exists(module => module.Syntax.UsesTopLevelAwait || module.Tree.Bindings.Expansions.Any(
            expansion => new Node(module.Tree, expansion.Node) is { Kind: NodeKind.MetaProperty } meta
                && graph.Analysis.Live[module].IsKept(meta)));

    private static bool MayRunLater(Node node)
    {
        while (node.Exists && !node.IsFunction && node.Kind != NodeKind.PropertyDefinition)
            node = node.Parent;
        return node.Exists;
    }

    private static string SourceOf(string script) =>
        $"{script} && {script}.tagName.toUpperCase() === 'SCRIPT' && {script}.src";

    private string FileUrl(string path, string suffix, string script)
    {
        var document = $"{SourceOf(script)} || document.baseURI";
        var onDisk = $"{NodeFileUrl}(__dirname + '/{path}'){suffix}";
        return _format switch
        {
            OutputFormat.Es => From("import.meta.url"),
            OutputFormat.System => From("module.meta.url"),
            OutputFormat.Amd =>
                $"new URL(require.toUrl('{(path[0] == '.' ? "" : "./")}{path}'), document.baseURI){suffix}",
            OutputFormat.Iife => From(document),
            OutputFormat.Cjs => $"({HasNoDocument} ? {onDisk} : {From(document)})",
            _ => $"({IsNode} ? {onDisk} : {From($"{HasNoDocument} ? location.href : {document}")})",
        };

        string From(string baseUrl) => $"new URL('{path}', {baseUrl}){suffix}";
    }

    private string? MetaOfFormat(string? property, Node meta, string fileName, Snippets snippets)
    {
        if (_format is OutputFormat.Es or OutputFormat.System)
            return _format == OutputFormat.Es
                ? null
                : "module.meta" + (property is null ? "" : snippets.Member(property));
        var inDocument = $"({SourceOf(Helpers.CurrentScript)} || new URL('{fileName}', document.baseURI).href)";
        var url = _format switch
        {
            OutputFormat.Amd => "new URL(module.uri, document.baseURI).href",
            OutputFormat.Iife => inDocument,
            OutputFormat.Cjs => $"({HasNoDocument} ? {NodeFileUrl}(__filename).href : {inDocument})",
            _ => $"({IsNode} ? {NodeFileUrl}(__filename).href : {HasNoDocument} ? location.href : {inDocument})",
        };
        var paths = _format is OutputFormat.Cjs or OutputFormat.Umd ? PathsUsed(property, meta) : [];
        return property switch
        {
            null => $"({{ url: {url}{string.Concat(paths.Select(static name => $", {name}: {PathInNode(name)}"))} }})",
            "url" => url,
            _ => paths is [var name] ? PathInNode(name) : "undefined",
        };
    }

    /// <summary>Which of <c>dirname</c> and <c>filename</c> are read, as a member or by a pattern.</summary>
    private static string[] PathsUsed(string? property, Node meta) => Array.FindAll(["dirname", "filename"], name =>
        property == name || (property is null && meta.Parent.Kind == NodeKind.VariableDeclarator
            && meta.Parent.Id.Text.IndexOf(Wtf8.Encode(name)) >= 0));

    private static string PathInNode(string name) => $"(typeof __{name} === 'string' ? __{name} : undefined)";
}
