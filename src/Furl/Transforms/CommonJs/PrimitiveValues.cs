using Furl.Syntax;

namespace Furl.Transforms.CommonJs;

/// <summary>Finds where a file's own code shows that a value may be a string, a number or a boolean.</summary>
internal sealed class PrimitiveValues(NameIndex names)
{
    private const int MaxDepth = 8;

    private readonly Dictionary<Node, bool> _variables = [];
    private bool? _exports;

    public bool MayBeOne(Node value, int depth = 0) => ++depth <= MaxDepth && value.Kind switch
    {
        NodeKind.StringLiteral or NodeKind.NumberLiteral or NodeKind.BooleanLiteral or NodeKind.TemplateLiteral => true,
        NodeKind.BinaryExpression => true,
        NodeKind.UnaryExpression => value.Operator != Operator.Void,
        NodeKind.ConditionalExpression => MayBeOne(value.Consequent, depth) || MayBeOne(value.Alternate, depth),
        NodeKind.LogicalExpression or NodeKind.AssignmentExpression => MayBeOne(value.Right, depth),
        NodeKind.Identifier when names.Resolve(value) is { Exists: true } declaration => MayHoldOne(declaration, depth),
        NodeKind.Identifier or NodeKind.MemberExpression when IsExports(value) => ExportsMayBeOne(depth),
        _ => false,
    };

    private static bool IsExports(Node node) =>
        node.Text.SequenceEqual("exports"u8) || node.Text.SequenceEqual("module.exports"u8);

    private bool ExportsMayBeOne(int depth)
    {
        if (_exports is null)
        {
            _exports = false;
            _exports = names.GlobalReferences.Any(use =>
                (IsExports(use) && IsGivenOne(use, depth)) || (IsExports(use.Parent) && IsGivenOne(use.Parent, depth)));
        }

        return _exports.Value;
    }

    private bool IsGivenOne(Node target, int depth) =>
        ExportsShape.IsAssigned(target) && MayBeOne(target.Parent.Right, depth);

    private bool MayHoldOne(Node declaration, int depth)
    {
        if (!_variables.TryAdd(declaration, false))
            return _variables[declaration];
        var owner = declaration.Parent;
        return _variables[declaration] = (owner.Kind == NodeKind.VariableDeclarator && MayBeOne(owner.Init, depth))
            || names.ReferencesTo(declaration).Any(use => IsGivenOne(use, depth))
            || (owner.IsFunction && ArgumentsFor(declaration).Any(argument => MayBeOne(argument, depth)));
    }

    /// <summary>What the calls in this file pass for a parameter.</summary>
    private IEnumerable<Node> ArgumentsFor(Node parameter)
    {
        var function = parameter.Parent;
        var position = 0;
        while (position < function.Params.Count && function.Params[position] != parameter)
            position++;
        var name = function.Parent.Kind == NodeKind.VariableDeclarator ? function.Parent.Id : function.Id;
        var uses = name.Kind == NodeKind.Identifier ? names.ReferencesTo(name) : [];
        return uses.Append(function)
            .Where(use => Expressions.IsCalled(use) && use.Parent.Kind == NodeKind.CallExpression)
            .Where(use => position < Math.Min(function.Params.Count, use.Parent.Arguments.Count))
            .Select(use => use.Parent.Arguments[position]);
    }
}
