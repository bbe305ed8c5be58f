using Furl.Diagnostics;
using Furl.Graph;

namespace Furl.Explaining;

/// <summary>The <c>why</c> option. It takes a module's path, a package, a top-level name, or <c>path#name</c>.</summary>
internal static class Why
{
    private const int MostAnswers = 5;

    public static (LogLevel Level, Log Log) Explain(ModuleGraph graph, string query)
    {
        var reasons = new Reasons(graph);
        var modules = graph.Modules.FindAll(module => Matches(module, query));
        var answers = modules.Count > 0
            ? modules.OrderByDescending(HasCode).Select(module => Answer(Reasons.NameOf(module), HasCode(module) ? reasons.For(module) : null))
            : VariablesNamed(graph, query).OrderByDescending(static found => found.Variable is { IsIncluded: true })
                .Select(found => Answer($"\"{found.Name}\" of {Reasons.NameOf(found.Module)}", found.Variable is { IsIncluded: true } kept ? reasons.For(kept) : null));
        var shown = answers.Take(MostAnswers + 1).ToList();
        if (shown.Count == 0)
        {
            var known = graph.Modules.SelectMany(static module => module.Syntax.Exports.Keys.Select(static name => name.Text).Append(Reasons.NameOf(module)));
            return (LogLevel.Warning, Logs.NothingToExplain(query, Spelling.Nearest(query, known)));
        }

        if (shown.Count > MostAnswers)
            shown[^1] = "More match: give a longer path, or path#name.";
        return (LogLevel.Info, Logs.Explanation(string.Join("\n\n", shown)));
    }

    private static string Answer(string subject, IEnumerable<string>? steps) => steps is null
        ? $"{subject} is not in the bundle: nothing that is kept uses it."
        : $"{subject} is in the bundle because:{string.Concat(steps.Select(static step => "\n  " + step))}";

    private static bool HasCode(Module module) => module.IsIncluded || module.IsEntry;

    private static bool Matches(Module module, string query)
    {
        var (path, wanted) = ("/" + module.Id.Replace('\\', '/'), query.Replace('\\', '/'));
        return path.EndsWith("/" + (wanted.StartsWith("./", StringComparison.Ordinal) ? wanted[2..] : wanted), StringComparison.Ordinal)
            || Reasons.NameOf(module) == wanted || Package.Of(module.Id)?.Name == wanted;
    }

    private static IEnumerable<(Module Module, string Name, Variable? Variable)> VariablesNamed(ModuleGraph graph, string query)
    {
        var split = query.LastIndexOf('#');
        var (name, atom) = (query[(split + 1)..], Text.Atom.Of(query[(split + 1)..]));
        HashSet<Variable> seen = [];
        foreach (var module in graph.Modules.Where(module => split < 0 || Matches(module, query[..split])))
        {
            var isExported = module.Syntax.Exports.ContainsKey(atom) || (split >= 0 && module.Exports.FindListed(name) is not null);
            var variable = isExported ? module.Exports.Find(atom) : module.IncludedTopLevelVariables().FirstOrDefault(declared => declared.Atom == atom);
            if (variable is not null && seen.Add(variable))
                yield return (module, name, variable.IsIncluded ? variable : variable.Original);
        }
    }
}
