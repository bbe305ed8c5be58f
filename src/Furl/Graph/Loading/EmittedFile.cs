using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>What a plugin or a built-in asked to have in every output.</summary>
internal abstract record EmittedFile
{
    /// <summary>The exact name in the output folder.</summary>
    public string? FileName { get; init; }

    /// <summary>The <c>[name]</c> for a file name pattern.</summary>
    public string? Name { get; init; }
}

internal sealed record EmittedAsset : EmittedFile
{
    /// <summary>Null until <c>setAssetSource</c> gives one.</summary>
    public byte[]? Source { get; init; }

    /// <summary>How the host knows the source, so that plugins get their own object back.</summary>
    public object? HostSource { get; init; }

    public string? OriginalFileName { get; init; }

    public bool NeedsCodeReference { get; init; }
}

internal sealed record EmittedChunk(string Id, string? Importer = null) : EmittedFile
{
    /// <summary>With a reference id, the property of <c>import.meta</c> that is "module" or "classic".</summary>
    public const string WorkerTypePrefix = "FURL_WORKER_TYPE_";

    public IReadOnlyList<string> ImplicitlyLoadedAfter { get; init; } = [];

    public EntrySignature? PreserveSignature { get; init; }

    /// <summary>What <see cref="Id"/> resolved to, once it has.</summary>
    public string? ModuleId { get; init; }
}

internal sealed record EmittedPrebuiltChunk(SourceText Code) : EmittedFile
{
    public object? HostChunk { get; init; }
}
