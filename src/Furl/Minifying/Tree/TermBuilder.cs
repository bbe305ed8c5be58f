using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>Turns parsed statements into a part's terms, with every name resolved. This file has the statements.</summary>
internal sealed partial class TermBuilder(Part part, ParsedText text)
{
    private struct FunctionState
    {
        public bool IsStrict, IsDerivedConstructor, HasComplexParameters, UsesThis, UsesArguments;
        public int BodyScope, FirstLabel;
    }

    private readonly Part _part = part;
    private readonly Arena _arena = part.Arena;
    private readonly MinifyOptions _options = part.Options;
    private readonly List<(Atom Name, bool IsUsed)> _labels = [];
    private FunctionState _function;
    private StackGuard _stack;
    private bool _isFrozen;

    /// <summary>In a wrapper, the list whose statements other parts hold.</summary>
    public Node GapOwner { get; init; }

    /// <summary>Builds the part from the statements of <paramref name="owner"/> between two indices.</summary>
    public void Build(Node owner, int from, int to, bool isStrict)
    {
        var statements = owner.Statements;
        _function = new FunctionState { IsStrict = isStrict || HasUseStrict(statements), BodyScope = 1 };
        EnterScope();
        for (var at = from; at < to; at++)
            DeclareLexicals(statements[at]);
        for (var at = from; at < to; at++)
            DeclareVars(statements[at], isNested: false);
        foreach (var symbol in _declared)
        {
            symbol.Flags |= SymbolFlags.TopLevel;
            _part.TopLevelSymbols.Add(symbol);
        }

        _part.Root = Statements(owner, from, to);
    }

    public static bool HasUseStrict(NodeList statements)
    {
        foreach (var statement in statements)
        {
            if (statement.Kind != NodeKind.ExpressionStatement || !statement.IsDirective)
                break;
            if (statement.Expression.Text[1..^1].SequenceEqual("use strict"u8))
                return true;
        }

        return false;
    }

    private Term New(TermKind kind, Node node) => new(_arena, kind, text.PositionOf(node.Start));

    private Term New(TermKind kind, Node node, Term first, Term second = default, Term third = default)
    {
        var term = New(kind, node);
        term.First = first;
        if (second.Exists)
        {
            first.Next = second;
            second.Next = third;
        }

        return term;
    }

    private Term New(TermKind kind, Node node, ReadOnlySpan<byte> bytes)
    {
        var term = New(kind, node);
        term.SetBytes(_arena, bytes);
        return term;
    }

    private Term Empty() => new(_arena, TermKind.Empty, 0);

    private Term Statements(Node owner) => Statements(owner, 0, owner.Statements.Count);

    private Term Statements(Node owner, int from, int to)
    {
        var block = new ChildList(New(TermKind.Block, owner));
        var statements = owner.Statements;
        for (var at = from; at < to; at++)
        {
            var statement = statements[at];
            var isDirective = statement.Kind == NodeKind.ExpressionStatement && statement.IsDirective;
            if (owner == GapOwner && !isDirective)
                break;
            if (statement.Kind is >= NodeKind.ImportDeclaration and <= NodeKind.ExportAllDeclaration)
                AddModuleStatement(ref block, statement);
            else if (_scope == 1 && _part.Chunk.IsCommonJs && IsReadByNodeAsExport(statement))
                block.Add(Frozen(statement));
            else
                block.Add(Statement(statement));
        }

        if (owner == GapOwner)
            block.Add(New(TermKind.Gap, owner));
        return block.Parent;
    }

    private Term Block(Node node)
    {
        var scope = EnterScope();
        foreach (var statement in node.Statements)
            DeclareLexicals(statement);
        var block = Statements(node);
        LeaveScope(scope);
        return block;
    }

    private Term Body(Node node)
    {
        if (node.Kind != NodeKind.FunctionDeclaration)
            return Statement(node);
        // Sloppy code allows `if (a) function f() {}`, as if it had braces.
        var scope = EnterScope();
        DeclareLexicals(node);
        var block = New(TermKind.Block, node, Statement(node));
        LeaveScope(scope);
        return block;
    }

    private Term Frozen(Node node)
    {
        var wasFrozen = _isFrozen;
        _isFrozen = true;
        var term = node.Kind == NodeKind.WithStatement
            ? New(TermKind.With, node, Expression(node.Object), Body(node.Body))
            : Statement(node);
        _isFrozen = wasFrozen;
        term.Flags |= TermFlags.Frozen;
        return term;
    }

    private Term Statement(Node node)
    {
        if (_stack.IsLow)
            return DeepStack.Continue((this, node), static call => call.Item1.Statement(call.node));
        switch (node.Kind)
        {
            case NodeKind.ExpressionStatement when node.IsDirective:
                return New(TermKind.Directive, node, node.Expression.Text);
            case NodeKind.ExpressionStatement:
                return New(TermKind.Expression, node, Expression(node.Expression));
            case NodeKind.VariableDeclaration:
                return Declaration(node);
            case NodeKind.ReturnStatement:
                return New(TermKind.Return, node, node.Argument.Exists ? Expression(node.Argument) : default);
            case NodeKind.IfStatement:
                return New(TermKind.If, node, Expression(node.Test), Body(node.Consequent), node.Alternate.Exists ? Body(node.Alternate) : default);
            case NodeKind.BlockStatement:
                return Block(node);
            case NodeKind.FunctionDeclaration:
                return Function(node, TermKind.FunctionDeclaration);
            case NodeKind.ClassDeclaration:
                return Class(node, TermKind.ClassDeclaration);
            case NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement:
                return For(node);
            case NodeKind.WhileStatement:
                var loop = New(TermKind.For, node, Empty(), Expression(node.Test), Empty());
                loop.Fourth = Body(node.Body);
                return loop;
            case NodeKind.DoWhileStatement:
                return New(TermKind.DoWhile, node, Body(node.Body), Expression(node.Test));
            case NodeKind.SwitchStatement:
                return Switch(node);
            case NodeKind.TryStatement:
                return New(TermKind.Try, node, Block(node.Block), Catch(node.Handler), node.Finalizer.Exists ? Block(node.Finalizer) : default);
            case NodeKind.ThrowStatement:
                return New(TermKind.Throw, node, Expression(node.Argument));
            case NodeKind.LabeledStatement:
                return Labeled(node);
            case NodeKind.BreakStatement or NodeKind.ContinueStatement:
                return Jump(node);
            case NodeKind.WithStatement:
                ExposeVisibleSymbols();
                return Frozen(node);
            case NodeKind.DebuggerStatement:
                return New(TermKind.Verbatim, node, "debugger"u8);
            default:
                return Empty();
        }
    }

    private Term Declaration(Node node)
    {
        var declaration = new ChildList(New(TermKind.Declaration, node));
        declaration.Parent.DeclarationKind = node.DeclarationKind;
        foreach (var declarator in node.Declarations)
        {
            var target = Pattern(declarator.Id, isAssignment: false);
            var value = declarator.Init.Exists ? Expression(declarator.Init) : default;
            KeepNameOfFunction(target, value);
            if (_scope == 1 && node.DeclarationKind == DeclarationKind.Const && target.Kind == TermKind.Name && value.IsConstant)
                target.Symbol.Value = value.Detach(_arena);
            declaration.Add(New(TermKind.Declarator, declarator, target, value));
        }

        return declaration.Parent;
    }

    private Term For(Node node)
    {
        var scope = EnterScope();
        var head = node.Kind == NodeKind.ForStatement ? node.Init : node.Left;
        DeclareLexicals(head);
        var first = head.Kind == NodeKind.VariableDeclaration ? Declaration(head)
            : node.Kind == NodeKind.ForStatement ? OptionalExpression(head)
            : Pattern(head, isAssignment: true);
        Term loop;
        if (node.Kind == NodeKind.ForStatement)
        {
            loop = New(TermKind.For, node, first, OptionalExpression(node.Test), OptionalExpression(node.Update));
            loop.Fourth = Body(node.Body);
        }
        else
        {
            loop = New(node.Kind == NodeKind.ForInStatement ? TermKind.ForIn : TermKind.ForOf, node, first, Expression(node.Right), Body(node.Body));
            if (node.Kind == NodeKind.ForOfStatement && node.IsAwait)
                loop.Flags |= TermFlags.Async;
        }

        LeaveScope(scope);
        return loop;
    }

    private Term Switch(Node node)
    {
        var term = new ChildList(New(TermKind.Switch, node, Expression(node.Discriminant)));
        var scope = EnterScope();
        foreach (var clause in node.Cases)
        {
            foreach (var statement in clause.Statements)
                DeclareLexicals(statement);
        }

        foreach (var clause in node.Cases)
            term.Add(New(TermKind.Case, clause, OptionalExpression(clause.Test), Statements(clause)));
        LeaveScope(scope);
        return term.Parent;
    }

    private Term Catch(Node node)
    {
        if (node.IsNone)
            return Empty();
        var scope = EnterScope();
        if (node.Param.IsNone)
            _part.Features |= SyntaxFeatures.OptionalCatchBinding;
        else
            DeclarePattern(node.Param, SymbolKind.Parameter);
        // In `catch (e) { var e = 1; }` one name declares the outer variable and assigns the inner one.
        if (node.Param.Kind == NodeKind.Identifier && _declared[^1].Link is { Exists: true } hidden
            && hidden.Kind != SymbolKind.Global && DeclaresVar(node.Body, hidden.Name))
        {
            Expose(hidden);
            Expose(_declared[^1]);
            _part.HasDynamicScope = true;
        }

        var term = New(TermKind.Catch, node, node.Param.Exists ? Pattern(node.Param, isAssignment: false) : Empty(), Block(node.Body));
        LeaveScope(scope);
        return term;
    }

    private static bool DeclaresVar(Node block, Atom name)
    {
        var pending = new Stack<Node>([block]);
        while (pending.TryPop(out var node))
        {
            foreach (var child in node.Children)
            {
                if (child.Kind == NodeKind.VariableDeclarator && node.DeclarationKind == DeclarationKind.Var && NamesOf(child.Id).Contains(name))
                    return true;
                if (child.Kind >= NodeKind.BlockStatement && !child.IsFunction)
                    pending.Push(child);
            }
        }

        return false;
    }

    private Term Labeled(Node node)
    {
        var name = LabelName(node.Label.Name, _labels.Count);
        _labels.Add((node.Label.Name, false));
        var body = Body(node.Body);
        var isUsed = _labels[^1].IsUsed;
        _labels.RemoveAt(_labels.Count - 1);
        if (!isUsed && _options.Compress)
            return body;
        var term = New(TermKind.Labeled, node, body);
        term.Atom = name;
        return term;
    }

    private Term Jump(Node node)
    {
        var term = New(node.Kind == NodeKind.BreakStatement ? TermKind.Break : TermKind.Continue, node);
        if (node.Label.IsNone)
            return term;
        var at = _labels.Count - 1;
        while (_labels[at].Name != node.Label.Name)
            at--;
        _labels[at] = (node.Label.Name, true);
        term.Atom = LabelName(node.Label.Name, at);
        return term;
    }

    private Atom LabelName(Atom name, int index) => _options.Mangle ? ShortNames.Unreserved(index - _function.FirstLabel) : name;
}
