using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>Finds the places where code names a property.</summary>
internal static class PropertyNames
{
    /// <summary>The names in a chunk, once for each use.</summary>
    public static List<Atom> In(SyntaxTree tree)
    {
        var names = new List<Atom>();
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            if (node.Kind == NodeKind.StringLiteral ? IsKey(node) : node.Kind == NodeKind.Identifier && IsInKeyPosition(node) && !node.Parent.IsComputed)
                names.Add(node.NameOrString);
        }

        return names;
    }

    /// <summary>Whether a string is surely used as the name of a property.</summary>
    public static bool IsKey(Node literal)
    {
        if (literal.Tree.Source.Slice(0, literal.Start).TrimEnd((byte)' ') is [.., (byte)'*', (byte)'/'] before && before[..^2].TrimEnd((byte)' ').EndsWith("__KEY__"u8))
            return true;
        var node = literal;
        while (node.Parent.Kind == NodeKind.ConditionalExpression && node.Parent.Test != node)
            node = node.Parent;
        return node.Parent.Kind switch
        {
            NodeKind.BinaryExpression => node.Parent.Operator == Operator.In && node.Parent.Left == node,
            NodeKind.CallExpression => IsKeyArgument(node.Parent, node),
            _ => IsInKeyPosition(node),
        };
    }

    private static bool IsInKeyPosition(Node node) => node.Parent.Kind switch
    {
        NodeKind.MemberExpression => node.Parent.Property == node,
        NodeKind.Property or NodeKind.MethodDefinition or NodeKind.PropertyDefinition => node.Parent.Key == node,
        _ => false,
    };

    /// <summary>Standard functions, and the helpers of lowering and of TypeScript, whose names may have gained a suffix.</summary>
    private static bool IsKeyArgument(Node call, Node argument)
    {
        var callee = call.Callee.Text;
        if (call.Callee.Kind == NodeKind.Identifier)
        {
            return call.Callee.Name.Text.Split('$')[0] switch
            {
                "__objectRest" => !IsArgument(call, 0, argument),
                "__defineField" or "__superProperty" or "__decorateMember" => IsArgument(call, 1, argument),
                "__decorate" => IsArgument(call, 2, argument),
                _ => false,
            };
        }

        if (callee.EndsWith(".hasOwnProperty"u8))
            return IsArgument(call, 0, argument);
        var takesKey = callee.EndsWith("hasOwnProperty.call"u8) || (call.Callee is { Kind: NodeKind.MemberExpression, IsComputed: false, Object.Kind: NodeKind.Identifier } member
            && member.Object.Name.Text is "Object" or "Reflect"
            && member.Property.Name.Text is "defineProperty" or "getOwnPropertyDescriptor" or "hasOwn" or "get" or "set" or "has" or "deleteProperty");
        return takesKey && IsArgument(call, 1, argument);
    }

    private static bool IsArgument(Node call, int position, Node argument) => call.Arguments.Count > position && call.Arguments[position] == argument;
}
