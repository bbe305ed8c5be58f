using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;

namespace Furl.BuiltIns;

/// <summary>
/// Takes types out of TypeScript's exports. One file cannot tell whether <c>export { A } from "./a"</c> passes on a type;
/// the loaded graph can, because a type is not among the other module's exports.
/// </summary>
internal sealed class TypeExports(ModuleGraph graph)
{
    private readonly HashSet<(Module, Atom)> _visited = [];
    private readonly Stack<(ModuleBase Module, Atom Name)> _pending = [];

    private StarIndex Stars => field ??= new(graph);

    public void Remove()
    {
        List<(Module Module, HashSet<Node> Types)> found = [];
        foreach (var module in graph.Modules)
        {
            if (module.Loaded?.BuiltIn?.Script is { IsTypeScript: true } script && TypesOf(module, script) is { } types)
                found.Add((module, types));
        }

        Workers.For(found.Count, index => Rewrite(found[index].Module, found[index].Types));
    }

    /// <summary>The specifiers that name nothing at run time and whose value no code needs.</summary>
    private HashSet<Node>? TypesOf(Module module, ScriptFindings script)
    {
        HashSet<Node>? types = null;
        foreach (var reexport in module.Syntax.Reexports.Values)
        {
            if (!Exists(module, reexport))
                (types ??= []).Add(reexport.Node);
        }

        foreach (var (slot, import) in module.Syntax.Imports)
        {
            var name = module.Tree.Symbols[slot].Name;
            if (import.IsImplicit || Exists(module, import)
                || (script.MetadataImports?.Contains(name) != true && IsUsedAsValue(module, slot)))
                continue;
            (types ??= []).Add(import.Node);
        }

        return types;
    }

    private static bool IsUsedAsValue(Module module, int slot) => Array.Exists(
        module.Tree.Bindings.ImportReferences,
        reference => module.Tree.Slots[reference] == slot && new Node(module.Tree, reference).Parent.Kind != NodeKind.ExportDefaultDeclaration);

    /// <summary>True also where it cannot be known.</summary>
    private bool Exists(Module importer, ImportedName import)
    {
        if (importer.Resolutions[import.From.Specifier] is Module { Syntax: var direct }
            && direct.Exports.TryGetValue(import.Name, out var own) && !direct.Imports.ContainsKey(own.Slot))
            return true;
        _visited.Clear();
        _pending.Clear();
        Follow(importer, import);
        while (_pending.TryPop(out var next))
        {
            if (next.Name == Names.Star || next.Module is not Module module || module.SyntheticExports.Name is not null)
                return true;
            if (!_visited.Add((module, next.Name)))
                continue;
            var syntax = module.Syntax;
            if (syntax.Exports.TryGetValue(next.Name, out var export))
            {
                if (!syntax.Imports.TryGetValue(export.Slot, out var passedOn))
                    return true;
                Follow(module, passedOn);
            }
            else if (syntax.Reexports.TryGetValue(next.Name, out var reexport))
            {
                Follow(module, reexport);
            }
            else if (next.Name != Names.Default && syntax.StarExports.Count > 0)
            {
                var owners = Stars.OwnersOf(module, next.Name);
                if (owners.Count == 0 && Stars.OpenOf(module) is not { Externals: [], Synthetic: [] })
                    return true;
                foreach (var owner in owners)
                    _pending.Push((owner, next.Name));
            }
        }

        return false;
    }

    private void Follow(Module importer, ImportedName import) => _pending.Push((importer.Resolutions[import.From.Specifier], import.Name));

    private void Rewrite(Module module, HashSet<Node> types)
    {
        var tree = module.Loaded!.Tree;
        var positions = types.Select(static specifier => specifier.Index).ToHashSet();
        var imported = types.Where(static specifier => specifier.Kind != NodeKind.ExportSpecifier).Select(static specifier => specifier.Local.Name).ToHashSet();
        var edits = new SourceEdits(tree.Source);
        foreach (var statement in tree.Root.Statements)
        {
            if (statement.Kind is NodeKind.ImportDeclaration or NodeKind.ExportNamedDeclaration)
                edits.RemoveSpecifiers(statement, specifier => positions.Contains(specifier.Index) || (statement.Source.IsNone && imported.Contains(specifier.Local.Name)));
        }

        // Decorator metadata asks whether they are functions.
        foreach (var name in imported)
            edits.Append($"\nvar {name};");
        module.ReplaceCode(module.Loaded.With(edits, graph.Options));
    }
}
