namespace Furl.Transforms.Css;

/// <summary>Groups tokens into statements. It knows no properties or selectors, so syntax newer than Furl passes through.</summary>
internal static class CssParser
{
    public static List<CssStatement> Parse(StyleSheet sheet) => ParseList(sheet, 0, sheet.Tokens.Length - 1, isNested: false);

    private static List<CssStatement> ParseList(StyleSheet sheet, int start, int end, bool isNested)
    {
        var statements = new List<CssStatement>();
        for (var at = start; at < end;)
        {
            if (sheet.Tokens[at].IsBlank || (isNested && sheet.Tokens[at].Mark == ';'))
            {
                at++;
                continue;
            }
            statements.Add(ParseStatement(sheet, at, end, isNested));
            at = statements[^1].End;
        }
        return statements;
    }

    private static CssStatement ParseStatement(StyleSheet sheet, int first, int limit, bool isNested)
    {
        var tokens = sheet.Tokens;
        var isAtRule = tokens[first].Kind == CssTokenKind.AtKeyword;
        var colon = sheet.SkipBlank(first + 1);
        var mayDeclare = isNested && tokens[first].Kind == CssTokenKind.Name && tokens[colon].Mark == ':';
        // `a:hover { … }` is a nested rule, but a custom property's value may hold braces.
        var takesBraces = mayDeclare && sheet.Bytes(first).StartsWith("--"u8);
        var stop = first;
        while (stop < limit && !(tokens[stop].Mark == ';' && (isNested || isAtRule)) && !(tokens[stop].Mark == '{' && !takesBraces))
            stop = tokens[stop].Last + 1;

        var hasBlock = stop < limit && tokens[stop].Mark == '{';
        var end = stop < limit ? tokens[stop].Last + 1 : limit;
        if (mayDeclare && !hasBlock)
            return new(CssStatementKind.Declaration, sheet.Value(first).ToLowerInvariant(), first, colon + 1, stop, end);
        var children = hasBlock ? ParseList(sheet, stop + 1, end - 1, isNested: true) : null;
        return isAtRule
            ? new(CssStatementKind.AtRule, sheet.Value(first).ToLowerInvariant(), first, first + 1, stop, end) { Children = children }
            : new(CssStatementKind.StyleRule, "", first, first, stop, end) { Children = children };
    }
}
