using Furl.Binding;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

// Statements, and the lists of them.
internal sealed partial class ModuleEmitter
{
    /// <summary>
    /// By statement, the <c>var</c> names to declare before it, because their declarations in it are gone.
    /// </summary>
    private Dictionary<int, List<string>>? _lostVariables;

    private void EmitProgram()
    {
        var statements = _tree.Root.Statements;
        var start = 0;
        if (_source.StartsWith("#!"u8))
            _out.SkipTo(start = Math.Min(JsChars.LineLength(_source) + 1, _source.Length));

        // The comments at the top belong to the file, not to its first statement.
        var firstStatement = statements.Count > 0 ? StartOf(statements[0]) : 0;
        while (start < firstStatement && _source[start] == '/'
            && _trivia.NextLine(start, firstStatement) is > 0 and var next)
            start = next;
        if (FindAssignedOnlyVariables() is { } names)
            _out.InsertAt(start, $"var {string.Join(", ", names)};\n");
        var last = EmitStatements(statements, start, _source.Length);

        // The next module may start with a parenthesis.
        if (last.Exists && EndsOpen(last))
            _out.InsertAt(last.End, ";");
        _out.CopyTo(_source.Length);
    }

    private void EmitStatement(Node node)
    {
        if (_lostVariables?.GetValueOrDefault(node.Index) is not { } lost)
        {
            EmitWithoutLostVariables(node);
            return;
        }

        var needsBlock = !IsListed(node);
        _out.InsertAt(node.Start, $"{(needsBlock ? "{ " : "")}var {string.Join(", ", lost)}; ");
        if (_changes.IsDropped(node))
            _out.SkipTo(node.End);
        else
            EmitWithoutLostVariables(node);
        _out.InsertAt(node.End, needsBlock ? " }" : "");
    }

    private void EmitWithoutLostVariables(Node node)
    {
        if (_changes.IsDropped(node))
        {
            EmitPlaceholder(node);
            return;
        }

        switch (node.Kind)
        {
            case NodeKind.BlockStatement:
                EmitStatements(node.Statements, node.Start + 1, node.End - 1);
                break;
            case NodeKind.ExpressionStatement:
                Emit(node.Expression, Place.StatementStart);
                EndStatement(node);
                break;
            case NodeKind.ReturnStatement or NodeKind.ThrowStatement:
                Emit(node.Argument, Place.SameLine);
                break;
            case NodeKind.VariableDeclaration:
                EmitVariables(node);
                break;
            case NodeKind.ClassDeclaration:
                EmitClassDeclaration(node);
                break;
            case NodeKind.ExportNamedDeclaration:
                EmitNamedExport(node);
                break;
            case NodeKind.ExportDefaultDeclaration:
                EmitDefaultExport(node);
                break;
            case NodeKind.IfStatement:
                EmitIf(node);
                break;
            case NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement:
                EmitFor(node);
                break;
            case NodeKind.SwitchStatement:
                Emit(node.Discriminant);
                if (node.Cases.Count > 0)
                    EmitStatements(node.Cases, node.Cases[0].Start, node.End - 1);
                break;
            case NodeKind.LabeledStatement when _changes.IsDropped(node.Label):
                CutThroughOperator(node.Start, _trivia.TokenAfter(node.Label) + 1, Place.None);
                Emit(node.Body);
                break;
            default:
                EmitChildren(node);
                break;
        }
    }

    /// <summary>For a dropped statement that the syntax around it requires.</summary>
    private void EmitPlaceholder(Node node)
    {
        var statements = node.Statements;
        if (node.Kind != NodeKind.BlockStatement)
            _out.Replace(node.Start, node.End, ";");
        else if (statements.Count > 0)
            _out.Cut(BoundaryIn(node.Start + 1, statements[0].Start), BoundaryIn(statements[^1].End, node.End - 1));
    }

    private void EndStatement(Node statement)
    {
        if (_source[statement.End - 1] != ';')
            _out.InsertAt(statement.End, ";");
    }

    /// <summary>
    /// Between two statements, the rest of the line belongs to the first, and all else to the second.
    /// </summary>
    private int BoundaryIn(int start, int end) => Math.Max(start, _trivia.NextLine(start, end));

    /// <summary>Decorators before <c>export</c> lie outside the statement's span.</summary>
    private static int StartOf(Node statement) =>
        statement.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration
        && statement.Declaration is { Kind: NodeKind.ClassDeclaration, Decorators: { Count: > 0 } decorators }
            ? Math.Min(statement.Start, decorators[0].Start)
            : statement.Start;

    private static bool IsListed(Node statement) => statement.Parent.Kind is NodeKind.Program or NodeKind.BlockStatement
        or NodeKind.StaticBlock or NodeKind.SwitchCase or NodeKind.ExportNamedDeclaration;

    /// <summary>Also for the cases of a switch. Returns the last statement that is kept.</summary>
    private Node EmitStatements(NodeList statements, int start, int end)
    {
        var lastKept = new Node(_tree, 0);
        var (followsChange, owesNames) = (false, _chunk.Options.KeepNames);
        for (var index = 0; index < statements.Count; index++)
        {
            var statement = statements[index];
            if (owesNames && !(statement.Kind == NodeKind.ExpressionStatement && statement.IsDirective))
            {
                var at = _changes.IsDropped(statement) ? BoundaryBefore(statements, index, start) : StartOf(statement);
                RestoreFunctionNames(statements, at);
                owesNames = false;
            }

            var changes = _changes.Has(statement);
            if (changes && _changes.IsDropped(statement) && _lostVariables?.ContainsKey(statement.Index) != true)
            {
                var from = BoundaryBefore(statements, index, start);
                if (lastKept.Exists && from == lastKept.End && EndsOpen(lastKept))
                    _out.InsertAt(from, ";");
                _out.Cut(from, BoundaryAfter(statements, index, end));
                followsChange = true;
                continue;
            }

            if ((changes || followsChange) && lastKept.Exists && EndsOpen(lastKept))
            {
                _out.CopyTo(StartOf(statement));
                _out.GuardNextToken();
            }

            if (changes && statement.Kind == NodeKind.SwitchCase)
                EmitCase(statement, BoundaryAfter(statements, index, end));
            else if (changes)
                Emit(statement);
            (lastKept, followsChange) = (statement, false);
        }

        return lastKept;
    }

    private int BoundaryBefore(NodeList statements, int index, int start) =>
        BoundaryIn(index > 0 ? statements[index - 1].End : start, StartOf(statements[index]));

    private int BoundaryAfter(NodeList statements, int index, int end) =>
        BoundaryIn(statements[index].End, index + 1 < statements.Count ? StartOf(statements[index + 1]) : end);

    private void EmitCase(Node node, int end)
    {
        Emit(node.Test);
        var colon = node.Test.Exists ? _trivia.TokenAfter(node.Test) : _trivia.NextToken(node.Start + "default".Length);
        EmitStatements(node.Statements, colon + 1, end);
    }

    /// <summary>Whether the statement, as it is written out, relies on what follows for its semicolon.</summary>
    private bool EndsOpen(Node statement)
    {
        while (_source[statement.End - 1] != ';' && !_changes.IsDropped(statement))
        {
            switch (statement.Kind)
            {
                case NodeKind.IfStatement when statement.Alternate.Exists:
                    statement = statement.Alternate;
                    break;
                case NodeKind.IfStatement:
                    statement = statement.Consequent;
                    break;
                case NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement
                    or NodeKind.WhileStatement or NodeKind.LabeledStatement or NodeKind.WithStatement:
                    statement = statement.Body;
                    break;
                default:
                    return statement.Kind is NodeKind.ReturnStatement or NodeKind.ThrowStatement
                        or NodeKind.BreakStatement or NodeKind.ContinueStatement or NodeKind.DebuggerStatement;
            }
        }

        return false;
    }

    private void EmitIf(Node node)
    {
        var (consequent, alternate) = (node.Consequent, node.Alternate);
        var keepsAlternate = alternate.Exists && IsWritten(alternate);
        if (_changes.IsDropped(node.Test))
        {
            var chosen = keepsAlternate ? alternate : consequent;
            _out.Cut(node.Start, chosen.Start);
            EmitBranch(chosen);
            if (!keepsAlternate && alternate.Exists)
                CutAlternate(node);
            return;
        }

        Emit(node.Test);
        EmitBranch(consequent);
        if (keepsAlternate || (alternate.Exists && MayPrecedeElse(node)))
            EmitBranch(alternate);
        else if (alternate.Exists)
            CutAlternate(node);
    }

    private bool IsWritten(Node statement) =>
        !_changes.IsDropped(statement) || _lostVariables?.ContainsKey(statement.Index) == true;

    private void EmitBranch(Node branch)
    {
        if (IsWritten(branch))
            Emit(branch);
        else
            _out.Replace(branch.Start, branch.End, ";");
    }

    private void CutAlternate(Node node)
    {
        _out.Cut(node.Consequent.End, node.End);
        _out.Insert(EndsOpen(node.Consequent) ? ";" : "");
    }

    /// <summary>Without its own <c>else</c>, such a statement would take that of another.</summary>
    private static bool MayPrecedeElse(Node node)
    {
        for (; !IsListed(node); node = node.Parent)
        {
            if (node.Parent is { Kind: NodeKind.IfStatement, Alternate.Exists: true })
                return true;
        }

        return false;
    }

    private void EmitFor(Node loop)
    {
        var (head, wasInHead) = (loop.Kind == NodeKind.ForStatement ? loop.Init : loop.Left, _isInLoopHead);
        var exports = loop.Kind == NodeKind.ForStatement ? null
            : ExportsIn(head.Kind == NodeKind.VariableDeclaration ? head.Declarations[0].Id : head);
        foreach (var child in loop.Children)
        {
            _isInLoopHead = child == head;
            if (child == loop.Body && exports is not null)
                _out.InsertAt(child.Start, Snippets.Code($"{{ {ExportCall(exports)}; "));
            if (child != loop.Body && _changes.IsDropped(child))
                _out.Cut(child.Start, child.End);
            else
                Emit(child);
        }

        _isInLoopHead = wasInHead;
        if (exports is not null)
            _out.InsertAt(loop.End, Snippets.Code($" }}"));
    }

    /// <summary>Dead code still declares its vars: <c>if (false) { var x; } x = 1;</c></summary>
    private void FindLostVariables()
    {
        var symbols = _tree.Symbols;
        for (var slot = 1; slot < symbols.Length && _kept.Dropped.Length > 0; slot++)
        {
            if (symbols[slot].Kind != SymbolKind.Var || !_kept.IsLive(slot) || _names.IsProperty(slot))
                continue;
            var isDeclared = _kept.IsKept(new(_tree, symbols[slot].Declaration));
            if (isDeclared && (symbols[slot].Flags & SymbolFlags.HasSeveralValues) == 0)
                continue;
            var declarations = _names.DeclarationsOf(slot);
            isDeclared = declarations.Exists(_kept.IsKept);
            foreach (var id in declarations.Where(id => !_kept.IsKept(id)))
            {
                var statement = StatementThatLoses(id);
                if (isDeclared && (statement.Kind != NodeKind.IfStatement || _changes.IsDropped(statement)))
                    continue;
                _lostVariables ??= [];
                if (!_lostVariables.TryGetValue(statement.Index, out var names))
                    _lostVariables[statement.Index] = names = [];
                if (names is not [.., var last] || last != _names.Of(id))
                    names.Add(_names.Of(id));
                isDeclared = true;
            }
        }
    }

    private Node StatementThatLoses(Node id)
    {
        var node = id;
        while (node.Parent.Exists && !_changes.IsDropped(node))
            node = node.Parent;
        if (node.Parent.Kind == NodeKind.IfStatement && node.Kind != NodeKind.IfStatement)
            node = node.Parent;
        while (node.Parent.Kind is NodeKind.LabeledStatement or NodeKind.ExportNamedDeclaration
            || !(IsListed(node) || node.Parent.Kind == NodeKind.IfStatement))
            node = node.Parent;
        return node.Parent.Kind == NodeKind.IfStatement && _changes.IsDropped(node.Parent.Test)
            && _changes.IsDropped(node) ? node.Parent : node;
    }
}
