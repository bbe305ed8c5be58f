using Furl.Syntax;

namespace Furl.Minifying;

internal enum ValueKind { Unknown, Undefined, Null, Boolean, Number, String, BigInt, Object }

// What is known about values.
internal static partial class Facts
{
    public static bool IsNullish(Term term) => term.Kind is TermKind.Null or TermKind.Undefined;

    public static bool IsEquality(Operator op) => op is >= Operator.Equal and <= Operator.StrictNotEqual;

    public static ValueKind TypeOf(Term term, int depth = 8)
    {
        switch (term.Kind)
        {
            case >= TermKind.Undefined and <= TermKind.BigInt:
                return ValueKind.Undefined + (term.Kind - TermKind.Undefined);
            case TermKind.Template:
                return ValueKind.String;
            case TermKind.RegExp or TermKind.Array or TermKind.Object or TermKind.Function or TermKind.Arrow or TermKind.Class or TermKind.New:
                return ValueKind.Object;
            case TermKind.Dot or TermKind.Call:
                return StandardGlobals.IsMathNumber(term) ? ValueKind.Number : ValueKind.Unknown;
        }

        if (--depth < 0)
            return ValueKind.Unknown;
        switch (term.Kind)
        {
            case TermKind.Unary:
                return term.Operator switch
                {
                    Operator.Not or Operator.Delete => ValueKind.Boolean,
                    Operator.Typeof => ValueKind.String,
                    Operator.Void => ValueKind.Undefined,
                    Operator.Positive => ValueKind.Number,
                    _ => TypeOf(term.First, depth) == ValueKind.Number ? ValueKind.Number : ValueKind.Unknown,
                };
            case TermKind.Binary when term.Operator >= Operator.Equal:
                return ValueKind.Boolean;
            case TermKind.Binary:
                ValueKind right = TypeOf(term.Second, depth), left = TypeOf(term.First, depth);
                if (term.Operator == Operator.Add)
                    return left == ValueKind.String || right == ValueKind.String ? ValueKind.String : left == ValueKind.Number && right == left ? left : ValueKind.Unknown;
                // Mixing a number with a BigInt throws, so one number decides.
                return left == ValueKind.Number || right == ValueKind.Number || term.Operator == Operator.ShiftRightUnsigned ? ValueKind.Number : ValueKind.Unknown;
            case TermKind.Logical or TermKind.Conditional:
                var one = term.Kind == TermKind.Logical ? term.First : term.Second;
                return TypeOf(one.Next, depth) is not ValueKind.Unknown and var type && type == TypeOf(one, depth) ? type : ValueKind.Unknown;
            case TermKind.Sequence:
            case TermKind.Assign when term.Operator == Operator.Assign:
                return TypeOf(term.Last, depth);
            default:
                return ValueKind.Unknown;
        }
    }

    /// <summary>The truth of its value, whatever effects it has.</summary>
    public static bool? TruthOf(Term term, int depth = 4) => term.Kind switch
    {
        TermKind.Undefined or TermKind.Null => false,
        TermKind.Boolean => term.IsTrue,
        TermKind.Number => term.Number != 0,
        TermKind.String => term.Bytes.Length > 0,
        TermKind.RegExp or TermKind.Array or TermKind.Object or TermKind.Function or TermKind.Arrow or TermKind.Class => true,
        _ when depth == 0 => null,
        TermKind.Unary when term.Operator == Operator.Void => false,
        TermKind.Unary when term.Operator == Operator.Not => !TruthOf(term.First, depth - 1),
        TermKind.Sequence => TruthOf(term.Last, depth - 1),
        TermKind.Logical when term.Operator == Operator.And => TruthOf(term.Second, depth - 1) == false ? false : null,
        TermKind.Logical when term.Operator == Operator.Or => TruthOf(term.Second, depth - 1) == true ? true : null,
        _ => null,
    };

    /// <summary>A variable that gives back what it was given, which a global with a setter need not.</summary>
    public static bool IsPlainVariable(Term term) => term.Kind == TermKind.Name
        && term.Symbol.Kind is not (SymbolKind.Global or SymbolKind.OwnName) && !term.Symbol.Has(SymbolFlags.Opaque);

    /// <summary>Whether <paramref name="again"/>, run right after the first, only gives its value once more.</summary>
    public static bool Echoes(Term first, Term again)
    {
        if (first.Kind == TermKind.This)
            return again.Kind == TermKind.This;
        var variable = first.Kind == TermKind.Assign ? first.First : first;
        return IsPlainVariable(variable) && again.IsNameOf(variable.Symbol);
    }

    public static int PrintedLength(Term constant) => constant.Kind switch
    {
        TermKind.Number => NumberPrinter.LengthOf(constant.Number),
        TermKind.String => constant.Bytes.Length + 2,
        TermKind.Boolean => 2,
        TermKind.Null => 4,
        _ => 6,
    };

    /// <summary>Whether control never reaches the statement after it.</summary>
    public static bool AlwaysJumps(Term statement, int depth = 6) => statement.IsJump || (depth > 0 && statement.Kind switch
    {
        TermKind.Block => AlwaysJumps(statement.Last, depth - 1),
        TermKind.If => AlwaysJumps(statement.Third, depth - 1) && AlwaysJumps(statement.Second, depth - 1),
        _ => false,
    });
}
