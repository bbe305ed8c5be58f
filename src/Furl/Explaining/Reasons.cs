using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Explaining;

/// <summary>
/// Says why code is in a bundle. Tree-shaking notes the first use of each top-level variable, so following those notes
/// leads to ever earlier ones, and ends at a side effect or at an export of an entry.
/// </summary>
internal sealed class Reasons
{
    private const int LongestExcerpt = 60;

    private readonly Dictionary<Variable, (int Order, FirstUse Use)> _uses = [];
    private readonly List<Variable> _inOrder = [];

    // The import on a shortest way from an entry to each module.
    private readonly Dictionary<Module, Node> _importedAt = [];

    public Reasons(ModuleGraph graph)
    {
        foreach (var use in graph.FirstUses)
        {
            if (_uses.TryAdd(use.Variable, (_uses.Count, use)))
                _inOrder.Add(use.Variable);
        }

        List<Module> reached = [.. graph.Entries, .. graph.ImplicitEntries];
        var seen = reached.ToHashSet();
        for (var index = 0; index < reached.Count; index++)
        {
            var module = reached[index];
            var imports = module.Syntax.Requests.Select(request => (Target: module.Resolutions.GetValueOrDefault(request.Specifier), Node: new Node(module.Tree, request.Node.Index)))
                .Concat(module.DynamicImports.Where(static import => import.IsIncluded).Select(static import => (import.Target, import.Node)));
            foreach (var (target, node) in imports)
            {
                if (target is not Module imported || !seen.Add(imported))
                    continue;
                _importedAt[imported] = node;
                reached.Add(imported);
            }
        }
    }

    /// <summary>The steps from the module's first kept code outwards, each starting with a position.</summary>
    public IEnumerable<string> For(Module module)
    {
        var first = module.IncludedTopLevelVariables().Append<Variable>(module.Exports.Namespace).Where(_uses.ContainsKey).MinBy(variable => _uses[variable].Order);
        if (first is not null)
            return For(first);
        foreach (var statement in module.Tree.Root.Statements)
        {
            if (statement.IsIncluded)
                return ForStatement(statement, int.MaxValue, out _);
        }

        return ImportsOf(module);
    }

    public IEnumerable<string> For(Variable variable)
    {
        if (variable is LocalVariable declared)
            yield return $"{PlaceOf(declared.Declaration)} declares {Describe(variable)}";
        for (var current = variable; current is not null && _uses.TryGetValue(current, out var known);)
        {
            var (subject, user, place) = (Describe(current), known.Use.User, known.Use.Place);
            if (place.IsNone && SyntheticOver(current, known.Order) is { } synthetic)
            {
                current = synthetic;
                continue;
            }

            if (place.IsNone && user.IsEntry)
            {
                yield return $"{NameOf(user)} is an entry, and exports {subject}";
                yield break;
            }

            if (place.IsNone && _uses.TryGetValue(user.Exports.Namespace, out var space) && space.Order < known.Order)
            {
                yield return $"{NameOf(user)} has {subject} in its namespace";
                current = user.Exports.Namespace;
                continue;
            }

            if (place.IsNone)
            {
                place = user.IncludedDynamicImporters.SelectMany(static importer => importer.DynamicImports).FirstOrDefault(import => import.Target == user && import.IsIncluded)?.Node ?? default;
                yield return place.Exists ? $"{PlaceOf(place)} loads {subject} with import()" : $"{NameOf(user)} is not tree-shaken, and exports {subject}";
                if (place.IsNone)
                    yield break;
            }
            else if (place != (current as LocalVariable)?.Declaration)
            {
                foreach (var step in RouteTo(user, current, place))
                    yield return step;
                yield return $"{PlaceOf(place)} uses {subject}";
            }

            while (place.Parent.Kind != NodeKind.Program)
                place = place.Parent;
            foreach (var step in ForStatement(place, known.Order, out current))
                yield return step;
        }
    }

    /// <summary>The synthetic export that is read from the variable, which is noted just before it.</summary>
    private SyntheticVariable? SyntheticOver(Variable variable, int order) =>
        order > 0 && _inOrder[order - 1] is SyntheticVariable synthetic && synthetic.SyntheticNamespace == variable ? synthetic : null;

    private IEnumerable<string> ForStatement(Node statement, int before, out Variable? owner)
    {
        owner = OwnersOf(statement).Where(variable => _uses.TryGetValue(variable, out var known) && known.Order < before).MinBy(variable => _uses[variable].Order);
        if (owner is not null)
            return [$"{PlaceOf(statement)} is where that happens, {(statement.Kind == NodeKind.ExpressionStatement ? "changing" : "declaring")} {Describe(owner)}"];
        return ImportsOf(statement.Module).Prepend($"{PlaceOf(statement)} has a side effect: {Excerpt(statement)}");
    }

    /// <summary>The variables that a top-level statement declares, or whose value it assigns to.</summary>
    private static IEnumerable<Variable> OwnersOf(Node statement)
    {
        List<Node> ids = statement.Kind == NodeKind.ExportDefaultDeclaration ? [statement] : [];
        var declaration = statement.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration ? statement.Declaration : statement;
        if (declaration.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration)
            ids.Add(declaration.Id);
        else if (declaration.Kind == NodeKind.VariableDeclaration)
        {
            foreach (var declarator in declaration.Declarations)
                ids.AddRange(Patterns.TargetsOf(declarator.Id));
        }
        else if (declaration is { Kind: NodeKind.ExpressionStatement, Expression: { Kind: NodeKind.AssignmentExpression, Left: var target } })
        {
            while (target.Kind == NodeKind.MemberExpression)
                target = target.Object;
            ids.Add(target.Kind == NodeKind.Identifier ? target : default);
        }

        return ids.Where(static id => id.Exists).Select(static id => id.Owner.Variables[id.Slot]).OfType<Variable>();
    }

    private static IEnumerable<string> RouteTo(Module user, Variable variable, Node place)
    {
        foreach (var step in user.ImportRoutes.GetValueOrDefault(variable)?.Exporters().Where(step => step.Module != variable.Module) ?? [])
            yield return $"{NameOf(step.Module)} passes it on";
        while (place.Kind == NodeKind.MemberExpression)
            place = place.Object;
        if (place.Kind == NodeKind.Identifier && user.Syntax.Imports.TryGetValue(place.Slot, out var import))
            yield return $"{PlaceOf(new Node(user.Tree, import.Node.Index))} imports it from {JsString.Quote(import.From.Specifier)}";
    }

    private IEnumerable<string> ImportsOf(Module module)
    {
        for (; _importedAt.TryGetValue(module, out var import); module = import.Module)
            yield return $"{PlaceOf(import)} imports {NameOf(module)}";
        yield return $"{NameOf(module)} is an entry";
    }

    public static string NameOf(ModuleBase module) => NameOf(module.Id);

    public static string NameOf(string id) => ModuleIds.Display(id).Replace("\0", "", StringComparison.Ordinal);

    private static string Describe(Variable variable) => variable.Kind switch
    {
        SymbolKind.Namespace => $"the namespace of {NameOf(variable.Module!)}",
        SymbolKind.DefaultExport => $"the default export of {NameOf(variable.Module!)}",
        _ => $"\"{variable.Name}\"",
    };

    private static Location Locate(Node node)
    {
        var module = node.Module;
        var log = new Log("", "").At(new(module.Id, module.Source, node.Start, node.End));
        return (module.Loaded is { } loaded ? LogTracing.Trace(log, loaded.Source, loaded.Maps) : log).Location!;
    }

    private static string PlaceOf(Node node)
    {
        var location = Locate(node);
        var position = location.Source.PositionOf(location.Start);
        return FormattableString.Invariant($"{NameOf(node.Module)}:{position.Line}:{position.Column + 1}");
    }

    private static string Excerpt(Node node)
    {
        var line = Wtf8.Decode(node.Text[..Math.Min(JsChars.LineLength(node.Text), LongestExcerpt * 4)]);
        return line.Length > LongestExcerpt ? line[..LongestExcerpt] + "…" : line;
    }
}
