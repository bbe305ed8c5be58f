using Furl.Binding;
using Furl.Semantics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

internal sealed partial class Summariser
{
    private Flow VisitStatement(Node statement)
    {
        var kind = statement.Kind;
        var isErased = kind is NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration
            || (kind == NodeKind.ExportNamedDeclaration && statement.Declaration.IsNone);
        Open(isErased ? PartKind.Erased : PartKind.Statement, statement);
        var flow = isErased ? Flow.Always : VisitInPlace(statement);
        CloseOrMerge();
        return flow;
    }

    /// <summary>Visits a statement for which the current part stands.</summary>
    private Flow VisitInPlace(Node statement)
    {
        var flow = (++_depth & 31) == 0 && DeepStack.IsLow
            ? DeepStack.Continue((Self: this, statement), static call => call.Self.VisitByKind(call.statement))
            : VisitByKind(statement);
        _depth--;
        return flow;
    }

    private Flow VisitByKind(Node statement)
    {
        switch (statement.Kind)
        {
            case NodeKind.ExpressionStatement:
                if (statement.IsDirective)
                    VisitDirective(statement);
                else
                    Visit(statement.Expression, Use.Discard);
                // `'' + value;` is written for no other reason than to throw on a symbol.
                if (statement.Expression.Kind == NodeKind.BinaryExpression
                    && statement.Expression.Left is { Kind: NodeKind.StringLiteral, Text.Length: 2 })
                    NoteEffect();
                return Flow.Always;
            case NodeKind.VariableDeclaration:
                VisitVariables(statement);
                return Flow.Always;
            case NodeKind.BlockStatement:
                return VisitStatements(statement.Statements);
            case NodeKind.IfStatement:
                return VisitIf(statement);
            case NodeKind.ReturnStatement:
                Pin();
                VisitResult(statement.Argument);
                return Flow.Never;
            case NodeKind.ThrowStatement:
                NoteEffect();
                Visit(statement.Argument, Use.Escape);
                return Flow.Never;
            case NodeKind.BreakStatement or NodeKind.ContinueStatement:
                return VisitJump(statement);
            case NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration:
                return VisitNamedDeclaration(statement, _tree.Slots[statement.Id.Index]);
            case NodeKind.ExportNamedDeclaration:
                return VisitByKind(statement.Declaration);
            case NodeKind.ExportDefaultDeclaration:
                return VisitDefaultExport(statement);
            case >= NodeKind.ForStatement and <= NodeKind.DoWhileStatement:
                VisitLoop(statement);
                return Flow.Always;
            case NodeKind.SwitchStatement:
                return VisitSwitch(statement);
            case NodeKind.TryStatement:
                return VisitTry(statement);
            case NodeKind.LabeledStatement:
                return VisitLabeled(statement);
            case NodeKind.WithStatement:
                VisitWith(statement);
                return Flow.Always;
            case NodeKind.EmptyStatement:
                return Flow.Always;
            default:
                NoteEffect();
                return Flow.Always;
        }
    }

    private void VisitDirective(Node statement)
    {
        var text = statement.Expression.StringContent;
        if (statement.Parent.Kind == NodeKind.Program || text.SequenceEqual("use strict"u8))
            return;
        Pin();
        // An asm.js module that loses any code no longer validates.
        if (text.SequenceEqual("use asm"u8))
            _parts[_region].Flags |= PartFlags.Whole;
    }

    private Flow VisitIf(Node statement)
    {
        var test = Open(PartKind.Optional, statement.Test);
        var value = Visit(statement.Test, Use.Value);
        if (!MayDecide(value))
        {
            Merge();
            var first = VisitStatement(statement.Consequent);
            return Either(first, statement.Alternate.Exists ? VisitStatement(statement.Alternate) : Flow.Always);
        }

        var term = CloseTest(TermKind.Branch, value);
        var (consequent, flow, isAlways) = VisitBranch(statement.Consequent);
        var (alternate, otherFlow, isOtherAlways) = VisitBranch(statement.Alternate);
        SetParts(term, test, consequent, alternate);
        return isAlways && isOtherAlways ? Flow.Always : Either(flow, otherFlow);
    }

    private (int Part, Flow Flow, bool IsAlways) VisitBranch(Node branch)
    {
        var part = Open(PartKind.Branch, branch);
        var flow = branch.Exists ? VisitInPlace(branch) : Flow.Always;
        var outside = Outwards(flow);
        Close();
        return (part, outside, flow == Flow.Always);
    }

    private void VisitLoop(Node loop)
    {
        if (loop.Kind is NodeKind.ForInStatement or NodeKind.ForOfStatement)
        {
            if (loop.Kind == NodeKind.ForInStatement)
                ListKeys(Visit(loop.Right, Use.Value));
            else
            {
                NoteEffect();
                Visit(loop.Right, Use.Escape);
            }

            var isDeclaration = loop.Left.Kind == NodeKind.VariableDeclaration;
            var target = isDeclaration ? loop.Left.Declarations[0].Id : loop.Left;
            Destructure(target, Operand.Unknown, isDeclaration ? Target.FixedDeclaration : Target.Assignment);
        }
        else if (loop.Kind == NodeKind.ForStatement)
        {
            if (loop.Init.Kind == NodeKind.VariableDeclaration)
                VisitLoopVariables(loop.Init);
            else
                Visit(loop.Init, Use.Discard);
            Visit(loop.Test, Use.Discard);
            Visit(loop.Update, Use.Discard);
        }
        else
            Visit(loop.Test, Use.Discard);

        PushTarget();
        if (loop.Body is { Kind: NodeKind.BlockStatement or NodeKind.EmptyStatement }
            or { Kind: NodeKind.ExpressionStatement, Expression.Kind: not NodeKind.SequenceExpression })
            VisitInPlace(loop.Body);
        else
            VisitStatement(loop.Body);
        PopTarget();
    }

    private Flow VisitSwitch(Node statement)
    {
        Visit(statement.Discriminant, Use.Discard);
        PushTarget(isSwitch: true);
        var (outer, hasDefault, last) = (_part, false, Flow.Always);
        foreach (var clause in statement.Cases)
        {
            // Without a case after `default`, its value would run the default's code.
            var isNeeded = hasDefault ? _parts.Count : 0;
            if (isNeeded != 0)
                Emit(StepKind.Want, isNeeded);
            Open(PartKind.Case, clause);
            hasDefault |= clause.Test.IsNone;
            Visit(clause.Test, Use.Discard);
            last = VisitStatements(clause.Statements);
            WantJumps();
        }

        while (_part != outer)
            Close();
        var exit = PopTarget();
        return hasDefault ? Either(last, exit) : Flow.Always;
    }

    private Flow VisitTry(Node statement)
    {
        // Whether code throws is the point of a `try`, as in a feature test.
        var isWhole = _options.TryCatchDeoptimization && statement.Block.Statements.Count > 0;
        Open(PartKind.Inline, statement.Block);
        if (isWhole)
            _parts[_part].Flags |= PartFlags.Whole | PartFlags.Pinned | PartFlags.Effect;
        _function.TryDepth += isWhole ? 1 : 0;
        VisitStatements(statement.Block.Statements);
        _function.TryDepth -= isWhole ? 1 : 0;
        Close();
        if (statement.Handler.Exists)
        {
            // Without that rule a block that has no effect cannot throw.
            var mayThrow = (_parts[_part].Flags & PartFlags.Effect) != 0;
            Open(mayThrow ? PartKind.Inline : PartKind.Deferred, statement.Handler);
            if (statement.Handler.Param.Exists)
                Destructure(statement.Handler.Param, Operand.Unknown, Target.Parameter);
            VisitStatements(statement.Handler.Body.Statements);
            Close();
        }

        return statement.Finalizer.Exists ? VisitStatements(statement.Finalizer.Statements) : Flow.Always;
    }

    private Flow VisitLabeled(Node statement)
    {
        PushTarget(statement.Label.Name, Open(PartKind.Optional, statement.Label));
        Close();
        var flow = VisitInPlace(statement.Body);
        return Either(flow, PopTarget());
    }

    private void VisitWith(Node statement)
    {
        NoteEffect();
        _parts[_part].Flags |= PartFlags.Whole;
        Visit(statement.Object, Use.Escape);
        _withDepth++;
        VisitStatement(statement.Body);
        _withDepth--;
    }

    private Flow VisitNamedDeclaration(Node declaration, int slot)
    {
        DeclareHere(slot);
        var flow = Flow.Always;
        SetValue(slot, declaration.IsClass
            ? VisitClass(declaration, out flow)
            : VisitFunction(declaration, Trust.Calls));
        return flow;
    }

    private Flow VisitDefaultExport(Node statement)
    {
        var value = statement.Declaration;
        var slot = _tree.Syntax.Exports[Names.Default].Slot;
        if (value.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration)
            return VisitNamedDeclaration(value, slot);
        var operand = Visit(value, Use.Value);
        if (value.Kind == NodeKind.Identifier && operand.Kind != OperandKind.Term)
        {
            var source = _defaultSource = _tree.Slots[value.Index];
            var assignments = _tree.Bindings.Assignments.Count(name => _tree.Slots[name] == source);
            _isDefaultFinal = assignments == _notes[source].TopLevelAssignments
                && (_tree.Symbols[source].Flags & SymbolFlags.HasSeveralValues) == 0;
        }

        SetValue(slot, operand);
        // The statement may be kept for its effects alone, without a variable.
        _declarations[slot].Part = _part;
        return Flow.Always;
    }

    private void ListKeys(Operand target)
    {
        if (IsForeign(target))
            NoteReadOfUnknown();
        else if (target.IsTracked)
            AddTerm(new() { Kind = TermKind.ListKeys, A = target });
    }

    private bool MayDecide(Operand test) => test.Kind switch
    {
        OperandKind.Fixed => !test.Types.HasAny(Types.Truthy) || !test.Types.HasAny(Types.Falsy),
        OperandKind.Shape or OperandKind.Builtin => false,
        _ => _withDepth == 0,
    };

    /// <summary>Closes the part of a test. Its term runs again if the test is kept, since then both ways are.</summary>
    private int CloseTest(TermKind kind, Operand value, Operator op = Operator.None)
    {
        var term = AddTerm(new() { Kind = kind, A = value, Operator = op }).Index;
        Close();
        _terms[term].Part = _part;
        Emit(StepKind.Term, term);
        return term;
    }

    private void SetParts(int term, params ReadOnlySpan<int> parts)
    {
        (_terms[term].First, _terms[term].Count) = (_entries.Count, parts.Length);
        foreach (var part in parts)
            _entries.Add(new() { Part = part });
    }
}
