using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Rendering.Modules;
using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>Everything about a chunk that is settled before its modules render, so that they can do so on any thread.</summary>
internal sealed class ChunkContext : IChunkContext
{
    private readonly ChunkGraph _graph;
    private readonly Dictionary<Node, DynamicImportRewrite> _dynamicImports = [];
    private readonly Dictionary<Node, ImportMetaRewrite> _importMetas = [];

    public ChunkContext(Chunk chunk, ChunkGraph graph, IOutputHooks? hooks)
    {
        (Chunk, Options, _graph) = (chunk, graph.Options, graph);
        Snippets = new Snippets(Options, () => Indentation.Of(chunk.Modules));
        Scope = new ChunkScope(chunk, graph, Snippets);

        // Files are named in the order in which they are first needed: this one, its targets, its dependencies.
        _ = chunk.FileName;
        SourceMapFileName = chunk.ChooseSourceMapFileName();
        PlanRewrites(hooks);
        foreach (var dependency in chunk.Dependencies)
            _ = dependency.FileName;
        chunk.Output.ImplicitlyLoadedBefore = [.. chunk.Modules.SelectMany(static module => module.ImplicitlyLoadedBefore)
            .Select(graph.ChunkOf).OfType<Chunk>().Where(other => other != chunk).Distinct().Select(static other => other.FileName)];

        if (chunk.Namespaces.Any(static module => module.Exports.Namespace.MergedNamespaces.Count > 0))
            UsedGlobals.Add(Helpers.MergeNamespaces);
        if (chunk.Modules.Exists(static module => module.Exports.Shim is { IsIncluded: true }))
            UsedGlobals.Add(ChunkScope.ShimName);
        Scope.AssignNames(UsedGlobals);
    }

    public Chunk Chunk { get; }

    public OutputOptions Options { get; }

    public Snippets Snippets { get; }

    public ChunkScope Scope { get; }

    /// <summary>From <c>sourcemapFileNames</c>, with hash placeholders.</summary>
    public string? SourceMapFileName { get; }

    /// <summary>The helpers, wrapper parameters and globals that generated code refers to.</summary>
    public HashSet<string> UsedGlobals { get; } = [];

    /// <summary>What each line of the modules is indented by.</summary>
    public string Margin => field ??= Options.Format switch
    {
        OutputFormat.Es or OutputFormat.Cjs => "",
        OutputFormat.System => Snippets.Code($"\t\t\t"),
        _ => Snippets.Indent,
    };

    public bool IsWrapped { get; set; }

    public string NameOf(Variable variable) => Scope.NameOf(variable);

    public string BaseNameOf(Variable variable) => Scope.BaseNameOf(variable);

    public IReadOnlyList<string>? ExportNamesOf(Variable variable) => Chunk.ExportNamesByVariable.GetValueOrDefault(variable);

    public IEnumerable<string> NamesUsedBy(Node node) => _dynamicImports.TryGetValue(node, out var import)
        ? import.InlinedNamespace is { } inlined ? [BaseNameOf(inlined)] : import.UsedGlobals
        : _importMetas.GetValueOrDefault(node)?.UsedGlobals ?? [];

    public void RenderDynamicImport(DynamicImport import, SourceEdits code, Action<Node> render) => _dynamicImports[import.Node].Apply(code, Scope, render);

    public void RenderImportMeta(Node meta, SourceEdits code) => _importMetas.GetValueOrDefault(meta)?.Apply(code);

    public string NamespaceDeclarationOf(Module module)
    {
        var (s, variable) = (Snippets, module.Exports.Namespace);

        // An object that is built before its members have their values, or whose members change, needs getters.
        var isEarly = variable.RendersFirst;
        var members = NamespaceMembers.Of(module).Select(member => isEarly || member.Variable.IsReassigned || member.Variable == variable || IsSetAfter(member.Variable, module)
            ? s.Code($"get~{Snippets.Key(member.Name)} () {{ return~{NameOf(member.Variable)}^ }}")
            : s.Property(member.Name, NameOf(member.Variable)));
        var value = s.BlockObject(members.Prepend(s.Code($"__proto__: null")));
        if (variable.MergedNamespaces.Count > 0)
        {
            value = s.Code($"/*#__PURE__*/{Helpers.MergeNamespaces}({value}, [{s.List(variable.MergedNamespaces.Select(NameOf))}])");
        }
        else
        {
            if (Options.GeneratedCode.Symbols)
                value = s.Code($"/*#__PURE__*/Object.defineProperty({value}, Symbol.toStringTag, {s.ModuleTag})");
            if (Options.Freeze)
                value = $"/*#__PURE__*/Object.freeze({value})";
        }

        var name = NameOf(variable);
        var declaration = s.Code($"{s.Const}~{name} = {value};");
        return Options.Format != OutputFormat.System ? declaration : ExportNamesOf(variable) switch
        {
            null => declaration,
            [var only] => s.Code($"{declaration}\nexports({JsonText.Quote(only)}, {name});"),
            var several => s.Code($"{declaration}\nexports({s.InlineObject(several.Select(exported => s.Property(exported, name)))});"),
        };
    }

    /// <summary>In a cycle, a module may pass on a variable of one that runs after it.</summary>
    private bool IsSetAfter(Variable member, Module module) => ChunkLinker.BindingOf(member) is { Module: Module owner } binding && owner.ExecIndex > module.ExecIndex
        && _graph.ChunkOf(owner) == Chunk && !ChunkInterfaceBuilder.IsFunctionDeclaration(binding) && binding is not NamespaceVariable { RendersFirst: true };

    private void PlanRewrites(IOutputHooks? hooks)
    {
        foreach (var module in Chunk.Modules)
        {
            foreach (var import in module.DynamicImports)
            {
                if (import.IsIncluded)
                    UsedGlobals.UnionWith((_dynamicImports[import.Node] = new(import, Chunk, _graph, Snippets, hooks)).UsedGlobals);
            }
        }

        foreach (var meta in Chunk.Modules.SelectMany(static module => module.IncludedImportMetas()))
            UsedGlobals.UnionWith((_importMetas[meta] = new(meta, Chunk, _graph.Bundle, Snippets, hooks)).UsedGlobals);
        Chunk.Output.DynamicImports = [.. _dynamicImports.Values.Select(static import => import.Target).OfType<ChunkBase>()
            .Where(target => target != Chunk).Select(static target => target.FileName)];
        Chunk.Output.ReferencedFiles = [.. _importMetas.Values.Select(static meta => meta.ReferencedFile).OfType<string>().Distinct()];
    }
}
