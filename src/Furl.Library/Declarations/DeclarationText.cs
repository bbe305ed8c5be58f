using System.Text.RegularExpressions;

namespace Furl.Library.Declarations;

/// <summary>Edits what tsc emits. Its layout is regular: each top-level statement starts a line.</summary>
internal static partial class DeclarationText
{
    public static bool HasDefaultExport(string text) => DefaultExport().IsMatch(text);

    /// <summary>Passes each specifier through <paramref name="map"/>, and drops imports of style sheets, which types cannot resolve.</summary>
    public static string MapSpecifiers(string text, Func<string, string> map) =>
        Specifier().Replace(StyleImport().Replace(text, ""), match => match.Groups["id"].Success ? match.Groups["before"].Value + map(match.Groups["id"].Value) : match.Value);

    /// <summary>For a CommonJS bundle whose only export is the default one, which becomes <c>module.exports</c> itself.</summary>
    public static string WithExportAssignment(string text)
    {
        string? name = null;
        var rest = DefaultName().Replace(text, match =>
        {
            name = match.Groups["name"].Value;
            return "";
        });
        rest = DefaultInList().Replace(rest, match =>
        {
            var (local, from) = (match.Groups["name"].Success ? match.Groups["name"].Value
                : "default", match.Groups["from"].Value);
            name = from is "" ? local : "_default";
            var others = (match.Groups["before"].Value + match.Groups["after"].Value).Trim(' ', ',');
            return (others is "" ? "" : $"export {{ {others} }}{from};\n")
                + (from is "" ? "" : $"import {{ {local} as _default }}{from};\n");
        });
        rest = DefaultDeclaration().Replace(rest, match =>
        {
            name = match.Groups["name"].Success ? match.Groups["name"].Value : "_default";
            return $"declare {match.Groups["kind"].Value} {name}";
        });
        // TypeScript makes the other exports members of the assigned one, as is wanted, but it also complains.
        var excuse = OtherExport().IsMatch(rest) ? "// @ts-ignore The other exports are types.\n" : "";
        return name is null ? text : $"{rest}{excuse}export = {name};\n";
    }

    [GeneratedRegex(@"^export (?!\{\})", RegexOptions.Multiline)]
    private static partial Regex OtherExport();

    [GeneratedRegex(@"^export (default |\{[^}]*\bdefault\s*[,}]|\* as default )", RegexOptions.Multiline)]
    private static partial Regex DefaultExport();

    [GeneratedRegex("""^import ['"][^'"]+\.(css|scss|sass|less)['"];\r?\n""", RegexOptions.Multiline)]
    private static partial Regex StyleImport();

    // Comments are matched only so that examples in them are passed over.
    [GeneratedRegex("""/\*[\s\S]*?\*/|(?<before>\b(from |import |import\(|require\(|declare module )['"])(?<id>[^'"\n]+)""")]
    private static partial Regex Specifier();

    [GeneratedRegex(@"^export default (?<name>[\w$]+);\r?\n", RegexOptions.Multiline)]
    private static partial Regex DefaultName();

    [GeneratedRegex(
        @"^export \{ (?<before>[^}]*, )?((?<name>[\w$]+) as )?default(, (?<after>[^}]*))? ?\}"
        + @"(?<from> from [^;]+)?;\r?\n",
        RegexOptions.Multiline)]
    private static partial Regex DefaultInList();

    [GeneratedRegex(@"^export default (?<kind>function|(abstract )?class)( (?!extends\b|implements\b)(?<name>[\w$]+))?", RegexOptions.Multiline)]
    private static partial Regex DefaultDeclaration();
}
