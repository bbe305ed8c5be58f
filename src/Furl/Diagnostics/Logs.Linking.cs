using static Furl.Graph.Loading.ModuleIds;

namespace Furl.Diagnostics;

internal static partial class Logs
{
    public static Log Redeclaration(string name) =>
        new("REDECLARATION_ERROR", $"\"{name}\" is already declared in this scope.") { Hint = "rename or remove one of the declarations" };

    public static Log DuplicateParameter(string name) =>
        new("DUPLICATE_ARGUMENT_NAME", $"Two parameters are named \"{name}\".") { Hint = "rename one of them" };

    public static Log DuplicateExport(string name) =>
        new("DUPLICATE_EXPORT", $"The module already has an export named \"{name}\".") { Hint = "rename or remove one of the exports" };

    public static Log ConstReassignment(string name) =>
        new("CONST_REASSIGN", $"\"{name}\" is a constant, so this assignment throws when it runs.") { Hint = "declare it with let" };

    public static Log ImportReassignment(string name) =>
        new("ILLEGAL_REASSIGNMENT", $"\"{name}\" is imported, and imports are read-only.") { Hint = "export a function that changes it" };

    public static Log ThisIsUndefined() =>
        new("THIS_IS_UNDEFINED", "At the top level of an ES module \"this\" is undefined, and is written as such.")
        {
            Hint = "use globalThis, or set the context or moduleContext option",
        };

    public static Log ModuleLevelDirective(string directive) =>
        new("MODULE_LEVEL_DIRECTIVE", $"The directive \"{directive}\" is dropped: in a bundle it would apply to other modules too.")
        {
            Hint = "put it in the banner option if the whole output needs it",
        };

    public static Log InvalidAnnotation(string comment, bool isPure) =>
        new("INVALID_ANNOTATION", $"The annotation {comment} applies to nothing here, and is removed.")
        {
            Hint = isPure ? "put it right before a call or a new expression" : "put it right before a function or its declaration",
        };

    public static Log CannotCallNamespace(string name) =>
        new("CANNOT_CALL_NAMESPACE", $"\"{name}\" is a module namespace, so calling it throws.") { Hint = "import the default export, or call one of its members" };

    public static Log Eval() =>
        new("EVAL", "Direct eval sees renamed variables, and code that only it uses may be dropped.") { Hint = "use (0, eval)(…) or new Function(…)" };

    public static Log MissingExport(string name, string exporter, bool isUndeclared, IEnumerable<string> knownNames) =>
        new("MISSING_EXPORT", isUndeclared ? $"{Display(exporter)} exports \"{name}\" but never declares it" : $"{Display(exporter)} has no export named \"{name}\"")
        {
            Hint = isUndeclared ? "declare it, or remove the export"
                : Spelling.Nearest(name, knownNames) is { } closest ? $"did you mean \"{closest}\"?"
                : exporter.EndsWith(".json", StringComparison.Ordinal) ? "JSON needs Furl's built-ins or @rollup/plugin-json"
                : name == "default" ? "import its exports by name, or all of them with \"import * as\""
                : "export it there, or remove the import",
            ["binding"] = name,
            ["exporter"] = exporter,
        };

    public static Log UndeclaredExport(string name, string exporter) => MissingExport(name, exporter, isUndeclared: true, []);

    public static Log MissingJsxExport(string name, string exporter) =>
        new("MISSING_JSX_EXPORT", $"JSX needs \"{name}\", which {Display(exporter)} does not export.")
        {
            Hint = "check the jsx option's factory and import source",
            ["exporter"] = exporter,
            ["names"] = new[] { name },
        };

    public static Log ShimmedExport(string exporter, string name) =>
        new("SHIMMED_EXPORT", $"{Display(exporter)} has no export named \"{name}\", so it is undefined.") { ["binding"] = name, ["exporter"] = exporter };

    public static Log MissingSyntheticNamespace(string exporter, string name) =>
        new("SYNTHETIC_NAMED_EXPORTS_NEED_NAMESPACE_EXPORT", $"{Display(exporter)} takes its synthetic exports from \"{name}\", which it does not export.")
        {
            Hint = "add that export, or change syntheticNamedExports",
            ["exporter"] = exporter,
        };

    public static Log CircularReexport(string name, string exporter) =>
        new("CIRCULAR_REEXPORT", $"The export \"{name}\" of {Display(exporter)} leads back to itself.") { Hint = "declare it in one of the modules", ["exporter"] = exporter };

    public static Log CircularDependency(List<string> ids) =>
        new("CIRCULAR_DEPENDENCY", $"Import cycle: {string.Join(" -> ", ids.Select(Display))}") { ["ids"] = ids.ToArray() };

    public static Log NamespaceConflict(string name, string reexporter, string[] ids) =>
        new("NAMESPACE_CONFLICT", $"{Display(reexporter)} gets a different \"{name}\" from each of {string.Join(", ", ids.Select(Display))}, so it exports none.")
        {
            Hint = "re-export the right one by name",
            ["binding"] = name,
            ["ids"] = ids,
            ["reexporter"] = reexporter,
        };

    public static Log AmbiguousExternalNamespaces(string name, string reexporter, string[] ids) =>
        new("AMBIGUOUS_EXTERNAL_NAMESPACES", $"{Display(reexporter)} could get \"{name}\" from any of {string.Join(", ", ids.Select(Display))}; the first is used.")
        {
            Hint = "re-export the right one by name",
            ["binding"] = name,
            ["ids"] = ids,
            ["reexporter"] = reexporter,
        };

    public static Log UnusedExternalImports(string exporter, string[] names, string[] importers) =>
        new("UNUSED_EXTERNAL_IMPORT", $"{string.Join(", ", importers.Select(Display))}: nothing uses {string.Join(", ", names.Select(static name => $"\"{name}\""))} from \"{exporter}\".")
        {
            ["exporter"] = exporter,
            ["ids"] = importers,
            ["names"] = names,
        };

    public static Log ImplicitDependantNotIncluded(string dependant, IEnumerable<string> chunks) =>
        new("MISSING_IMPLICIT_DEPENDANT", $"{Display(dependant)} is meant to load before {string.Join(", ", chunks.Select(Display))}, but is not in the bundle.")
        {
            Hint = "import it from kept code, or take it out of implicitlyLoadedAfterOneOf",
        };

    public static Log ReorderedModules(string root, string early, string late) =>
        new("REORDERED_MODULES", $"When {Display(root)} is loaded, its chunks run {Display(early)} before {Display(late)}. Unbundled it is the other way round, and both have effects.")
        {
            Hint = "if the order matters, use --strictExecutionOrder",
            ["ids"] = new[] { early, late },
        };

    public static Log FirstSideEffect() => new("FIRST_SIDE_EFFECT", "This is the module's first side effect.");
}
