using Furl.Writing;

namespace Furl.Library;

/// <summary>A built library, not yet written.</summary>
internal sealed record LibraryResult
{
    public required Package Package { get; init; }

    /// <summary>The main output folder.</summary>
    public required string Folder { get; init; }

    public required IReadOnlyList<PendingFile> Files { get; init; }

    /// <summary>The files that were read, which must not be replaced.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The files that must be executable.</summary>
    public required IReadOnlyList<string> Commands { get; init; }

    /// <summary>The packages that the bundles import.</summary>
    public required IReadOnlyList<string> ExternalPackages { get; init; }

    /// <summary>The packages whose code is in the bundles.</summary>
    public required IReadOnlyList<string> InlinedPackages { get; init; }

    /// <summary>The global that the UMD and IIFE bundles define; null if there are none.</summary>
    public required string? GlobalName { get; init; }

    /// <summary>The globals that those bundles need, by the import that each stands for.</summary>
    public required IReadOnlyList<KeyValuePair<string, string>> ExpectedGlobals { get; init; }
}
