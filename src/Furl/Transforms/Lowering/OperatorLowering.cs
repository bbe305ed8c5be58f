using Furl.Syntax;

namespace Furl.Transforms.Lowering;

/// <summary>Lowers <c>**</c>, <c>??</c>, logical assignment and optional chains.</summary>
internal sealed class OperatorLowering(SyntaxTree tree, Target target, string file) : Rewriter(tree, target, file)
{
    protected override bool Wants(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.BinaryExpression or NodeKind.AssignmentExpression when node.Operator == Operator.Exponent:
                return Target.Lacks(Feature.Exponent);
            case NodeKind.LogicalExpression:
                return node.Operator == Operator.Coalesce && Target.Lacks(Feature.Coalesce);
            case NodeKind.AssignmentExpression:
                return node.Operator is Operator.And or Operator.Or or Operator.Coalesce && Target.Lacks(Feature.LogicalAssignment);
            case NodeKind.ChainExpression when Target.Lacks(Feature.OptionalChain) || LinksOf(node).Exists(IsRewrittenLater):
                // `(a?.b)()` and `delete a?.b` use the reference, not just its value.
                if (IsDeleted(node) || (Shapes.IsCalled(node) && node.Expression.Kind == NodeKind.MemberExpression))
                    Want(node.Parent);
                return true;
            default:
                return false;
        }
    }

    private static bool IsDeleted(Node node) => node.Parent is { Kind: NodeKind.UnaryExpression, Operator: Operator.Delete };

    /// <summary>A later pass makes a call of such a link, and a call cannot stand in the middle of a chain.</summary>
    private bool IsRewrittenLater(Node link) => link.Kind == NodeKind.MemberExpression && (link.Object.Kind == NodeKind.Super
        ? Target.Lacks(Feature.AsyncGenerator)
        : link.Property.Kind == NodeKind.PrivateIdentifier && ClassLowering.IsLowered(ClassLowering.DeclarerOf(link.Property), Target));

    protected override void Rewrite(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.BinaryExpression:
                Print("%(%, %)", Helper("__power"), node.Left, node.Right);
                break;
            case NodeKind.LogicalExpression:
                var (first, again) = Twice(node.Left);
                PrintLoose(node, "% !== null && % !== void 0 ? % : %", first, again, again, node.Right);
                break;
            case NodeKind.AssignmentExpression:
                Assignment(node);
                break;
            case NodeKind.ChainExpression:
                PrintLoose(node, "%", Do(() => Chain(node, receiver: null)));
                break;
            case NodeKind.UnaryExpression:
                PrintLoose(node, "%", Do(() => Chain(node.Argument, receiver: null)));
                break;
            default:
                var receiver = Temporary();
                var callee = Do(() => Chain(node.Callee, receiver));
                if (node.Kind == NodeKind.TaggedTemplateExpression)
                    Print("(%).bind(%)%", callee, receiver, node.Quasi);
                else
                    Print(node.IsOptional ? "(%)?.call(%%)" : "(%).call(%%)", callee, receiver, ArgumentsOf(node, ", "));
                break;
        }
    }

    private void Assignment(Node node)
    {
        var (read, written) = TwiceAsTarget(node.Left);
        if (node.Operator == Operator.Exponent)
            Print("% = %(%, %)", read, Helper("__power"), written, node.Right);
        else if (node.Operator != Operator.Coalesce)
            Print($"% {Operators.TextOf(node.Operator)} (% = %)", read, written, node.Right);
        else if (!Target.Lacks(Feature.Coalesce))
            Print("% ?? (% = %)", read, written, node.Right);
        else
        {
            var value = Temporary();
            Print($"({value} = %) !== null && {value} !== void 0 ? {value} : % = %", read, written, node.Right);
        }
    }

    private (Fragment First, Fragment Again) TwiceAsTarget(Node target)
    {
        if (target.Kind != NodeKind.MemberExpression)
            return (target, target);
        var (owner, ownerAgain) = target.Object.Kind == NodeKind.Super ? (target.Object, target.Object) : Twice(target.Object, mayBeAssigned: true);
        if (!target.IsComputed)
            return (Do(() => Print("%.%", owner, target.Property)), Do(() => Print("%.%", ownerAgain, target.Property)));
        var (key, keyAgain) = Twice(target.Property, mayBeAssigned: true);
        return (Do(() => Print("%[%]", owner, key)), Do(() => Print("%[%]", ownerAgain, keyAgain)));
    }

    /// <summary>The members and calls of a chain, from left to right.</summary>
    private static List<Node> LinksOf(Node chain)
    {
        var links = new List<Node> { chain.Expression };
        while (links[^1].Object is { Kind: NodeKind.MemberExpression or NodeKind.CallExpression } inner && (!inner.IsParenthesized || links[^1].Kind == NodeKind.CallExpression))
            links.Add(inner);
        links.Reverse();
        return links;
    }

    /// <summary>Writes a chain as conditionals, one for each <c>?.</c>.</summary>
    /// <param name="chain">The chain.</param>
    /// <param name="receiver">A temporary that must get the object of the last member.</param>
    private void Chain(Node chain, string? receiver)
    {
        var links = LinksOf(chain);
        var start = links[0].Object;
        Fragment head = start;
        string? headReceiver = null;
        if (start.Kind == NodeKind.ChainExpression && start.Expression.Kind == NodeKind.MemberExpression && links[0].Kind == NodeKind.CallExpression)
        {
            headReceiver = Temporary();
            head = Do(() => Print("(%)", Do(() => Chain(start, headReceiver))));
        }

        var (from, self) = (0, headReceiver);
        for (var at = 0; at < links.Count; at++)
        {
            if (!links[at].IsOptional)
                continue;
            // A call of `eval` by its own name would be a direct one.
            var isReadTwice = at == 0 && start.Kind is NodeKind.Identifier or NodeKind.ThisExpression && !start.Text.SequenceEqual("eval"u8);
            var isMethod = at > from && links[at].Kind == NodeKind.CallExpression && links[at - 1].Kind == NodeKind.MemberExpression;
            var owner = !isMethod ? null : links[at - 1].Object.Kind == NodeKind.Super ? "this" : Temporary();
            var value = isReadTwice ? head : Temporary();
            var tested = Segment(at == 0 && headReceiver is null ? Unnamed(start) : head, self, links[from..at], owner);
            Print(isReadTwice ? "%% === null" : "(% = %) === null", isReadTwice ? "" : value, tested);
            Print(" || % === void 0 ? % : ", value, IsDeleted(chain) ? "true" : "void 0");
            (head, self, from) = (value, at == 0 ? self : owner, at);
        }

        Print(IsDeleted(chain) ? "delete %" : "%", Segment(head, self, links[from..], receiver));
    }

    /// <param name="head">What the links apply to.</param>
    /// <param name="self">The <c>this</c> of the first link, if that is a call of a method that was already read.</param>
    /// <param name="links">Links, written without their question marks.</param>
    /// <param name="owner">A temporary that must get the object of the last link.</param>
    private Fragment Segment(Fragment head, string? self, List<Node> links, string? owner) => Do(() =>
    {
        var keepsOwner = owner is not (null or "this");
        Print(keepsOwner ? $"({owner} = %" : "%", head);
        foreach (var (at, link) in links.Index())
        {
            Write(keepsOwner && at == links.Count - 1 ? ")" : "");
            if (link.Kind == NodeKind.MemberExpression)
                Print(link.IsComputed ? "[%]" : link.Object.Kind == NodeKind.NumberLiteral ? " .%" : ".%", link.Property);
            else if (at == 0 && self is not null)
                Print(".call(%%)", self, ArgumentsOf(link, ", "));
            else
                Print("(%)", ArgumentsOf(link));
        }
    });
}
