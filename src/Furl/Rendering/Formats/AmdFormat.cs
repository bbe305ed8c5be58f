using Furl.Diagnostics;

namespace Furl.Rendering.Formats;

internal sealed class AmdFormat(ChunkInterface chunk, Snippets snippets, LogHandler log) : FactoryFormat(chunk, snippets, log)
{
    protected override (string Opening, string Closing) Enclose()
    {
        List<string> special = ["module", "require", "exports"];
        special.RemoveAll(name => !(name == "exports" ? NeedsExportsObject : Chunk.UsedGlobals.Contains(name)));
        var factory = S.ClassicFunction(special.Concat(Chunk.Dependencies.Select(static dependency => dependency.Holders.Module)));
        return (S.Code($"{Options.Amd.Define}({DefineArguments(special)}({factory}{{{InlineUseStrict}\n\n"), S.Code($"\n\n}}));"));
    }
}
