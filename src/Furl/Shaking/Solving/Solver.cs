using Furl.Graph;
using Furl.Graph.Linking;
using Furl.Graph.Loading;
using Furl.Semantics;
using Furl.Shaking.Summaries;

namespace Furl.Shaking.Solving;

/// <summary>
/// Finds the least facts that the summaries of a graph allow: what is reached, what values it gives, what it does and
/// what is kept. Each fact grows a bounded number of times, and a rule runs again only when one that it read has grown.
/// </summary>
internal sealed partial class Solver(ModuleGraph graph, ExecutionOrder order, Links links)
{
    private readonly ModuleState?[] _modules = new ModuleState?[graph.Count];
    private readonly Agenda _agenda = new(Agenda.SeedOfEnvironment());
    private readonly PropertyReads _propertyReads =
        graph.Options.TreeShaking?.PropertyReadSideEffects ?? PropertyReads.Analyze;

    private readonly EarlyImports _cycles = new(order, graph.Options.TreeShaking);
    private readonly List<Cell> _awaited = [];
    private Rule _current = null!;

    /// <summary>Null for a module of which nothing was needed.</summary>
    public ModuleState? this[ModuleId module] => _modules[module.Index];

    public void Solve()
    {
        foreach (var entry in graph.Entries.Concat(graph.ImplicitEntries).Where(order.Contains))
        {
            Run(entry);
            if (entry.PreserveSignature != EntrySignature.None)
                ExposeExports(entry, Exposure.Escaped, isUsed: true);
        }

        if (graph.Options.TreeShaking is null)
        {
            foreach (var module in order.Modules)
                Run(module);
        }

        do
        {
            while (_agenda.TryTake(out var job))
            {
                if (job.Kind == JobKind.Keep)
                    Keep(_agenda.Active!, job.Part);
                else if (job.Kind == JobKind.Reach)
                    Reach(_agenda.Active!, job.Part);
                else
                    (_current = job.Rule!).Update(this);
            }
        }
        while (Settle());
    }

    /// <summary>
    /// Draws the conclusions that rest on something's not having happened. They are drawn all at once, and only when
    /// nothing else is left to do, so they too are the same in any order.
    /// </summary>
    private bool Settle()
    {
        // An endless recursion gives no value, nor does a parameter of a function that nothing calls.
        var empty = _awaited.FindAll(static cell => cell.Value.IsNothing);
        _awaited.Clear();
        var isChanged = DistrustSkippedModules() | KeepUnreachedDeclarations();
        foreach (var cell in empty)
            Raise(cell, Value.Unknown);
        return isChanged || empty.Count > 0;
    }

    private ModuleState StateOf(Module module) => _modules[module.Number.Index] ??=
        new(module, Summary.Of(module.Tree, graph.Options.TreeShaking), order.IndexOf(module));

    private T Watch<T>(T fact) where T : Fact
    {
        if (fact.Watcher is null)
            fact.Watcher = _current;
        else if (fact.Watcher != _current && fact.Others?.Rule != _current)
            fact.Others = new(_current, fact.Others);
        return fact;
    }

    private void Notify(Fact? fact)
    {
        if (fact?.Watcher is null)
            return;
        _agenda.Add(fact.Watcher);
        for (var more = fact.Others; more is not null; more = more.Next)
            _agenda.Add(more.Rule);
        (fact.Watcher, fact.Others) = (null, null);
    }

    private Value Read(Cell cell)
    {
        if (cell.Value.IsNothing && !cell.IsAwaited)
        {
            cell.IsAwaited = true;
            _awaited.Add(cell);
        }

        return Watch(cell).Value;
    }

    public Value Read(ModuleState module, Operand operand) => operand.Kind switch
    {
        OperandKind.Fixed => new(operand.Types),
        OperandKind.Literal => ValueOfLiteral(new(module.Module.Tree, operand.Index)),
        OperandKind.Builtin => ObjectOf(Builtin.WithId(operand.Index)).AsValue,
        OperandKind.Shape => ObjectOf(module, operand.Index).AsValue,
        _ => Read(CellOf(module, operand)),
    };

    private static Value ValueOfLiteral(Syntax.Node literal)
    {
        // Nothing is decided by a long text, and decoding it costs.
        const int Longest = 1024;
        return literal.End - literal.Start > Longest
            ? new(Types.String | Types.Number)
            : Value.Of(Constant.Of(literal));
    }

    private Cell CellOf(ModuleState module, Operand operand) => operand.Kind == OperandKind.Symbol
        ? CellOf(module, operand.Index)
        : TermOf(module, operand.Index);

    private static TermCell TermOf(ModuleState module, int term) => module.Terms[term] ??= new(module, term);

    public void Raise(Cell cell, in Value value)
    {
        var joined = Join(cell.Value, value);
        if (joined.IsSameAs(cell.Value))
            return;
        cell.Value = joined;
        Expose(joined, cell.Exposure);
        Notify(cell);
    }

    private Value Join(in Value first, in Value second)
    {
        if (first.IsNothing || second.IsNothing)
            return first.IsNothing ? second : first;
        var payload = !second.Types.HasAny(Value.WithPayload) ? first.Payload
            : !first.Types.HasAny(Value.WithPayload) ? second.Payload
            : Constant.IsSamePayload(first.Payload, second.Payload) ? first.Payload
            : null;
        var objects = first.HasObjects ? first.Objects : null;
        foreach (var item in second.Objects)
        {
            if (objects is null)
                objects = second.Objects;
            else if (Array.IndexOf(objects, item) < 0)
                objects = [.. objects, item];
        }

        var joined = new Value(first.Types | second.Types, payload, objects);
        if (!joined.IsMany && joined.Objects.Length <= Value.MostObjects)
            return joined;
        Expose(joined, Exposure.Lost);
        return Value.Top;
    }
}
