using System.Text;

namespace Furl.Rendering.Formats;

internal sealed class CommonJsFormat(ChunkInterface chunk, Snippets snippets) : ExportsObjectFormat(chunk, snippets)
{
    public override Wrapper Wrap(string intro, string outro) => new(
        Options.Strict ? S.Paragraph("'use strict';") : "",
        intro + S.Paragraph(Markers()) + S.Paragraph(Requires()) + InteropDeclarations(),
        ExportStatements(S.Code($"module.exports = ")) + outro,
        "");

    private string Requires()
    {
        var code = new StringBuilder();
        Dependency? previous = null;
        foreach (var dependency in Chunk.Dependencies)
        {
            var continuesStatement = Options.Compact && previous?.HasBindings == dependency.HasBindings;
            if (previous is not null)
                code.Append(continuesStatement ? "," : ";" + S.NewLine);
            if (dependency.HasBindings)
                code.Append(continuesStatement ? "" : S.Const + " ").Append(S.Code($"{dependency.Holders.Module} = "));
            code.Append("require('").Append(dependency.Path).Append("')");
            previous = dependency;
        }

        return previous is null ? "" : code.Append(';').ToString();
    }
}
