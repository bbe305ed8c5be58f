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
        if (DefaultName().Match(text) is { Success: true } named)
            return text.Replace(named.Value, $"export = {named.Groups["name"].Value};", StringComparison.Ordinal);
        if (DefaultReexport().Match(text) is { Success: true } reexport)
        {
            var imported = reexport.Groups["name"].Success ? reexport.Groups["name"].Value : "default";
            return text.Replace(reexport.Value, $"import {{ {imported} as _default }} from {reexport.Groups["from"].Value};\nexport = _default;", StringComparison.Ordinal);
        }
        string? name = null;
        var declared = DefaultDeclaration().Replace(text, match =>
        {
            name = match.Groups["name"].Success ? match.Groups["name"].Value : "_default";
            return $"declare {match.Groups["kind"].Value} {name}";
        });
        return name is null ? text : $"{declared}export = {name};\n";
    }

    [GeneratedRegex(@"^export (default |\{[^}]*\bdefault\s*[,}]|\* as default )", RegexOptions.Multiline)]
    private static partial Regex DefaultExport();

    [GeneratedRegex("""^import ['"][^'"]+\.(css|scss|sass|less)['"];\r?\n""", RegexOptions.Multiline)]
    private static partial Regex StyleImport();

    // Comments are matched only so that examples in them are passed over.
    [GeneratedRegex("""/\*[\s\S]*?\*/|(?<before>\b(from |import |import\(|require\(|declare module )['"])(?<id>[^'"\n]+)""")]
    private static partial Regex Specifier();

    [GeneratedRegex(@"^export (default (?<name>[\w$]+)|\{ (?<name>[\w$]+) as default \});", RegexOptions.Multiline)]
    private static partial Regex DefaultName();

    [GeneratedRegex(@"^export \{ ((?<name>[\w$]+) as )?default \} from (?<from>[^;]+);", RegexOptions.Multiline)]
    private static partial Regex DefaultReexport();

    [GeneratedRegex(@"^export default (?<kind>function|(abstract )?class)( (?!extends\b|implements\b)(?<name>[\w$]+))?", RegexOptions.Multiline)]
    private static partial Regex DefaultDeclaration();
}
