using Furl.Diagnostics;
using Furl.Output;
using Furl.Syntax;

namespace Furl.Rendering;

/// <summary>
/// The parser lets sloppy code pass in a file without imports, since plugins read CommonJS with it. This finds such
/// code that no plugin converted and that tree-shaking kept.
/// </summary>
internal static class StrictCheck
{
    public static void Run(ChunkCode code, OutputFolder bundle)
    {
        var suspects = code.Chunk.Modules.FindAll(static module => module.Tree.Facts.FirstSloppySyntax is not null);
        if (suspects.Count == 0 || bundle.Options is { Format: not OutputFormat.Es, Strict: false })
            return;
        try
        {
            // Without an import or an export, the chunk may yet be run as a script.
            var facts = Parser.Parse(new(code.Content.ToArray()), new() { Jsx = true }).Facts;
            if (facts is { NeedsSloppyMode: true, FirstSloppySyntax: { } sloppy } && Blame(sloppy.Problem) is { } log)
                bundle.Log(LogLevel.Warning, log);
        }
        catch (BuildException error)
        {
            // Any other fault is a plugin's, which may mean to write something else than JavaScript.
            if (Blame(error.Log.Message) is { } log)
                throw log.ToException();
        }

        Log? Blame(string problem)
        {
            foreach (var module in suspects)
            {
                if (module.Tree.Facts.FirstSloppySyntax is { } sloppy && sloppy.Problem == problem)
                    return module.Graph.Place(Logs.SloppyInStrictOutput(problem), module, sloppy.Start, sloppy.Start);
            }

            return null;
        }
    }
}
