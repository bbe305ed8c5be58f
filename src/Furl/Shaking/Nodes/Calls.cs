using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Diagnostics;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Running a call, a <c>new</c> or a tagged template.</summary>
internal static class Calls
{
    public static bool IsAnnotatedPure(Node call) => call.HasPureAnnotation && call.Shaker.Options.Annotations;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Reach(Node call) => call.Callee.Receive(PropertyPath.Empty, Interaction.Call(call));

    public static bool HasEffects(Node call, EffectScan scan)
    {
        Reaching.Reach(call);
        if (Effects.OfAny(call.Kind == NodeKind.TaggedTemplateExpression ? call.Quasi.Expressions : call.Arguments, scan))
            return true;
        return !IsAnnotatedPure(call) && (call.Callee.HasEffects(scan) || call.Callee.HasEffectsOn(PropertyPath.Empty, Interaction.Call(call), scan));
    }

    public static void IncludeParts(Node call, Keep keep)
    {
        var callee = call.Callee;
        var isNamed = call.Kind == NodeKind.CallExpression && callee.Kind == NodeKind.Identifier;
        if (isNamed && callee.Name == Names.Eval && !call.Is(Marks.Entered) && callee.Variable.Kind == SymbolKind.Global)
        {
            call.Mark(Marks.Entered);
            call.Module.Warn(Logs.Eval(), call);
        }

        if (keep != Keep.Needed)
        {
            Inclusion.IncludeChildren(call, keep);
            if (keep == Keep.EverythingInTry && isNamed && VariableFacts.Of(callee) is ParameterFacts { IsCalledInTry: false } parameter)
            {
                parameter.IsCalledInTry = true;
                if (parameter.HasBeenPassed)
                    FunctionFacts.Of(new(call.Tree, call.Owner.Bindings.Scopes[parameter.Local.Symbol.Scope].Node)).RevisitCalls();
            }

            if (call.Kind != NodeKind.NewExpression)
                return;
        }
        else
        {
            if (call.Kind == NodeKind.TaggedTemplateExpression)
                call.Quasi.Include(keep);
            callee.Include(keep);
        }

        Expressions.IncludeArguments(callee, Interaction.Call(call));
    }
}

/// <summary>The result of a call, which is whatever the called function returns.</summary>
internal sealed class CallFacts(Node call) : Entity, IDependent
{
    private readonly int _id = call.Shaker.NextId();
    private Returned _result;
    private Dependents _askers;

    // Values that were handed to the result. If it becomes unknown, they escape.
    private SmallSet<Value> _received;
    private SmallSet<PropertyPath> _forgotten;

    private Returned Result
    {
        get
        {
            if (!_result.Value.Exists)
            {
                _result = Returned.Unknown;
                _result = call.Callee.ReturnAt(PropertyPath.Empty, Interaction.Call(call), this);
            }

            return _result;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static CallFacts Of(Node call) => Unsafe.As<CallFacts>(call.Facts ??= new CallFacts(call));

    public void Invalidate()
    {
        if (_result.Value.IsUnknown)
            return;
        var received = _received;
        (_result, _received) = (Returned.Unknown, default);
        _askers.InvalidateAll();
        for (var i = 0; i < received.Count; i++)
            received[i].Escape();
    }

    public override Constant ValueAt(PropertyPath path, IDependent? asker)
    {
        var result = Result.Value;
        if (result.IsUnknown || !call.Shaker.Open.TryEnter(result, path))
            return Constant.Unknown;
        _askers.Add(asker);
        var value = result.ValueAt(path, asker);
        call.Shaker.Open.Leave(result, path);
        return value;
    }

    public override Returned ReturnAt(PropertyPath path, in Interaction inner, IDependent? asker)
    {
        var result = Result;
        if (result.Value.IsUnknown)
            return result;
        if (!call.Shaker.Open.TryEnter(this, path))
            return Returned.Unknown;
        _askers.Add(asker);
        var returned = result.Value.ReturnAt(path, inner, asker);
        call.Shaker.Open.Leave(this, path);
        return returned with { IsPure = returned.IsPure || result.IsPure };
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) =>
        scan.TryVisit(_id, path, interaction) && (interaction.Use == Use.Write || !Result.IsPure) && Result.Value.HasEffectsOn(path, interaction, scan);

    public override void Forget(PropertyPath path)
    {
        if (!path.IsEmpty && !Result.Value.IsUnknown && _forgotten.Add(path))
            Result.Value.Forget(path);
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        var (result, isPure) = Result;
        if (isPure || (!interaction.Receiver.Exists && interaction.Count == 0))
            return;
        if (result.IsUnknown)
            interaction.Escape();
        else if (call.Shaker.Open.TryEnter(result, path))
        {
            if (interaction.Receiver.Exists)
                _received.Add(interaction.Receiver);
            for (var i = 0; i < interaction.Count; i++)
                _received.Add(interaction[i]);
            result.Receive(path, interaction);
            call.Shaker.Open.Leave(result, path);
        }
    }
}
