using Furl.Binding;
using Furl.Graph;
using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Modules;

// SystemJS has no live bindings: every change to an exported variable is reported through `exports(…)`.
internal sealed partial class ModuleRenderer
{
    private IReadOnlyList<string>? ExportNamesOf(Node id) =>
        id.Kind == NodeKind.Identifier && id.Owner.Symbols[id.Slot].Scope == 0 && id.Owner.Variables[id.Slot] is { } variable ? _chunk.ExportNamesOf(variable) : null;

    private bool IsExported(Node pattern) => pattern.Kind == NodeKind.Identifier
        ? ExportNamesOf(pattern) is not null
        : Patterns.TargetsOf(pattern).Exists(id => ExportNamesOf(id) is not null);

    private List<Node> SystemExportsIn(IEnumerable<Node> patterns) =>
        _isSystem ? [.. patterns.SelectMany(Patterns.TargetsOf).Where(id => ExportNamesOf(id) is not null)] : [];

    private string ExportCall(List<Node> ids, string change = "") =>
        ExportCall(ids.SelectMany(id => ExportNamesOf(id)!.Select(name => (name, _names.Of(id) + change))));

    private string ExportCall(IEnumerable<(string Name, string Value)> exports) => exports.ToList() is var all && all is [var (name, value)]
        ? Snippets.Code($"exports({JsonText.Quote(name)}, {value})")
        : $"exports({Snippets.InlineObject(all.Select(export => Snippets.Property(export.Name, export.Value)))})";

    /// <summary>Wraps the range, which gives the variable's new value, in a call for each of its names.</summary>
    private void ExportValue(Node id, int start, int end)
    {
        foreach (var name in _isSystem ? ExportNamesOf(id) ?? [] : [])
        {
            _code.PrependRight(start, Snippets.Code($"exports({JsonText.Quote(name)}, "));
            _code.AppendLeft(end, ")");
        }
    }

    private void ExportChange(Node id, Node change, int nameCount)
    {
        if (nameCount == 1)
            ExportValue(id, change.Start, change.End);
        else
        {
            _code.AppendLeft(change.End, Snippets.Code($", {ExportCall([id])}, {_names.Of(id)}"));
            ParenthesizeSequence(change);
        }
    }

    private void ParenthesizeSequence(Node node)
    {
        if (node.Parent.Kind == NodeKind.ExpressionStatement)
            return;
        _code.PrependRight(node.Start, "(");
        _code.AppendLeft(node.End, ")");
    }

    /// <summary>True if the assignment has been wrapped.</summary>
    private bool ExportAssignment(Node node, Place place)
    {
        if (!_isSystem || SystemExportsIn([node.Left]) is not [var first, ..] ids)
            return false;
        if (first == node.Left)
        {
            ExportChange(first, node, ExportNamesOf(first)!.Count);
            return true;
        }

        var parameter = "v";
        while (ids.Exists(id => _names.Of(id) == parameter))
            parameter += "$";
        var result = Snippets.Code($"{ExportCall(ids)}, {parameter}");
        var function = Snippets.Lambda(Snippets.UsesArrows ? $"({result})" : result, parameter);
        _code.PrependRight(node.Start, Snippets.UsesArrows || place.StartsStatement ? $"({function})(" : $"{function}(");
        _code.AppendLeft(node.End, ")");
        return true;
    }

    private void ExportUpdate(Node node)
    {
        if (!_isSystem || ExportNamesOf(node.Argument) is not { } names)
            return;
        if (node.IsPrefix)
            ExportChange(node.Argument, node, names.Count);
        else
        {
            var change = Snippets.Code($" {(node.Operator == Operator.Increment ? "+" : "-")} 1");
            _code.PrependRight(node.Start, Snippets.Code($"{ExportCall([node.Argument], change)}, "));
            ParenthesizeSequence(node);
        }
    }

    private void ExportLoopTargets(Node loop)
    {
        if (!_isSystem || SystemExportsIn([loop.Left.Kind == NodeKind.VariableDeclaration ? loop.Left.Declarations[0].Id : loop.Left]) is not [_, ..] ids)
            return;
        _code.PrependRight(loop.Body.Start, Snippets.Code($"{{ {ExportCall(ids)}; "));
        _code.AppendLeft(loop.Body.End, Snippets.Code($" }}"));
    }
}
