using Furl.Binding;
using Furl.Chunking;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Ordering;

/// <summary>Compares the order in which an output's chunks run their modules with the language's.</summary>
internal sealed class OrderCheck(Analysis analysis, LanguageOrder order)
{
    private readonly Dictionary<Module, bool> _isSensitive = [];

    /// <summary>Names the first two modules with effects that the chunks run the wrong way round, if there are any.</summary>
    public static Log? FindReordering(Analysis analysis, ChunkGraph chunks)
    {
        bool HasEffects(Module module) => analysis.Live[module].HasEffects && module.SideEffects != SideEffects.None;
        if (chunks.Chunks.Count < 2 || analysis.Order.Modules.Count(HasEffects) < 2)
            return null;
        foreach (var root in new LanguageOrder(analysis).Roots)
        {
            var expected = root.Sequence.FindAll(module => HasEffects(module) && !root.HasAlreadyRun(module));
            var actual = expected.Count < 2 ? [] : RunBy(chunks, root.Module).Where(expected.ToHashSet().Contains);
            if (expected.Zip(actual).FirstOrDefault(static pair => pair.First != pair.Second) is ({ } late, { } early))
                return Logs.ReorderedModules(root.Module.Id, early.Id, late.Id);
        }

        return null;
    }

    /// <summary>The modules that must wait to be run, judged by chunks in which those of <paramref name="derived"/> already do.</summary>
    public IEnumerable<Module> FindMisplaced(ChunkGraph chunks, OrderedGraph? derived)
    {
        foreach (var root in order.Roots)
        {
            bool Counts(Module module) => IsSensitive(module) && !root.HasAlreadyRun(module);
            bool RunsAtOnce(Module module) => derived?.Waits(module) != true;
            var expected = root.Sequence.FindAll(Counts);
            var loaded = derived is null ? RunBy(chunks, root.Module) : RunBy(chunks, derived.RootFor(root.Module)).Select(derived.OriginalOf).OfType<Module>();
            var actual = loaded.Where(module => Counts(module) && RunsAtOnce(module)).ToList();
            var agreed = 0;
            while (agreed < Math.Min(expected.Count, actual.Count) && expected[agreed] == actual[agreed] && !BlocksSiblings(root, expected, agreed, chunks))
                agreed++;
            foreach (var module in expected.Skip(agreed).Concat(actual.Skip(agreed)).Where(RunsAtOnce))
                yield return module;
        }
    }

    // In one file an `await` holds up everything below it; between modules, only the importers.
    private static bool BlocksSiblings(LanguageOrder.Root root, List<Module> modules, int at, ChunkGraph chunks) =>
        !chunks.Options.PreserveModules && root.Waiters.TryGetValue(modules[at], out var waiters) && !modules.Skip(at + 1).All(waiters.Contains);

    private static IEnumerable<Module> RunBy(ChunkGraph chunks, Module root)
    {
        if ((chunks.FacadeOf(root) ?? chunks.ChunkOf(root)) is not { } start)
            yield break;
        HashSet<Chunk> seen = [start];
        Stack<(Chunk Chunk, IEnumerator<ChunkBase> Dependencies)> path = [];
        path.Push((start, start.Dependencies.GetEnumerator()));
        while (path.TryPeek(out var step))
        {
            if (!step.Dependencies.MoveNext())
            {
                foreach (var module in path.Pop().Chunk.Modules)
                    yield return module;
            }
            else if (step.Dependencies.Current is Chunk next && seen.Add(next))
                path.Push((next, next.Dependencies.GetEnumerator()));
        }
    }

    /// <summary>Whether it matters when the module runs: it has effects, or its values depend on those of others.</summary>
    private bool IsSensitive(Module module)
    {
        if (!_isSensitive.TryGetValue(module, out var isSensitive))
            _isSensitive[module] = isSensitive = module.SideEffects != SideEffects.None
                && (analysis.Live[module].HasEffects || DependsOnTime(module));
        return isSensitive;
    }

    private bool DependsOnTime(Module module)
    {
        var kept = analysis.Live[module];
        Stack<Node> pending = [];
        pending.Push(module.Tree.Root);
        while (pending.TryPop(out var node))
        {
            if (!kept.IsKept(node) || node.IsFunction
                || (node.Kind == NodeKind.PropertyDefinition && !node.IsStatic && !node.IsComputed))
                continue;
            var readsState = node.Kind switch
            {
                NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression => !node.HasPureAnnotation,
                NodeKind.MemberExpression or NodeKind.SpreadElement or NodeKind.ObjectPattern or NodeKind.ArrayPattern => true,
                NodeKind.Identifier =>
                    node.Parent.Id != node && IsReassigned(module, module.Tree.Slots[node.Index], node),
                // In a cycle, others can see a `var` before it has its value.
                NodeKind.VariableDeclaration => order.HasCycles && node.DeclarationKind == DeclarationKind.Var,
                _ => false,
            };
            if (readsState)
                return true;
            foreach (var child in node.Children)
                pending.Push(child);
        }

        return false;
    }

    private bool IsReassigned(Module module, int slot, Node reference)
    {
        if (slot == 0 || module.Tree.Symbols[slot].Kind == SymbolKind.Global)
            return false;
        var symbol = analysis.Links.ReferencedBy(module, reference.Index).Symbol;
        return !symbol.IsNone && analysis.Live.IsReassigned(symbol);
    }
}
