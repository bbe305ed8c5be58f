using Furl.Binding;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

// Expressions of which parts are left out.
internal sealed partial class ModuleEmitter
{
    private bool _isInLoopHead;

    /// <summary>Keeps an expression from meaning something else in the place that it has come to.</summary>
    private void EmitExposed(Node node, Place place)
    {
        var (opening, closing) = (place & Place.Named) != 0 && IsAnonymous(node) ? ("(0, ", ")")
            : IsUsedAsReference(node, place) ? ("0, ", "")
            : StartsOtherSyntax(node, place) ? ("(", ")")
            : ("", "");
        if (opening.Length > 0)
            _out.InsertAt(node.Start, opening);
        EmitExpression(node, opening.Length > 0 ? Place.None : place);
        if (closing.Length > 0)
            _out.InsertAt(node.End, closing);
    }

    private static bool IsAnonymous(Node node) => node.Kind == NodeKind.ArrowFunctionExpression
        || (node.Kind is NodeKind.FunctionExpression or NodeKind.ClassExpression && node.Id.IsNone);

    // Whatever was folded had parentheses in these places, so a comma is safe.
    private bool IsUsedAsReference(Node node, Place place)
    {
        if ((place & (Place.Callee | Place.Deleted | Place.TypeOf)) == 0)
            return false;
        if (node.Kind == NodeKind.Identifier)
        {
            return (place & Place.Deleted) != 0 || ((place & Place.Callee) != 0
                ? node.Name == Names.Eval
                : _tree.Symbols[_tree.Slots[node.Index]].Kind == SymbolKind.Global);
        }

        var member = node.Kind == NodeKind.ChainExpression ? node.Expression : node;
        return member.Kind == NodeKind.MemberExpression && (place & (Place.Callee | Place.Deleted)) != 0;
    }

    private bool StartsOtherSyntax(Node node, Place place) => node.Kind switch
    {
        NodeKind.FunctionExpression or NodeKind.ClassExpression => (place & Place.StatementStart) != 0,
        NodeKind.ObjectExpression => (place & (Place.StatementStart | Place.ArrowBodyStart)) != 0,
        NodeKind.AssignmentExpression => (place & (Place.StatementStart | Place.ArrowBodyStart)) != 0
            && node.Left.Kind == NodeKind.ObjectPattern && !_changes.IsDropped(node.Left)
            && ExportsIn(node.Left) is null,
        _ => false,
    };

    /// <summary>The place of an operand that is all that is left of <paramref name="folded"/>.</summary>
    private static Place PlaceInstead(Node folded, Place place)
    {
        var parent = folded.Parent;
        return place | Place.Exposed | parent.Kind switch
        {
            NodeKind.CallExpression or NodeKind.TaggedTemplateExpression when parent.Callee == folded => Place.Callee,
            NodeKind.UnaryExpression when parent.Operator == Operator.Delete => Place.Deleted,
            NodeKind.UnaryExpression when parent.Operator == Operator.Typeof => Place.TypeOf,
            NodeKind.Property or NodeKind.PropertyDefinition when parent.Value == folded => Place.Named,
            NodeKind.VariableDeclarator when parent.Id.Kind == NodeKind.Identifier => Place.Named,
            NodeKind.AssignmentExpression or NodeKind.AssignmentPattern when parent.Left.Kind == NodeKind.Identifier =>
                Place.Named,
            NodeKind.ExportDefaultDeclaration => Place.Named,
            _ => Place.None,
        } & ((place & Place.StatementStart) != 0 ? ~Place.Named : ~Place.None);
    }

    /// <summary>Leaves out all from <paramref name="start"/> to the operand after an operator.</summary>
    private void CutThroughOperator(int start, int operatorEnd, Place place)
    {
        var operand = _trivia.SkipSpace(operatorEnd);
        _out.Cut(start, (place & Place.SameLine) != 0 ? _trivia.AfterLastLineBreak(operand) : operand);
    }

    private void EmitLogical(Node node, Place place)
    {
        if (_changes.IsDropped(node.Left))
        {
            CutThroughOperator(node.Start, _trivia.TokenAfter(node.Left) + "&&".Length, place);
            Emit(node.Right, PlaceInstead(node, place));
        }
        else if (_changes.IsDropped(node.Right))
        {
            Emit(node.Left, PlaceInstead(node, place));
            _out.Cut(_trivia.TrimEnd(node.Left.End, _trivia.TokenAfter(node.Left)), node.End);
        }
        else
        {
            EmitChildren(node, place);
        }
    }

    private void EmitChosenBranch(Node node, Place place)
    {
        var colon = _trivia.TokenAfter(node.Consequent);
        if (_changes.IsDropped(node.Consequent))
        {
            CutThroughOperator(node.Start, colon + 1, place);
            Emit(node.Alternate, PlaceInstead(node, place));
            return;
        }

        // Between `?` and `:`, `in` is an operator even in the head of a loop.
        var mayEndHead = _isInLoopHead && HasWordIn(node.Consequent.Text);
        CutThroughOperator(node.Start, _trivia.TokenAfter(node.Test) + 1, place);
        _out.Insert(mayEndHead ? "(" : "");
        Emit(node.Consequent, PlaceInstead(node, place));
        _out.Cut(colon, node.End);
        _out.Insert(mayEndHead ? ")" : "");
    }

    private static bool HasWordIn(ReadOnlySpan<byte> code)
    {
        for (int at; (at = code.IndexOf("in"u8)) >= 0; code = code[(at + 1)..])
        {
            if (at > 0 && at + 2 < code.Length && !JsChars.IsAsciiIdentifierPart(code[at - 1])
                && !JsChars.IsAsciiIdentifierPart(code[at + 2]))
                return true;
        }

        return false;
    }

    private void EmitSequence(Node node, Place place)
    {
        var items = node.Expressions;
        var (first, last) = KeptRangeOf(items);
        if (first > 0)
            CutThroughOperator(node.Start, StartOfItem(items, first), place);
        if (first == last)
            Emit(items[first], PlaceInstead(node, place));
        else
            EmitFirst(items[first], first > 0 ? place | Place.Exposed : place);
        EmitItems(items, first + 1, last, node.End);
    }

    private void EmitProperties(Node node)
    {
        var items = node.Properties;
        var (first, last) = KeptRangeOf(items);
        if (first > 0)
            _out.Cut(StartOfItemAfter(node.Start + 1), first > last ? node.End - 1 : StartOfItem(items, first));
        if (first <= last)
            EmitItems(items, first, last, node.End - 1);
    }

    private void EmitItems(NodeList items, int first, int last, int end)
    {
        for (var index = first; index <= last; index++)
        {
            if (_changes.IsDropped(items[index]))
                _out.Cut(StartOfItem(items, index), StartOfItem(items, index + 1));
            else
                Emit(items[index]);
        }

        if (last < items.Count - 1)
            _out.Cut(_trivia.TokenAfter(items[last]), end);
    }

    /// <summary>The first and the last item that is kept. The first is past the last if there is none.</summary>
    private (int First, int Last) KeptRangeOf(NodeList items)
    {
        var (first, last) = (0, items.Count - 1);
        while (first <= last && _changes.IsDropped(items[first]))
            first++;
        while (first <= last && _changes.IsDropped(items[last]))
            last--;
        return (first, last);
    }

    /// <summary>An item owns the comments before it, except those that end the line of the comma.</summary>
    private int StartOfItem(NodeList items, int index) => StartOfItemAfter(_trivia.TokenAfter(items[index - 1]) + 1);

    private int StartOfItemAfter(int separator) =>
        _trivia.SkipSpace(BoundaryIn(separator, _trivia.NextToken(separator)));

    /// <summary>Only the last elements of a pattern can be dropped, and the holes before them go too.</summary>
    private void EmitArrayPattern(Node pattern)
    {
        var keptEnd = pattern.Start + 1;
        foreach (var element in pattern.Children)
        {
            if (_changes.IsDropped(element))
            {
                _out.Cut(keptEnd, pattern.End - 1);
                return;
            }

            Emit(element);
            keptEnd = element.IsParenthesized ? _trivia.TokenAfter(element) : element.End;
        }
    }

    private void EmitCall(Node call, Place place)
    {
        EmitFirst(call.Callee, call.Kind == NodeKind.CallExpression ? place : Place.None);
        var arguments = call.Arguments;
        for (var index = 0; index < arguments.Count; index++)
        {
            if (_changes.IsDropped(arguments[index]))
            {
                var token = _trivia.TokenAfter(index > 0 ? arguments[index - 1] : call.Callee);
                if (index == 0)
                    token = (call.IsOptional ? _trivia.NextToken(token + "?.".Length) : token) + 1;
                _out.Cut(token, call.End - 1);
                return;
            }

            Emit(arguments[index]);
        }
    }

    private void EmitAssignment(Node node, Place place)
    {
        if (_changes.IsDropped(node.Left))
        {
            CutThroughOperator(node.Start, _trivia.TokenAfter(node.Left) + node.OperatorText.Length, place);
            Emit(node.Right, PlaceInstead(node, place));
        }
        else if (ExportsIn(node.Left) is { } exports)
        {
            EmitSystemAssignment(node, exports, place);
        }
        else
        {
            EmitBothSides(node);
        }
    }

    private void EmitBothSides(Node assignment)
    {
        Emit(assignment.Left);
        if (assignment.Operator is Operator.Assign or Operator.And or Operator.Or or Operator.Coalesce)
            EmitValueOf(assignment.Left, assignment.Right);
        else
            Emit(assignment.Right);
    }
}
