using Furl.Binding;
using Furl.Syntax;

namespace Furl.Graph.Loading;

/// <summary>
/// An unused re-export still decides when the modules behind it are first reached. That shows in the order of style
/// sheets, and in an import cycle that works only if it is entered at the right module.
/// </summary>
internal static class OrderHazards
{
    /// <summary>Whether a barrel leads to such a module, or is in the package of one.</summary>
    public static Predicate<Module> Near(List<Module> modules)
    {
        var hazards = modules.FindAll(IsStyleSheet);
        foreach (var cycle in DependencyOrder.CyclesOf(modules))
        {
            var members = cycle.ToHashSet<ModuleBase>();
            if (!cycle.TrueForAll(module => CanRunFirst(module, members)))
                hazards.AddRange(cycle);
        }

        if (hazards.Count == 0)
            return static _ => false;
        var packages = hazards.Select(PackageOf).ToHashSet();
        var importers = modules
            .SelectMany(static module => module.Dependencies, static (importer, imported) => (importer, imported))
            .ToLookup(static edge => edge.imported, static edge => edge.importer);
        var leading = hazards.ToHashSet();
        for (var index = 0; index < hazards.Count; index++)
            hazards.AddRange(importers[hazards[index]].Where(leading.Add));
        return barrel => leading.Contains(barrel) || packages.Contains(PackageOf(barrel));
    }

    // A plugin may have made a script of it.
    private static bool IsStyleSheet(Module module)
    {
        var file = module.Id.AsSpan(0, module.Id.IndexOf('?') is >= 0 and var query ? query : module.Id.Length);
        return module.Loaded!.BuiltIn?.Data is not null
            || Path.GetExtension(file) is ".css" or ".scss" or ".sass" or ".less" or ".styl" or ".vue" or ".svelte";
    }

    /// <summary>All modules that are not installed count as one package.</summary>
    private static string PackageOf(Module module)
    {
        var folders = module.Id.Split('/', '\\');
        var name = Array.LastIndexOf(folders, "node_modules") + 1;
        return name == 0 || name + 1 >= folders.Length ? ""
            : folders[name].StartsWith('@') ? $"{folders[name]}/{folders[name + 1]}" : folders[name];
    }

    /// <summary>Whether its top level runs no function, and takes only hoisted functions from the cycle.</summary>
    private static bool CanRunFirst(Module module, HashSet<ModuleBase> cycle)
    {
        if (module.SideEffects != SideEffects.None || module.Loaded!.BuiltIn?.Script?.CommonJs is not null)
            return false;
        var tree = module.Tree;
        for (Stack<Node> pending = new([tree.Root]); pending.TryPop(out var node);)
        {
            if (MayRunCode(node))
                return false;
            foreach (var child in node.Children)
            {
                if (child.Exists && !child.IsFunction)
                    pending.Push(child);
            }
        }

        return Array.TrueForAll(tree.Bindings.ImportReferences, index =>
        {
            var (reference, import) = (new Node(tree, index), tree.Syntax.Imports[tree.Slots[index]]);
            var exporter = module.Resolutions[import.From.Specifier];
            return !cycle.Contains(exporter) || IsInFunction(reference)
                || (IsHoisted((Module)exporter, import) && IsOnlyStored(reference));
        });
    }

    private static bool MayRunCode(Node node) => node.Kind switch
    {
        NodeKind.Property or NodeKind.MethodDefinition => node.PropertyKind is PropertyKind.Get or PropertyKind.Set,
        NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression or NodeKind.Decorator
            or NodeKind.AwaitExpression or NodeKind.JsxElement or NodeKind.JsxFragment => true,
        _ => false,
    };

    private static bool IsInFunction(Node node)
    {
        while (node.Exists && !node.IsFunction)
            node = node.Parent;
        return node.Exists;
    }

    // Its properties are set only when its module runs.
    private static bool IsOnlyStored(Node reference) => reference.Parent is { Kind: NodeKind.Property } property
        && property.Value == reference && property.Parent.Kind == NodeKind.ObjectExpression;

    private static bool IsHoisted(Module exporter, ImportedName import) =>
        exporter.Syntax.Exports.TryGetValue(import.Name, out var export)
        && exporter.Tree.Symbols[export.Slot] is var symbol && (symbol.Flags & SymbolFlags.IsAssigned) == 0
        && (symbol.Kind == SymbolKind.Function || (symbol.Kind == SymbolKind.DefaultExport
            && new Node(exporter.Tree, symbol.Declaration).Declaration.Kind == NodeKind.FunctionDeclaration));
}
