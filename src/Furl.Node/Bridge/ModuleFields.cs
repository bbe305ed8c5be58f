using Furl.Binding;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Node.Bridge;

/// <summary>The fields of Rollup's <c>ModuleInfo</c>, as far as they are known.</summary>
internal static class ModuleFields
{
    public static object? Read(ModuleRecord record, string name, Analysis? analysis)
    {
        var module = record.Node as Module;
        var parsed = record.Parsed;
        return name switch
        {
            "ast" => parsed is null ? null : EstreeWriter.Write(parsed.Tree.Root),
            "attributes" => record.Node.Attributes,
            "code" => parsed?.Code,
            "dynamicImporters" => Importers(record, record.DynamicImporters),
            "dynamicallyImportedIdResolutions" => Imports(record, areDynamic: true).Select(Messages.Of),
            "dynamicallyImportedIds" => Imports(record, areDynamic: true).Select(static resolved => resolved.Id),
            "exportedBindings" => module is null ? null : ExportedBindings(parsed?.Tree.Syntax ?? new()),
            "exports" => module is null ? null : Exports(parsed?.Tree.Syntax ?? new()),
            "hasDefaultExport" => parsed?.Tree.Syntax.HasDefaultExport,
            "implicitlyLoadedAfterOneOf" => Sorted(module?.ImplicitlyLoadedAfter),
            "implicitlyLoadedBefore" => Sorted(module?.ImplicitlyLoadedBefore),
            "importedIdResolutions" => Imports(record, areDynamic: false).Select(Messages.Of),
            "importedIds" => Imports(record, areDynamic: false).Select(static resolved => resolved.Id),
            "importers" => Importers(record, record.Importers),
            "isEntry" => module is { IsEntry: true },
            "isIncluded" => parsed is null ? null : analysis?.Includes(record.Module),
            "moduleSideEffects" => Messages.Of(record.Node.SideEffects),
            "syntheticNamedExports" => Messages.Of(module?.SyntheticExports ?? default),
            _ => throw new ArgumentException($"A module has no field \"{name}\".", nameof(name)),
        };
    }

    /// <summary>Which importer came first is chance, so a module that is still loading shows none.</summary>
    private static IEnumerable<string> Importers(ModuleRecord record, List<string> importers) =>
        record.IsExternal || record.Parsed is not null ? importers.Order(StringComparer.Ordinal) : [];

    private static IEnumerable<string> Sorted(List<Module>? modules) => (modules ?? []).Select(static module => module.Id).Order(StringComparer.Ordinal);

    private static IEnumerable<ResolvedId> Imports(ModuleRecord record, bool areDynamic)
    {
        var staticCount = record.Parsed?.StaticImports.Count ?? 0;
        return (areDynamic ? record.Imports.Skip(staticCount) : record.Imports.Take(staticCount)).OfType<ResolvedId>();
    }

    private static IEnumerable<string> Exports(ModuleSyntax syntax) =>
        syntax.Exports.Keys.Concat(syntax.Reexports.Keys).Select(static name => name.Text).Concat(StarSpecifiers(syntax).Select(static _ => "*"));

    private static IEnumerable<string> StarSpecifiers(ModuleSyntax syntax) => syntax.StarExports.Select(static request => request.Specifier).Distinct();

    private static WireRecord ExportedBindings(ModuleSyntax syntax)
    {
        var own = syntax.Exports.Keys.Select(static name => (From: ".", Name: name.Text));
        var named = syntax.Reexports.Select(static pair => (From: pair.Value.From.Specifier, Name: pair.Key.Text));
        var bindings = new WireRecord { ["."] = Array.Empty<string>() };
        foreach (var group in own.Concat(named).Concat(StarSpecifiers(syntax).Select(static from => (From: from, Name: "*"))).GroupBy(static export => export.From))
            bindings[group.Key] = group.Select(static export => export.Name);
        return bindings;
    }
}
