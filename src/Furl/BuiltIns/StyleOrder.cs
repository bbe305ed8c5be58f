using Furl.Graph;
using Furl.Shaking;
using Furl.Syntax;
using Furl.Transforms.Css;

namespace Furl.BuiltIns;

/// <summary>Finds the style sheets that an entry needs, in the order in which their imports run.</summary>
internal static class StyleOrder
{
    public static StyleSheet? SheetOf(Module module) => module.Loaded?.BuiltIn?.Data as StyleSheet;

    /// <summary>The entry's own sheets, then those of the modules that it loads later.</summary>
    public static List<StyleSheet> Of(Module entry, Liveness live)
    {
        var sheets = new OrderedDictionary<string, StyleSheet>();
        var seen = new HashSet<Module>();
        var roots = new Queue<Module>([entry]);
        var path = new Stack<(Module Module, int Next)>();
        while (roots.TryDequeue(out var root))
        {
            if (SheetOf(root) is { } own)
                Add(own, sheets);
            if (seen.Add(root))
                path.Push((root, 0));
            while (path.TryPop(out var step))
            {
                var (module, next) = step;
                if (next == module.Dependencies.Count)
                {
                    foreach (var target in module.DynamicImports.Where(import => live[module].IsKept(import.Node))
                        .Select(import => import.Target).OfType<Module>())
                        roots.Enqueue(target);
                    continue;
                }
                path.Push((module, next + 1));
                if (module.Dependencies[next] is not Module dependency)
                    continue;
                // A package's `sideEffects` field can drop the importer, but a module that runs always gets its styles.
                if (SheetOf(dependency) is { } sheet && (live[module].Runs || live[dependency].IsIncluded)
                    && (sheet.Exports is not null || !TakesOnlyText(module, dependency)))
                    Add(sheet, sheets);
                if (seen.Add(dependency))
                    path.Push((dependency, 0));
            }
        }
        return [.. sheets.Values];
    }

    private static bool TakesOnlyText(Module importer, Module sheet) => importer.Syntax.Requests
        .Where(request => importer.Resolutions.GetValueOrDefault(request.Specifier) == sheet)
        .All(request => request.Node.Kind != NodeKind.ExportAllDeclaration && request.Node.Specifiers.Count > 0 && request.Node.Specifiers[0].Kind != NodeKind.ImportNamespaceSpecifier);

    // A composed class must come before every class that builds on it, in this sheet or one that it imports.
    private static void Add(StyleSheet sheet, OrderedDictionary<string, StyleSheet> sheets, params StyleSheet[] waiting)
    {
        if (sheets.ContainsKey(sheet.Path))
            return;
        var family = new List<StyleSheet> { sheet };
        for (var index = 0; index < family.Count; index++)
            family.AddRange(family[index].Imports.Select(import => import.Sheet).OfType<StyleSheet>().Except(family).ToList());
        foreach (var dependency in family.SelectMany(member => member.Dependencies).Where(dependency => !waiting.Contains(dependency)))
            Add(dependency, sheets, [sheet, .. waiting]);
        sheets.TryAdd(sheet.Path, sheet);
    }
}
