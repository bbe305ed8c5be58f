using Furl.Syntax;

namespace Furl.Binding;

/// <summary>What the binder found. Like the tree, it never changes, so rebuilds can share it.</summary>
internal sealed class Bindings
{
    /// <summary>
    /// By node. A name or <c>this</c> has its symbol's slot, a JSX element or fragment that of its factory, and an opening
    /// fragment that of the fragment. A function has the scope of its parameters, a class's body that of its static members.
    /// </summary>
    public required int[] Slots { get; init; }

    /// <summary>In order of declaration. Slot 0 is unused.</summary>
    public required Symbol[] Symbols { get; init; }

    public required Scope[] Scopes { get; init; }

    /// <summary>In source order.</summary>
    public required Reference[] References { get; init; }

    /// <summary>The identifiers that refer to imports, in source order.</summary>
    public required int[] ImportReferences { get; init; }

    /// <summary>The identifiers that are assigned to, other than by a declaration, in source order.</summary>
    public required int[] Assignments { get; init; }

    /// <summary>Each import, and each property of one, that is assigned to or deleted, in source order.</summary>
    public required int[] ImportWrites { get; init; }

    /// <summary>The callee of each call of a name <c>eval</c>.</summary>
    public required Reference[] Evals { get; init; }

    /// <summary>The second and later declaring nodes, by slot.</summary>
    public Dictionary<int, List<int>>? Redeclarations { get; init; }

    /// <summary>Each <c>import.meta</c> and each JSX element or fragment: code whose output may use other names.</summary>
    public required Reference[] Expansions { get; init; }

    /// <summary>Top-level <c>this</c>, directives and assigned constants, which linking may warn about.</summary>
    public required int[] Suspects { get; init; }
}

/// <summary>A tree with its names bound and its imports and exports listed.</summary>
internal class BoundTree(SyntaxTree tree, Bindings bindings, ModuleSyntax syntax) : SyntaxTree(tree)
{
    public readonly int[] Slots = bindings.Slots;
    public readonly Symbol[] Symbols = bindings.Symbols;

    public Bindings Bindings { get; } = bindings;

    public ModuleSyntax Syntax { get; } = syntax;

    /// <summary>Where tree-shaking keeps its summary of the tree, so that rebuilds share that too.</summary>
    public object? Summary { get; set; }
}
