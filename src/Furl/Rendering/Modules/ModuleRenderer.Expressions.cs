using Furl.Binding;
using Furl.Graph;
using Furl.Shaking;
using Furl.Shaking.Nodes;
using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Modules;

internal sealed partial class ModuleRenderer
{
    private string? ChangedNameOf(Node id) => _names.ChangedNameOf(id) is { } name && !_enclosingClassSlots.Contains(id.Slot) ? name : null;

    private void RenderIdentifier(Node id, Place place)
    {
        if (ChangedNameOf(id) is { } name)
            _code.Overwrite(id.Start, id.End, name, storeName: true, contentOnly: true);
        // `(0, eval)(code)` must not become a direct eval.
        else if (place is { IsCallee: true, Parent: NodeKind.CallExpression } && id.Name == Names.Eval)
            _code.AppendRight(id.Start, "0, ");
    }

    private void RenderMember(Node member, Place place)
    {
        // `(0, a.b)()` must not gain a `this`.
        var guard = place.IsCallee && place.Parent != NodeKind.None ? "0, " : "";
        if (member.Is(Marks.NamespaceMember | Marks.MissingMember))
        {
            _code.Overwrite(member.Start, member.End, guard + (member.MemberVariable is { } variable ? _names.Of(variable) : "undefined"), storeName: true, contentOnly: true);
            return;
        }

        if (guard.Length > 0)
            _code.AppendRight(member.Start, guard);
        Render(member.Object, new(Leads: place.Leads));
        if (member.IsComputed)
            Render(member.Property);
    }

    private void RenderCall(Node call, Place place)
    {
        Render(call.Callee, call.Kind == NodeKind.NewExpression ? default : new(Leads: place.Leads, IsCallee: true));
        if (call.Kind == NodeKind.TaggedTemplateExpression)
        {
            Render(call.Quasi);
            return;
        }

        var arguments = call.Arguments;
        var kept = arguments.Count;
        while (kept > 0 && !arguments[kept - 1].IsIncluded)
            kept--;
        for (var i = 0; i < kept; i++)
            Render(arguments[i]);
        if (kept < arguments.Count)
            _code.Remove(kept > 0 ? _gaps.Find(","u8, arguments[kept - 1].End) : _gaps.Find("("u8, call.Callee.End) + 1, call.End - 1);
    }

    private void RenderOperation(Node node, Place place)
    {
        if (!node.Left.IsIncluded && node.Owner.NodeFacts[node.Slot] is Fold { Result.IsKnown: true } fold)
        {
            var text = TextOf(fold.Result);
            // `return!1` must not become `returnfalse`, nor `a-~0` become `a--1`.
            var before = _gaps[node.Start - 1];
            var needsSpace = node.Kind == NodeKind.UnaryExpression && node.Start > 0 && (!" \t\r\n([=%&*+,-./<>^|?:;"u8.Contains(before) || (before == '-' && text[0] == '-'));
            _code.Overwrite(node.Start, node.End, needsSpace ? " " + text : text);
        }
        else if (node.Kind == NodeKind.UnaryExpression)
            Render(node.Argument);
        else
        {
            Render(node.Left, new(Leads: place.Leads));
            Render(node.Right);
        }
    }

    private static string TextOf(Constant value)
    {
        if (value.Kind != ConstantKind.Number || !double.IsFinite(value.Number))
            return value.Kind == ConstantKind.Undefined ? "void 0" : value.Kind == ConstantKind.String ? JsonText.Quote(value.Text!) : value.ToText();
        if (value.Number == 0)
            return double.IsNegative(value.Number) ? "-0" : "0";
        var (digits, point) = JsNumber.ShortestDigits(Math.Abs(value.Number));
        var scientific = FormattableString.Invariant($"{(value.Number < 0 ? "-" : "")}{digits}e{point - digits.Length}");
        var plain = value.ToText().Replace("+", "", StringComparison.Ordinal);
        return scientific.Length < plain.Length ? scientific : plain;
    }

    private void RenderAssignment(Node node, Place place)
    {
        var (target, value) = (node.Left, node.Right);
        if (!target.IsIncluded)
        {
            var valueStart = _gaps.SkipSpace(_gaps.Find("="u8, target.End) + 1);
            _code.Remove(node.Start, valueStart);
            if (place.NeedsSameLine)
                RemoveLineBreaks(valueStart, value.Start);
            Render(value, place.Replacing(node));
            return;
        }

        Render(target, target.Kind == NodeKind.MemberExpression ? new(Leads: place.Leads) : default);
        Render(value);
        if (!ExportAssignment(node, place) && target.Kind == NodeKind.ObjectPattern && place.TakesBraceAsBlock)
            Parenthesize(node);
    }

    private void RenderConditional(Node node, Place place)
    {
        if (node.Test.IsIncluded)
        {
            Render(node.Test, new(Leads: place.Leads));
            Render(node.Consequent);
            Render(node.Alternate);
            return;
        }

        var keepsFirst = node.Consequent.IsIncluded;
        var kept = keepsFirst ? node.Consequent : node.Alternate;
        var colon = _gaps.Find(":"u8, node.Consequent.End);
        var keptStart = _gaps.SkipSpace((keepsFirst ? _gaps.Find("?"u8, node.Test.End) : colon) + 1);
        if (place.NeedsSameLine)
            RemoveLineBreaks(keptStart, kept.Start);
        _code.Remove(node.Start, keptStart);
        if (keepsFirst)
            _code.Remove(colon, node.End);
        DropAnnotationsOf(node.Test);
        Render(kept, place.Replacing(node) with { NeedsSameLine = true });
    }

    private void RenderLogical(Node node, Place place)
    {
        var (left, right) = (node.Left, node.Right);
        if (left.IsIncluded && right.IsIncluded)
        {
            Render(left, new(Leads: place.Leads, NeedsSameLine: place.NeedsSameLine));
            Render(right);
            return;
        }

        var operatorAt = _gaps.Find(node.Operator switch { Operator.And => "&&"u8, Operator.Or => "||"u8, _ => "??"u8 }, left.End);
        if (right.IsIncluded)
        {
            var keptStart = _gaps.SkipSpace(operatorAt + 2);
            _code.Remove(node.Start, keptStart);
            if (place.NeedsSameLine)
                RemoveLineBreaks(keptStart, right.Start);
            DropAnnotationsOf(left);
        }
        else
            _code.Remove(EndOfOperand(left.End, operatorAt), node.End);
        Render(right.IsIncluded ? right : left, place.Replacing(node));
    }

    /// <summary>Where the white space before an operator starts, leaving a line comment its line break.</summary>
    private int EndOfOperand(int operandEnd, int operatorAt)
    {
        var end = _gaps.SkipSpaceBackwards(operandEnd, operatorAt);
        for (var at = operandEnd; _gaps.TryFindLineBreak(at, operatorAt, out var start, out at);)
            end = start < end && at > end ? at : end;
        return end;
    }

    private void RenderSequence(Node node, Place place)
    {
        var items = _gaps.Split(node.Expressions, node.Start, node.End);
        var lastComma = -1;
        var isFirst = true;
        foreach (var item in items)
        {
            if (!item.Node.IsIncluded)
            {
                Drop(item.Node, item.Start, item.End);
                continue;
            }

            lastComma = item.Comma;
            if (isFirst && place.NeedsSameLine)
                RemoveLineBreaks(item.Start, item.Node.Start);
            var parent = place.Parent == NodeKind.None ? node.Parent.Kind : place.Parent;
            Render(item.Node, isFirst ? new(parent, parent, place.IsCallee && item.Comma < 0) : default);
            isFirst = false;
        }

        if (lastComma >= 0)
            _code.Remove(lastComma, node.End);
    }

    private void RenderObject(Node node, Place place)
    {
        if (node.Kind == NodeKind.ObjectExpression && place.TakesBraceAsBlock)
            Parenthesize(node);
        var keepsAll = true;
        foreach (var property in node.Properties)
            keepsAll &= property.IsIncluded;
        if (keepsAll)
        {
            RenderChildren(node);
            return;
        }

        var lastComma = -1;
        foreach (var item in _gaps.Split(node.Properties, node.Start + 1, node.End - 1))
        {
            if (!item.Node.IsIncluded)
                Drop(item.Node, item.Start, item.End);
            else
            {
                lastComma = item.Comma;
                Render(item.Node);
            }
        }

        if (lastComma >= 0)
            _code.Remove(lastComma, node.End - 1);
    }

    private void RenderArrayPattern(Node pattern)
    {
        var elements = pattern.Elements;
        var kept = elements.Count;
        var dropsAny = false;
        for (; kept > 0 && !elements[kept - 1].IsIncluded; kept--)
            dropsAny |= elements[kept - 1].Exists;
        if (dropsAny)
            _code.Remove(kept > 0 ? elements[kept - 1].End : pattern.Start + 1, pattern.End - 1);
        for (var i = 0; i < kept; i++)
            Render(elements[i]);
    }

    private void RenderProperty(Node property)
    {
        if (!property.IsShorthand)
            Render(property.Key);
        Render(property.Value);
        var id = property.Value.Kind == NodeKind.AssignmentPattern ? property.Value.Left : property.Value;
        if (property.IsShorthand && ChangedNameOf(id) is not null)
            _code.PrependRight(id.Start, id.Name.Text == "__proto__" && property.Parent.Kind == NodeKind.ObjectExpression ? "[\"__proto__\"]: " : $"{id.Name}: ");
    }

    private void RenderKeywordArgument(Node node)
    {
        if (node.Argument.IsNone)
            return;
        Render(node.Argument, new(NeedsSameLine: true));
        if (node.Argument.Start == node.Start + (node.Kind == NodeKind.ReturnStatement ? "return" : "throw").Length)
            _code.PrependLeft(node.Argument.Start, " ");
    }
}
