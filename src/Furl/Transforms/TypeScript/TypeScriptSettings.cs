using Furl.Resolution;

namespace Furl.Transforms.TypeScript;

/// <summary>The options of tsconfig.json that change the emitted code.</summary>
internal readonly record struct TypeScriptSettings
{
    /// <summary>Fields are assigned in the constructor, as before <c>useDefineForClassFields</c>.</summary>
    public bool AssignsFields { get; init; }

    public bool HasLegacyDecorators { get; init; }

    public bool EmitsDecoratorMetadata { get; init; }

    /// <summary>In metadata, <c>string | null</c> is then no longer a string.</summary>
    public bool HasStrictNullChecks { get; init; }

    /// <summary>Only what is marked with <c>type</c> is left out of imports.</summary>
    public bool KeepsUnusedImports { get; init; }

    /// <summary>An import that loses all its names still runs its module.</summary>
    public bool KeepsEmptyImports { get; init; }

    public static TypeScriptSettings From(TsConfig? config)
    {
        if (config is null)
            return default;
        var isVerbatim = config.GetBoolean("verbatimModuleSyntax") == true;
        var hasLegacyDecorators = config.GetBoolean("experimentalDecorators") == true;
        return new()
        {
            AssignsFields = !(config.GetBoolean("useDefineForClassFields") ?? TargetHasFields(config)),
            HasLegacyDecorators = hasLegacyDecorators,
            EmitsDecoratorMetadata = hasLegacyDecorators && config.GetBoolean("emitDecoratorMetadata") == true,
            HasStrictNullChecks = config.GetBoolean("strictNullChecks") ?? config.GetBoolean("strict") ?? false,
            KeepsUnusedImports = isVerbatim || config.GetBoolean("preserveValueImports") == true,
            KeepsEmptyImports = isVerbatim || config.GetString("importsNotUsedAsValues") is "preserve" or "error",
        };
    }

    // Without a target, the module kinds of Node imply a modern one.
    private static bool TargetHasFields(TsConfig config) => config.GetString("target")?.ToLowerInvariant() is { } target
        ? target == "esnext" || (target.Length == 6 && string.CompareOrdinal(target, "es2022") >= 0)
        : config.GetString("module")?.ToLowerInvariant() is ['n', 'o', 'd', 'e', ..];
}
