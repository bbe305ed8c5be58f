using Furl.Semantics;
using Furl.Syntax;

namespace Furl.Shaking.Summaries;

// Unary and binary operators.
internal sealed partial class Summariser
{
    private static bool MayBeConstant(Operand operand) => operand.Kind switch
    {
        OperandKind.Fixed => operand.Types.IsOneValue(),
        OperandKind.Shape or OperandKind.Builtin => false,
        _ => true,
    };

    private Operand VisitUnary(Node node)
    {
        var op = node.Operator;
        // Most are `-1` or `void 0`, which are as short as they get.
        if (node.Argument.Kind == NodeKind.NumberLiteral
            && (IsPlainNegative(node.Text) || node.Text.SequenceEqual("void 0"u8)))
            return Operand.Of(OperandKind.Literal, node.Index);
        var part = Open(PartKind.Foldable, node);
        var argument = Visit(node.Argument, op == Operator.Void ? Use.Discard : Use.Value);
        if (op is Operator.Negate or Operator.Positive or Operator.BitwiseNot)
            Release(argument);
        if (op != Operator.Void && !(op == Operator.Not ? MayDecide(argument) : MayBeConstant(argument)))
        {
            Merge();
            return Operand.Of(Results.OfUnary(op));
        }

        // `-SIZE` reads better than `-3`, as long as the constant is there anyway.
        var name = node.Argument.Kind == NodeKind.Identifier ? _tree.Slots[node.Argument.Index] : 0;
        var named = name != 0 ? Operand.Of(OperandKind.Symbol, name) : default;
        return CloseFoldable(part,
            new() { Kind = TermKind.Unary, Operator = op, Node = node.Index, A = argument, B = named });
    }

    private static bool IsPlainNegative(ReadOnlySpan<byte> text) =>
        text is [(byte)'-', >= (byte)'1' and <= (byte)'9', ..] and { Length: <= 4 }
        && !text[1..].ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private Operand CloseFoldable(int part, Term term)
    {
        Close();
        term.C = new(part);
        var value = AddTerm(term);
        _parts[part].Link = value.Bits;
        return value;
    }

    private Operand VisitBinary(Node node, Use use)
    {
        var op = node.Operator;
        if (op == Operator.In)
            return VisitIn(node);
        if (op == Operator.Instanceof)
            return VisitInstanceOf(node);
        var converts = op is not (Operator.StrictEqual or Operator.StrictNotEqual) && !IsComparisonWithNullish(node);
        var untracked = converts ? Use.Escape : Use.Discard;
        var left = Visit(node.Left, use == Use.Value ? Use.Value : untracked);
        var right = Visit(node.Right, MayBeConstant(left) ? Use.Value : untracked);
        if (converts)
        {
            Release(left);
            Release(right);
        }

        return MayBeConstant(left) && MayBeConstant(right)
            ? AddTerm(new() { Kind = TermKind.Binary, Operator = op, A = left, B = right })
            : Operand.Of(Results.OfBinary(op));
    }

    private static bool IsComparisonWithNullish(Node node) => node.Operator is Operator.Equal or Operator.NotEqual
        && (node.Left.Kind == NodeKind.NullLiteral || node.Right.Kind == NodeKind.NullLiteral);

    private Operand VisitIn(Node node)
    {
        var part = Open(PartKind.Foldable, node);
        var isPrivate = node.Left.Kind == NodeKind.PrivateIdentifier;
        var (name, key) = isPrivate ? (default, Operand.Unknown) : VisitKey(node.Left, isComputed: true);
        var target = Visit(node.Right, Use.Value);
        if (!IsForeign(target))
            return CloseFoldable(part,
                new() { Kind = TermKind.Has, Node = node.Index, A = target, B = key, Name = name });
        if (!isPrivate)
            NoteReadOfUnknown();
        Merge();
        return Operand.Of(Types.Boolean);
    }

    private Operand VisitInstanceOf(Node node)
    {
        var (instance, type) = (Visit(node.Left, Use.Value), Visit(node.Right, Use.Value));
        if (type.IsFixed)
        {
            NoteEffect();
            Release(instance);
        }
        else
            AddTerm(new() { Kind = TermKind.InstanceOf, A = instance, B = type });
        return Operand.Of(Types.Boolean);
    }
}
