using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

// Whether control gets past a statement.
internal sealed partial class Summariser
{
    private Buffer<Pass> _passes = new();
    private Buffer<JumpTarget> _targets = new();

    /// <summary>The code here follows a statement that never completes.</summary>
    private bool _isDead;

    /// <summary>
    /// A blank step from which control goes on, to be filled in once the gate that it leads to is known.
    /// </summary>
    private readonly record struct Pass(int Step, int Next);

    /// <summary>Control gets here never, whenever the current region is reached, or from a list of passes.</summary>
    private readonly record struct Flow(int Passes)
    {
        public static Flow Never => default;

        public static Flow Always => new(-1);
    }

    private struct JumpTarget
    {
        public Atom Label;
        public bool IsSwitch;
        public int Region, LabelPart;

        /// <summary>The way on for the breaks.</summary>
        public Flow Exit;
        public List<int>? Jumps;
    }

    private Flow Either(Flow first, Flow second)
    {
        if (first == Flow.Always || second == Flow.Always)
            return Flow.Always;
        if (first == Flow.Never || second == Flow.Never)
            return first == Flow.Never ? second : first;
        for (var pass = first.Passes; pass != 0; pass = _passes[pass].Next)
            second = new(_passes.Add(new(_passes[pass].Step, second.Passes)));
        return second;
    }

    /// <summary>The same flow, as seen from outside the current region.</summary>
    private Flow Outwards(Flow flow) => flow == Flow.Always ? new(_passes.Add(new(_steps.Add(default), 0))) : flow;

    private void OpenGate(Flow flow)
    {
        var gate = Open(PartKind.Gate, default);
        for (var pass = flow.Passes; pass != 0; pass = _passes[pass].Next)
            _steps[_passes[pass].Step] = new(StepKind.Open, gate);
    }

    private Flow VisitStatements(NodeList statements)
    {
        var (outer, wasDead, flow) = (_part, _isDead, Flow.Always);
        for (var index = 0; index < statements.Count; index++)
        {
            if (flow != Flow.Always)
            {
                // Function declarations are hoisted out of the gates.
                for (var later = index; _part == outer && later < statements.Count; later++)
                {
                    if (IsHoisted(statements[later]))
                        VisitStatement(statements[later]);
                }

                OpenGate(flow);
                (_isDead, flow) = (_isDead || flow == Flow.Never, Flow.Always);
            }

            if (_part == outer || !IsHoisted(statements[index]))
                flow = VisitStatement(statements[index]);
        }

        if (_part != outer)
            flow = _isDead && !wasDead ? Flow.Never : Outwards(flow);
        while (_part != outer)
            Close();
        _isDead = wasDead;
        return flow;
    }

    private static bool IsHoisted(Node statement) => statement.Kind switch
    {
        NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration =>
            statement.Declaration.Kind == NodeKind.FunctionDeclaration,
        _ => statement.Kind == NodeKind.FunctionDeclaration,
    };

    private void PushTarget(Atom label = default, int labelPart = 0, bool isSwitch = false) =>
        _targets.Add(new() { Label = label, LabelPart = labelPart, IsSwitch = isSwitch, Region = _region });

    /// <summary>Keeping the current part keeps the jumps that the innermost target has so far.</summary>
    private void WantJumps()
    {
        ref var target = ref _targets[_targets.Count - 1];
        target.Jumps?.ForEach(jump => Emit(StepKind.Want, jump));
        target.Jumps = null;
    }

    private Flow PopTarget()
    {
        WantJumps();
        return _targets[--_targets.Count].Exit;
    }

    private Flow VisitJump(Node jump)
    {
        var label = jump.Label.Exists ? jump.Label.Name : default;
        var isBreak = jump.Kind == NodeKind.BreakStatement;
        var index = _targets.Count - 1;
        while (_targets[index].Label != label || (_targets[index].IsSwitch && !isBreak))
            index--;
        ref var target = ref _targets[index];
        (target.Jumps ??= []).Add(_part);
        if (!label.IsNone)
            Emit(StepKind.Want, target.LabelPart);
        if (isBreak && (target.IsSwitch || !label.IsNone))
            target.Exit = Either(_region == target.Region ? Flow.Always : Outwards(Flow.Always), target.Exit);
        return Flow.Never;
    }
}
