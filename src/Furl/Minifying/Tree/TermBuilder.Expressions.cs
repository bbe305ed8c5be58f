using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

// Expressions and patterns.
internal sealed partial class TermBuilder
{
    private Term OptionalExpression(Node node) => node.Exists ? Expression(node) : Empty();

    private Term Expression(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.Identifier:
                return Name(node);
            case NodeKind.StringLiteral when _part.PropertyNames is not null && PropertyNames.IsKey(node):
                return New(TermKind.String, node, Mangled(node.StringAtom).Utf8);
            case NodeKind.StringLiteral:
                return New(TermKind.String, node, ValueOf(node));
            case NodeKind.NumberLiteral:
                return Number(node);
            case NodeKind.BooleanLiteral:
                return With(New(TermKind.Boolean, node), Flag(node.IsTrue, TermFlags.True));
            case NodeKind.NullLiteral:
                return New(TermKind.Null, node);
            case NodeKind.BigIntLiteral:
                return New(TermKind.BigInt, node, node.Text);
            case NodeKind.RegExpLiteral:
                return New(TermKind.RegExp, node, node.Text);
            case NodeKind.ThisExpression or NodeKind.Super:
                _function.UsesThis = true;
                return With(New(node.Kind == NodeKind.Super ? TermKind.Super : TermKind.This, node), Flag(_function.IsDerivedConstructor, TermFlags.Early));
            case NodeKind.PrivateIdentifier:
                return Key(node, PrivateName(node.Name), TermFlags.Private);
            default:
                return _stack.IsLow ? DeepStack.Continue((this, node), static call => call.Item1.Compound(call.node)) : Compound(node);
        }
    }

    private Term Compound(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.MemberExpression:
                return Member(node);
            case NodeKind.CallExpression or NodeKind.NewExpression:
                return Call(node);
            case NodeKind.BinaryExpression:
                return With(New(TermKind.Binary, node, Expression(node.Left), Expression(node.Right)), node.Operator);
            case NodeKind.LogicalExpression:
                if (node.Operator == Operator.Coalesce)
                    _part.Features |= SyntaxFeatures.Coalescing;
                return With(New(TermKind.Logical, node, Expression(node.Left), Expression(node.Right)), node.Operator);
            case NodeKind.AssignmentExpression:
                if (node.Operator is Operator.And or Operator.Or or Operator.Coalesce)
                    _part.Features |= SyntaxFeatures.LogicalAssignment;
                var assignment = New(TermKind.Assign, node, Pattern(node.Left, isAssignment: true), Expression(node.Right));
                KeepNameOfFunction(assignment.First, assignment.Second);
                // `(f) = function () {}` does not name the function, and the printer drops the parentheses.
                if (_options.KeepNames && node.Left.IsParenthesized && assignment.Second.IsAnonymous)
                    assignment.Second = New(TermKind.Sequence, node, New(TermKind.Number, node), assignment.Second);
                return With(assignment, node.Operator);
            case NodeKind.UnaryExpression:
                var operand = Expression(node.Argument);
                if (node.Operator == Operator.Delete && operand.Kind == TermKind.Name)
                    Expose(operand.Symbol);
                return With(New(TermKind.Unary, node, operand), node.Operator);
            case NodeKind.UpdateExpression:
                return With(With(New(TermKind.Update, node, Pattern(node.Argument, isAssignment: true)), node.Operator), Flag(node.IsPrefix, TermFlags.Prefix));
            case NodeKind.ConditionalExpression:
                return New(TermKind.Conditional, node, Expression(node.Test), Expression(node.Consequent), Expression(node.Alternate));
            case NodeKind.ArrayExpression:
                return WithAll(New(TermKind.Array, node), node.Elements);
            case NodeKind.ObjectExpression:
                return WithAll(New(TermKind.Object, node), node.Properties);
            case NodeKind.Property:
                return Property(node, Key(node), Expression(node.Value));
            case NodeKind.SpreadElement:
                return New(TermKind.Spread, node, Expression(node.Argument));
            case NodeKind.SequenceExpression:
                return WithAll(New(TermKind.Sequence, node), node.Expressions);
            case NodeKind.FunctionExpression or NodeKind.FunctionDeclaration:
                return Function(node, TermKind.Function);
            case NodeKind.ArrowFunctionExpression:
                return Function(node, TermKind.Arrow);
            case NodeKind.ClassExpression or NodeKind.ClassDeclaration:
                return Class(node, TermKind.Class);
            case NodeKind.TemplateLiteral:
                return Template(node, isTagged: false);
            case NodeKind.TaggedTemplateExpression:
                return New(TermKind.Tagged, node, Expression(node.Tag), Template(node.Quasi, isTagged: true));
            case NodeKind.ChainExpression:
                _part.Features |= SyntaxFeatures.OptionalChaining;
                return New(TermKind.Chain, node, Expression(node.Expression));
            case NodeKind.AwaitExpression:
                return New(TermKind.Await, node, Expression(node.Argument));
            case NodeKind.YieldExpression:
                return With(New(TermKind.Yield, node, node.Argument.Exists ? Expression(node.Argument) : default), Flag(node.IsDelegate, TermFlags.Delegate));
            case NodeKind.ImportExpression:
                return ImportCall(node);
            case NodeKind.MetaProperty when node.Text[0] == 'i':
                return New(TermKind.ImportMeta, node);
            case NodeKind.MetaProperty:
                _function.UsesThis = true;
                return New(TermKind.NewTarget, node);
            default:
                throw new BuildException(Logs.CannotMinifyJsx(text.LocationOf(node)));
        }
    }

    private static Term With(Term term, TermFlags flags)
    {
        term.Flags |= flags;
        return term;
    }

    private static Term With(Term term, Operator op)
    {
        term.Operator = op;
        return term;
    }

    private Term WithAll(Term term, NodeList nodes)
    {
        var children = new ChildList(term);
        foreach (var node in nodes)
            children.Add(OptionalExpression(node));
        return term;
    }

    private Term Name(Node node)
    {
        var term = New(TermKind.Name, node);
        var symbol = term.Symbol = Resolve(node.Name);
        if (node.Name == Arguments)
            _function.UsesThis = _function.UsesArguments = true;
        if (_isFrozen && symbol.Kind != SymbolKind.Global)
            symbol.Flags |= SymbolFlags.Opaque;
        return term;
    }

    private Term Number(Node node)
    {
        // A literal too large for a double is Infinity.
        if (!double.IsFinite(node.NumberValue))
            return With(New(TermKind.Binary, node, Number(node, 1), Number(node, 0)), Operator.Divide);
        return Number(node, node.NumberValue);
    }

    private Term Number(Node node, double value)
    {
        var term = New(TermKind.Number, node);
        term.Number = value;
        return term;
    }

    private static ReadOnlySpan<byte> ValueOf(Node literal) =>
        literal.Has(NodeFlags.Escaped) ? Wtf8.Encode(literal.StringValue) : literal.Text[1..^1];

    private Term Template(Node node, bool isTagged)
    {
        _part.Features |= SyntaxFeatures.Es2015;
        var template = new ChildList(New(TermKind.Template, node));
        for (var at = 0; at < node.Quasis.Count; at++)
        {
            if (at > 0)
                template.Add(Expression(node.Expressions[at - 1]));
            var quasi = node.Quasis[at];
            var isAsWritten = isTagged || !quasi.Text.ContainsAny((byte)'\\', (byte)'\r');
            template.Add(With(New(TermKind.TemplateText, quasi, isAsWritten ? quasi.Text : Wtf8.Encode(quasi.CookedValue!)), Flag(isTagged, TermFlags.Raw)));
        }

        return template.Parent;
    }

    private Term Member(Node node)
    {
        var optional = Flag(node.IsOptional, TermFlags.Optional);
        var property = node.Property;
        if (node.IsComputed)
            return With(New(TermKind.Index, node, Expression(node.Object), Expression(property)), optional);
        var dot = New(TermKind.Dot, node, Expression(node.Object));
        var isPrivate = property.Kind == NodeKind.PrivateIdentifier;
        dot.Atom = isPrivate ? PrivateName(property.Name) : Mangled(property.Name);
        dot.NamePosition = text.PositionOf(property.Start);
        return With(dot, optional | Flag(isPrivate, TermFlags.Private));
    }

    private Term Call(Node node)
    {
        var isNew = node.Kind == NodeKind.NewExpression;
        var call = new ChildList(New(isNew ? TermKind.New : TermKind.Call, node, Expression(node.Callee)));
        foreach (var argument in node.Arguments)
            call.Add(Expression(argument));
        if (!isNew && !node.IsOptional && node.Callee.Kind == NodeKind.Identifier && node.Callee.Name == Eval)
        {
            ExposeVisibleSymbols();
            _function.UsesThis = _function.UsesArguments = true;
        }

        return With(call.Parent, Flag(node.IsOptional, TermFlags.Optional) | Flag(node.HasPureAnnotation, TermFlags.Pure));
    }

    private Term ImportCall(Node node)
    {
        var head = node.Phase switch
        {
            ImportPhase.Source => "import.source("u8,
            ImportPhase.Defer => "import.defer("u8,
            _ => "import("u8,
        };
        // Comments such as `/* webpackIgnore: true */` speak to the next bundler.
        var gap = node.Tree.Source.Slice(node.Start, node.Source.Start);
        int open = gap.IndexOf("/*"u8), close = gap.LastIndexOf("*/"u8);
        var hasHint = _part.KeepsAnnotations && open >= 0 && close > open && gap.IndexOf("//"u8) < 0 && !gap[open..close].Contains((byte)'(');
        var term = New(TermKind.ImportCall, node, Expression(node.Source), node.Options.Exists ? Expression(node.Options) : default);
        term.SetBytes(_arena, head, hasHint ? gap[open..(close + 2)] : default);
        return term;
    }

    private Atom Mangled(Atom name) => _part.PropertyNames is { } names && names.TryGetValue(name, out var mangled) ? mangled : name;

    private Term Key(Node property) =>
        property is { IsComputed: false, Key: { Kind: NodeKind.Identifier } key } ? Key(key, Mangled(key.Name), TermFlags.None) : Expression(property.Key);

    private Term Key(Node node, Atom name, TermFlags flags)
    {
        var key = With(New(TermKind.Key, node), flags);
        key.Atom = name;
        return key;
    }

    private Term Property(Node node, Term key, Term value)
    {
        var property = New(TermKind.Property, node, key, value);
        property.PropertyKind = node.IsMethod ? PropertyKind.Method : node.PropertyKind;
        if (node.IsMethod || node.IsShorthand)
            _part.Features |= SyntaxFeatures.Es2015;
        if (!node.IsShorthand || !node.Key.Name.Utf8.SequenceEqual("__proto__"u8))
            return With(property, Flag(node.IsComputed, TermFlags.Computed));
        // `{ __proto__ }` defines a property, where `{ __proto__: e }` would set the prototype.
        key.Become(New(TermKind.String, node, "__proto__"u8));
        return With(property, TermFlags.Computed);
    }

    private Term Pattern(Node node, bool isAssignment)
    {
        if (node.Kind == NodeKind.Identifier)
        {
            var name = Name(node);
            if (isAssignment)
                name.Symbol.Flags |= SymbolFlags.Mutated;
            return name;
        }

        if (_stack.IsLow)
            return DeepStack.Continue((this, node, isAssignment), static call => call.Item1.Pattern(call.node, call.isAssignment));
        switch (node.Kind)
        {
            case NodeKind.ArrayPattern or NodeKind.ObjectPattern:
                var isArray = node.Kind == NodeKind.ArrayPattern;
                var pattern = new ChildList(New(isArray ? TermKind.ArrayPattern : TermKind.ObjectPattern, node));
                foreach (var element in isArray ? node.Elements : node.Properties)
                    pattern.Add(Pattern(element, isAssignment));
                return pattern.Parent;
            case NodeKind.Property:
                return Property(node, Key(node), Pattern(node.Value, isAssignment));
            case NodeKind.AssignmentPattern:
                var term = New(TermKind.Default, node, Pattern(node.Left, isAssignment), Expression(node.Right));
                KeepNameOfFunction(term.First, term.Second);
                return term;
            case NodeKind.RestElement:
                return New(TermKind.Spread, node, Pattern(node.Argument, isAssignment));
            default:
                return OptionalExpression(node);
        }
    }
}
