using Furl.Diagnostics;

namespace Furl.Transforms.Css;

/// <summary>Gives a sheet's classes, ids and animations names of their own, and works out what it exports.</summary>
/// <param name="sheet">The sheet to change.</param>
/// <param name="names">The new names.</param>
/// <param name="loadDependency">Loads the sheet that a string token names.</param>
internal sealed class CssModule(StyleSheet sheet, ScopedNames names, Func<int, StyleSheet> loadDependency)
{
    private readonly CssToken[] _tokens = sheet.Tokens;
    private readonly OrderedDictionary<string, string> _locals = [];
    private readonly OrderedDictionary<string, string> _values = [];
    private readonly HashSet<string> _animations = [];

    /// <summary>The string token of each value that could name a file.</summary>
    private readonly Dictionary<string, int> _paths = [];

    // For each class, what it composes: the token of a class in this sheet, or finished names from elsewhere.
    private readonly Dictionary<string, List<(int Token, string? Names)>> _compositions = [];

    public void Localize()
    {
        foreach (var statement in sheet.Statements.Where(statement => statement.IsAtRule("value")))
            DefineValues(statement);
        Visit(sheet.Statements, parent: null, isLocal: true);
        foreach (var statement in sheet.AllStatements())
        {
            if (statement.Kind == CssStatementKind.Declaration)
                RenameAnimations(statement);
        }
        var exports = sheet.Exports = new(_values);
        foreach (var local in _locals.Keys)
            exports[local] = string.Join(' ', Compose(local));
    }

    private string Rename(string local) => _locals.GetValueOrDefault(local) ?? (_locals[local] = names.Of(local));

    private void Visit(List<CssStatement> statements, CssStatement? parent, bool isLocal)
    {
        foreach (var statement in statements.Where(statement => !statement.IsRemoved))
        {
            var childrenAreLocal = isLocal;
            if (statement.Kind == CssStatementKind.Declaration)
            {
                if (statement.Name is "composes" or "compose-with")
                    ReadComposes(statement, parent);
                else
                    ReplaceValues(statement);
            }
            else if (statement.Kind == CssStatementKind.AtRule && statement.IsVariantOf("keyframes"))
            {
                DefineAnimation(statement, isLocal);
                foreach (var declaration in (statement.Children ?? []).SelectMany(frame => frame.Children ?? []))
                    ReplaceValues(declaration);
                continue;
            }
            else if (statement.Kind == CssStatementKind.AtRule && !statement.IsAtRule("scope"))
            {
                ReplaceValues(statement);
            }
            else if (statement.Children is not null && _tokens[statement.First].Mark == ':' && sheet.Text(statement.First, statement.Stop) is (":global" or ":local" or ":export") and var selector)
            {
                childrenAreLocal = selector == ":local";
                statement.IsUnwrapped = true;
                if (selector == ":export")
                    ReadExports(statement);
            }
            else
            {
                RenameSelectors(statement.Body, statement.Stop, isLocal);
            }
            if (statement.Children is not null && !statement.IsRemoved)
                Visit(statement.Children, statement, childrenAreLocal);
        }
    }

    private void RenameSelectors(int start, int end, bool startsLocal)
    {
        var isLocal = startsLocal;
        for (var at = start; at < end; at = _tokens[at].Last + 1)
        {
            var token = _tokens[at];
            if (token.Mark == ',')
                isLocal = startsLocal;
            else if (token.Mark == '(')
                RenameSelectors(at + 1, token.Last, isLocal);
            else if (token.Kind == CssTokenKind.Hash && isLocal)
                sheet.Replacements[at] = "#" + CssLexer.EscapeName(Rename(sheet.Value(at)));
            else if (token.Mark == '.' && _tokens[at + 1].Kind == CssTokenKind.Name && isLocal)
                sheet.Replacements[++at] = CssLexer.EscapeName(Rename(sheet.Value(at)));
            else if (token.Mark == ':' && _tokens[at + 1].Kind is CssTokenKind.Name or CssTokenKind.Function && sheet.Value(at + 1) is ("global" or "local") and var scope)
                isLocal = SwitchScope(++at, scope == "local", isLocal, isAfterSpace: at - 1 == start || _tokens[at - 2].IsBlank);
        }
    }

    /// <summary>Removes a <c>:global</c> or <c>:local</c>, and returns whether what follows it is local.</summary>
    private bool SwitchScope(int word, bool toLocal, bool isLocal, bool isAfterSpace)
    {
        var close = _tokens[word].Last;
        sheet.Replacements[word - 1] = sheet.Replacements[word] = sheet.Replacements[close] = "";
        if (close == word)
        {
            if (isAfterSpace)
                DropSpace(word + 1);
            return toLocal;
        }
        DropSpace(word + 1);
        DropSpace(close - 1);
        RenameSelectors(word + 1, close, toLocal);
        return isLocal;

        void DropSpace(int token)
        {
            if (_tokens[token].Kind == CssTokenKind.Space)
                sheet.Replacements[token] = "";
        }
    }

    private void DefineAnimation(CssStatement rule, bool isLocal)
    {
        var name = sheet.SkipBlank(rule.Body);
        var function = _tokens[name].Mark == ':' ? name + 1 : name;
        if (UnwrapScope(function) is { } toLocal)
        {
            sheet.Replacements[name] = "";
            (isLocal, name) = (toLocal, sheet.SkipBlank(function + 1));
        }
        if (isLocal && _tokens[name].Kind is CssTokenKind.Name or CssTokenKind.String)
        {
            _animations.Add(sheet.Value(name));
            sheet.Replacements[name] = CssLexer.EscapeName(Rename(sheet.Value(name)));
        }
    }

    /// <summary>Removes a <c>global()</c> or <c>local()</c> around a name, and says if it was local.</summary>
    private bool? UnwrapScope(int function)
    {
        if (!sheet.Is(function, "global("u8) && !sheet.Is(function, "local("u8))
            return null;
        sheet.Replacements[function] = sheet.Replacements[_tokens[function].Last] = "";
        return sheet.Is(function, "local("u8);
    }

    private void RenameAnimations(CssStatement declaration)
    {
        var isShorthand = declaration.IsVariantOf("animation");
        if (!isShorthand && !declaration.IsVariantOf("animation-name"))
            return;
        // In the shorthand a keyword is only a name once its own slot is taken: `animation: ease ease`.
        var takenSlots = new HashSet<int>();
        foreach (var word in sheet.Words(declaration.Body, declaration.Stop))
        {
            var value = sheet.Value(word);
            if (_tokens[word].Mark == ',')
                takenSlots.Clear();
            else if (_tokens[word].Mark == ':' && UnwrapScope(word + 1) is not null)
                sheet.Replacements[word] = "";
            else if (UnwrapScope(word) is { } isLocal)
            {
                if (isLocal && sheet.SkipBlank(word + 1) is var name && _tokens[name].Kind == CssTokenKind.Name)
                    sheet.Replacements[name] = CssLexer.EscapeName(Rename(sheet.Value(name)));
            }
            else if (isShorthand && _tokens[word].Kind != CssTokenKind.String && AnimationSlotOf(value) is > 0 and var slot && takenSlots.Add(slot))
                continue;
            else if (_tokens[word].Kind is CssTokenKind.Name or CssTokenKind.String && _animations.Contains(value))
                sheet.Replacements[word] = CssLexer.EscapeName(_locals[value]);
        }
    }

    private static int AnimationSlotOf(string keyword) => keyword switch
    {
        "linear" or "ease" or "ease-in" or "ease-out" or "ease-in-out" or "step-start" or "step-end" or "steps" or "cubic-bezier" => 1,
        "infinite" => 2,
        "normal" or "reverse" or "alternate" or "alternate-reverse" => 3,
        "forwards" or "backwards" or "both" => 4,
        "running" or "paused" => 5,
        _ => 0,
    };

    private void ReadComposes(CssStatement declaration, CssStatement? rule)
    {
        declaration.IsRemoved = true;
        var selectors = rule?.Kind == CssStatementKind.StyleRule ? Split(sheet.Words(rule.First, rule.Stop)) : [[]];
        var owners = selectors.Select(SingleClassOf).ToList();
        if (owners.Contains(null))
            throw sheet.Error("`composes` works only in a rule whose selectors are single local classes.", "move it into a rule such as .name { … }", declaration.First);
        foreach (var list in Split(sheet.Words(declaration.Body, declaration.Stop)))
        {
            var hasSource = list.Count > 2 && sheet.Is(list[^2], "from"u8);
            var other = hasSource && !sheet.Is(list[^1], "global"u8) ? LoadFrom(list[^1]) : null;
            foreach (var word in hasSource ? list[..^2] : list)
            {
                var composed = sheet.Is(word, "global("u8) ? sheet.Text(word + 1, _tokens[word].Last)
                    : _tokens[word].Kind != CssTokenKind.Name ? throw sheet.Error("This is not a class's name.", "write `composes: name;`, with no dot", word)
                    : other?.Exports is not null ? ExportOf(other, word)
                    : hasSource ? sheet.Value(word) : null;
                foreach (var owner in owners)
                    (_compositions.GetValueOrDefault(owner!) ?? (_compositions[owner!] = [])).Add((word, composed));
            }
        }
    }

    private string? SingleClassOf(List<int> selector)
    {
        if (selector is [var colon, var function] && _tokens[colon].Mark == ':' && sheet.Is(function, "local("u8))
            selector = sheet.Words(function + 1, _tokens[function].Last);
        return selector is [var dot, var name] && _tokens[dot].Mark == '.' && sheet.Replacements.ContainsKey(name) ? sheet.Value(name) : null;
    }

    private List<string> Compose(string local)
    {
        var result = new List<string>();
        var visited = new HashSet<string>();
        var pending = new Stack<(string Text, bool IsLocal)>([(local, true)]);
        while (pending.TryPop(out var next))
        {
            if (!next.IsLocal)
            {
                result.AddRange(next.Text.Split(' '));
                continue;
            }
            if (!visited.Add(next.Text))
                continue;
            result.Add(_locals[next.Text]);
            foreach (var (token, finished) in Enumerable.Reverse(_compositions.GetValueOrDefault(next.Text) ?? []))
                pending.Push(finished is not null ? (finished, false) : _locals.ContainsKey(sheet.Value(token)) ? (sheet.Value(token), true) : throw Missing(token, sheet, _locals.Keys));
        }
        return [.. result.Distinct()];
    }

    /// <summary><c>@value name: text;</c> or <c>@value first, second as other from "./file.css";</c></summary>
    private void DefineValues(CssStatement rule)
    {
        rule.IsRemoved = true;
        var words = sheet.Words(rule.Body, rule.Stop);
        if (words.Count > 2 && sheet.Is(words[^2], "from"u8))
        {
            var other = LoadFrom(words[^1]);
            var list = _tokens[words[0]].Mark == '(' ? sheet.Words(words[0] + 1, _tokens[words[0]].Last) : words[..^2];
            foreach (var item in Split(list).Where(item => item.Count > 0))
                _values[sheet.Value(item[^1])] = ExportOf(other, item[0]);
            return;
        }
        if (words.Count < 2 || _tokens[words[0]].Kind != CssTokenKind.Name)
            throw sheet.Error("This @value lacks a name or a value.", "write @value name: value;", rule.First);
        var start = _tokens[words[1]].Mark == ':' ? words[1] + 1 : words[1];
        if (sheet.Words(start, rule.Stop) is [var only] && PathIn(only) is { } path)
            _paths[sheet.Value(words[0])] = path;
        ReplaceValues(start, rule.Stop);
        _values[sheet.Value(words[0])] = sheet.Text(start, rule.Stop);
    }

    private void ReadExports(CssStatement rule)
    {
        rule.IsRemoved = true;
        foreach (var declaration in rule.Children!.Where(child => child.Kind == CssStatementKind.Declaration).ToList())
        {
            ReplaceValues(declaration);
            _values[sheet.Value(declaration.First)] = sheet.Text(declaration.Body, declaration.Stop);
        }
    }

    private void ReplaceValues(CssStatement statement) => ReplaceValues(statement.Body, statement.Stop);

    private void ReplaceValues(int start, int end)
    {
        for (var token = start; token < end && _values.Count > 0; token++)
        {
            if (_tokens[token].Kind == CssTokenKind.Name && _values.TryGetValue(sheet.Value(token), out var value))
                sheet.Replacements[token] = value;
        }
    }

    private int? PathIn(int token) => _tokens[token].Kind == CssTokenKind.String ? token
        : _paths.TryGetValue(sheet.Value(token), out var path) ? path : null;

    private StyleSheet LoadFrom(int token) => PathIn(token) is { } path
        ? loadDependency(path)
        : throw sheet.Error("A quoted path, or a @value that holds one, must follow `from`.",
            "write from \"./file.css\"", token);

    private string ExportOf(StyleSheet other, int token) =>
        other.Exports?.GetValueOrDefault(sheet.Value(token)) ?? throw Missing(token, other, (other.Exports ?? []).Keys);

    private BuildException Missing(int token, StyleSheet owner, IEnumerable<string> known) =>
        new(sheet.Place(Logs.MissingCssName(sheet.Value(token), owner.Path, Spelling.Nearest(sheet.Value(token), known)), token));

    private List<List<int>> Split(List<int> words)
    {
        List<List<int>> lists = [[]];
        foreach (var word in words)
        {
            if (_tokens[word].Mark == ',')
                lists.Add([]);
            else
                lists[^1].Add(word);
        }
        return lists;
    }
}
