using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Shaking;
using Furl.Text;
using static Furl.Explaining.Wording;

namespace Furl.Explaining;

/// <summary>The <c>why</c> option. It takes a module's path, a package, a top-level name, or <c>path#name</c>.</summary>
internal static class Why
{
    private const int MostAnswers = 5;

    public static (LogLevel Level, Log Log) Explain(Analysis analysis, string query)
    {
        var (reasons, live) = (new Reasons(analysis), analysis.Live);
        bool HasCode(Module module) => live[module].IsIncluded || module.IsEntry;
        var modules = analysis.Order.Modules.Where(module => Matches(module, query)).ToList();
        var answers = modules.Count > 0
            ? modules.OrderByDescending(HasCode)
                .Select(module => Answer(NameOf(module), HasCode(module) ? reasons.For(module) : null))
            : VariablesNamed(analysis, query).OrderByDescending(found => live.IsLive(found.Symbol))
                .Select(found => Answer(found.Subject, live.IsLive(found.Symbol) ? reasons.For(found.Symbol) : null));
        var shown = answers.Take(MostAnswers + 1).ToList();
        if (shown.Count == 0)
        {
            var known = analysis.Order.Modules
                .SelectMany(static module =>
                    module.Syntax.Exports.Keys.Select(static name => name.Text).Append(NameOf(module)));
            return (LogLevel.Warning, Logs.NothingToExplain(query, Spelling.Nearest(query, known)));
        }

        if (shown.Count > MostAnswers)
            shown[^1] = "More match: give a longer path, or path#name.";
        return (LogLevel.Info, Logs.Explanation(string.Join("\n\n", shown)));
    }

    private static string Answer(string subject, Reason? reason) => reason is null
        ? $"{subject} is not in the bundle: nothing that is kept uses it."
        : $"{subject} is in the bundle because:{string.Concat(reason.Steps.Select(static step => "\n  " + step))}";

    private static bool Matches(Module module, string query)
    {
        var (path, wanted) = ("/" + module.Id.Replace('\\', '/'), query.Replace('\\', '/'));
        var end = "/" + (wanted.StartsWith("./", StringComparison.Ordinal) ? wanted[2..] : wanted);
        return path.EndsWith(end, StringComparison.Ordinal) || NameOf(module) == wanted
            || Package.Of(module.Id)?.Name == wanted;
    }

    private static IEnumerable<(string Subject, SymbolId Symbol)> VariablesNamed(Analysis analysis, string query)
    {
        var split = query.LastIndexOf('#');
        var name = Atom.Of(query[(split + 1)..]);
        HashSet<SymbolId> seen = [];
        foreach (var module in analysis.Order.Modules.Where(module => split < 0 || Matches(module, query[..split])))
        {
            var isExported = module.Syntax.Exports.ContainsKey(name)
                || (split >= 0 && analysis.Links.ExportsOf(module).Any(export => export.Name == name));
            var symbol = isExported
                ? analysis.Links.Find(module, name).Symbol
                : KeptVariable(module, name, analysis.Live);
            if (!symbol.IsNone && seen.Add(symbol))
                yield return ($"\"{name}\" of {NameOf(module)}", analysis.Live.OriginalOf(symbol));
        }
    }

    private static SymbolId KeptVariable(Module module, Atom name, Liveness live)
    {
        var slot = Array.FindIndex(module.Tree.Symbols, symbol =>
            symbol.Name == name
                && symbol is { Scope: 0, Kind: not (SymbolKind.Import or SymbolKind.Global or SymbolKind.FixedThis) });
        return slot > 0 && live[module].IsLive(slot) ? module.SymbolAt(slot) : default;
    }
}
