using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms;

/// <summary>
/// Says what a name refers to, in code that the binder cannot take yet: TypeScript, and scripts that declare a name twice.
/// A scope is the node that opens it, and a declaration is the first node that names it.
/// </summary>
internal sealed class NameIndex
{
    private readonly SyntaxTree _tree;
    private readonly int[] _enclosingScopes;
    private readonly bool[] _isDeclaration;

    /// <summary>By scope, a bit for each declared name, which saves most lookups.</summary>
    private readonly uint[] _nameBits;
    private readonly Dictionary<long, int> _declarations = [];

    /// <summary>By scope, a table of further names that many scopes have in common.</summary>
    private Dictionary<int, Dictionary<Atom, Node>>? _sharedTables;
    private HashSet<Atom>? _usedNames;

    /// <summary>Chains that lead from each declaration through its references.</summary>
    private int[]? _nextReferences;
    private readonly Dictionary<int, bool> _isNeverReassigned = [];
    private bool _hasListedRedeclarations;

    public NameIndex(SyntaxTree tree)
    {
        _tree = tree;
        _enclosingScopes = new int[tree.Count];
        _isDeclaration = new bool[tree.Count];
        _nameBits = new uint[tree.Count];
        for (var index = tree.Count - 1; index > 0; index--)
            _enclosingScopes[index] = FindEnclosingScope(new(tree, index));
        for (var index = 1; index < tree.Count; index++)
            AddDeclarations(new(tree, index));
    }

    /// <summary>The names that declare again what their scope already has.</summary>
    public List<Node> Redeclarations { get; } = [];

    public IEnumerable<Node> Declarations => _declarations.Values.Select(index => new Node(_tree, index));

    public Node ScopeOf(Node node) => new(_tree, _enclosingScopes[node.Index]);

    /// <summary>The function body, namespace body, static block or program that a <c>var</c> here belongs to.</summary>
    public Node VarScopeOf(Node node)
    {
        var scope = ScopeOf(node);
        while (!(scope.Kind is NodeKind.Program or NodeKind.StaticBlock
            || (scope.Kind == NodeKind.BlockStatement && (scope.Parent.IsFunction || scope.Parent.Kind == NodeKind.TsNamespace))))
        {
            scope = ScopeOf(scope);
        }

        return scope;
    }

    /// <summary>Whether a node reads or writes a variable, as opposed to declaring one or naming a property or label.</summary>
    public bool IsReference(Node node)
    {
        var parent = node.Parent;
        if (node.Kind == NodeKind.JsxIdentifier)
        {
            return parent.Kind == NodeKind.JsxMemberExpression
                ? parent.Object == node
                : parent.Kind is NodeKind.JsxOpeningElement or NodeKind.JsxClosingElement && Jsx.JsxTransform.IsVariableName(node);
        }

        return node.Kind == NodeKind.Identifier && !_isDeclaration[node.Index] && parent.Kind switch
        {
            NodeKind.MemberExpression => parent.IsComputed || parent.Object == node,
            NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition or NodeKind.TsEnumMember => parent.IsComputed || parent.Key != node,
            NodeKind.ExportSpecifier => parent.Local == node && parent.Parent.Source.IsNone && !parent.IsTypeOnly,
            NodeKind.LabeledStatement or NodeKind.BreakStatement or NodeKind.ContinueStatement or NodeKind.MetaProperty
                or NodeKind.ImportSpecifier or NodeKind.ImportAttribute or NodeKind.ExportAllDeclaration => false,
            _ => true,
        };
    }

    /// <summary>Whether a node refers to the global of this name.</summary>
    public bool IsGlobal(Node node, ReadOnlySpan<byte> name) => node.Kind == NodeKind.Identifier && node.Text.SequenceEqual(name) && Resolve(node).IsNone;

    /// <summary>None for a global.</summary>
    public Node Resolve(Node reference) => Resolve(reference.Name, reference, out _);

    public Node Resolve(Atom name, Node at, out Node scope)
    {
        for (scope = ScopeOf(at); scope.Exists; scope = ScopeOf(scope))
        {
            if ((_nameBits[scope.Index] & 1u << name.Id) != 0 && Find(scope, name) is { Exists: true } declaration)
                return declaration;
        }

        return new(_tree, 0);
    }

    public Node Find(Node scope, Atom name) =>
        _declarations.TryGetValue(KeyOf(scope, name), out var own) ? new(_tree, own)
        : _sharedTables?.GetValueOrDefault(scope.Index) is { } table && table.TryGetValue(name, out var shared) ? shared
        : new(_tree, 0);

    /// <summary>Like <see cref="Share"/> for a whole table, which one scope has to have shared name by name.</summary>
    public void ShareAll(Node scope, Dictionary<Atom, Node> declarations)
    {
        _nameBits[scope.Index] = uint.MaxValue;
        (_sharedTables ??= [])[scope.Index] = declarations;
    }

    /// <summary>Makes a declaration visible in one more scope, unless that has its own.</summary>
    public bool Share(Node scope, Atom name, Node declaration)
    {
        _nameBits[scope.Index] |= 1u << name.Id;
        return _declarations.TryAdd(KeyOf(scope, name), declaration.Index);
    }

    /// <summary>In source order. Those of globals are listed under the absent node.</summary>
    public IEnumerable<Node> ReferencesTo(Node declaration)
    {
        var next = _nextReferences ??= LinkReferences();
        for (var at = next[declaration.Index]; at != 0; at = next[at])
            yield return new(_tree, at);
    }

    public IEnumerable<Node> GlobalReferences => ReferencesTo(new(_tree, 0));

    /// <summary>Whether the variable keeps the value that this declaration gives it.</summary>
    public bool IsNeverReassigned(Node declaration)
    {
        if (Resolve(declaration) != declaration)
            return false;
        lock (_isNeverReassigned)
        {
            if (!_hasListedRedeclarations)
                Redeclarations.ForEach(name => _isNeverReassigned[Resolve(name).Index] = false);
            _hasListedRedeclarations = true;
            return _isNeverReassigned.TryGetValue(declaration.Index, out var known) ? known
                : _isNeverReassigned[declaration.Index] = !ReferencesTo(declaration).Any(static use => use.Kind == NodeKind.Identifier && Expressions.IsWritten(use));
        }
    }

    /// <summary>A source of names that no variable in the file has, so that none can hide them.</summary>
    public FreshNames NewFreshNames()
    {
        if (_nextReferences is not null)
            _usedNames ??= [.. _declarations.Keys.Select(static key => new Atom((int)key)), .. GlobalReferences.Select(static global => global.Name)];
        if (_usedNames is null)
        {
            HashSet<Atom> used = [];
            for (var index = 1; index < _tree.Count; index++)
            {
                if (_isDeclaration[index] || IsReference(new(_tree, index)))
                    used.Add(new Node(_tree, index).Name);
            }

            _usedNames = used;
        }

        return new(_usedNames);
    }

    private int[] LinkReferences()
    {
        var next = new int[_tree.Count];
        for (var index = next.Length - 1; index > 0; index--)
        {
            var node = new Node(_tree, index);
            if (node.Kind is not (NodeKind.Identifier or NodeKind.JsxIdentifier) || !IsReference(node))
                continue;
            var declaration = Resolve(node).Index;
            (next[index], next[declaration]) = (next[declaration], index);
        }

        return next;
    }

    private static long KeyOf(Node scope, Atom name) => (long)(scope.Index * 0x9E3779B1) << 32 | (uint)name.Id;

    private int FindEnclosingScope(Node node)
    {
        var parent = node.Parent;
        return parent.Kind switch
        {
            NodeKind.SwitchStatement when node.Kind != NodeKind.SwitchCase => _enclosingScopes[parent.Index],
            NodeKind.TsParameter when node.Kind == NodeKind.Decorator => _enclosingScopes[parent.Parent.Index],
            NodeKind.FunctionDeclaration or NodeKind.TsEnum when parent.Id == node => _enclosingScopes[parent.Index],
            NodeKind.Program or NodeKind.BlockStatement or NodeKind.StaticBlock or NodeKind.SwitchStatement or NodeKind.CatchClause
                or NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement or NodeKind.ClassExpression or NodeKind.TsEnum
                or NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression => parent.Index,
            NodeKind.TsNamespace when node.Kind == NodeKind.TsNamespace => parent.Index,
            _ => _enclosingScopes[parent.Index],
        };
    }

    private void AddDeclarations(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.VariableDeclarator:
                Declare(node.Id, node.Parent.DeclarationKind == DeclarationKind.Var ? VarScopeOf(node) : ScopeOf(node));
                break;
            case NodeKind.FunctionDeclaration or NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
                foreach (var parameter in node.Params)
                    Declare(parameter.Kind == NodeKind.TsParameter ? parameter.Value : parameter, node);
                if (node.Kind == NodeKind.FunctionDeclaration)
                    Declare(node.Id, ScopeOf(node));
                else if (node.Id.Exists)
                    DeclareOwnName(node);
                break;
            case NodeKind.ClassExpression when node.Id.Exists:
                DeclareOwnName(node);
                break;
            case NodeKind.CatchClause:
                Declare(node.Param, node);
                break;
            case NodeKind.ClassDeclaration or NodeKind.TsEnum or NodeKind.TsNamespace or NodeKind.TsImportAlias:
                Declare(node.Id, ScopeOf(node));
                break;
            case NodeKind.ImportSpecifier or NodeKind.ImportDefaultSpecifier or NodeKind.ImportNamespaceSpecifier when !node.IsTypeOnly:
                Declare(node.Local, _tree.Root);
                break;
        }
    }

    private void DeclareOwnName(Node expression)
    {
        _isDeclaration[expression.Id.Index] = true;
        Share(expression, expression.Id.Name, expression.Id);
    }

    private void Declare(Node pattern, Node scope)
    {
        if (pattern.Kind == NodeKind.Identifier)
        {
            _isDeclaration[pattern.Index] = true;
            if (!Share(scope, pattern.Name, pattern))
                Redeclarations.Add(pattern);
        }
        else if (pattern.Exists)
        {
            foreach (var name in Patterns.TargetsOf(pattern))
                Declare(name, scope);
        }
    }
}
