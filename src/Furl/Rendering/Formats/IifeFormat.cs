using Furl.Binding;
using Furl.Diagnostics;

namespace Furl.Rendering.Formats;

internal sealed class IifeFormat(ChunkInterface chunk, Snippets snippets, LogHandler log) : FactoryFormat(chunk, snippets, log)
{
    private string Name => Options.Name ?? "";

    private bool DeclaresVariable => !Options.Extend && !Name.Contains('.');

    protected override void CheckName()
    {
        if (Name.Length > 0 && DeclaresVariable && Identifiers.MakeLegal(Name) != Name)
            throw new BuildException(Logs.IllegalBundleName(Name));
    }

    protected override (string Opening, string Closing) Enclose()
    {
        if (Chunk.HasExports && Name.Length == 0)
            Log(LogLevel.Warning, Logs.MissingBundleName("iife"));
        var parameters = PassedDependencies.ConvertAll(static dependency => dependency.Holders.Module);
        var arguments = PassedDependencies.ConvertAll(static dependency => dependency.GlobalName ?? "null");
        var place = PathFrom("this", Name);
        if (NeedsExportsObject)
        {
            parameters.Insert(0, "exports");
            arguments.Insert(0, Options.Extend && Name.Length > 0 ? S.Code($"{place} = {place} || {{}}") : "{}");
        }

        var opening = S.Code($"({S.ClassicFunction(parameters)}{{\n{(Options.Strict ? S.Code($"\t'use~strict';\n") : "")}\n");
        var closing = S.Code($"\n\n}})({S.List(arguments)});");
        if (!Chunk.HasExports)
            return (opening, closing);
        if (Name.Length > 0 && !(Options.Extend && Chunk.HasNamedMode))
            opening = S.Code($"{(DeclaresVariable ? "var " + Name : place)} = {opening}");
        if (Name.Contains('.'))
            opening = S.Code($"{string.Join(Options.Compact ? "," : ";\n", GlobalPlace("this").Preparations)};\n{opening}");
        return (opening, !Options.Extend && Chunk.HasNamedMode ? S.Code($"\n\n\treturn~exports;{closing}") : closing);
    }
}
