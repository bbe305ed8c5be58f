using Furl.Binding;
using Furl.Chunking;
using Furl.Output;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Formats;

/// <summary>What cjs, amd, iife and umd share: each dependency is a value, and exports are properties of <c>exports</c>.</summary>
internal abstract class ExportsObjectFormat(ChunkInterface chunk, Snippets snippets) : Format(chunk, snippets)
{
    private const string Owns = "Object.prototype.hasOwnProperty.call";

    /// <summary>The helpers, and the variables that they derive from dependencies.</summary>
    protected string InteropDeclarations()
    {
        var statements = new List<string>();
        foreach (var dependency in Chunk.Dependencies)
        {
            var holders = dependency.Holders;
            var external = dependency.Target as ExternalChunk;
            var wanted = dependency.Imports.Select(static import => import.Imported)
                .Union(dependency.Reexports.Where(static reexport => !reexport.IsStar).Select(static reexport => reexport.Imported));
            foreach (var imported in wanted)
            {
                if (imported == Names.Star && holders.Namespace is not null)
                    Derive(holders.Namespace, external is null ? Helpers.NamespaceDefaultOnly : Helpers.ForNamespace(external.Interop)!, holders.Module);
                else if (imported == Names.Default && holders.Default is not null && holders.Default != holders.Namespace)
                    Derive(holders.Default, Helpers.ForDefault(external!.Interop)!, holders.Module);
            }
        }

        return HelperDeclarations() + S.Paragraph(S.Lines(statements));

        void Derive(string variable, string helper, string module)
        {
            Chunk.UsedGlobals.Add(helper);
            statements.Add(S.Code($"{S.Const}~{variable} = /*#__PURE__*/{helper}({module});"));
        }
    }

    /// <param name="exportDefault">What comes before a lone default export.</param>
    protected string ExportStatements(string exportDefault)
    {
        var reexports = Chunk.Dependencies.SelectMany(static dependency => dependency.Reexports, static (dependency, reexport) => (From: dependency, Binding: reexport)).ToList();
        if (!Chunk.HasNamedMode)
            return S.NextParagraph($"{exportDefault}{(Chunk.Exports is [var only] ? only.Local : reexports is [var (from, binding), ..] ? Read(from, binding.Imported) : "undefined")};");
        var named = reexports.Where(static reexport => !reexport.Binding.IsStar).Select(reexport =>
            Export(reexport.Binding.Exported.Text, Read(reexport.From, reexport.Binding.Imported), reexport.Binding.IsLive));
        var own = Chunk.Exports.Where(export => export.Local != "exports" + S.Member(export.Exported)).Select(export => Export(export.Exported, export.Local, export.IsLiveAlias));
        var stars = reexports.Where(static reexport => reexport.Binding.IsStar).Select(reexport => ExportAll(reexport.From.Holders.Module, reexport.Binding.IsLive));
        return S.NextParagraph(S.Lines([.. named, .. own, .. stars]));
    }

    /// <summary>The properties by which others know the exports for those of an ES module.</summary>
    protected string Markers()
    {
        if (!Chunk.HasNamedMode || !Chunk.HasExports)
            return "";
        var facade = Chunk.Chunk.FacadeModule;
        var isTagged = facade is not null && Options.GeneratedCode.Symbols;
        var isMarked = (Options.PreserveModules || facade is { IsEntry: true })
            && (Options.EsModule == EsModuleMarker.Always || (Options.EsModule == EsModuleMarker.IfDefaultProp && Chunk.HasDefaultExport));
        return (isMarked, isTagged) switch
        {
            (true, true) => S.Code($"Object.defineProperties(exports, {{ __esModule: {{ value: true }}, [Symbol.toStringTag]: {S.ModuleTag} }});"),
            (true, false) => S.Code($"Object.defineProperty(exports, '__esModule', {{ value: true }});"),
            (false, true) => S.Code($"Object.defineProperty(exports, Symbol.toStringTag, {S.ModuleTag});"),
            _ => "",
        };
    }

    private string Read(Dependency dependency, Atom imported)
    {
        var holders = dependency.Holders;
        if (imported != Names.Default)
            return imported == Names.Star ? holders.Namespace ?? holders.Module : holders.Module + S.Member(imported.Text);
        var isProperty = dependency.Target is ExternalChunk external
            ? Helpers.IsDefaultAProperty(external.Interop, Options.ExternalLiveBindings)
            : ((Chunk)dependency.Target).ExportMode != ExportMode.Default;
        return (holders.Default ?? holders.Module) + (isProperty ? S.Member("default") : "");
    }

    private string Export(string name, string value, bool isLive) => isLive ? Define(JsonText.Quote(name), S.Code($"get: {S.Lambda(value)}"), "") + ";"
        : name == "__proto__" ? Define("\"__proto__\"", S.Code($"value: {value}"), "") + ";"
        : S.Code($"exports{S.Member(name)} = {value};");

    private string Define(string key, string property, string margin) =>
        S.Code($"Object.defineProperty(exports, {key}, {S.BlockObject([S.Code($"enumerable: true"), property], margin)})");

    private string ExportAll(string module, bool isLive)
    {
        var copy = isLive ? Define("k", S.Code($"get: {S.Lambda(module + "[k]")}"), S.Indent) : S.Code($"exports[k] = {module}[k]");
        var loop = S.Code($"Object.keys({module}).forEach({S.Function("k")}{{\n\tif (k !== 'default' && !{Owns}(exports, k)) {copy}^\n}});");
        if (isLive || !Options.ReexportProtoFromExternal)
            return loop;

        // Assigning this name would set the prototype.
        var proto = Define("'__proto__'", S.Code($"value: {module}['__proto__']"), S.Indent);
        return S.Code($"{Owns}({module}, '__proto__') &&\n\t!{Owns}(exports, '__proto__') &&\n\t{proto};\n\n{loop}");
    }
}
