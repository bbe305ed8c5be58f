using Furl.Semantics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

internal sealed partial class Summariser
{
    /// <summary>What becomes of an expression's value.</summary>
    private enum Use
    {
        /// <summary>At most it is compared by identity, or tested.</summary>
        Discard,

        /// <summary>It goes where the summary does not follow it. This is the safe choice.</summary>
        Escape,

        /// <summary>The caller accounts for the operand that it gets.</summary>
        Value,
    }

    private Operand Visit(Node node, Use use)
    {
        Operand value;
        if (node.Kind == NodeKind.Identifier)
            value = VisitName(node);
        else if (node.IsLeaf)
            value = VisitLeaf(node);
        else
        {
            value = (++_depth & 31) == 0 && DeepStack.IsLow
                ? DeepStack.Continue((Self: this, node, use), static it => it.Self.VisitCompound(it.node, it.use))
                : VisitCompound(node, use);
            _depth--;
        }

        if (use == Use.Escape)
            Release(value);
        return use == Use.Value ? value : Operand.Unknown;
    }

    private Operand VisitLeaf(Node node) => node.Kind switch
    {
        NodeKind.StringLiteral or NodeKind.NumberLiteral => Operand.Of(OperandKind.Literal, node.Index),
        NodeKind.BooleanLiteral => Operand.Of(node.IsTrue ? Types.True : Types.False),
        NodeKind.NullLiteral => Operand.Of(Types.Null),
        NodeKind.BigIntLiteral => Operand.Of(Types.BigInt),
        NodeKind.None => Operand.Of(Types.Undefined),
        NodeKind.ThisExpression => VisitThis(node),
        NodeKind.JsxIdentifier when _tree.Slots[node.Index] != 0 =>
            node.Name == Binding.Names.This ? VisitThis(node) : VisitName(node),
        _ => Operand.Unknown,
    };

    private Operand VisitCompound(Node node, Use use)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression or NodeKind.JsxMemberExpression:
                return VisitMember(node, out _);
            case NodeKind.CallExpression or NodeKind.NewExpression or NodeKind.TaggedTemplateExpression:
                return VisitCall(node, use);
            case NodeKind.ChainExpression:
                return Visit(node.Expression, use);
            case NodeKind.AssignmentExpression:
                return VisitAssignment(node, use);
            case NodeKind.UpdateExpression:
                Assign(node.Argument, isUpdate: true);
                return Operand.Of(Types.Numeric);
            case NodeKind.UnaryExpression:
                return node.Operator == Operator.Delete ? VisitDelete(node.Argument) : VisitUnary(node);
            case NodeKind.BinaryExpression:
                return VisitBinary(node, use);
            case NodeKind.LogicalExpression:
                return VisitLogical(node, use);
            case NodeKind.ConditionalExpression:
                return VisitConditional(node, use);
            case NodeKind.SequenceExpression:
                return VisitSequence(node, use);
            case NodeKind.ObjectExpression:
                return VisitObject(node, use);
            case NodeKind.ArrayExpression:
                return VisitArray(node, use);
            case NodeKind.FunctionExpression or NodeKind.ArrowFunctionExpression:
                return VisitFunction(node, use == Use.Value ? TrustAt(node) : Trust.None);
            case NodeKind.ClassExpression:
                return VisitClass(node, out _);
            case NodeKind.TemplateLiteral:
                foreach (var expression in node.Expressions)
                    Visit(expression, Use.Escape);
                return node.Expressions.Count == 0
                    ? Operand.Of(OperandKind.Literal, node.Index)
                    : Operand.Of(Types.String);
            case NodeKind.SpreadElement:
                Iterate(Visit(node.Argument, Use.Value));
                return Operand.Unknown;
            case NodeKind.AwaitExpression when IsPromiseOfImport(node.Argument):
                return VisitPromiseOfImport(node.Argument);
            case NodeKind.ImportExpression:
                var space = VisitPromiseOfImport(node);
                if (use != Use.Discard)
                    Release(space);
                return Operand.Unknown;
            case NodeKind.YieldExpression when !node.IsDelegate:
                Pin();
                return Visit(node.Argument, Use.Escape);
            case NodeKind.MetaProperty:
                // `new.target` is unknown to all that use it whole; building with it exposes the class.
                return node.Meta.Name == Binding.Names.Import || node.Parent.Kind == NodeKind.MemberExpression
                    ? OperandOf(Builtin.Record)
                    : Operand.Unknown;
            case >= NodeKind.JsxElement and <= NodeKind.JsxNamespacedName:
                VisitJsx(node);
                return Operand.Unknown;
            default:
                // `await`, `yield*` and any syntax without a rule: it has an effect, and all in it escapes.
                NoteEffect();
                foreach (var child in node.Children)
                    Visit(child, Use.Escape);
                return Operand.Unknown;
        }
    }

    private Operand VisitAssignment(Node node, Use use)
    {
        var (left, right) = (node.Left, node.Right);
        if (left.Kind is not (NodeKind.Identifier or NodeKind.MemberExpression))
        {
            var value = Visit(right, Use.Value);
            Destructure(left, value, Target.Assignment);
            return value;
        }

        // In `f(a = () => {})` the target names the function.
        var mayDropTarget = node.Operator == Operator.Assign
            && (use == Use.Discard || !(right.IsFunction || right.IsClass) || right.Id.Exists);
        if (mayDropTarget)
            Open(PartKind.Optional, left);
        Assign(left, isUpdate: node.Operator != Operator.Assign);
        if (mayDropTarget)
            CloseOrMerge();
        return Visit(right, Use.Escape);
    }

    private Operand VisitSequence(Node node, Use use)
    {
        var expressions = node.Expressions;
        var isLastNeeded = node.Parent.Kind != NodeKind.ExpressionStatement;
        for (var index = 0; index < expressions.Count - (isLastNeeded ? 1 : 0); index++)
        {
            Open(PartKind.Optional, expressions[index]);
            Visit(expressions[index], Use.Discard);
            CloseOrMerge();
        }

        return isLastNeeded ? Visit(expressions[expressions.Count - 1], use) : Operand.Unknown;
    }

    private Operand VisitConditional(Node node, Use use)
    {
        var test = Open(PartKind.Optional, node.Test);
        var value = Visit(node.Test, Use.Value);
        if (!MayDecide(value))
        {
            Merge();
            return Join(Visit(node.Consequent, use), Visit(node.Alternate, use));
        }

        var term = CloseTest(TermKind.Branch, value);
        var (consequent, first) = VisitChoice(node.Consequent, use);
        var (alternate, second) = VisitChoice(node.Alternate, use);
        (_terms[term].B, _terms[term].C) = (first, second);
        SetParts(term, test, consequent, alternate);
        return use == Use.Value ? Operand.Of(OperandKind.Term, term) : Operand.Unknown;
    }

    private Operand VisitLogical(Node node, Use use)
    {
        var left = Open(PartKind.Optional, node.Left);
        var value = Visit(node.Left, Use.Value);
        if (use == Use.Escape)
            Release(value);
        var isCoalescing = node.Operator == Operator.Coalesce;
        if (isCoalescing && value.IsFixed ? !value.Types.IsOneValue() : !MayDecide(value))
        {
            Merge();
            var other = Visit(node.Right, use);
            var stopsAt = isCoalescing ? ~Types.Nullish : node.Operator == Operator.Or ? Types.Truthy : Types.Falsy;
            if (value.IsFixed)
                value = Operand.Of(value.Types & stopsAt);
            return use == Use.Value ? Join(value, other) : Operand.Unknown;
        }

        var term = CloseTest(TermKind.Logical, value, node.Operator);
        var (right, result) = VisitChoice(node.Right, use);
        _terms[term].B = result;
        SetParts(term, left, right);
        return use == Use.Value ? Operand.Of(OperandKind.Term, term) : Operand.Unknown;
    }

    private (int Part, Operand Value) VisitChoice(Node node, Use use)
    {
        var part = Open(PartKind.Choice, node);
        var value = Visit(node, use);
        Close();
        return (part, value);
    }

    private Operand Join(Operand first, Operand second) =>
        first.Kind <= OperandKind.Literal && second.Kind <= OperandKind.Literal
        ? Operand.Of(TypesOf(first) | TypesOf(second))
        : AddTerm(new() { Kind = TermKind.Join, A = first, B = second });

    private Types TypesOf(Operand constant) =>
        constant.IsFixed ? constant.Types : Constant.Of(new Node(_tree, constant.Index)).Type;

    private void VisitJsx(Node node)
    {
        if (node.Kind is NodeKind.JsxElement or NodeKind.JsxFragment)
            UseFactory(node);
        if (node.Kind == NodeKind.JsxFragment)
            UseFactory(node.Opening);
        if (node.Kind is NodeKind.JsxSpreadAttribute or NodeKind.JsxSpreadChild)
        {
            var source = Visit(node.Argument, Use.Value);
            Release(source);
            Spread(source);
        }
        else if (node.Kind != NodeKind.JsxClosingElement)
        {
            foreach (var child in node.Children)
                Visit(child, Use.Escape);
        }
    }

    private void UseFactory(Node node)
    {
        var slot = _tree.Slots[node.Index];
        if (slot != 0 && _tree.Symbols[slot].Kind == Binding.SymbolKind.Import)
            Emit(StepKind.UseMember, node.Index);
        else if (slot != 0)
        {
            MarkUsed(slot);
            Release(Operand.Of(OperandKind.Symbol, slot));
        }
    }
}
