using Furl.Binding;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Formats;

internal sealed class SystemFormat(ChunkInterface chunk, Snippets snippets) : Format(chunk, snippets)
{
    public override Wrapper Wrap(string intro, string outro)
    {
        var name = string.IsNullOrEmpty(Options.Name) ? "" : S.Code($"{Snippets.Quote(Options.Name)}, ");
        var paths = S.List(Chunk.Dependencies.Select(static dependency => $"'{dependency.Path}'"));
        string[] parameters = Chunk.UsedGlobals.Contains("module") ? ["exports", "module"] : Chunk.HasExports ? ["exports"] : [];
        var locals = S.List(Chunk.Dependencies.SelectMany(static dependency => dependency.Imports, static (_, import) => import.Local));
        var opening = string.Concat(
            S.Code($"System.register({name}[{paths}], ({S.ClassicFunction(parameters)}{{\n\t{(Options.Strict ? "'use strict';" : "")}"),
            StarExcludes(),
            locals.Length > 0 ? S.Code($"\n\tvar~{locals};") : "",
            S.Code($"\n\treturn {{"),
            Chunk.Dependencies.Count > 0 ? S.Code($"\n\t\tsetters: [{S.List(Chunk.Dependencies.Select(Setter))}],") : "",
            S.Code($"\n\t\texecute: ({(Chunk.UsesTopLevelAwait ? "async " : "")}{S.ClassicFunction()}{{\n\n"));

        // The modules export their own variables as they assign them. These have no assignment.
        var hoisted = ExportCall(static export => export.IsHoisted);
        var late = ExportCall(static export => export.Expression is not null) + ExportCall(static export => export.Local == TopLevelNames.ShimName);
        return new(opening, intro + HelperDeclarations() + hoisted, outro + S.BlankLine + late, S.Code($"\t\t}})\n\t}}^\n}}));"));
    }

    private static bool IsStar(ReexportBinding reexport) => reexport.IsStar;

    /// <summary>The names that <c>export *</c> must not overwrite.</summary>
    private string StarExcludes()
    {
        var reexports = Chunk.Dependencies.SelectMany(static dependency => dependency.Reexports).ToList();
        if (!reexports.Exists(IsStar))
            return "";
        var names = Chunk.Exports.Select(static export => export.Exported).Append("default")
            .Union(reexports.Where(static reexport => !IsStar(reexport)).Select(static reexport => reexport.Exported.Text));
        return S.Code($"\n\t{S.Const}~_starExcludes = {S.BlockObject(names.Select(name => S.Property(name, "1")).Prepend(S.Code($"__proto__: null")), S.Indent)};");
    }

    private string Setter(Dependency dependency)
    {
        if (!dependency.HasBindings)
            return Options.SystemNullSetters ? "null" : S.Function() + "{}";
        var lines = dependency.Imports.ConvertAll(import => S.Code($"{import.Local} = {Read(import.Imported)};"));
        var named = dependency.Reexports.FindAll(static reexport => !IsStar(reexport));
        var properties = named.Select(reexport => S.Property(reexport.Exported.Text, Read(reexport.Imported)));
        if (dependency.Reexports.Exists(IsStar))
        {
            lines.Add(S.Code($"{S.Const}~setter = {S.InlineObject(properties.Prepend(S.Code($"__proto__: null")))};"));
            lines.AddRange(S.Code($"for ({S.Const}~name~in~module) {{"), S.Code($"\tif (!_starExcludes[name]) setter[name] = module[name];"), "}", "exports(setter);");
        }
        else if (named.Count > 0)
        {
            lines.Add(named is [var only] ? S.Code($"exports({JsonText.Quote(only.Exported.Text)}, {Read(only.Imported)});") : $"exports({S.InlineObject(properties)});");
        }

        return S.Code($"{S.Function("module")}{{\n\t\t\t{string.Join(S.Code($"\n\t\t\t"), lines)}\n\t\t}}");

        string Read(Atom imported) => imported == Names.Star ? "module" : "module" + S.Member(imported.Text);
    }

    private string ExportCall(Predicate<ExportBinding> isWanted) => Chunk.Exports.FindAll(isWanted) switch
    {
        [] => "",
        [var only] => S.Code($"exports({JsonText.Quote(only.Exported)}, {only.Local});\n\n"),
        var several => S.Code($"exports({S.BlockObject(several.Select(export => S.Code($"{Snippets.Key(export.Exported)}: {export.Local}")))});\n\n"),
    };
}
