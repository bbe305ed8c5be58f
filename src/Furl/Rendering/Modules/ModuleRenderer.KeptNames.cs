using Furl.Graph;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

// Under `keepNames`, a function or class whose variable was renamed gets its own name back.
internal sealed partial class ModuleRenderer
{
    // The top level never has an `Object` of its own, but a nested scope may.
    private string DefineProperty => field ??= Array.Exists(_module.Tree.Symbols, static symbol => symbol.Scope != 0 && symbol.Name.Text == "Object")
        ? "({}).constructor.defineProperty"
        : "Object.defineProperty";

    private void RenderKeepingName(Node node, Place place)
    {
        var (before, after) = node.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration ? default : WrapperFor(node, place);
        if (before is not null)
            _code.AppendRight(node.Start, before);
        RenderBranch(node, place);
        if (after is not null)
            _code.AppendLeft(node.End, after);
    }

    private static string NameArguments(string name) => $", \"name\", {{ value: {JsString.Quote(name)} }})";

    private static bool DefinesItsName(Node node)
    {
        foreach (var member in node.Body.Members)
        {
            if (member is { Kind: not NodeKind.StaticBlock, IsStatic: true, IsComputed: false, Key.Kind: NodeKind.Identifier or NodeKind.StringLiteral } && member.Key.NameOrString.Text == "name")
                return true;
        }

        return false;
    }

    private (string? Before, string? After) WrapperFor(Node value, Place place)
    {
        if (value.Kind != NodeKind.ArrowFunctionExpression && value.Id.Exists)
        {
            var isRenamed = _names.ChangedNameOf(value.Id) is not null && !(value.IsClass && DefinesItsName(value));
            return isRenamed ? ($"({DefineProperty}(", NameArguments(value.Id.Name.Text) + ")") : default;
        }

        var parent = value.Parent;
        // What is left of `const a = (0, () => {})` must not gain a name.
        if (place.Parent != NodeKind.None && parent.Kind != NodeKind.AssignmentExpression)
            return ("(0, ", ")");
        var target = parent.Kind switch
        {
            NodeKind.VariableDeclarator => parent.Id,
            NodeKind.AssignmentPattern => parent.Left,
            NodeKind.AssignmentExpression when parent.Operator is Operator.Assign or (>= Operator.And and <= Operator.Coalesce) => parent.Left,
            _ => value,
        };
        // The system format may put a call of `exports` between the variable and its value.
        var losesName = target is { Kind: NodeKind.Identifier, IsParenthesized: false }
            && (!target.IsIncluded || _names.ChangedNameOf(target) is not null || (_isSystem && ExportNamesOf(target) is not null));
        var name = parent.Kind == NodeKind.ExportDefaultDeclaration ? "default" : losesName ? target.Name.Text : null;
        return name is null ? default : ($"({{ {(name == "__proto__" ? "[\"__proto__\"]" : name)}: ", $" }}).{name}");
    }

    /// <summary>A function declaration can be used from the start of its block, so it is named there.</summary>
    private void NameDeclarations(NodeList statements, int start)
    {
        foreach (var statement in statements)
        {
            if (statement is { Kind: NodeKind.ExpressionStatement, IsDirective: true, IsIncluded: true })
                start = statement.End;
            var isDefault = statement.Kind == NodeKind.ExportDefaultDeclaration;
            var declaration = isDefault || statement.Kind == NodeKind.ExportNamedDeclaration ? statement.Declaration : statement;
            if (declaration.Kind is not (NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration) || !statement.IsIncluded)
                continue;
            var variable = declaration.Id.Exists ? _names.ChangedNameOf(declaration.Id) : statement.Owner.Variables[statement.Slot] is { } anonymous ? _names.Of(anonymous) : null;
            if (variable is null || (declaration.IsClass && (declaration.Id.Exists || DefinesItsName(declaration))))
                continue;
            var call = $"{DefineProperty}({variable}{NameArguments(declaration.Id.Exists ? declaration.Id.Name.Text : "default")};";
            if (declaration.IsClass)
                _code.AppendLeft(statement.End, "\n" + call);
            else if (statement.Parent.Kind == NodeKind.Program)
                _code.Prepend(call + "\n");
            else
                _code.AppendLeft(start, " " + call);
        }
    }
}
