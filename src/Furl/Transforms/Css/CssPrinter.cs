using Furl.Text;

namespace Furl.Transforms.Css;

/// <summary>Prints a sheet's statements as they were written, with its replacements made.</summary>
/// <param name="sheet">The sheet.</param>
/// <param name="writer">Where the text goes.</param>
/// <param name="urlOf">An asset's address, ready to stand between double quotes.</param>
internal class CssPrinter(StyleSheet sheet, CssWriter writer, Func<CssAsset, string> urlOf)
{
    protected StyleSheet Sheet { get; } = sheet;

    protected CssWriter Writer { get; } = writer;

    protected CssToken[] Tokens { get; } = sheet.Tokens;

    /// <summary>Prints statements with the comments before each, from the token <paramref name="start"/> to <paramref name="end"/>.</summary>
    public void Print(IEnumerable<CssStatement> statements, int start, int end)
    {
        foreach (var statement in statements)
        {
            // A removed statement takes its line with it.
            PrintGap(start, statement.IsRemoved && statement.First > start && Tokens[statement.First - 1].Kind == CssTokenKind.Space ? statement.First - 1 : statement.First);
            var opensText = statement.IsRemoved && statement.First == 0 && Tokens[statement.End].Kind == CssTokenKind.Space;
            start = opensText ? statement.End + 1 : statement.End;
            if (statement.IsRemoved)
                continue;
            if (statement.IsUnwrapped)
                PrintChildren(statement);
            else
                Print(statement);
        }
        PrintGap(start, end);
    }

    public virtual void Print(CssStatement statement)
    {
        Writer.Map(Sheet, statement.First);
        var end = statement.Stop;
        while (statement.Children is null && end > statement.First && Tokens[end - 1].IsBlank)
            end--;
        PrintTokens(statement.First, end);
        Writer.Write(statement.Children is null ? ";"u8 : "{"u8);
        if (statement.Children is null)
        {
            PrintTokens(end, statement.Stop);
            return;
        }
        PrintChildren(statement);
        Writer.Write("}"u8);
    }

    protected void PrintChildren(CssStatement rule) => Print(rule.Children!, rule.Stop + 1, rule.End - 1);

    protected virtual void PrintGap(int start, int end) => PrintTokens(start, end);

    protected void PrintToken(int token)
    {
        var bytes = Sheet.Bytes(token);
        if (Sheet.Replacements.Count > 0 && Sheet.Replacements.TryGetValue(token, out var text))
            Writer.Write(text);
        else if (Tokens[token].Kind is CssTokenKind.Url or CssTokenKind.String && Sheet.Assets.TryGetValue(token, out var asset))
            Writer.Write(Tokens[token].Kind == CssTokenKind.Url ? $"url({Quote(asset)})" : Quote(asset));
        else if (Tokens[token].Kind == CssTokenKind.Comment && bytes.StartsWith("/*# sourceMappingURL="u8))
            return;
        else if (Tokens[token].IsBlank && bytes.Contains((byte)'\r'))
            Writer.Write(Wtf8.Decode(bytes).Replace("\r\n", "\n").Replace('\r', '\n'));
        else
            Writer.Write(bytes);
    }

    private string Quote(CssAsset asset) => $"\"{urlOf(asset)}{CssUrl.EscapeSuffix(asset.Suffix)}\"";

    private void PrintTokens(int start, int end)
    {
        for (var token = start; token < end; token++)
            PrintToken(token);
    }
}
