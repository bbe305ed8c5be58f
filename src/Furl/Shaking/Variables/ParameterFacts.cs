using Furl.Binding;
using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking.Variables;

/// <summary>
/// A parameter, or a function's <c>this</c>. What the function does to it is done to every argument, earlier
/// and later ones alike; and while all calls pass the same value, that value is known.
/// </summary>
internal sealed class ParameterFacts(LocalVariable variable, TreeShaker shaker) : LocalFacts(variable, shaker), IDependent
{
    // Past this many, the operands escape instead of being replayed on each argument.
    private const int MostInteractions = 20;

    private SmallSet<Value> _arguments, _keptArguments;
    private SmallSet<PropertyKey> _changedKeys;
    private List<(PropertyPath Path, Interaction Interaction)>? _interactions;
    private bool _hasUnknownArgument, _hasEscaped, _isQueued;
    private Value _knownValue;
    private Constant _knownConstant;

    /// <summary>A <c>try</c> block calls it, so what it is given to call is kept whole.</summary>
    public bool IsCalledInTry { get; set; }

    /// <summary>Some kept call has an argument for it.</summary>
    public bool HasBeenPassed { get; set; }

    private Value KnownValue => _knownValue.Exists ? _knownValue : Value.Unknown;

    /// <summary>The argument is kept, and must gain whatever parts of the parameter come to be used.</summary>
    public void Watch(Value argument)
    {
        if (!IsWhollyIncluded)
            _keptArguments.Add(argument);
    }

    protected override void OnMoreIncluded()
    {
        if (_keptArguments.Count > 0 && !_isQueued)
            Shaker.UpdateSoon(this);
        _isQueued |= _keptArguments.Count > 0;
    }

    public void UpdateKeptArguments()
    {
        _isQueued = false;
        for (var i = 0; i < _keptArguments.Count; i++)
            IncludePathsIn(_keptArguments[i]);
    }

    public void AddArgument(Value argument)
    {
        Compare(argument);
        if (argument.IsUnknown)
        {
            _hasUnknownArgument = true;
            var interactions = _interactions;
            _interactions = null;
            foreach (var (_, interaction) in interactions ?? [])
                interaction.Escape();
        }
        else if (_hasEscaped)
            argument.Forget(InitPath.Append(PropertyKey.Unknown));
        else if (!argument.IsInert && _arguments.Add(argument))
        {
            for (var i = 0; i < _changedKeys.Count; i++)
                argument.Forget(InitPath.Append(_changedKeys[i]));
            var interactions = _interactions;
            for (var i = 0; i < interactions?.Count; i++)
                argument.Receive(InitPath.Concat(interactions[i].Path), interactions[i].Interaction);
        }
    }

    /// <summary>Its value is no longer known.</summary>
    public void Invalidate()
    {
        if (Variable.IsReassigned)
            return;
        Variable.IsReassigned = true;
        Askers.InvalidateAll();
    }

    private void Compare(Value argument)
    {
        if (Variable.IsReassigned)
            return;
        if (!_knownValue.Exists)
        {
            _knownValue = argument;
            _knownConstant = argument.ValueAt(InitPath, this);
        }
        else if (!IsSameExpression(_knownValue, argument) && !(_knownConstant.IsKnown && argument.ValueAt(InitPath, this).IsSameAs(_knownConstant)))
            Invalidate();
    }

    private static bool IsSameExpression(Value first, Value second) =>
        first.Equals(second) || (first.Kind == NodeKind.Identifier && second.Kind == NodeKind.Identifier && first.Node.Variable == second.Node.Variable);

    public override Constant ValueAt(PropertyPath path, IDependent? asker)
    {
        if (Variable.IsReassigned || IsTooDeep(path))
            return Constant.Unknown;
        Askers.Add(asker);
        var known = KnownValue;
        if (!Shaker.Open.TryEnter(known, path))
            return Constant.Unknown;
        var value = known.ValueAt(InitPath.Concat(path), asker);
        Shaker.Open.Leave(known, path);
        return value;
    }

    // What a parameter's functions return is not followed; giving up on them makes their results escape.
    public override Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker)
    {
        Forget(path.IsEmpty ? PropertyPath.Unknown : PropertyPath.Of(path.Head));
        return Returned.Unknown;
    }

    public override bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan)
    {
        if (Variable.Kind == SymbolKind.This)
        {
            for (var i = scan.ThisValues.Count - 1; i >= 0; i--)
            {
                if (scan.ThisValues[i].Variable == this)
                    return scan.ThisValues[i].Value.HasEffectsOn(path, interaction, scan);
            }

            return true;
        }

        if (Variable.IsReassigned || interaction.Use == Use.Write || IsTooDeep(path))
            return base.HasEffectsOn(path, interaction, scan);
        return scan.TryVisit(Id, path, interaction) && KnownValue.HasEffectsOn(InitPath.Concat(path), interaction, scan);
    }

    public override void Forget(PropertyPath path)
    {
        var key = path.Head;
        if (path.IsEmpty)
            Invalidate();
        else if (!_hasEscaped && (key == PropertyKey.Unknown ? _hasEscaped = true : _changedKeys.Add(key)))
        {
            for (var i = 0; i < _arguments.Count; i++)
                _arguments[i].Forget(InitPath.Append(key));
            if (key == PropertyKey.Unknown)
                (_arguments, _changedKeys, _interactions, _hasUnknownArgument) = (default, default, null, true);
        }
    }

    public override void Receive(PropertyPath path, in Interaction interaction)
    {
        if (path.Length >= 2 || _hasUnknownArgument || _interactions?.Count >= MostInteractions || IsTooDeep(path)
            || (path.Length == 1 && (_hasEscaped || (interaction.IsCall && _changedKeys.Contains(path.Head)))))
        {
            interaction.Escape();
            return;
        }

        foreach (var (knownPath, known) in _interactions ??= new(1))
        {
            if (known.Equals(interaction) && knownPath.Equals(path))
                return;
        }

        _interactions.Add((path, interaction));
        for (var i = 0; i < _arguments.Count; i++)
            _arguments[i].Receive(InitPath.Concat(path), interaction);
    }
}
