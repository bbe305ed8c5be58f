using System.Runtime.CompilerServices;
using Furl.Binding;
using Furl.Syntax;

namespace Furl.Graph;

/// <summary>What one build knows of a node.</summary>
[Flags]
internal enum Marks : ushort
{
    None = 0,
    Included = 1 << 0,

    /// <summary>Tree-shaking has taken note of what running this node does to other values.</summary>
    Reached = 1 << 1,

    /// <summary>The same, for a member expression as the target of an assignment.</summary>
    ReachedAsTarget = 1 << 2,

    /// <summary>A member of a namespace, bound straight to the exported variable.</summary>
    NamespaceMember = 1 << 3,

    /// <summary>A member that its namespace lacks.</summary>
    MissingMember = 1 << 4,

    /// <summary>An identifier that linking replaced, with the member expression around it.</summary>
    Bypassed = 1 << 5,
    OrderChecked = 1 << 6,

    /// <summary>An identifier that may run before its variable is initialised.</summary>
    MayRunEarly = 1 << 7,

    /// <summary>What has to be done only once on including the node has been done.</summary>
    Entered = 1 << 8,

    /// <summary>Including this node again would change nothing.</summary>
    Settled = 1 << 9,

    /// <summary>With <see cref="Settled"/>: control never leaves the statement normally.</summary>
    EndsFlow = 1 << 10,
}

/// <summary>A bound tree with one build's side arrays.</summary>
internal sealed class ModuleTree(BoundTree tree, Module module) : BoundTree(tree, tree.Bindings, tree.Syntax)
{
    public readonly Module Module = module;
    public readonly Marks[] Marks = new Marks[tree.Nodes.Length];

    /// <summary>By slot. An import's slot holds the exporter's variable. Null where nothing has asked yet.</summary>
    public readonly Variable?[] Variables = new Variable?[tree.Symbols.Length];

    /// <summary>The tree shaker's notes, by the index that <see cref="BoundTree.Slots"/> has for a node.</summary>
    public readonly object?[] NodeFacts = new object?[tree.Bindings.FactCount];

    /// <summary>The tree shaker at work on this module's graph.</summary>
    public object? Shaker;

    /// <summary>The shaker has begun to follow the order of its statements.</summary>
    public bool IsVisited;

    /// <summary>By member expression: see <see cref="Graph.Marks.NamespaceMember"/>.</summary>
    public Dictionary<int, Variable>? NamespaceMembers;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Variable VariableAt(int slot) => Variables[slot] ?? Create(slot);

    private Variable Create(int slot) => Variables[slot] = Symbols[slot].Kind switch
    {
        SymbolKind.Global => Module.Graph.Global(Symbols[slot].Name),
        SymbolKind.Import => Module.Exports.BindImport(slot),
        SymbolKind.DefaultExport => new DefaultExportVariable(this, slot),
        _ => new LocalVariable(this, slot),
    };
}

/// <summary>Reads the side arrays through a node of a <see cref="ModuleTree"/>.</summary>
internal static class NodeState
{
    extension(Node node)
    {
        public ModuleTree Owner
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                System.Diagnostics.Debug.Assert(node.Tree is ModuleTree);
                return Unsafe.As<ModuleTree>(node.Tree);
            }
        }

        public Module Module => node.Owner.Module;

        public bool IsIncluded => node.Is(Marks.Included);

        /// <summary>The slot of a name, <c>this</c> or <c>export default</c>; 0 for a name that is no variable.</summary>
        public int Slot => node.Owner.Slots[node.Index];

        /// <summary>The variable of a node that has a <c>Slot</c>.</summary>
        public Variable Variable => node.Owner.VariableAt(node.Slot);

        /// <summary>The variable that a member of a namespace stands for, if this is one.</summary>
        public Variable? MemberVariable => node.Is(Marks.NamespaceMember) ? node.Owner.NamespaceMembers![node.Index] : null;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Is(Marks marks) => (node.Owner.Marks[node.Index] & marks) != 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Mark(Marks marks) => node.Owner.Marks[node.Index] |= marks;
    }
}
