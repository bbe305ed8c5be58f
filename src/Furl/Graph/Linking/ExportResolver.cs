using Furl.Binding;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>
/// The specification's ResolveExport, with a stack of its own. An answer depends on the question alone, so threads
/// share what they have found.
/// </summary>
internal sealed class ExportResolver(ModuleGraph graph, ExecutionOrder order)
{
    private readonly Dictionary<Atom, Resolution>?[] _known = new Dictionary<Atom, Resolution>[graph.Count];

    public StarIndex Stars { get; } = new(graph);

    public Resolution Resolve(ModuleBase module, Atom name) =>
        TryAnswer(module, name, out var answer) ? answer : Search((Module)module, name);

    /// <summary>What an import gets: a name that the exporter lacks is shimmed or missing.</summary>
    public Resolution Import(Module importer, Node at, ModuleBase exporter, Atom name) =>
        AsImport(Resolve(exporter, name), importer, at, exporter, name);

    public Resolution BaseOf(Module module) =>
        module.SyntheticExports.Name is { } name ? Resolve(module, Atom.Of(name)) : default;

    private Resolution AsImport(Resolution export, Module importer, Node at, ModuleBase exporter, Atom name)
    {
        if (export.IsFound || export.IsBroken)
            return export;
        var remark = new Remark(RemarkKind.Missing, (Module)exporter, name)
        {
            Importer = importer,
            Node = at,
            Cause = export.Remark,
        };
        return graph.Options.ShimMissingExports && export.Remark?.Kind != RemarkKind.Undeclared
            ? Resolution.Of(MadeSymbols.Shim(remark.Module), remark with { Kind = RemarkKind.Shimmed })
            : new(default, remark);
    }

    /// <summary>The answers that need no other module.</summary>
    private bool TryAnswer(ModuleBase exporter, Atom name, out Resolution answer)
    {
        if (exporter is not Module module || name == Names.Star)
        {
            answer = Resolution.Of(MadeSymbols.Named(exporter, name));
            return true;
        }

        if (module.Syntax.Exports.TryGetValue(name, out var export)
            && module.Tree.Symbols[export.Slot].Kind != SymbolKind.Import)
        {
            answer = export.Slot == 0
                ? new(default, new(RemarkKind.Undeclared, module, name))
                : Resolution.Of(module.SymbolAt(export.Slot));
            return true;
        }

        answer = default;
        if (_known[module.Number.Index] is not { } known)
            return false;
        lock (known)
            return known.TryGetValue(name, out answer);
    }

    private Resolution Search(Module start, Atom name)
    {
        // Inside an import cycle an answer may depend on where the search began, so it counts for this search alone.
        Dictionary<(Module, Atom), Resolution>? provisional = null;
        var question = Ask(start, name, outer: null);
        while (true)
        {
            if (question.TryTakeNext(out var next, out var nextName))
            {
                if (TryAnswer(next, nextName, out var known))
                    Receive(question, known);
                else if (provisional?.TryGetValue(((Module)next, nextName), out known) == true)
                {
                    question.IsProvisional = true;
                    Receive(question, known);
                }
                else
                    question = Ask((Module)next, nextName, question);
                continue;
            }

            var answer = question.Forward is null ? ConcludeStars(question) : question.Answer;
            if (question.IsProvisional)
                provisional![(question.Module, question.Name)] = answer;
            else
                Remember(question.Module, question.Name, answer);
            if (question.Outer is not { } outer)
                return answer;
            outer.IsProvisional |= question.IsProvisional;
            Receive(question = outer, answer);
        }

        Question Ask(Module module, Atom name, Question? outer)
        {
            if (order.IsInCycle(module))
                (provisional ??= [])[(module, name)] = new(default, new(RemarkKind.Circular, module, name));
            if (module.Syntax.Exports.TryGetValue(name, out var export))
                return new(module, name, outer) { Forward = module.Syntax.Imports[export.Slot], MustRun = true };
            return module.Syntax.Reexports.TryGetValue(name, out var reexport)
                ? new(module, name, outer) { Forward = reexport, MustRun = module.SideEffects != SideEffects.None }
                : new(module, name, outer) { Owners = Stars.OwnersOf(module, name) };
        }
    }

    private void Remember(Module module, Atom name, Resolution answer)
    {
        var known = LazyInitializer.EnsureInitialized(ref _known[module.Number.Index], static () => []);
        lock (known)
            known.TryAdd(name, answer);
    }

    private void Receive(Question question, Resolution answer)
    {
        var (module, earlier) = (question.Module, question.Answer);
        if (question.Forward is { } forward)
        {
            answer = AsImport(answer, module, forward.Node, module.Resolutions[forward.From.Specifier], forward.Name);
            var route = answer.IsFound ? Route.Through(module, question.MustRun, answer.Link.Route) : null;
            question.Answer = answer with { Link = new(answer.Link.Symbol, route) };
        }
        else if (answer.IsFound && earlier.IsFound)
        {
            question.Answer = answer.Link.Symbol == earlier.Link.Symbol
                ? earlier with { Link = new(answer.Link.Symbol, Route.Join(earlier.Link.Route, answer.Link.Route)) }
                : new(default, new(RemarkKind.Conflict, module, question.Name));
        }
        else if (WeightOf(answer) > WeightOf(earlier))
            question.Answer = answer;
    }

    // A star that leads back to the question says nothing; a fault in any other spoils the answer.
    private static int WeightOf(Resolution answer) => answer.IsFound ? 2 : answer.Remark?.Kind switch
    {
        null => 0,
        RemarkKind.Circular => 1,
        _ => 3,
    };

    /// <summary>
    /// A name that no bundled module exports may still come from a module whose exports are not known.
    /// </summary>
    private Resolution ConcludeStars(Question question)
    {
        var (module, name) = (question.Module, question.Name);
        if (WeightOf(question.Answer) > 1)
            return question.Answer;
        var open = name == Names.Default ? OpenStars.None : Stars.OpenOf(module);
        if (open.Guesses.Count > 0)
        {
            var remark = open.Guesses.Count > 1 ? new Remark(RemarkKind.GuessedExternal, module, name) : null;
            return Resolution.Of(MadeSymbols.Named(open.Guesses[0], name), remark);
        }

        var maker = open.Synthetic.Append(module).FirstOrDefault(candidate =>
            candidate.SyntheticExports.Name is { } source && source != name.Text);
        return maker is null
            ? question.Answer
            : Resolution.Of(MadeSymbols.Named(maker, name), new(RemarkKind.NeedsBase, maker, default));
    }

    /// <summary>
    /// A name in a module that passes it on, by one re-export or by the stars that lead to its owners.
    /// </summary>
    private sealed class Question(Module module, Atom name, Question? outer)
    {
        private int _asked;

        public Module Module => module;

        public Atom Name => name;

        public Question? Outer => outer;

        public ImportedName? Forward { get; init; }

        public bool MustRun { get; init; }

        public List<Module>? Owners { get; init; }

        public Resolution Answer { get; set; }

        public bool IsProvisional { get; set; }

        public bool TryTakeNext(out ModuleBase next, out Atom nextName)
        {
            (next, nextName) = (module, name);
            if (_asked == (Owners?.Count ?? 1))
                return false;
            (next, nextName) = Forward is { } forward
                ? (module.Resolutions[forward.From.Specifier], forward.Name)
                : (Owners![_asked], name);
            _asked++;
            return true;
        }
    }
}
