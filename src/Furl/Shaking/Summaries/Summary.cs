using Furl.Binding;
using Furl.Graph;

namespace Furl.Shaking.Summaries;

/// <param name="Value">A symbol's first value.</param>
/// <param name="Part">A part that is wanted if the symbol is live, or 0. Negative if it only assigns.</param>
/// <param name="More">The place in <see cref="Summary.Writers"/> of the next such part, or 0.</param>
internal record struct Declaration(Operand Value, int Part, int More)
{
    /// <summary>Saves a look at the symbol table, which is far away in memory.</summary>
    public bool IsImport
    {
        readonly get => More < 0;
        init => More = value ? -1 : 0;
    }
}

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

    /// <summary>
    /// By slot: what is known ahead, which is that a variable declared twice or in a block is reassigned.
    /// </summary>
    public required SymbolFate[] Fates { get; init; }

    /// <summary>Lists of the parts that declare a variable again, or assign to it in its own function.</summary>
    public required (int Part, int Next)[] Writers { get; init; }

    /// <summary>The symbol that <c>export default name</c> surely reads after its declaration, or 0.</summary>
    public required int DefaultSource { get; init; }

    /// <summary>That symbol is assigned only before the export, if at all.</summary>
    public required bool IsDefaultFinal { get; init; }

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
