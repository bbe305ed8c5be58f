using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Lowering;

/// <summary>
/// Lowers fields, private members, static blocks and decorators. A class that has anything the target lacks
/// is lowered whole, which keeps its members in order. This file has the uses of private names.
/// </summary>
internal sealed partial class ClassLowering(SyntaxTree tree, Target target, string file) : Rewriter(tree, target, file)
{
    private readonly Dictionary<int, bool> _isLowered = [];

    /// <summary>The variable that stands for each private name of each class.</summary>
    private readonly Dictionary<(int Class, Atom Name), string> _privateNames = [];

    public static bool IsLowered(Node node, Target target)
    {
        var features = node.Decorators.Count > 0 ? Feature.Decorator : Feature.None;
        var hasPrivateNames = false;
        foreach (var member in node.Body.Members)
        {
            if (member.Kind == NodeKind.StaticBlock)
            {
                features |= Feature.StaticBlock;
                continue;
            }

            var isPrivate = member.Key.Kind == NodeKind.PrivateIdentifier;
            hasPrivateNames |= isPrivate;
            features |= member.Kind == NodeKind.PropertyDefinition ? Feature.ClassField : isPrivate ? Feature.PrivateMethod : Feature.None;
            if (member.Decorators.Count > 0 || IsAutoAccessor(member))
                features |= Feature.Decorator;
        }

        return target.Lacks(features) || (hasPrivateNames && target.Lacks(Feature.PrivateIn)
            && Shapes.Within(node).Any(static inner => inner is { Kind: NodeKind.PrivateIdentifier, Parent.Kind: NodeKind.BinaryExpression }));
    }

    private static bool IsAutoAccessor(Node member) => member is { Kind: NodeKind.PropertyDefinition, IsAccessor: true };

    /// <summary>The class that declares a private name.</summary>
    public static Node DeclarerOf(Node name)
    {
        for (var node = name; ; node = node.Parent)
        {
            if (node.Kind != NodeKind.ClassBody)
                continue;
            foreach (var member in node.Members)
            {
                if (member.Kind != NodeKind.StaticBlock && member.Key.Kind == NodeKind.PrivateIdentifier && member.Key.Name == name.Name)
                    return node.Parent;
            }
        }
    }

    private bool IsLowered(Node node) => _isLowered.TryGetValue(node.Index, out var isLowered) ? isLowered : _isLowered[node.Index] = IsLowered(node, Target);

    protected override bool Wants(Node node)
    {
        var parent = node.Parent;
        switch (node.Kind)
        {
            case NodeKind.ClassDeclaration or NodeKind.ClassExpression when IsLowered(node):
                // Decorators may stand before `export`.
                if (node.Kind == NodeKind.ClassDeclaration && parent.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration)
                    Want(parent);
                return true;
            case NodeKind.PrivateIdentifier when parent.Kind is NodeKind.MemberExpression or NodeKind.BinaryExpression && IsLowered(DeclarerOf(node)):
                var isPlainlyAssigned = parent.Parent is { Kind: NodeKind.AssignmentExpression, Operator: Operator.Assign } && parent.Parent.Left == parent;
                Want(parent.Kind == NodeKind.MemberExpression && (isPlainlyAssigned || Shapes.IsCalled(parent)) ? parent.Parent : parent);
                return false;
            case NodeKind.MetaProperty when node.Text[0] == 'n':
                return Shapes.ThisOwnerOf(node) is { Kind: NodeKind.PropertyDefinition } field && IsLowered(field.Parent.Parent);
            case NodeKind.Super when parent.Kind == NodeKind.CallExpression && IsLowered(Shapes.ThisOwnerOf(node).Parent.Parent.Parent):
                Want(parent);
                return false;
            default:
                return false;
        }
    }

    private string VariableOf(Node name)
    {
        var key = (DeclarerOf(name).Index, name.Name);
        return _privateNames.TryGetValue(key, out var variable) ? variable : _privateNames[key] = UniqueName("_" + name.Name.Text);
    }

    protected override void Rewrite(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                PrintCall(node, Shapes.IsAssigned(node) ? "%.of(%).value" : "%.get(%)", VariableOf(node.Property), node.Object);
                break;
            case NodeKind.AssignmentExpression:
                Print("%.set(%, %)", VariableOf(node.Left.Property), node.Left.Object, node.Right);
                break;
            case NodeKind.BinaryExpression:
                Print("%.has(%)", VariableOf(node.Left), node.Right);
                break;
            case NodeKind.CallExpression when node.Callee.Kind == NodeKind.Super:
                SuperCall(node);
                break;
            case NodeKind.CallExpression or NodeKind.TaggedTemplateExpression:
                var (owner, again) = Twice(node.Callee.Object, mayBeAssigned: true);
                if (node.Kind == NodeKind.CallExpression)
                    Print("%.get(%).call(%%)", VariableOf(node.Callee.Property), owner, again, ArgumentsOf(node, ", "));
                else
                    PrintCall(node, "%.get(%).bind(%)%", VariableOf(node.Tag.Property), owner, again, node.Quasi);
                break;
            case NodeKind.MetaProperty:
                Write("(void 0)");
                break;
            case NodeKind.ExportNamedDeclaration:
                Print("export %", node.Declaration);
                break;
            case NodeKind.ExportDefaultDeclaration:
                Print(node.Declaration.Id.IsNone ? "export default %;" : $"% export {{ {node.Declaration.Id.Name} as default }};", node.Declaration);
                break;
            default:
                Class(node);
                break;
        }
    }
}
