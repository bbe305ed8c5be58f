using Furl.Files;
using Furl.Graph.Loading;
using Furl.Resolution;
using Furl.Transforms.Css;

namespace Furl.BuiltIns;

internal sealed record BuiltInOptions
{
    public ResolveOptions Resolve { get; init; } = new();

    public CssOptions Css { get; init; } = new();

    /// <summary>From a global name or member chain to the expression that replaces it.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Define { get; init; } = [];

    public IBuiltInExtension? Extension { get; init; }

    /// <summary>Turns the built-ins on for one build. They remember what they find on disk, so each rebuild needs its own call.</summary>
    public InputOptions ApplyTo(InputOptions input)
    {
        var files = input.Files ?? new FileCache(DiskFileSystem.Instance, input.WorkingDirectory);
        var options = this with { Resolve = Resolve with { PreserveSymlinks = input.PreserveSymlinks } };
        return input with { Files = files, BuiltIns = new BuiltInPipeline(files, options, input) };
    }
}
