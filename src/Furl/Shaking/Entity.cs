namespace Furl.Shaking;

/// <summary>A conclusion that rests on an earlier answer, and must be withdrawn if that stops being true.</summary>
internal interface IDependent
{
    void Invalidate();
}

/// <summary>What a call gives back, and whether the user has declared the call pure.</summary>
internal readonly record struct Returned(Value Value, bool IsPure = false)
{
    public static Returned Unknown => new(Value.Unknown);
}

/// <summary>
/// Something that tree-shaking can ask about: a variable, an object, a function, a built-in.
/// Answers start optimistic and only ever get vaguer. The defaults are those of a value of which nothing is known.
/// </summary>
internal class Entity
{
    /// <summary>The primitive at the path. <paramref name="asker"/> hears if the answer changes.</summary>
    public virtual Constant ValueAt(PropertyPath path, IDependent? asker) => Constant.Unknown;

    /// <summary>What calling the function at the path returns.</summary>
    public virtual Returned ReturnAt(PropertyPath path, in Interaction call, IDependent? asker) => Returned.Unknown;

    /// <summary>Whether reading, writing or calling what is at the path can be observed.</summary>
    public virtual bool HasEffectsOn(PropertyPath path, in Interaction interaction, EffectScan scan) => true;

    /// <summary>What is at the path may be replaced. An empty path is the variable itself.</summary>
    public virtual void Forget(PropertyPath path) { }

    /// <summary>Hands the interaction's receiver and arguments to the function or accessor at the path, which may change them.</summary>
    public virtual void Receive(PropertyPath path, in Interaction interaction) => interaction.Escape();

    /// <summary>Keeps what is at the path, with all that leads to it.</summary>
    public virtual void IncludePath(PropertyPath path) { }

    /// <summary>Keeps those arguments of a kept call that this function needs.</summary>
    public virtual void IncludeArguments(in Interaction call) => call.IncludeAll();
}

/// <summary>Those who asked a question, to be told when its answer changes.</summary>
internal struct Dependents
{
    private IDependent? _latest;
    private List<IDependent>? _earlier;

    public void Add(IDependent? asker)
    {
        if (asker is null || asker == _latest)
            return;
        if (_latest is not null)
            (_earlier ??= []).Add(_latest);
        _latest = asker;
    }

    public void InvalidateAll()
    {
        System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack();
        var (earlier, latest) = (_earlier, _latest);
        this = default;
        if (earlier is not null)
        {
            foreach (var asker in earlier)
                asker.Invalidate();
        }

        latest?.Invalidate();
    }
}
