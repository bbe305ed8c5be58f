using System.Diagnostics.CodeAnalysis;

namespace Furl;

/// <summary>One round of <see cref="Bundler.WatchAsync"/>.</summary>
public sealed class WatchResult
{
    internal WatchResult(IReadOnlyList<string> changes) => Changes = changes;

    /// <summary>The paths whose change led to this round; none in the first.</summary>
    public IReadOnlyList<string> Changes { get; }

    /// <summary>Whether the build and all outputs succeeded.</summary>
    [MemberNotNullWhen(true, nameof(Build))]
    [MemberNotNullWhen(false, nameof(Error))]
    public bool Succeeded => Error is null;

    /// <summary>The build, unless the round failed. Use it before asking for the next round.</summary>
    public BundleBuild? Build { get; internal init; }

    /// <summary>What was written, in the order of the options.</summary>
    public IReadOnlyList<BundleOutput> Outputs { get; internal init; } = [];

    /// <summary>Why the round failed, if it did.</summary>
    public BundleDiagnostic? Error { get; internal init; }
}
