using System.Runtime.CompilerServices;
using Furl.Graph;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Nodes;

/// <summary>Unary and binary operators.</summary>
internal static class Operations
{
    public static Constant ValueOf(Node node, IDependent? asker)
    {
        if (node.Kind == NodeKind.UnaryExpression)
            return Folding.Unary(node.Operator, node.Argument.ValueAt(PropertyPath.Empty, asker));
        var left = node.Left.ValueAt(PropertyPath.Empty, asker);
        if (!left.IsKnown)
            return Constant.Unknown;
        if (SearchedNamespace(node) is { } space)
        {
            var found = left.ToText() == "*" ? null : space.Exporter.Exports.Find(Atom.Of(left.ToText()));
            return found is SyntheticVariable or ExternalVariable ? Constant.Unknown : Constant.Of(found is not null);
        }

        var right = node.Right.ValueAt(PropertyPath.Empty, asker);
        return right.IsKnown ? Folding.Binary(node.Operator, left, right) : Constant.Unknown;
    }

    /// <summary>The <c>ns</c> of <c>"a" in ns</c>, which can be answered without the namespace object.</summary>
    private static NamespaceVariable? SearchedNamespace(Node node) =>
        node.Operator != Operator.In ? null : (node.Right.Kind == NodeKind.Identifier ? node.Right.Variable : node.Right.MemberVariable) as NamespaceVariable;

    public static bool HasEffects(Node node, EffectScan scan)
    {
        if (node.Kind == NodeKind.BinaryExpression)
        {
            // `"" + x;` is written to see whether the conversion throws.
            var isConversion = node.Operator == Operator.Add && node.Parent.Kind == NodeKind.ExpressionStatement && node.Left.ValueAt(PropertyPath.Empty, null).Text == "";
            return isConversion || node.Left.HasEffects(scan) || node.Right.HasEffects(scan);
        }

        Reaching.Reach(node);
        if (node.Operator == Operator.Typeof && node.Argument.Kind == NodeKind.Identifier)
            return false;
        return node.Argument.HasEffects(scan) || (node.Operator == Operator.Delete && node.Argument.HasEffectsOn(PropertyPath.Empty, Interaction.UnknownWrite, scan));
    }

    public static void IncludeAlone(Node binary)
    {
        if (binary.Operator == Operator.In && SearchedNamespace(binary) is null)
            binary.Right.IncludePath(PropertyPath.Unknown);
    }

    public static void IncludeParts(Node node, Keep keep)
    {
        if (node.Kind == NodeKind.UnaryExpression)
        {
            var fold = Fold.Of(node);
            var argument = node.Argument;
            // A variable that is kept anyway reads better than its value.
            if (keep == Keep.Needed && fold.IsPossible && !node.Shaker.IsNeeded(argument) && !(argument.Kind == NodeKind.Identifier && argument.Variable.IsIncluded))
                return;
            fold.Invalidate();
            argument.Include(keep);
            if (node.Shaker.TracksConversions && node.Operator is Operator.Negate or Operator.Positive or Operator.BitwiseNot)
                IncludeConversions(argument);
            return;
        }

        if (SearchedNamespace(node) is not null && Fold.Of(node).IsPossible)
        {
            node.Shaker.Undecided++;
            return;
        }

        node.Left.Include(keep);
        node.Right.Include(keep);
        if (node.Operator == Operator.Instanceof)
            node.Right.IncludePath(PropertyPath.Of(PropertyKey.HasInstance));
        else if (node.Shaker.TracksConversions && node.Operator is not (Operator.StrictEqual or Operator.StrictNotEqual) && !IsNullCheck(node))
        {
            IncludeConversions(node.Left);
            IncludeConversions(node.Right);
        }
    }

    private static bool IsNullCheck(Node binary) => binary.Left.Kind == NodeKind.NullLiteral || binary.Right.Kind == NodeKind.NullLiteral;

    /// <summary>The operand is turned into a primitive, which calls these methods of an object.</summary>
    public static void IncludeConversions(Node operand)
    {
        operand.IncludePath(PropertyPath.Of(PropertyKey.ValueOf));
        operand.IncludePath(PropertyPath.Of(PropertyKey.ToText));
    }
}

/// <summary>An operation that is written as its result, so that its operands need not be kept.</summary>
internal sealed class Fold(Node node) : IDependent
{
    private bool _isDecided;

    /// <summary>Unknown where the operation stays as it is.</summary>
    public Constant Result { get; private set; }

    public bool IsPossible
    {
        get
        {
            if (!_isDecided)
            {
                _isDecided = true;
                Result = node.ValueAt(PropertyPath.Empty, this);
            }

            return Result.IsKnown && Result.Kind != ConstantKind.Null;
        }
    }

    public static Fold Of(Node node) => Unsafe.As<Fold>(node.Facts ??= new Fold(node));

    public void Invalidate()
    {
        if (Result.IsKnown)
            node.Shaker.RequestPass();
        (Result, _isDecided) = (Constant.Unknown, true);
    }
}
