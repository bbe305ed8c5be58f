using Furl.Diagnostics;

namespace Furl.Rendering.Formats;

internal sealed class UmdFormat(ChunkInterface chunk, Snippets snippets, LogHandler log) : FactoryFormat(chunk, snippets, log)
{
    private string Name => Options.Name ?? "";

    private string Global => Options.Compact ? "g" : "global";

    private string Factory => Options.Compact ? "f" : "factory";

    private bool ReturnsDefault => Chunk.HasExports && !Chunk.HasNamedMode;

    private bool PassesExports => NeedsExportsObject || (Options.NoConflict && Chunk.HasNamedMode);

    protected override void CheckName()
    {
        if ((Chunk.HasExports || Options.NoConflict) && Name.Length == 0)
            throw new BuildException(Logs.MissingBundleName("umd"));
    }

    protected override (string Opening, string Closing) Enclose()
    {
        string[] exports = PassesExports ? ["exports"] : [];
        var define = Options.Amd.Define;
        var asAmd = S.Code($"\ttypeof~{define} === 'function' && {define}.amd ? {define}({DefineArguments(exports)}{Factory}) :\n");
        var factory = S.Code($"({S.ClassicFunction([.. exports, .. PassedDependencies.Select(static dependency => dependency.Holders.Module)])}{{{InlineUseStrict}{(Options.Strict ? S.NewLine : "")}\n");
        var closing = S.Code($"\n\n}}));");
        var required = S.List([.. exports, .. Chunk.Dependencies.Select(static dependency => $"require('{dependency.Path}')")]);
        var asCommonJs = S.Code($"\ttypeof~exports === 'object' && typeof~module !== 'undefined' ? {(ReturnsDefault ? S.Code($"module.exports = ") : "")}{Factory}({required}) :\n");
        if (!Chunk.HasExports && !PassesExports && PassedDependencies.Count == 0)
            return (S.Code($"({S.ClassicFunction(Factory)}{{\n{asAmd}\t{Factory}();\n}})({factory}"), closing);
        var asScript = S.Code($"\t({Global} = typeof~globalThis !== 'undefined' ? globalThis : {Global} || self, {ScriptCall()});\n");
        return (S.Code($"({S.ClassicFunction(Global, Factory)}{{\n{asCommonJs}{asAmd}{asScript}}})(this, {factory}"), closing);
    }

    private string ScriptCall()
    {
        var arguments = PassedDependencies.ConvertAll(dependency => dependency.GlobalName is { } name ? PathFrom(Global, name) : "null");
        var place = PathFrom(Global, Name);
        if (PassesExports)
            arguments.Insert(0, AssignGlobal(Options.Extend ? S.Code($"{place} || {{}}") : "{}"));
        if (!Options.NoConflict)
            return ReturnsDefault ? AssignGlobal(Call(arguments)) : Call(arguments);

        var exports = Options.Compact ? "e" : "exports";
        var run = ReturnsDefault
            ? S.Code($"{S.Const}~{exports} = {AssignGlobal(Call(arguments))};")
            : S.Code($"{S.Const}~{exports} = {arguments[0]};\n\t\t{Call([exports, .. arguments[1..]])};");
        var parts = Name.Split('.');
        var current = string.Join(S.Code($" && "), parts.Select((_, last) => PathFrom(Global, string.Join('.', parts[..(last + 1)]))));
        var restore = S.Code($"{exports}.noConflict = {S.Function()}{{ {place} = current; return~{exports}^ }};");
        return S.Code($"({S.Function()}{{\n\t\t{S.Const}~current = {current};\n\t\t{run}\n\t\t{restore}\n\t}})()");
    }

    private string Call(List<string> arguments) => $"{Factory}({S.List(arguments)})";

    private string AssignGlobal(string value)
    {
        var (preparations, place) = GlobalPlace(Global);
        var assignment = S.Code($"{place} = {value}");
        return preparations.Count == 0 ? assignment : $"({S.List(preparations.Append(assignment))})";
    }
}
