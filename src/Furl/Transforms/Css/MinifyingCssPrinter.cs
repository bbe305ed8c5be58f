using System.Text;
using Furl.Syntax;

namespace Furl.Transforms.Css;

/// <summary>Prints a sheet in fewer bytes. It never merges or reorders rules, so the cascade cannot change.</summary>
internal sealed class MinifyingCssPrinter(StyleSheet sheet, CssWriter writer, Func<CssAsset, string> urlOf) : CssPrinter(sheet, writer, urlOf)
{
    public override void Print(CssStatement statement)
    {
        if (HasNoEffect(statement))
            return;
        Writer.Map(Sheet, statement.First);
        if (statement.Kind == CssStatementKind.Declaration)
        {
            PrintDeclaration(statement);
            return;
        }
        if (statement.Kind == CssStatementKind.AtRule)
        {
            PrintToken(statement.First);
            Writer.Write(Sheet.SkipBlank(statement.Body) < statement.Stop ? " "u8 : default);
        }
        // In a query a colon separates a feature from its value; in a selector, `a :b` differs from `a:b`.
        var tight = statement.Kind == CssStatementKind.StyleRule ? (statement.Children is null ? "," : ",>+~")
            : statement.Name is "media" or "container" ? ",:" : ",";
        PrintCompact(statement.Body, statement.Stop, tight, shortener: null);
        Writer.Write(statement.Children is null ? ";"u8 : "{"u8);
        if (statement.Children is null)
            return;
        PrintChildren(statement);
        Writer.TrimEnd(";"u8);
        Writer.Write("}"u8);
    }

    protected override void PrintGap(int start, int end)
    {
        for (var token = start; token < end; token++)
        {
            if (Tokens[token].Kind == CssTokenKind.Comment && SyntaxFacts.IsLicenseComment(Sheet.Bytes(token)))
                PrintToken(token);
        }
    }

    // Other at-rules act even when empty: `@layer` sets an order, and `@keyframes` replaces an animation.
    private static bool HasNoEffect(CssStatement statement) => statement.IsRemoved
        || (statement.Children?.TrueForAll(HasNoEffect) == true && (statement.Kind == CssStatementKind.StyleRule || statement.Name is "media" or "supports" or "container"));

    private void PrintDeclaration(CssStatement declaration)
    {
        PrintToken(declaration.First);
        Writer.Write(":"u8);
        if (declaration.Name is ['-', '-', ..] or "initial-value" or "result")
        {
            // Scripts can read a custom property's text, and `--on: ;` needs its space in older browsers.
            Writer.Write(Sheet.SkipBlank(declaration.Body) == declaration.Stop && declaration.Body < declaration.Stop ? " "u8 : default);
            PrintCompact(declaration.Body, declaration.Stop, tight: null, shortener: null);
        }
        else
        {
            PrintCompact(declaration.Body, declaration.Stop, ",/!*", CssValueShortener.For(Sheet, declaration));
        }
        Writer.Write(";"u8);
    }

    /// <param name="start">The first token.</param>
    /// <param name="end">The token after the last.</param>
    /// <param name="tight">The marks that need no space around them; null keeps a space wherever there was one.</param>
    /// <param name="shortener">Gives shorter spellings of values.</param>
    private void PrintCompact(int start, int end, string? tight, CssValueShortener? shortener)
    {
        var previous = -1;
        var (hasSpace, hasComment) = (false, false);
        for (var token = start; token < end; token++)
        {
            if (Sheet.Replacements.Count > 0 && Sheet.Replacements.GetValueOrDefault(token) is "")
                continue;
            if (Tokens[token].IsBlank)
            {
                hasSpace |= Tokens[token].Kind == CssTokenKind.Space;
                hasComment |= Tokens[token].Kind == CssTokenKind.Comment;
                continue;
            }
            if (previous >= 0 && (hasSpace || hasComment) && !CanTouch(Tokens[previous].Mark, Tokens[token].Mark, tight))
                Writer.Write(hasSpace ? " "u8 : "/**/"u8);
            (hasSpace, hasComment) = (false, false);
            // A style query compares with the text of a custom property, which is kept.
            if (tight is not null && Sheet.Is(token, "style("u8))
            {
                var close = Math.Min(Tokens[token].Last, end - 1);
                PrintCompact(token, close + 1, tight: null, shortener: null);
                token = close;
            }
            else if (shortener?.Shorten(token) is { } shorter)
            {
                Writer.Write(shorter);
                token = Tokens[token].Last;
            }
            else
            {
                PrintToken(token);
                // A backslash before a line break escapes nothing, and a hexadecimal escape eats one space.
                Writer.Write(Tokens[token].Mark == '\\' ? "\n"u8 : EndsInOpenEscape(token) && Tokens[token + 1].Kind == CssTokenKind.Comment ? " "u8 : default);
            }
            previous = token;
        }
    }

    private bool EndsInOpenEscape(int token) => Tokens[token].Kind != CssTokenKind.String && Ascii.Trim(Sheet.Bytes(token)).End.Value == Sheet.Bytes(token).Length
        && Sheet.Bytes(token).TrimEnd("0123456789abcdefABCDEF"u8) is [.., (byte)'\\'] and var stem && Sheet.Bytes(token).Length - stem.Length is > 0 and <= 6;

    private static bool CanTouch(char left, char right, string? tight)
    {
        if (tight is null || (left, right) is ('/', '*') or ('~' or '*', '='))
            return false;
        return left is '(' or '[' || right is ')' or ']' || tight.Contains(left) || tight.Contains(right);
    }
}
