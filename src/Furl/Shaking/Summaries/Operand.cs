using Furl.Semantics;

namespace Furl.Shaking.Summaries;

internal enum OperandKind : byte { Fixed, Literal, Builtin, Symbol, Term, Shape }

/// <summary>
/// Where a value comes from. One of kind <see cref="OperandKind.Fixed"/> is only a set of types: any object that it
/// may stand for has already been let go. The default is no value.
/// </summary>
internal readonly record struct Operand(int Bits)
{
    private const int KindBits = 3;

    public static Operand Unknown => Of(Types.Unknown);

    public OperandKind Kind => (OperandKind)(Bits & ((1 << KindBits) - 1));

    /// <summary>A literal's node, a built-in's id, a symbol's slot, or the index of a term or shape.</summary>
    public int Index => Bits >> KindBits;

    public bool IsNone => Bits == 0;

    public bool IsFixed => Kind == OperandKind.Fixed;

    /// <summary>For a fixed operand.</summary>
    public Types Types => (Types)Index;

    /// <summary>It may stand for objects that the solver follows.</summary>
    public bool IsTracked => Kind >= OperandKind.Symbol;

    public static Operand Of(Types types) => Of(OperandKind.Fixed, (int)types);

    public static Operand Of(OperandKind kind, int index) => new((index << KindBits) | (int)kind);
}
