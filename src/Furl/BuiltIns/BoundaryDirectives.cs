using Furl.Diagnostics;
using Furl.Graph;
using Furl.Output;
using Furl.Resolution;
using Furl.Syntax;

namespace Furl.BuiltIns;

/// <summary>Keeps <c>"use client"</c> and <c>"use server"</c>, by which frameworks tell where a whole file runs.</summary>
internal static class BoundaryDirectives
{
    public static bool IsBoundary(string directive) => directive is "use client" or "use server";

    /// <summary>Puts the directive of the module that a chunk stands for at the chunk's top, and warns of those that are lost.</summary>
    public static Addons Keep(Addons addons, Module? facade, IReadOnlyList<Module> modules, LogHandler log)
    {
        var kept = facade is null ? null : Of(facade);
        foreach (var module in modules)
        {
            // Component libraries mark every file, and their users can do nothing about it.
            if (Of(module) is { } lost && lost != kept && !addons.Banner.Contains(lost, StringComparison.Ordinal) && !TsConfigCache.IsInstalled(module.Id))
                log(LogLevel.Warning, Logs.DirectiveLeftOut(lost, Graph.Loading.ModuleIds.Display(module.Id)));
        }
        return kept is null || addons.Banner.Contains(kept, StringComparison.Ordinal) ? addons
            : addons with { Banner = $"{addons.Banner}{(addons.Banner.Length > 0 ? "\n" : "")}'{kept}';" };
    }

    // Read from the text, since transforms put imports and wrappers before the directives.
    private static string? Of(Module module)
    {
        var text = module.OriginalSource.Bytes.AsSpan();
        var at = text.StartsWith("#!"u8) ? JsChars.LineLength(text) : 0;
        while ((at = JsChars.SkipTrivia(text, at)) < text.Length && text[at] is (byte)'"' or (byte)'\'' && text[(at + 1)..].IndexOf(text[at]) is > 0 and < 32 and var length)
        {
            var directive = module.OriginalSource.Substring(at + 1, at + 1 + length);
            if (IsBoundary(directive))
                return directive;
            at = JsChars.SkipTrivia(text, at + length + 2);
            at += text[at..].StartsWith(";"u8) ? 1 : 0;
        }
        return null;
    }
}
