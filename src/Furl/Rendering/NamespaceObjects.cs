using Furl.Binding;
using Furl.Chunking;
using Furl.Graph;
using Furl.Output;
using Furl.Shaking;
using Furl.Text.SourceMaps;

namespace Furl.Rendering;

/// <summary>The declarations of one chunk's namespace objects.</summary>
internal sealed class NamespaceObjects(ChunkContext context, ChunkGraph graph)
{
    private Analysis Analysis => graph.Analysis;

    private HashSet<SymbolId> Early => field ??= FindEarly();

    /// <summary>
    /// The module itself, or one that runs before it, uses the object. It then stands above all modules.
    /// </summary>
    public bool IsEarly(Module module) => Early.Contains(Analysis.Links.NamespaceOf(module));

    public string DeclarationOf(Module module)
    {
        var (s, options, variable) = (context.Snippets, context.Options, Analysis.Links.NamespaceOf(module));
        var members = Analysis.MembersOf(module)
            .Select(member => Property(member.Name.Text, member.Link.Symbol, module));
        var value = s.BlockObject(members.Prepend(s.Code($"__proto__: null")));
        if (s.List(Analysis.KeptMergesOf(module).Select(link => NameOf(link.Symbol))) is { Length: > 0 } merged)
        {
            value = s.Code($"/*#__PURE__*/{Helpers.MergeNamespaces}({value}, [{merged}])");
        }
        else
        {
            if (options.GeneratedCode.Symbols)
                value = s.Code($"/*#__PURE__*/Object.defineProperty({value}, Symbol.toStringTag, {s.ModuleTag})");
            if (options.Freeze)
                value = $"/*#__PURE__*/Object.freeze({value})";
        }

        var name = NameOf(variable);
        var declaration = s.Code($"{s.Const}~{name} = {value};");
        return options.Format != OutputFormat.System ? declaration : context.ExportNamesOf(variable) switch
        {
            null => declaration,
            [var only] => s.Code($"{declaration}\nexports({JsonText.Quote(only)}, {name});"),
            var all => s.Code($"{declaration}\nexports({s.InlineObject(all.Select(key => s.Property(key, name)))});"),
        };
    }

    private string NameOf(SymbolId variable) => context.NameOf(Analysis.Live.OriginalOf(variable));

    /// <summary>A member that changes, or that has no value yet when the object is built, needs a getter.</summary>
    private string Property(string key, SymbolId member, Module module)
    {
        var (s, binding) = (context.Snippets, Analysis.BindingOf(member));
        var changes = Analysis.Live.IsReassigned(Analysis.Live.OriginalOf(member));
        return IsEarly(module) || changes || binding == Analysis.Links.NamespaceOf(module)
            || IsSetAfter(binding, module)
            ? s.Code($"get~{Snippets.Key(key)} () {{ return~{NameOf(member)}^ }}")
            : s.Property(key, NameOf(member));
    }

    /// <summary>In a cycle, a module may pass on a variable of one that runs after it.</summary>
    private bool IsSetAfter(SymbolId binding, Module module) =>
        Analysis.Order.IndexOf(binding.Module) > Analysis.Order.IndexOf(module)
            && graph.FileOf(binding) == context.Chunk
        && !Analysis.IsFunctionDeclaration(binding) && !Early.Contains(binding);

    private HashSet<SymbolId> FindEarly()
    {
        HashSet<SymbolId> early = [];
        foreach (var module in context.Chunk.Modules)
        {
            foreach (var link in Analysis.Live[module].UsedImports)
            {
                if (!link.Symbol.IsNone && Analysis.Live.OriginalOf(link.Symbol) is { IsMade: true } used
                    && Analysis.Links.KindOf(used) == SymbolKind.Namespace
                    && Analysis.Order.IndexOf(used.Module) >= Analysis.Order.IndexOf(module))
                    early.Add(used);
            }
        }

        return early;
    }
}
