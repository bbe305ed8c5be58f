using Furl.Graph.Linking;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking;

[Flags]
internal enum SymbolFate : byte { None = 0, Live = 1, Reassigned = 2 }

/// <summary>A node that the bundle leaves out, with all that is in it.</summary>
internal readonly record struct DroppedNode(int Start, int End, int Node);

/// <summary>What is kept of one module. All of it is, apart from <see cref="Dropped"/>.</summary>
internal sealed class KeptCode(SymbolFate[] symbols)
{
    /// <summary>
    /// It is an entry, or something that runs imports it and it may have effects or has a used export.
    /// </summary>
    public bool Runs { get; init; }

    /// <summary>It runs, and its kept code does something then.</summary>
    public bool HasEffects { get; init; }

    /// <summary>
    /// It has kept code or a live namespace or shim, or is not tree-shaken, or such a module imports it.
    /// </summary>
    public bool IsIncluded { get; init; }

    /// <summary>
    /// In source order, none inside another. These can be dropped: a statement, a switch case, a declarator or its
    /// target alone, the target of <c>=</c>, the test and branches of <c>if</c>, the test and one branch of <c>?:</c>,
    /// one side of a logical operator, part of a sequence, trailing arguments and elements of a pattern, a property of
    /// an object literal or pattern, and a label. Imports and export lists are always dropped. A module of which
    /// nothing is kept has its root.
    /// </summary>
    public DroppedNode[] Dropped { get; init; } = [];

    /// <summary>
    /// The literal that replaces a unary or binary expression, by node. Nothing in such a node is kept.
    /// </summary>
    public Dictionary<int, string>? Folded { get; init; }

    /// <summary>
    /// What kept code takes from other modules and linking: imports and the members of namespaces, in order of first
    /// mention, each link once. The symbols may be aliases.
    /// </summary>
    public Link[] UsedImports { get; init; } = [];

    /// <summary>The top-level statements that have an effect of their own, by node, in source order.</summary>
    public int[] Effects { get; init; } = [];

    public int SymbolCount => symbols.Length;

    /// <summary>For a global or an import: kept code of this module mentions it.</summary>
    public bool IsLive(int slot) => (symbols[slot] & SymbolFate.Live) != 0;

    public bool IsReassigned(int slot) => (symbols[slot] & SymbolFate.Reassigned) != 0;

    /// <summary>Adds what decides the module's own text.</summary>
    public void Describe(Fingerprint fingerprint)
    {
        fingerprint.Add<SymbolFate>(symbols);
        fingerprint.Add<DroppedNode>(Dropped);
        fingerprint.Add(Folded);
    }

    /// <summary>
    /// False inside a dropped node too. It searches, so a forward walk should follow <see cref="Dropped"/>.
    /// </summary>
    public bool IsKept(Node node)
    {
        var (low, high) = (0, Dropped.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = Dropped[middle].Start <= node.Start ? (middle + 1, high) : (low, middle);
        }

        if (low == 0 || node.End > Dropped[low - 1].End)
            return true;
        var dropped = Dropped[low - 1];
        // A statement without a semicolon has the span of its expression, so spans alone cannot tell.
        for (var inner = new Node(node.Tree, dropped.Node).Parent; inner.Exists; inner = inner.Parent)
        {
            if (inner.Index == node.Index)
                return true;
            if (inner.Start < dropped.Start || inner.End > dropped.End)
                break;
        }

        return false;
    }
}
