using Furl.Binding;
using Furl.Graph;

namespace Furl.Shaking.Summaries;

/// <summary>A symbol's first value, and the part that declares it, or 0.</summary>
internal record struct Declaration(Operand Value, int Part);

/// <summary>All that tree-shaking needs to know of a file. It depends on that file alone, and never changes.</summary>
internal sealed class Summary(TreeShakingOptions options)
{
    private static readonly TreeShakingOptions Defaults = new();

    public required Step[] Steps { get; init; }

    public required Part[] Parts { get; init; }

    public required Term[] Terms { get; init; }

    public required Shape[] Shapes { get; init; }

    public required Entry[] Entries { get; init; }

    /// <summary>By slot.</summary>
    public required Declaration[] Declarations { get; init; }

    /// <summary>The parts of later declarations, by slot.</summary>
    public required Dictionary<int, List<int>>? Redeclarations { get; init; }

    /// <summary>The symbol that <c>export default name</c> surely reads after its declaration, or 0.</summary>
    public required int DefaultSource { get; init; }

    private TreeShakingOptions Options { get; } = options;

    /// <summary>Safe on any thread. The tree keeps the result, so rebuilds reuse it.</summary>
    public static Summary Of(BoundTree tree, TreeShakingOptions? options)
    {
        options ??= Defaults;
        if (tree.Summary is not Summary summary || !summary.Options.IsLike(options))
            tree.Summary = summary = Summariser.Run(tree, options);
        return summary;
    }
}
