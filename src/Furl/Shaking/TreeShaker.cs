using System.Runtime.CompilerServices;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Graph.Loading;
using Furl.Shaking.Nodes;
using Furl.Shaking.Variables;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking;

/// <summary>How control moves through the statements being included.</summary>
internal struct Flow
{
    /// <summary>Control cannot get here, so only declarations that are needed elsewhere are kept.</summary>
    public bool IsUnreachable;

    /// <summary>The kept <c>break</c> statements whose loop or switch has not ended yet.</summary>
    public int Breaks;
}

/// <summary>
/// Marks the code that a bundle needs. It starts from nothing, and keeps each statement with an effect and each
/// declaration that kept code uses. Keeping code can give other code an effect, so it repeats until nothing
/// changes; later rounds skip every part that is already settled.
/// </summary>
internal sealed class TreeShaker
{
    public readonly OpenQuestions Open = new();
    public readonly CallSites CallSites = new();
    public Flow Flow;
    public StackGuard Stack;

    /// <summary>Goes up whenever something is left out that a later round might keep.</summary>
    public int Undecided;

    private readonly ModuleGraph _graph;
    private readonly List<EffectScan> _scans = [];
    private readonly Queue<Node> _initializers = [];
    private readonly Queue<ParameterFacts> _parameters = [];
    private bool _needsPass, _mustUnsettle;
    private int _lastId, _openScans;

    private TreeShaker(ModuleGraph graph)
    {
        _graph = graph;
        Options = graph.Options.TreeShaking ?? new() { PropertyReadSideEffects = PropertyReads.Never, TryCatchDeoptimization = false, Annotations = false };
        PureFunctions = Options.ManualPureFunctions.Count == 0 ? null : new(Options.ManualPureFunctions);
        Modules = new(this);
        Conclusions = new(this, graph);
    }

    public TreeShakingOptions Options { get; }

    public PureFunctions? PureFunctions { get; }

    public ModuleInclusion Modules { get; }

    public Conclusions Conclusions { get; }

    /// <summary>The labels that kept jumps name, for the labelled statements that have not ended yet.</summary>
    public List<Atom> UsedLabels { get; } = [];

    /// <summary>Some object is about to lose its <c>valueOf</c> or <c>toString</c>, so operators must claim them.</summary>
    public bool TracksConversions { get; private set; }

    /// <summary>May run on any one thread. Its logs go to <see cref="ModuleGraph.PendingLogs"/>.</summary>
    public static void Shake(ModuleGraph graph)
    {
        try
        {
            // Questions follow values from variable to variable, as deep as the program goes.
            if (OperatingSystem.IsBrowser())
                new TreeShaker(graph).Run();
            else
                DeepStack.Continue(graph, static graph => new TreeShaker(graph).Run());
        }
        catch (InsufficientExecutionStackException)
        {
            throw new BuildException(Logs.TooDeepToShake());
        }
        finally
        {
            PropertyPath.ForgetAll();
        }
    }

    private void Run()
    {
        foreach (var module in _graph.Modules)
            module.Tree.Shaker = this;
        foreach (var unreached in _graph.ImplicitEntries.Where(static entry => entry.ExecIndex == int.MaxValue))
            Conclusions.CheckDependants(unreached);
        List<Module> entries = [.. _graph.Entries, .. _graph.ImplicitEntries];
        entries.ForEach(Modules.Execute);
        if (_graph.Options.TreeShaking is null)
            _graph.Modules.ForEach(IncludeWhole);
        else
        {
            RunPass();
            // Exports come after the first round, when the declarations that their functions use have been passed.
            foreach (var entry in entries.Where(static entry => entry.PreserveSignature != EntrySignature.None))
                Modules.IncludeAllExports(entry);
            do
                RunPass();
            while (_needsPass);
        }

        Conclusions.Draw();
    }

    private void RunPass()
    {
        _needsPass = false;
        if (_mustUnsettle)
            ClearSettled();
        CallSites.UnsettleWithdrawn();
        foreach (var module in _graph.Modules)
        {
            if (!module.IsExecuted)
                continue;
            var isFirstVisit = !module.Tree.IsVisited;
            module.Tree.IsVisited = true;
            Flow = default;
            if (module.SideEffects != SideEffects.NoTreeShaking)
                IncludeNeeded(module.Tree.Root);
            else if (isFirstVisit)
                IncludeWhole(module);
            FinishQueued();
            UsedLabels.Clear();
        }
    }

    private void FinishQueued()
    {
        while (true)
        {
            Flow = default;
            if (_initializers.TryDequeue(out var initializer))
                initializer.Include(Keep.Needed);
            else if (_parameters.TryDequeue(out var parameter))
                parameter.UpdateKeptArguments();
            else
                return;
        }
    }

    private void IncludeNeeded(Node program)
    {
        if (program.IsIncluded || HasEffects(program))
            program.Include(Keep.Needed);
    }

    private void IncludeWhole(Module module)
    {
        module.Tree.Root.Include(Keep.Everything);
        Modules.IncludeAllExports(module);
        foreach (var dependency in module.Dependencies.OfType<Module>())
            dependency.IsImportedByWholeModule = true;
    }

    private void ClearSettled()
    {
        _mustUnsettle = false;
        foreach (var module in _graph.Modules.Where(static module => module.Tree.IsVisited))
        {
            foreach (ref var marks in module.Tree.Marks.AsSpan())
                marks &= ~(Marks.Settled | Marks.EndsFlow);
        }
    }

    public int NextId() => ++_lastId;

    public void RequestPass() => _needsPass = true;

    /// <summary>The next round looks again at a chain of <see cref="CallSites"/>.</summary>
    public void Revisit(int calls)
    {
        if (calls == 0)
            return;
        CallSites.Withdraw(calls);
        RequestPass();
    }

    /// <summary>This reaches into any settled code, so the next round looks at everything.</summary>
    public void TrackConversions()
    {
        if (!TracksConversions)
            _mustUnsettle = _needsPass = TracksConversions = true;
    }

    /// <summary>Includes the value of a newly used variable after the current module, which saves whole rounds. First in, first out gives Rollup's order of imports.</summary>
    public void IncludeSoon(Value initializer)
    {
        if (initializer.IsNode)
            _initializers.Enqueue(initializer.Node);
    }

    /// <summary>Passes a parameter's newly used parts on to its arguments, so that their calls need no further visit.</summary>
    public void UpdateSoon(ParameterFacts parameter) => _parameters.Enqueue(parameter);

    /// <summary>Starts on code that runs whether or not the current statement does.</summary>
    public Flow EnterFlow()
    {
        var outer = Flow;
        Flow = default;
        return outer;
    }

    public void LeaveFlow(Flow outer) => Flow = outer;

    /// <summary>A fresh search; end the latest with <see cref="EndScan"/>.</summary>
    public EffectScan BeginScan()
    {
        if (_openScans == _scans.Count)
            _scans.Add(new());
        var scan = _scans[_openScans++];
        scan.Reset();
        return scan;
    }

    public bool EndScan(bool result)
    {
        _openScans--;
        return result;
    }

    public bool HasEffects(Node node)
    {
        var scan = BeginScan();
        return EndScan(node.HasEffects(scan));
    }

    /// <summary>Whether a node that could be left out is needed: it is kept already, or it runs and has an effect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNeeded(Node node) => node.IsIncluded || IsNeededForEffect(node);

    private bool IsNeededForEffect(Node node)
    {
        if (node.Kind == NodeKind.ExpressionStatement && node.IsDirective && !node.Expression.StringContent.SequenceEqual("use strict"u8))
            return node.Parent.Kind != NodeKind.Program;
        if (!Flow.IsUnreachable && HasEffects(node))
            return true;
        Undecided++;
        return false;
    }
}
