using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Graph.Loading;

/// <summary>A module's code as it was loaded, and as the plugins left it. Builds share it.</summary>
internal sealed record ModuleSource(string Id, SourceText Original)
{
    /// <summary>The file as it was read. Null if a plugin supplied the code.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>Whether the id is the path of the file.</summary>
    public bool IsFile { get; init; }

    public SourceMap? OriginalMap { get; init; }

    public SuppliedAst? OriginalAst { get; init; }

    public string? OriginalExtension { get; init; }

    public TransformedCode? Transformed { get; init; }

    /// <summary>Set if a plugin has said which language the code is in.</summary>
    public string? Extension => Transformed?.Extension ?? OriginalExtension;

    public SourceText Code => Transformed?.Code ?? Original;

    public IReadOnlyList<SourceMapStep> Maps => Transformed?.Maps ?? [];

    public SuppliedAst? Ast => Transformed?.Ast ?? (Code == Original ? OriginalAst : null);

    public bool LoadsSameAs(ModuleSource other) => Bytes is not null && other.Bytes is not null
        ? Bytes.AsSpan().SequenceEqual(other.Bytes)
        : Original.Bytes.AsSpan().SequenceEqual(other.Original.Bytes);
}
