using Furl.Diagnostics;
using Furl.Resolution;

namespace Furl.Rendering.Formats;

/// <summary>What amd, iife and umd share: the modules run inside a function that is handed its dependencies.</summary>
internal abstract class FactoryFormat(ChunkInterface chunk, Snippets snippets, LogHandler log) : ExportsObjectFormat(chunk, snippets)
{
    protected LogHandler Log { get; } = log;

    /// <summary>A lone default export needs the object too, if it is reassigned.</summary>
    protected bool NeedsExportsObject => Chunk.HasExports && (Chunk.HasNamedMode || (Chunk.Exports is [var only] && only.Local == "exports" + S.Member("default")));

    /// <summary>Those at the end that only run need no parameter.</summary>
    protected List<Dependency> PassedDependencies => Chunk.Dependencies[..(Chunk.Dependencies.FindLastIndex(static dependency => dependency.HasBindings) + 1)];

    protected string InlineUseStrict => Options.Strict ? S.Code($" 'use~strict';") : "";

    public sealed override Wrapper Wrap(string intro, string outro)
    {
        CheckName();
        string[] builtIns = [.. Chunk.Dependencies.Select(static dependency => dependency.Path).Where(NodeModules.IsBuiltIn)];
        if (builtIns.Length > 0)
            Log(LogLevel.Warning, Logs.NodeBuiltInsInBrowserBundle(builtIns));
        var (opening, closing) = Enclose();
        return new(opening, intro + InteropDeclarations(), ExportStatements("return ") + S.NextParagraph(Markers()) + outro, closing);
    }

    protected virtual void CheckName() { }

    protected abstract (string Opening, string Closing) Enclose();

    /// <summary>The arguments of <c>define</c> before the factory: the id and the dependencies.</summary>
    protected string DefineArguments(IEnumerable<string> special)
    {
        var amd = Options.Amd;
        var id = amd.AutoId ? (amd.BasePath.Length > 0 ? amd.BasePath + "/" : "") + WithoutJs(Chunk.Chunk.FileName) : amd.Id;
        var paths = Chunk.Dependencies.Select(dependency => dependency.Path is not ['.', ..] ? dependency.Path
            : WithoutJs(dependency.Path) + (amd.ForceJsExtensionForImports ? ".js" : ""));
        var list = S.List(special.Concat(paths).Select(static path => $"'{path}'"));
        return (string.IsNullOrEmpty(id) ? "" : S.Code($"{Snippets.Quote(id)}, ")) + (list.Length == 0 ? "" : S.Code($"[{list}], "));

        static string WithoutJs(string path) => path.EndsWith(".js", StringComparison.Ordinal) ? path[..^3] : path;
    }

    /// <summary><c>root.a.b</c> for the dotted name <c>a.b</c>.</summary>
    protected string PathFrom(string root, string name) => root + string.Concat(name.Split('.').Select(S.Member));

    /// <summary>The assignments that create the objects above <c>output.name</c>, and the place of the name itself.</summary>
    protected (List<string> Preparations, string Place) GlobalPlace(string root)
    {
        var parts = (Options.Name ?? "").Split('.');
        if (parts[0] is "constructor" or "hasOwnProperty" or "isPrototypeOf" or "propertyIsEnumerable" or "toLocaleString" or "toString" or "valueOf"
            or "__proto__" or "__defineGetter__" or "__defineSetter__" or "__lookupGetter__" or "__lookupSetter__")
            Log(LogLevel.Warning, Logs.ReservedNamespace(parts[0]));
        else if (Options.Globals?.Invoke(parts[0]) is { Length: > 0 } renamed)
            parts[0] = renamed;
        var preparations = new List<string>();
        foreach (var part in parts[..^1])
        {
            root += S.Member(part);
            preparations.Add(S.Code($"{root} = {root} || {{}}"));
        }

        return (preparations, root + S.Member(parts[^1]));
    }
}
