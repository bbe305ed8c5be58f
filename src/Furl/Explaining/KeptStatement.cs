using Furl.Binding;
using Furl.Graph;
using Furl.Shaking;
using Furl.Syntax;

namespace Furl.Explaining;

/// <summary>A top-level statement that the bundle has, and what its kept code mentions.</summary>
internal sealed class KeptStatement(Module module, Node node)
{
    public Module Module { get; } = module;

    public Node Node { get; } = node;

    /// <summary>Top-level and imported names, and JSX.</summary>
    public List<Node> References { get; } = [];

    public List<DynamicImport> DynamicImports => field ??= [];

    public Reason? Reason { get; set; }

    /// <summary>In source order.</summary>
    public static List<KeptStatement> Of(Module module, KeptCode kept)
    {
        var tree = module.Tree;
        List<KeptStatement> statements = [];
        foreach (var node in tree.Root.Statements)
        {
            if (kept.IsKept(node))
                statements.Add(new(module, node));
        }

        if (statements.Count == 0)
            return statements;
        var starts = statements.ConvertAll(static statement => statement.Node.Start);
        foreach (var (index, _) in tree.Bindings.References.Concat(tree.Bindings.Expansions))
        {
            var node = new Node(tree, index);
            if (tree.Symbols[tree.Slots[index]] is not { Scope: 0, Kind: not SymbolKind.Global } || !kept.IsKept(node))
                continue;
            Around(node).References.Add(node);
            if (node.Kind == NodeKind.JsxFragment)
                Around(node).References.Add(node.Opening);
        }

        foreach (var import in module.DynamicImports.Where(import => kept.IsKept(import.Node)))
            Around(import.Node).DynamicImports.Add(import);
        return statements;

        KeptStatement Around(Node node) =>
            statements[starts.BinarySearch(node.Start) is var at && at >= 0 ? at : Math.Max(0, ~at - 1)];
    }

    /// <summary>The slots of the variables that it declares, or whose value it assigns to.</summary>
    public IEnumerable<int> Owners()
    {
        List<Node> ids = Node.Kind == NodeKind.ExportDefaultDeclaration ? [Node] : [];
        var declaration = Node.Kind == NodeKind.ExportNamedDeclaration ? Node.Declaration : Node;
        if (declaration.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration)
            ids.Add(declaration.Id);
        else if (declaration.Kind == NodeKind.VariableDeclaration)
        {
            foreach (var declarator in declaration.Declarations)
                ids.AddRange(Patterns.TargetsOf(declarator.Id));
        }
        else if (declaration is { Kind: NodeKind.ExpressionStatement, Expression.Kind: NodeKind.AssignmentExpression })
        {
            var target = declaration.Expression.Left;
            while (target.Kind == NodeKind.MemberExpression)
                target = target.Object;
            if (target.Kind == NodeKind.Identifier)
                ids.Add(target);
        }

        return ids.Select(id => Module.Tree.Slots[id.Index])
            .Where(slot => Module.Tree.Symbols[slot].Kind != SymbolKind.Global);
    }
}
