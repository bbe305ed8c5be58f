using Furl.Binding;
using Furl.Chunking;
using Furl.Text;

namespace Furl.Rendering.Formats;

internal sealed class EsFormat(ChunkInterface chunk, Snippets snippets) : Format(chunk, snippets)
{
    public override Wrapper Wrap(string intro, string outro)
    {
        var prelude = intro + S.Paragraph(S.Lines(Chunk.Dependencies.SelectMany(DeclarationsOf))) + HelperDeclarations();
        return new("", prelude, S.NextParagraph(S.Lines(Exports())) + outro, "") { LaterParts = Math.Sign(Chunk.Exports.Count) + Math.Sign(outro.Length) };
    }

    private static bool IsInBraces(Atom name) =>
        name != Names.SourcePhase && name != Names.Star && name != Names.Default;

    private static string Renaming(string from, string to) => from == to ? from : $"{from} as {to}";

    private static string Exporting(string local, string exported) => Renaming(local, Snippets.ModuleExportName(exported));

    private IEnumerable<string> DeclarationsOf(Dependency dependency)
    {
        var attributes = dependency.Target is ExternalChunk external && ImportAttributes.AreWritten(Options) ? ImportAttributes.Format(external.Module.Attributes, S) : null;
        var path = attributes is null ? $"'{dependency.Path}';" : S.Code($"'{dependency.Path}' {Options.ImportAttributesKey} {attributes};");
        return dependency.HasBindings ? Imports(dependency, path).Concat(Reexports(dependency, path)) : [S.Code($"import {path}")];
    }

    private IEnumerable<string> Imports(Dependency dependency, string path)
    {
        var (source, star, @default) = (LocalOf(Names.SourcePhase), LocalOf(Names.Star), LocalOf(Names.Default));
        if (source is not null)
            yield return S.Code($"import~source~{source}~from {path}");
        if (star is not null)
            yield return S.Code($"import * as~{star}~from {path}");
        var named = S.List(dependency.Imports.Where(static import => IsInBraces(import.Imported))
            .Select(static import => Renaming(Snippets.ModuleExportName(import.Imported.Text), import.Local)));
        if (named.Length > 0)
            yield return S.Code($"import~{(@default is null ? "" : S.Code($"{@default}, "))}{{ {named} }} from {path}");
        else if (@default is not null)
            yield return S.Code($"import~{@default}~from {path}");

        string? LocalOf(Atom imported) => dependency.Imports.Find(import => import.Imported == imported).Local;
    }

    private IEnumerable<string> Reexports(Dependency dependency, string path)
    {
        if (dependency.Reexports.Exists(static reexport => reexport.IsStar))
            yield return S.Code($"export * from {path}");
        var holder = dependency.Holders.Module;
        var namespaces = dependency.Reexports
            .FindAll(static reexport => reexport.Imported == Names.Star && !reexport.IsStar);
        if (namespaces.Count > 0 && !dependency.Imports.Contains(new(Names.Star, holder)))
            yield return S.Code($"import * as~{holder}~from {path}");
        foreach (var reexport in namespaces)
            yield return S.Code($"export {{ {Exporting(holder, reexport.Exported.Text)}~}};");
        var named = S.List(dependency.Reexports.Where(static reexport => reexport.Imported != Names.Star)
            .Select(static reexport =>
                Exporting(Snippets.ModuleExportName(reexport.Imported.Text), reexport.Exported.Text)));
        if (named.Length > 0)
            yield return S.Code($"export {{ {named} }} from {path}");
    }

    private IEnumerable<string> Exports()
    {
        foreach (var synthetic in Chunk.Exports.Where(static export => export.Expression is not null).DistinctBy(static export => export.Local))
            yield return S.Code($"{S.Const}~{synthetic.Local} = {synthetic.Expression};");
        if (Chunk.Exports.Count > 0)
            yield return S.Code($"export {{ {S.List(Chunk.Exports.Select(static export => Exporting(export.Local, export.Exported)))} }};");
    }
}
