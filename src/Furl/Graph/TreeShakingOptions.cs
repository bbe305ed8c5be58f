namespace Furl.Graph;

internal enum PropertyReads { Never, Analyze, Always }

/// <summary>Rollup's <c>treeshake</c> option, less <c>moduleSideEffects</c>, which the loader applies.</summary>
internal sealed record TreeShakingOptions
{
    public bool Annotations { get; init; } = true;

    public bool CorrectVarValueBeforeDeclaration { get; init; }

    public IReadOnlyList<string> ManualPureFunctions { get; init; } = [];

    /// <summary><c>false</c>, <c>true</c> and <c>"always"</c>.</summary>
    public PropertyReads PropertyReadSideEffects { get; init; } = PropertyReads.Analyze;

    public bool TryCatchDeoptimization { get; init; } = true;

    public bool UnknownGlobalSideEffects { get; init; } = true;

    /// <summary>Equal, with the lists compared by their items.</summary>
    public bool IsLike(TreeShakingOptions other) => ReferenceEquals(this, other)
        || (this with { ManualPureFunctions = other.ManualPureFunctions } == other
            && ManualPureFunctions.SequenceEqual(other.ManualPureFunctions));

    /// <summary>Null for an unknown name. <c>smallest</c> also means <c>moduleSideEffects: false</c>.</summary>
    public static TreeShakingOptions? FromPreset(string name) => name switch
    {
        "recommended" => new() { UnknownGlobalSideEffects = false },
        "safest" => new() { CorrectVarValueBeforeDeclaration = true },
        "smallest" => new() { PropertyReadSideEffects = PropertyReads.Never, TryCatchDeoptimization = false, UnknownGlobalSideEffects = false },
        _ => null,
    };
}
