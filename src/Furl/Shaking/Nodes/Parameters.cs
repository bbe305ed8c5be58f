using Furl.Binding;
using Furl.Graph;
using Furl.Shaking.Variables;
using Furl.Syntax;

namespace Furl.Shaking.Nodes;

/// <summary>Matches a function's parameters with the arguments of its calls.</summary>
internal struct Parameters(Node function)
{
    // The variables that each parameter declares.
    private ParameterFacts[][]? _variables;

    private ParameterFacts[][] Variables => _variables ??= FindVariables();

    private readonly bool HasRest => function.Params.Count > 0 && function.Params[function.Params.Count - 1].Kind == NodeKind.RestElement;

    /// <summary>The function's own <c>arguments</c>, if it mentions it.</summary>
    public readonly ArgumentsFacts? Arguments =>
        function.Kind != NodeKind.ArrowFunctionExpression && function.Owner.Bindings.Scopes[function.Body.Slot].Arguments is > 0 and var slot
            ? (ArgumentsFacts)VariableFacts.Of(function.Owner.VariableAt(slot), function.Shaker)
            : null;

    private readonly ParameterFacts[][] FindVariables()
    {
        var parameters = function.Params;
        var variables = parameters.Count == 0 ? [] : new ParameterFacts[parameters.Count][];
        for (var i = 0; i < variables.Length; i++)
        {
            variables[i] = parameters[i].Kind == NodeKind.Identifier
                ? [(ParameterFacts)VariableFacts.Of(parameters[i])]
                : parameters[i] is { Kind: NodeKind.AssignmentPattern, Left: { Kind: NodeKind.Identifier } name } ? [(ParameterFacts)VariableFacts.Of(name)]
                : [.. Patterns.TargetsOf(parameters[i]).Select(static id => (ParameterFacts)VariableFacts.Of(id))];
        }

        return variables;
    }

    public void ForgetAll(bool escape)
    {
        foreach (var variables in Variables)
        {
            foreach (var variable in variables)
            {
                if (escape)
                    variable.Forget(PropertyPath.Unknown);
                variable.Invalidate();
            }
        }
    }

    public void Receive(in Interaction call)
    {
        var parameters = Variables;
        var namedCount = parameters.Length - (HasRest ? 1 : 0);
        var arguments = Arguments;
        var count = call.Count;
        for (var position = 0; position < count; position++)
        {
            var argument = call[position];
            if (argument.Kind == NodeKind.SpreadElement)
            {
                ReceiveSpread(call, position);
                return;
            }

            if (position >= namedCount && HasRest)
                argument.Escape();
            else
            {
                foreach (var variable in position < namedCount ? parameters[position] : [])
                    variable.AddArgument(argument);
                arguments?.Add(argument);
            }
        }

        for (var position = count; position < namedCount; position++)
        {
            foreach (var variable in parameters[position])
                variable.AddArgument(Value.Undefined);
        }
    }

    // From a spread on, any argument may go to any parameter.
    private void ReceiveSpread(in Interaction call, int first)
    {
        for (var position = first; position < call.Count; position++)
            call[position].Escape();
        for (var position = first; position < Variables.Length; position++)
        {
            foreach (var variable in Variables[position])
                variable.Invalidate();
        }
    }

    public readonly bool HaveEffects(in Interaction call, EffectScan scan)
    {
        var checksReads = function.Shaker.Options.PropertyReadSideEffects != PropertyReads.Never;
        var position = 0;
        foreach (var parameter in function.Params)
        {
            if (parameter.HasEffects(scan))
                return true;
            if (checksReads && parameter.Kind != NodeKind.Identifier
                && Destructuring.HasEffects(parameter, PropertyPath.Empty, position < call.Count ? call[position] : Value.Undefined, scan))
                return true;
            position++;
        }

        return false;
    }

    /// <summary>Trailing arguments without effects are dropped when their parameters are unused.</summary>
    public void IncludeArguments(in Interaction call)
    {
        var shaker = function.Shaker;
        var parameters = Variables;
        var count = 0;
        while (count < call.Count && call[count].Kind != NodeKind.SpreadElement)
            count++;
        var isNeeded = count < call.Count;
        call.IncludeArgumentsFrom(count);
        var keep = Keep.Needed;
        for (var position = count - 1; position >= 0; position--)
        {
            var argument = call[position];
            ParameterFacts[] variables = [];
            if (position < parameters.Length || HasRest)
            {
                variables = parameters[Math.Min(position, parameters.Length - 1)];
                keep = Keep.Needed;
                // Even an empty pattern throws on a missing argument.
                isNeeded |= variables.Length == 0;
                foreach (var variable in variables)
                {
                    variable.HasBeenPassed = true;
                    keep = variable.IsCalledInTry ? Keep.Everything : keep;
                    if (!variable.Variable.IsIncluded)
                        continue;
                    isNeeded = true;
                    if (keep == Keep.Needed)
                        variable.IncludePathsIn(argument);
                    argument.Include(keep);
                }
            }

            if (isNeeded || (argument.IsNode && shaker.IsNeeded(argument.Node)))
            {
                isNeeded = true;
                argument.Include(keep);
            }

            foreach (var variable in (isNeeded || !argument.IsNode) && MayHoldProperties(argument) ? variables : [])
                variable.Watch(argument);
        }

        if (Arguments is { Variable.IsIncluded: true })
            call.IncludeArgumentsFrom(0);
    }

    /// <summary>Whether using more of the parameter could keep more of the argument.</summary>
    private static bool MayHoldProperties(Value argument) => argument.Kind is NodeKind.None or NodeKind.Identifier or NodeKind.ThisExpression
        or NodeKind.MemberExpression or NodeKind.ObjectExpression or NodeKind.ConditionalExpression or NodeKind.LogicalExpression
        or NodeKind.SequenceExpression or NodeKind.ChainExpression or NodeKind.AwaitExpression or NodeKind.ImportExpression;
}
