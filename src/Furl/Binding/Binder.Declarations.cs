using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Binding;

// The nodes that open scopes and declare names.
internal sealed partial class Binder
{
    private void VisitIn(int scope, bool isInsideBlock, NodeList nodes)
    {
        var outer = (_scope, _isInsideBlock);
        (_scope, _isInsideBlock) = (scope, isInsideBlock);
        VisitAll(nodes);
        (_scope, _isInsideBlock) = outer;
    }

    private void VisitBlockLike(Node node)
    {
        if (node.Kind is NodeKind.ForInStatement or NodeKind.ForOfStatement)
            NoteTargets(node.Left);
        if (node.Kind == NodeKind.ForOfStatement && node.IsAwait)
            NoteAwait();
        var outer = (_scope, _isInsideBlock);
        _isInsideBlock = true;
        if (DeclaresLexically(node))
            _scope = _scopes.Open(ScopeKind.Block, _scope, node);
        VisitChildren(node);
        (_scope, _isInsideBlock) = outer;
    }

    private static bool DeclaresLexically(Node node)
    {
        foreach (var child in node.Children)
        {
            if (child.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration
                || (child.Kind == NodeKind.VariableDeclaration && child.DeclarationKind != DeclarationKind.Var))
                return true;
        }

        return false;
    }

    private void VisitVariables(Node declaration)
    {
        var kind = declaration.DeclarationKind switch
        {
            DeclarationKind.Var => SymbolKind.Var,
            DeclarationKind.Let => SymbolKind.Let,
            DeclarationKind.Const => SymbolKind.Const,
            DeclarationKind.Using => SymbolKind.Using,
            _ => SymbolKind.AwaitUsing,
        };
        if (kind == SymbolKind.AwaitUsing)
            NoteAwait();
        foreach (var declarator in declaration.Declarations)
        {
            VisitPattern(declarator.Id, kind);
            Visit(declarator.Init);
        }
    }

    private void VisitPattern(Node pattern, SymbolKind kind)
    {
        if (pattern.Kind == NodeKind.Identifier)
        {
            Declare(pattern, kind);
            return;
        }

        if (DeepStack.IsLow)
        {
            DeepStack.Continue((Binder: this, pattern, kind), static call => call.Binder.VisitPattern(call.pattern, call.kind));
            return;
        }

        switch (pattern.Kind)
        {
            case NodeKind.Property:
                if (pattern.IsComputed)
                    Visit(pattern.Key);
                VisitPattern(pattern.Value, kind);
                break;
            case NodeKind.AssignmentPattern:
                VisitPattern(pattern.Left, kind);
                Visit(pattern.Right);
                break;
            default:
                foreach (var child in pattern.Children)
                    VisitPattern(child, kind);
                break;
        }
    }

    private int Declare(Node id, SymbolKind kind)
    {
        var slot = _scopes.Declare(id, kind, _scope, _isInsideBlock);
        if (slot == 0 || (kind == SymbolKind.Parameter && id.Name == Names.Arguments && _scopes.ScopeAt(_scope).BindsThis))
            throw Fail(kind == SymbolKind.Parameter ? Logs.DuplicateParameter(id.Name.Text) : Logs.Redeclaration(id.Name.Text), id);
        _syntax.DeclaresInfinity |= id.Name == Names.Infinity;
        return _slots[id.Index] = slot;
    }

    private void DeclareId(Node owner, SymbolKind kind)
    {
        if (owner.Id.IsNone)
            return;
        var isDeclaration = owner.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration;
        if (!isDeclaration)
            _scope = _scopes.Open(ScopeKind.Name, _scope, owner);
        var slot = Declare(owner.Id, kind);
        if (isDeclaration)
            _scopes.SymbolAt(slot).Flags |= SymbolFlags.IsId;
    }

    private void VisitFunction(Node function)
    {
        var outer = _scope;
        DeclareId(function, SymbolKind.Function);
        _functionDepth++;
        _scope = _scopes.Open(ScopeKind.Parameters, _scope, function, bindsThis: function.Kind != NodeKind.ArrowFunctionExpression);
        _slots[function.Index] = _scope;
        foreach (var parameter in function.Params)
            VisitPattern(parameter, SymbolKind.Parameter);
        var body = function.Body;
        if (body.Kind == NodeKind.BlockStatement)
            VisitIn(_scopes.Open(ScopeKind.FunctionBody, _scope, body), isInsideBlock: false, body.Statements);
        else
            Visit(body);
        _functionDepth--;
        _scope = outer;
    }

    private void VisitClass(Node node)
    {
        var outer = _scope;
        VisitAll(node.Decorators);
        DeclareId(node, SymbolKind.Class);
        Visit(node.SuperClass);
        var statics = _slots[node.Body.Index] = _scopes.Open(ScopeKind.Name, _scope, node, bindsThis: true);
        var instances = _scopes.Open(ScopeKind.ClassMembers, statics, node, bindsThis: true);
        var enclosing = _scope;
        foreach (var member in node.Body.Members)
        {
            if (member.Kind == NodeKind.StaticBlock)
            {
                _scope = statics;
                Visit(member);
                continue;
            }

            // A key sees the `this` around the class, a value that of the class or its instance.
            _scope = enclosing;
            VisitAll(member.Decorators);
            if (member.IsComputed)
                Visit(member.Key);
            _scope = member.IsStatic ? statics : instances;
            Visit(member.Value);
        }

        _scope = outer;
    }

    private void VisitCatch(Node clause)
    {
        var outer = _scope;
        _scope = _scopes.Open(ScopeKind.Parameters, _scope, clause);
        if (clause.Param.Exists)
            VisitPattern(clause.Param, SymbolKind.Parameter);
        VisitIn(_scopes.Open(ScopeKind.CatchBody, _scope, clause.Body), isInsideBlock: true, clause.Body.Statements);
        _scope = outer;
    }
}
