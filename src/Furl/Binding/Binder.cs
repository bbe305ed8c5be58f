using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

/// <summary>Finds a module's scopes, declarations, references, imports and exports in one walk.</summary>
internal sealed partial class Binder
{
    [ThreadStatic]
    private static Binder? t_idle;

    private readonly ScopeBuilder _scopes = new();
    private readonly List<Reference> _references = [];
    private readonly List<Reference> _expansions = [];
    private readonly List<int> _importReferences = [];
    private readonly List<int> _suspects = [];
    private readonly List<int> _assignments = [];
    private readonly List<int> _memberWrites = [];
    private readonly List<Reference> _evals = [];
    private ModuleSyntax _syntax = null!;
    private JsxOptions? _jsx;
    private string _file = "";
    private int[] _slots = [];
    private int _scope, _depth, _functionDepth;
    private bool _isInsideBlock;

    /// <summary>Safe to call on any thread.</summary>
    /// <exception cref="BuildException">A name is declared or exported twice.</exception>
    public static BoundTree Bind(SyntaxTree tree, string file, JsxOptions? jsx = null)
    {
        var binder = t_idle ?? new Binder();
        t_idle = null;
        var bound = binder.Run(tree, file, jsx);
        t_idle = binder;
        return bound;
    }

    private BoundTree Run(SyntaxTree tree, string file, JsxOptions? jsx)
    {
        (_file, _jsx, _syntax, _slots) = (file, jsx, new(), new int[tree.Nodes.Length]);
        _assignments.Clear();
        _evals.Clear();
        _scopes.Reset();
        _references.Clear();
        _expansions.Clear();
        _importReferences.Clear();
        _suspects.Clear();
        _memberWrites.Clear();
        _jsxImports.Clear();
        _jsxReferences.Clear();
        _jsxRequest = null;
        _scope = _scopes.Open(ScopeKind.Module, 0, tree.Root, bindsThis: true);
        VisitAll(tree.Root.Statements);
        ResolveExports();
        foreach (var (node, scope) in _references)
        {
            var slot = _slots[node] = _scopes.Resolve(scope, new Node(tree, node).Name);
            if (_scopes.SymbolAt(slot).Kind == SymbolKind.Import)
                _importReferences.Add(node);
        }

        foreach (var ((node, scope), name) in _jsxReferences)
            _slots[node] = _scopes.Resolve(scope, name);
        foreach (var node in _assignments)
            _scopes.SymbolAt(_slots[node]).Flags |= SymbolFlags.IsAssigned;
        var bindings = new Bindings
        {
            Slots = _slots,
            Symbols = [.. _scopes.Symbols],
            Scopes = [.. _scopes.Scopes],
            Redeclarations = _scopes.Redeclarations,
            References = [.. _references],
            ImportReferences = [.. _importReferences],
            Expansions = [.. _expansions],
            Suspects = [.. _suspects],
            Assignments = [.. _assignments],
            Evals = [.. _evals],
            ImportWrites = _importReferences.Count == 0 ? [] : FindImportWrites(tree),
        };
        return new BoundTree(tree, bindings, _syntax);
    }

    private int[] FindImportWrites(SyntaxTree tree)
    {
        List<Node>? writes = null;
        foreach (var node in _assignments)
            Consider(node, node);
        foreach (var node in _memberWrites)
            Consider(node, new Node(tree, node).Object.Index);
        return writes is null
            ? []
            : [.. writes.OrderBy(static write => write.Start).Select(static write => write.Index)];

        void Consider(int target, int name)
        {
            if (_scopes.SymbolAt(_slots[name]).Kind == SymbolKind.Import)
                (writes ??= []).Add(new(tree, target));
        }
    }

    private void VisitAll(NodeList nodes)
    {
        foreach (var node in nodes)
            Visit(node);
    }

    private void VisitChildren(Node node)
    {
        foreach (var child in node.Children)
            Visit(child);
    }

    private void Visit(Node node)
    {
        var kind = node.Kind;
        if (kind == NodeKind.Identifier)
            _references.Add(new(node.Index, _scope));
        else if (kind is NodeKind.ThisExpression or NodeKind.Super)
            BindThis(node);
        else if (!node.IsLeaf)
        {
            if ((++_depth & 31) == 0 && DeepStack.IsLow)
                DeepStack.Continue((Binder: this, Node: node), static call => call.Binder.VisitBranch(call.Node));
            else
                VisitBranch(node);
            _depth--;
        }
    }

    private void VisitBranch(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                Visit(node.Object);
                if (node.IsComputed)
                    Visit(node.Property);
                break;
            case NodeKind.CallExpression:
                if (node.Callee is { Kind: NodeKind.Identifier } callee && callee.Name == Names.Eval)
                    _evals.Add(new(callee.Index, _scope));
                VisitChildren(node);
                break;
            case NodeKind.UpdateExpression:
                NoteTargets(node.Argument);
                Visit(node.Argument);
                break;
            case NodeKind.UnaryExpression:
                if (node is { Operator: Operator.Delete, Argument.Kind: NodeKind.MemberExpression })
                    NoteTargets(node.Argument);
                Visit(node.Argument);
                break;
            case NodeKind.BinaryExpression:
                Visit(node.Left);
                Visit(node.Right);
                break;
            case NodeKind.Property:
                if (node.IsComputed)
                    Visit(node.Key);
                Visit(node.Value);
                break;
            case NodeKind.AssignmentExpression:
                if (node.Left.Kind == NodeKind.Identifier && _scopes.SymbolAt(_scopes.Find(_scope, node.Left.Name)).Kind == SymbolKind.Const)
                    _suspects.Add(node.Left.Index);
                NoteTargets(node.Left);
                VisitChildren(node);
                break;
            case NodeKind.ExpressionStatement:
                if (node.IsDirective && node.Parent.Kind == NodeKind.Program)
                    _suspects.Add(node.Index);
                Visit(node.Expression);
                break;
            case NodeKind.VariableDeclaration:
                VisitVariables(node);
                break;
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
                VisitFunction(node);
                break;
            case NodeKind.ClassDeclaration or NodeKind.ClassExpression:
                VisitClass(node);
                break;
            case NodeKind.BlockStatement or NodeKind.IfStatement or NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement:
                VisitBlockLike(node);
                break;
            case NodeKind.SwitchStatement:
                Visit(node.Discriminant);
                VisitIn(_scopes.Open(ScopeKind.Block, _scope, node), isInsideBlock: true, node.Cases);
                break;
            case NodeKind.StaticBlock:
                VisitIn(_scopes.Open(ScopeKind.FunctionBody, _scope, node), isInsideBlock: true, node.Statements);
                break;
            case NodeKind.CatchClause:
                VisitCatch(node);
                break;
            case NodeKind.LabeledStatement:
                Visit(node.Body);
                break;
            case NodeKind.BreakStatement or NodeKind.ContinueStatement:
                break;
            case NodeKind.AwaitExpression:
                NoteAwait();
                Visit(node.Argument);
                break;
            case NodeKind.MetaProperty:
                if (node.Meta.Name == Names.Import)
                    _expansions.Add(new(node.Index, _scope));
                break;
            case NodeKind.ImportExpression:
                VisitChildren(node);
                AddDynamicImport(node);
                break;
            case NodeKind.ImportDeclaration:
                AddImport(node);
                break;
            case NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration or NodeKind.ExportAllDeclaration:
                AddExport(node);
                break;
            case NodeKind.JsxElement or NodeKind.JsxFragment:
                VisitJsx(node);
                break;
            case NodeKind.JsxOpeningElement or NodeKind.JsxClosingElement:
                VisitJsxName(node.JsxName);
                VisitAll(node.Attributes);
                break;
            default:
                VisitChildren(node);
                break;
        }
    }

    private void NoteTargets(Node target)
    {
        if (target.Kind == NodeKind.Identifier)
            _assignments.Add(target.Index);
        else if (target is { Kind: NodeKind.MemberExpression, Object.Kind: NodeKind.Identifier })
            _memberWrites.Add(target.Index);
        else if (target.Kind is NodeKind.ArrayPattern or NodeKind.ObjectPattern)
            Patterns.TargetsOf(target).ForEach(NoteTargets);
    }

    private void NoteAwait() => _syntax.UsesTopLevelAwait |= _functionDepth == 0;

    private void BindThis(Node node)
    {
        var slot = _slots[node.Index] = _scopes.ResolveThis(_scope);
        if (_scopes.SymbolAt(slot).Scope == 0)
            _suspects.Add(node.Index);
    }

    private BuildException Fail(Log log, Node node) => new(log.At(new Location(_file, node.Tree.Source, node.Start, node.End)));
}
