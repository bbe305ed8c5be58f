using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.TypeScript;

internal sealed partial class TypeScriptTransform
{
    /// <summary>A number, a string, or null for a member whose value is only known at run time.</summary>
    private readonly Dictionary<Node, object?> _enumValues = [];

    // An enum of constants is an object literal, so that tree-shaking knows its values and drops those that are unused.
    private void WriteEnum(Node declaration)
    {
        var members = declaration.EnumMembers;
        var isLiteral = ExporterOf(declaration).IsNone && _names.Find(_names.ScopeOf(declaration), declaration.Id.Name) == declaration.Id;
        foreach (var member in members)
            isLiteral = isLiteral && _enumValues[member] is not null;
        var headEnd = JsChars.SkipTrivia(Source, declaration.Id.End) + 1;
        if (!isLiteral)
        {
            for (var index = 0; index < members.Count; index++)
                WriteAssignment(members[index], index == 0 ? null : members[index - 1]);
            WrapInFunction(declaration, headEnd);
            return;
        }

        Edits.Overwrite(declaration.Start, headEnd, VariableFor(declaration) + "{");
        foreach (var member in members)
        {
            var (name, value) = (member.Key.NameOrString.Text, _enumValues[member]!);
            var reverse = value is double number ? $", {JsString.Quote(JsNumber.ToString(number))}: {JsString.Quote(name)}" : "";
            Edits.Overwrite(member.Start, member.End, $"{Expressions.PropertyKey(name)}: {LiteralOf(value)}{reverse}");
        }

        Edits.AppendLeft(declaration.End, ";");
    }

    private void WriteAssignment(Node member, Node? previous)
    {
        var (owner, name) = (_innerNames[member.Parent], member.Key.NameOrString.Text);
        var target = owner + Expressions.Access(name);
        var value = _enumValues[member];
        if (value is null && member.Value.Exists)
        {
            // It may be a string from another file, and strings have no reverse mapping.
            Edits.Overwrite(member.Start, member.Key.End, $"if (typeof ({target}");
            Edits.AppendLeft(member.End, $") !== \"string\") {owner}[{target}] = {JsString.Quote(name)};");
        }
        else
        {
            var assignment = $"{target} = {(value is null ? $"{owner}{Expressions.Access(previous!.Value.Key.NameOrString.Text)} + 1" : LiteralOf(value))}";
            Edits.Overwrite(member.Start, member.End, value is string ? assignment + ";" : $"{owner}[{assignment}] = {JsString.Quote(name)};");
        }

        var next = JsChars.SkipTrivia(Source, member.End);
        if (Source[next] == ',')
            Edits.Remove(next, next + 1);
    }

    private static string LiteralOf(object value) => value is double number ? (number == 0 && double.IsNegative(number) ? "-0" : JsNumber.ToString(number)) : JsString.Quote((string)value);

    // Code may use a const enum before its declaration has run.
    private void InlineConstEnums(List<Node> containers)
    {
        var enums = containers.FindAll(static container => container.Kind == NodeKind.TsEnum);
        foreach (var declaration in enums)
        {
            object? previous = -1.0;
            foreach (var member in declaration.EnumMembers)
                previous = _enumValues[member] = member.Value.Exists ? Evaluate(member.Value, depth: 0) : previous is double number ? number + 1 : null;
        }

        foreach (var reference in enums.Where(static declaration => declaration.IsConst).SelectMany(declaration => _names.ReferencesTo(declaration.Id)))
        {
            var access = reference.Parent;
            if (Expressions.KeyTakenFrom(reference).IsNone || Expressions.IsWritten(access) || Evaluate(access, depth: 0) is not { } value)
                continue;
            Inline(access, value);
        }
    }

    private void Inline(Node access, object value)
    {
        var literal = LiteralOf(value);
        var needsParentheses = literal[0] == '-' || access.Parent.Kind == NodeKind.MemberExpression;
        Edits.Replace(access, needsParentheses ? $"({literal})" : literal);
    }

    private object? Evaluate(Node node, int depth)
    {
        const int MaxDepth = 100;
        if (++depth > MaxDepth)
            return null;
        switch (node.Kind)
        {
            case NodeKind.NumberLiteral:
                return node.NumberValue;
            case NodeKind.StringLiteral:
                return node.StringValue;
            case NodeKind.TemplateLiteral:
                var text = node.Quasis[0].CookedValue;
                for (var index = 0; index < node.Expressions.Count && text is not null; index++)
                    text = Evaluate(node.Expressions[index], depth) is { } part ? text + TextOf(part) + node.Quasis[index + 1].CookedValue : null;
                return text;
            case NodeKind.UnaryExpression when Evaluate(node.Argument, depth) is double operand:
                return node.Operator switch { Operator.Negate => -operand, Operator.Positive => operand, Operator.BitwiseNot => (double)~JsNumber.ToInt32(operand), _ => null };
            case NodeKind.BinaryExpression when Evaluate(node.Left, depth) is { } left && Evaluate(node.Right, depth) is { } right:
                return (left, right) is (double a, double b) ? Calculate(a, node.Operator, b) : node.Operator == Operator.Add ? TextOf(left) + TextOf(right) : null;
            case NodeKind.MemberExpression when AmbientValueOf(node) is { } ambient:
                return ambient;
            default:
                var declaration = DeclarationOf(node, depth).Parent;
                return declaration.Kind == NodeKind.TsEnumMember ? _enumValues.GetValueOrDefault(declaration) : null;
        }

        static string TextOf(object value) => value as string ?? JsNumber.ToString((double)value);
    }

    /// <summary>What a name or a path through namespaces and enums of this file refers to.</summary>
    private Node DeclarationOf(Node node, int depth)
    {
        if (node.Kind == NodeKind.Identifier)
            return _names.Resolve(node);
        return node.Kind == NodeKind.MemberExpression && depth < 100 && _membersOf.TryGetValue(DeclarationOf(node.Object, depth + 1).Parent, out var members)
            && members.TryGetValue(Expressions.KeyOf(node), out var member) ? member : new(tree, 0);
    }

    private static double? Calculate(double left, Operator op, double right) => op switch
    {
        Operator.Add => left + right,
        Operator.Subtract => left - right,
        Operator.Multiply => left * right,
        Operator.Divide => left / right,
        Operator.Remainder => left % right,
        Operator.Exponent when double.IsInteger(left) && double.IsInteger(right) && right >= 0 && Math.Abs(Math.Pow(left, right)) <= 1L << 53 => Math.Pow(left, right),
        Operator.BitwiseAnd => JsNumber.ToInt32(left) & JsNumber.ToInt32(right),
        Operator.BitwiseOr => JsNumber.ToInt32(left) | JsNumber.ToInt32(right),
        Operator.BitwiseXor => JsNumber.ToInt32(left) ^ JsNumber.ToInt32(right),
        Operator.ShiftLeft => JsNumber.ToInt32(left) << JsNumber.ToInt32(right),
        Operator.ShiftRight => JsNumber.ToInt32(left) >> JsNumber.ToInt32(right),
        Operator.ShiftRightUnsigned => (uint)JsNumber.ToInt32(left) >> JsNumber.ToInt32(right),
        _ => null,
    };
}
