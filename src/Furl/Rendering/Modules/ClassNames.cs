using Furl.Binding;
using Furl.Graph;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

/// <summary>
/// A renamed class keeps its name, as in <c>let A$1 = class A {}</c>, and that name hides others in its body.
/// </summary>
internal static class ClassNames
{
    /// <summary>Names that top-level variables (never aliases) should not get, as a class so named uses them.</summary>
    public static List<(SymbolId Symbol, string Name)>? FindHidden(Module module, Analysis analysis)
    {
        var (tree, kept) = (module.Tree, analysis.Live[module]);
        List<(SymbolId, string)>? hidden = null;
        HashSet<string>? importedNames = null;
        foreach (ref readonly var scope in kept.UsedImports.Length == 0 ? [] : tree.Bindings.Scopes.AsSpan())
        {
            if (scope.Kind != ScopeKind.ClassMembers)
                continue;
            var node = new Node(tree, scope.Node);
            var id = node.Kind == NodeKind.ClassDeclaration ? node.Id
                : node is { Id.IsNone: true, Parent.Kind: NodeKind.VariableDeclarator } ? node.Parent.Id
                : default;
            if (id.IsNone || id.Kind != NodeKind.Identifier || !kept.IsKept(id))
                continue;
            var (references, name) = (tree.Bindings.ImportReferences, id.Name.Text);
            importedNames ??=
                [.. kept.UsedImports.Select(link =>
                    analysis.Links.PreferredNameOf(analysis.Live.OriginalOf(link.Symbol)))];
            if (!importedNames.Contains(name))
                continue;
            var first = FirstAt(node.Start, references.Length, index => tree.Nodes[references[index]].Start);
            foreach (var reference in references.AsSpan(first))
            {
                if (tree.Nodes[reference].Start >= node.End)
                    break;
                var target = ModuleNames.TargetOf(module, reference, analysis.Links).Link.Symbol;
                if (!target.IsNone && analysis.Live.OriginalOf(target) is var symbol
                    && analysis.Links.PreferredNameOf(symbol) == name)
                    (hidden ??= []).Add((symbol, name));
            }
        }

        return hidden;
    }

    /// <summary>The first of some items in source order that starts at or after an offset.</summary>
    public static int FirstAt(int offset, int count, Func<int, int> startOf)
    {
        var (low, high) = (0, count);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = startOf(middle) < offset ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
