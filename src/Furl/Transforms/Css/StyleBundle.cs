using Furl.Diagnostics;

namespace Furl.Transforms.Css;

/// <summary>Joins style sheets, with all that they import, into one text that cascades as they did apart.</summary>
internal sealed class StyleBundle
{
    private const int MaxParts = 100_000;

    private readonly List<Part> _parts = [];
    private readonly List<(StyleSheet Sheet, CssImport Import, IReadOnlyList<string> Conditions,
        int PartsAfter)> _externalImports = [];
    private readonly HashSet<string> _placed = [];
    private readonly HashSet<StyleSheet> _ancestors = [];

    /// <param name="sheets">The sheets, in the order in which a page would link them.</param>
    public StyleBundle(IEnumerable<StyleSheet> sheets)
    {
        // Of a sheet that comes twice the later copy wins every conflict, so go backwards and keep that one.
        foreach (var sheet in sheets.Reverse())
            Place(sheet, []);
        _parts.Reverse();
        _externalImports.Reverse();
    }

    public void Print(CssWriter writer, bool minify, Func<CssAsset, string> urlOf)
    {
        // Browsers only heed these two before all other rules.
        if (LayersBeforeExternalImports() is { Count: > 0 } layers)
        {
            writer.Write($"@layer {string.Join(minify ? "," : ", ", layers)};");
            EndLine();
        }
        foreach (var (sheet, import, outer, _) in _externalImports)
        {
            if (outer.Count > 0 && (import.Conditions.Count > 0 || outer.DistinctBy(condition => condition[1]).Count() < outer.Count))
                throw sheet.Error("This import of a URL is nested in conditions that one @import cannot express.", "move it to a sheet that is imported without conditions", import.Statement.First);
            PrinterOf(sheet).Print(import.Statement);
            if (outer.Count > 0)
            {
                writer.TrimEnd(";\n "u8);
                writer.Write($" {string.Join(' ', outer.OrderBy(condition => "lsm".IndexOf(condition[1])).Select(AsImportCondition))};");
            }
            EndLine();
        }
        foreach (var part in _parts)
        {
            foreach (var statement in part.Statements.Where(statement => statement.IsAtRule("namespace")))
            {
                PrinterOf(part.Sheet).Print(statement);
                EndLine();
            }
        }

        IReadOnlyList<string> open = [];
        foreach (var (sheet, statements, start, end, conditions) in _parts)
        {
            if (sheet.Words(start, end).Count == 0 && conditions.Count > 0 && !conditions.Any(IsLayer))
                continue;
            Enter(conditions);
            var printer = PrinterOf(sheet);
            var from = start;
            var run = new List<CssStatement>();
            foreach (var statement in statements)
            {
                if (!statement.IsAtRule("namespace"))
                {
                    run.Add(statement);
                    continue;
                }
                printer.Print(run, SkipSpace(sheet, from, statement.First), statement.First);
                (run, from) = ([], statement.End);
            }
            printer.Print(run, SkipSpace(sheet, from, end), end);
            EndLine();
        }
        Enter([]);

        // Conditions are compared by identity: two imports into an unnamed layer make two layers.
        void Enter(IReadOnlyList<string> conditions)
        {
            var shared = open.Zip(conditions).TakeWhile(pair => ReferenceEquals(pair.First, pair.Second)).Count();
            for (var count = open.Count; count > shared; count--)
                writer.Write(minify ? "}"u8 : "}\n"u8);
            foreach (var condition in conditions.Skip(shared))
                writer.Write(minify ? condition + "{" : condition + " {\n");
            open = conditions;
        }

        CssPrinter PrinterOf(StyleSheet sheet) => minify ? new MinifyingCssPrinter(sheet, writer, urlOf) : new CssPrinter(sheet, writer, urlOf);

        void EndLine()
        {
            writer.TrimEnd(" \t\n"u8);
            writer.Write(minify || writer.Text.IsEmpty ? default : "\n"u8);
        }
    }

    /// <summary>
    /// Imports of URLs move to the top, where their layers would come first. These are the layers that were named
    /// before them, in order.
    /// </summary>
    private List<string> LayersBeforeExternalImports()
    {
        if (_externalImports.Count == 0)
            return [];
        var last = Math.Max(0,
            _externalImports.FindLastIndex(each => each.Conditions.Concat(each.Import.Conditions).Any(IsLayer)));
        List<string> names = [];
        var (part, wasNeeded) = (0, false);
        foreach (var (_, import, outer, partsAfter) in _externalImports[..(last + 1)])
        {
            var count = names.Count;
            for (; part < _parts.Count - partsAfter; part++)
            {
                if (AddLayers(_parts[part].Conditions, names) is { } prefix)
                    AddLayers(_parts[part].Sheet, _parts[part].Statements, prefix, names);
            }
            wasNeeded |= names.Count > count;
            AddLayers([.. outer, .. import.Conditions], names);
        }
        return wasNeeded ? [.. names.Distinct()] : [];
    }

    /// <summary>
    /// Returns what precedes the names of layers inside; null if they are conditional or cannot be named.
    /// </summary>
    private static string? AddLayers(IReadOnlyList<string> conditions, List<string> names)
    {
        var prefix = "";
        foreach (var condition in conditions)
        {
            if (condition.Split(' ', 2) is not ["@layer", var name])
                return null;
            names.Add(prefix + name);
            prefix += name + ".";
        }
        return prefix;
    }

    private static void AddLayers(StyleSheet sheet, List<CssStatement> statements, string prefix, List<string> names)
    {
        foreach (var rule in statements.Where(statement => statement.IsAtRule("layer")))
        {
            var own = sheet.Text(rule.Body, rule.Stop).Split(',',
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            names.AddRange(own.Select(name => prefix + name));
            if (own is [var only] && rule.Children is not null)
                AddLayers(sheet, rule.Children, $"{prefix}{only}.", names);
        }
    }

    private static bool IsLayer(string condition) => condition.StartsWith("@layer", StringComparison.Ordinal);

    private static int SkipSpace(StyleSheet sheet, int token, int limit) => token < limit && sheet.Tokens[token].Kind == CssTokenKind.Space ? token + 1 : token;

    private static string AsImportCondition(string condition) => condition.Split(' ', 2) switch
    {
        ["@layer", var name] => $"layer({name})",
        ["@supports", var test] => $"supports{test}",
        ["@media", var query] => query,
        _ => "layer",
    };

    private void Place(StyleSheet sheet, IReadOnlyList<string> conditions)
    {
        // A layer's rank comes from its first mention, so there every copy counts. Browsers ignore a circular import.
        var isLayered = sheet.HasLayers || conditions.Any(IsLayer);
        if (_ancestors.Contains(sheet) || (!_placed.Add(string.Join('\0', conditions.Prepend(sheet.Path))) && !isLayered))
            return;
        if (_parts.Count > MaxParts || _ancestors.Count > CssLexer.MaxNesting)
            throw new BuildException(Logs.TooManyCssImports(sheet.Path));
        _ancestors.Add(sheet);
        var end = sheet.Tokens.Length - 1;
        var count = sheet.Statements.Count;
        foreach (var import in Enumerable.Reverse(sheet.Imports))
        {
            var index = sheet.Statements.LastIndexOf(import.Statement, count - 1);
            _parts.Add(new(sheet, sheet.Statements[(index + 1)..count], import.Statement.End, end, conditions));
            (end, count) = (import.Statement.First, index);
            if (import.Sheet is null)
                _externalImports.Add((sheet, import, conditions, _parts.Count));
            else
                Place(import.Sheet, [.. conditions, .. import.Conditions]);
        }
        _parts.Add(new(sheet, sheet.Statements[..count], 0, end, conditions));
        _ancestors.Remove(sheet);
    }

    /// <summary>A stretch of a sheet between two imports.</summary>
    private sealed record Part(StyleSheet Sheet, List<CssStatement> Statements, int Start, int End, IReadOnlyList<string> Conditions);
}
