using System.Globalization;
using System.Text;
using Furl.Syntax;

namespace Furl.Minifying;

// Constant folding, and shorter spellings of operators.
internal sealed partial class Compressor
{
    /// <summary>Joining copies both sides, so a long chain would take quadratic time without a limit.</summary>
    private const int LongestJoinedString = 1 << 13;

    private static void BecomeNumber(Term term, double value)
    {
        BecomeLeaf(term, TermKind.Number);
        term.Number = value;
    }

    private void BecomeString(Term term, ReadOnlySpan<byte> head, ReadOnlySpan<byte> tail = default)
    {
        BecomeLeaf(term, TermKind.String);
        term.SetBytes(_arena, head, tail);
    }

    private void Unary(Term term)
    {
        var operand = term.First;
        if (term.Operator == Operator.Delete && operand.Kind is TermKind.Name or TermKind.Dot or TermKind.Index)
        {
            Target(operand);
            return;
        }

        var before = operand.Kind;
        Expression(operand);
        switch (term.Operator)
        {
            case Operator.Delete when before != TermKind.Chain && (IsReference(operand) || operand.Kind == TermKind.Name):
            case Operator.Typeof when before != TermKind.Name && operand.Kind == TermKind.Name && operand.Symbol.Kind == SymbolKind.Global:
                Indirect(operand);
                break;
            case Operator.Not:
                Not(term);
                break;
            case Operator.Void:
                Discard(operand);
                if (operand.IsEmpty)
                    BecomeLeaf(term, TermKind.Undefined);
                break;
            case Operator.Negate when operand.Kind == TermKind.Number:
                BecomeNumber(term, -operand.Number);
                break;
            case Operator.Positive when Facts.TypeOf(operand) == ValueKind.Number:
                term.Become(operand);
                break;
            case Operator.BitwiseNot when operand.Kind == TermKind.Number:
                BecomeNumber(term, ~JsNumber.ToInt32(operand.Number));
                break;
            case Operator.Typeof when operand.IsConstant || operand.IsFunction:
                BecomeString(term, operand.Kind switch
                {
                    TermKind.Undefined => "undefined"u8,
                    TermKind.Null => "object"u8,
                    TermKind.Boolean => "boolean"u8,
                    TermKind.Number => "number"u8,
                    TermKind.String => "string"u8,
                    _ => "function"u8,
                });
                break;
        }
    }

    private void Binary(Term term)
    {
        Term left = term.First, right = term.Second;
        if (left.IsConstant && right.IsConstant && Fold(term, left, right))
            return;
        if (Facts.IsEquality(term.Operator))
            Equality(term);
        else if (term.Operator == Operator.Add)
            Concatenation(term);
    }

    private static void SwapOperands(Term term)
    {
        Term left = term.First, right = term.Second;
        (term.First, right.Next, left.Next) = (right, left, default);
    }

    private void Equality(Term term)
    {
        // With constants always on the right, comparisons repeat more and so compress better.
        if (term.First.IsConstant && !term.Second.IsConstant)
            SwapOperands(term);
        var type = Facts.TypeOf(term.First);
        if (term.Operator is Operator.StrictEqual or Operator.StrictNotEqual && type != ValueKind.Unknown && type == Facts.TypeOf(term.Second))
            term.Operator = term.Operator == Operator.StrictEqual ? Operator.Equal : Operator.NotEqual;
        if (term.Operator is not (Operator.Equal or Operator.NotEqual))
            return;
        var (constant, other) = term.First.IsConstant ? (term.First, term.Second) : (term.Second, term.First);
        if (constant.Kind == TermKind.Undefined)
            BecomeLeaf(constant, TermKind.Null);
        else if (constant.Kind == TermKind.Boolean && Facts.TypeOf(other) == ValueKind.Boolean)
        {
            var isNegated = constant.IsTrue != (term.Operator == Operator.Equal);
            term.Become(isNegated ? Make(TermKind.Unary, Operator.Not, other) : other);
            if (isNegated)
                Not(term);
        }
        else if (constant.Kind == TermKind.String && other.Is(TermKind.Unary, Operator.Typeof) && constant.Bytes.SequenceEqual("undefined"u8)
            && !(other.First.Kind == TermKind.Name && other.First.Symbol.Kind == SymbolKind.Global))
        {
            other.Become(other.First);
            BecomeLeaf(constant, TermKind.Undefined);
            term.Operator = term.Operator == Operator.Equal ? Operator.StrictEqual : Operator.StrictNotEqual;
        }
    }

    private void Concatenation(Term term)
    {
        Term left = term.First, right = term.Second;
        // (a + "b") + "c"
        if (left.Is(TermKind.Binary, Operator.Add) && left.Second.Kind == TermKind.String && TextOf(right, out var text)
            && left.Second.Bytes.Length + text.Length <= LongestJoinedString)
        {
            left.Second.SetBytes(_arena, left.Second.Bytes, text);
            term.Become(left);
        }
        else if (right.Kind == TermKind.String && right.Bytes.IsEmpty && Facts.TypeOf(left) == ValueKind.String)
            term.Become(left);
        else if (left.Kind == TermKind.String && left.Bytes.IsEmpty && Facts.TypeOf(right) == ValueKind.String)
            term.Become(right);
        else if (left.Kind == TermKind.Template && right.Kind is TermKind.String or TermKind.Template)
        {
            Term end = left.Last, start = right.Kind == TermKind.String ? right : right.First;
            if (end.Bytes.Length + start.Bytes.Length > LongestJoinedString)
                return;
            end.SetBytes(_arena, end.Bytes, start.Bytes);
            end.Next = right.Kind == TermKind.Template ? start.Next : default;
            term.Become(left);
        }
        else if (left.Kind == TermKind.String && right.Kind == TermKind.Template && left.Bytes.Length + right.First.Bytes.Length <= LongestJoinedString)
        {
            right.First.SetBytes(_arena, left.Bytes, right.First.Bytes);
            term.Become(right);
        }
    }

    private static bool TextOf(Term term, out ReadOnlySpan<byte> text)
    {
        var isWhole = term.Kind == TermKind.Number && double.IsInteger(term.Number) && Math.Abs(term.Number) < 1e15;
        text = term.Kind == TermKind.String ? term.Bytes : isWhole ? Encoding.ASCII.GetBytes(((long)term.Number).ToString(CultureInfo.InvariantCulture)) : default;
        return isWhole || term.Kind == TermKind.String;
    }

    private void Template(Term template)
    {
        for (var text = template.First; text.Next.Exists;)
        {
            var following = text.Next.Next;
            if (TextOf(text.Next, out var value) && text.Bytes.Length + following.Bytes.Length <= LongestJoinedString)
            {
                text.SetBytes(_arena, text.Bytes, [.. value, .. following.Bytes]);
                text.Next = following.Next;
            }
            else
                text = following;
        }

        if (template.Second.IsNone)
        {
            template.First.Kind = TermKind.String;
            template.First.Position = template.Position;
            template.Become(template.First);
        }
    }

    private bool Fold(Term term, Term left, Term right)
    {
        var op = term.Operator;
        if (Facts.IsEquality(op))
        {
            if (AreEqual(left, right, isStrict: op >= Operator.StrictEqual) is not { } areEqual)
                return false;
            BecomeBoolean(term, areEqual == (op is Operator.Equal or Operator.StrictEqual));
            return true;
        }

        if (left.Kind == TermKind.Number && right.Kind == TermKind.Number)
            return FoldNumbers(term, left.Number, right.Number);
        if (op != Operator.Add || !TextOf(left, out var head) || !TextOf(right, out var tail) || head.Length + tail.Length > LongestJoinedString)
            return false;
        BecomeString(term, head, tail);
        return true;
    }

    private static bool? AreEqual(Term left, Term right, bool isStrict)
    {
        if (left.Kind != right.Kind)
            return isStrict ? false : Facts.IsNullish(left) || Facts.IsNullish(right) ? Facts.IsNullish(left) == Facts.IsNullish(right) : null;
        return left.Kind switch
        {
            TermKind.Boolean => left.IsTrue == right.IsTrue,
            TermKind.Number => left.Number == right.Number,
            // Two joined halves of a surrogate pair have other bytes than the pair.
            TermKind.String => left.Bytes.Contains((byte)0xED) || right.Bytes.Contains((byte)0xED) ? null : left.Bytes.SequenceEqual(right.Bytes),
            _ => true,
        };
    }

    private static bool FoldNumbers(Term term, double left, double right)
    {
        if (term.Operator is >= Operator.Less and <= Operator.GreaterOrEqual)
        {
            BecomeBoolean(term, term.Operator switch
            {
                Operator.Less => left < right,
                Operator.LessOrEqual => left <= right,
                Operator.Greater => left > right,
                _ => left >= right,
            });
            return true;
        }

        var result = term.Operator switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => left * right,
            Operator.Divide => left / right,
            Operator.Remainder => left % right,
            Operator.ShiftLeft => JsNumber.ToInt32(left) << JsNumber.ToInt32(right),
            Operator.ShiftRight => JsNumber.ToInt32(left) >> JsNumber.ToInt32(right),
            Operator.ShiftRightUnsigned => (uint)JsNumber.ToInt32(left) >> JsNumber.ToInt32(right),
            Operator.BitwiseAnd => JsNumber.ToInt32(left) & JsNumber.ToInt32(right),
            Operator.BitwiseOr => JsNumber.ToInt32(left) | JsNumber.ToInt32(right),
            Operator.BitwiseXor => JsNumber.ToInt32(left) ^ JsNumber.ToInt32(right),
            _ => double.NaN,
        };
        if (!double.IsFinite(result) || NumberPrinter.LengthOf(result) > NumberPrinter.LengthOf(left) + NumberPrinter.LengthOf(right) + 2)
            return false;
        BecomeNumber(term, result);
        return true;
    }
}
