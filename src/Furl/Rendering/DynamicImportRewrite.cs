using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Rendering.Formats;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Rendering;

/// <summary>What becomes of one <c>import()</c>. It is decided before rendering, because deciding may call plugins.</summary>
internal sealed class DynamicImportRewrite
{
    private readonly DynamicImport _import;
    private readonly Snippets _s;

    /// <summary>Replacements for <c>import(</c> and <c>)</c>.</summary>
    private readonly (string Left, string Right)? _call;
    private readonly string? _specifier;
    private readonly string? _namespaceExportName;
    private readonly string? _attributes;
    private readonly bool _keepsOptions;

    public DynamicImportRewrite(DynamicImport import, Chunk chunk, ChunkGraph graph, Snippets snippets, IOutputHooks? hooks)
    {
        (_import, _s) = (import, snippets);
        if (import.Target is Module module)
        {
            var (owner, facade) = (graph.ChunkOf(module)!, graph.Facades.GetValueOrDefault(module));
            if (owner == chunk)
            {
                InlinedNamespace = module.Exports.Namespace;
                Target = facade;
                return;
            }

            // A facade that may have more exports than the module does not pass on its namespace object.
            Target = facade is { IsStrictFacade: true } ? facade : owner;
            if (facade is not { IsStrictFacade: true })
                _namespaceExportName = owner.ExportNamesByVariable[module.Exports.Namespace][0];
        }
        else
        {
            Target = import.Target is null ? null : graph.OwnerOf(import.Target);
            if (ImportAttributes.AreWritten(graph.Options))
            {
                _attributes = ImportAttributes.Format(import.Target?.Attributes ?? import.Request.Attributes.AsEnumerable(), snippets);
                _keepsOptions = _attributes is null;
            }
        }

        _specifier = Target is null ? import.ReplacementText : $"'{Target.ImportPathFrom(chunk.FileName)}'";
        _call = (hooks?.Kinds.HasFlag(OutputHookKinds.RenderDynamicImport) == true ? hooks.RenderDynamicImport(Describe(chunk)) : null) ?? CallOfFormat();
        if (graph.Options.Format is OutputFormat.Amd or OutputFormat.Cjs or OutputFormat.System)
            UsedGlobals.Add(graph.Options.Format == OutputFormat.System ? "module" : "require");
    }

    /// <summary>The file that gets loaded, if that is known.</summary>
    public ChunkBase? Target { get; }

    /// <summary>Set when the module is in the importing chunk.</summary>
    public Variable? InlinedNamespace { get; }

    public List<string> UsedGlobals { get; } = [];

    public void Apply(EditBuffer code, ChunkScope scope, Action<Node> render)
    {
        var node = _import.Node;
        if (InlinedNamespace is not null)
        {
            code.Overwrite(node.Start, node.End, $"Promise.resolve().then({_s.Lambda(scope.NameOf(InlinedNamespace))})");
            return;
        }

        if (_call is var (left, right))
        {
            code.Overwrite(node.Start, OpeningParenthesisOf(node) + 1, left);
            code.Overwrite(node.End - 1, node.End, right);
        }

        if (string.IsNullOrEmpty(_specifier))
            render(node.Source);
        else
            code.Overwrite(node.Source.Start, node.Source.End, _specifier);
        if (_namespaceExportName is not null)
            code.PrependLeft(node.End, $".then({_s.Lambda("n." + _namespaceExportName, "n")})");
        if (node.Options.Exists && !_keepsOptions)
            code.Overwrite(EndOfSpecifier(node), node.End - 1, "", contentOnly: true);
        else if (node.Options is { Exists: true, IsIncluded: true })
            render(node.Options);
        if (_attributes is not null)
            code.AppendLeft(node.End - 1, _s.Code($", {{ {_s.Options.ImportAttributesKey}: {_attributes} }}"));
    }

    private static int OpeningParenthesisOf(Node import)
    {
        var source = import.Tree.Source.Bytes;
        var at = import.Start;
        while (source[at = JsChars.SkipTrivia(source, at)] != '(')
            at++;
        return at;
    }

    /// <summary>After the parentheses that may stand around it.</summary>
    private static int EndOfSpecifier(Node import)
    {
        var source = import.Tree.Source.Bytes;
        var end = import.Source.End;
        while (JsChars.SkipTrivia(source, end) is var next && source[next] == ')')
            end = next + 1;
        return end;
    }

    private DynamicImportSite Describe(Chunk chunk) => new(chunk.Output, _import.Node.Module.Id)
    {
        CustomResolution = _import.ReplacementText,
        TargetModuleId = _import.Target?.Id,
        TargetChunk = (Target as Chunk)?.Output,
        GetTargetChunkImports = () => (Target as Chunk)?.Dependencies
            .Select(dependency => new ImportedFile(dependency.FileName, $"'{dependency.ImportPathFrom(chunk.FileName)}'", (dependency as Chunk)?.Output)).ToList(),
    };

    private (string Left, string Right)? CallOfFormat() => _s.Options.Format switch
    {
        OutputFormat.System => ("module.import(", ")"),
        OutputFormat.Amd => WithEagerArgument(AmdCall()),
        OutputFormat.Cjs when Target is Chunk || !_s.Options.DynamicImportInCjs => WithEagerArgument(CommonJsCall()),
        _ => null,
    };

    /// <summary>The helper that makes a namespace of what <c>require</c> gives, if one is needed.</summary>
    private string? TakeHelper()
    {
        var helper = Target switch
        {
            Chunk chunk => chunk.ExportMode == ExportMode.Default ? Helpers.NamespaceDefaultOnly : null,
            ExternalChunk external => Helpers.ForNamespace(external.Interop),
            _ => Helpers.ForNamespace(_s.Options.InteropOf(null)),
        };
        if (helper is null)
            return null;
        UsedGlobals.Add(helper);
        return "/*#__PURE__*/" + helper;
    }

    private (string Left, string Right) CommonJsCall()
    {
        var (left, right) = _s.Returning();
        return TakeHelper() is { } helper
            ? ($"Promise.resolve().then({left}{helper}(require(", $")){right})")
            : ($"Promise.resolve().then({left}require(", $"){right})");
    }

    private (string Left, string Right) AmdCall()
    {
        var (resolve, reject) = _s.Options.Compact ? ("c", "e") : ("resolve", "reject");
        var (left, right) = _s.Running(resolve, reject);
        var (loadedLeft, loadedRight) = _s.Running("m");
        var loaded = TakeHelper() is { } helper ? $"{loadedLeft}{resolve}({helper}(m)){loadedRight}" : resolve;
        return ($"new Promise({left}require([", _s.Code($"], {loaded}, {reject}){right})"));
    }

    /// <summary>Inside a classic function, a computed specifier would see another <c>this</c>, so it is passed in.</summary>
    private (string Left, string Right) WithEagerArgument((string Left, string Right) call) =>
        Target is not null || _s.UsesArrows ? call : ($"({_s.Lambda(call.Left + "t" + call.Right, "t")})(", ")");
}
