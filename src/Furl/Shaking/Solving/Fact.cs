using Furl.Shaking.Summaries;

namespace Furl.Shaking.Solving;

/// <summary>
/// Something that only ever grows. The rules that have read it since its last change are its watchers.
/// </summary>
internal class Fact
{
    public Rule? Watcher;
    public MoreWatchers? Others;
}

internal sealed record MoreWatchers(Rule Rule, MoreWatchers? Next);

/// <summary>
/// Reads facts, and makes others grow. What it concludes from smaller facts also follows from greater ones, so the
/// result is the same in any order.
/// </summary>
internal abstract class Rule(ModuleState? module) : Fact
{
    public readonly ModuleState? Module = module;
    public bool IsQueued;

    public abstract void Update(Solver solver);
}

/// <summary>The value of a variable or a term. A variable's rule gives it the value of its initializer.</summary>
internal class Cell(ModuleState? module = null, Operand source = default) : Rule(module)
{
    public readonly Operand Source = source;
    public Value Value;

    /// <summary>What happens to each object that it holds, now or later.</summary>
    public Exposure Exposure;

    /// <summary>A rule has found it empty.</summary>
    public bool IsAwaited;

    public override void Update(Solver solver) => solver.Raise(this, solver.Read(Module!, Source));
}

internal sealed class TermCell(ModuleState module, int term) : Cell(module, Operand.Of(OperandKind.Term, term))
{
    public override void Update(Solver solver) => solver.Evaluate(this);
}

/// <summary>An export that is a property of another export.</summary>
internal sealed class SyntheticCell(Graph.SymbolId symbol) : Cell
{
    public override void Update(Solver solver) => solver.EvaluateSynthetic(this, symbol);
}

/// <summary>What has been done to one key of one object.</summary>
internal sealed class KeyFact : Fact
{
    public Exposure State;
}
