using Furl.Syntax;

namespace Furl.Binding;

internal static class Patterns
{
    /// <summary>The identifiers and member expressions that a pattern assigns to, in source order.</summary>
    public static List<Node> TargetsOf(Node pattern)
    {
        if (pattern.Kind == NodeKind.Identifier)
            return [pattern];
        List<Node> targets = [];
        Stack<Node> pending = [];
        pending.Push(pattern);
        while (pending.TryPop(out var node))
        {
            switch (node.Kind)
            {
                case NodeKind.ArrayPattern or NodeKind.ObjectPattern:
                    for (var i = node.Elements.Count - 1; i >= 0; i--)
                        pending.Push(node.Elements[i]);
                    break;
                case NodeKind.Property:
                    pending.Push(node.Value);
                    break;
                case NodeKind.AssignmentPattern:
                    pending.Push(node.Left);
                    break;
                case NodeKind.RestElement:
                    pending.Push(node.Argument);
                    break;
                case not NodeKind.None:
                    targets.Add(node);
                    break;
            }
        }

        return targets;
    }
}
