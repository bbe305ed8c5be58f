using Furl.Binding;
using Furl.Output;
using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Modules;

// SystemJS has no live bindings: it is told of each new value of an export.
internal sealed partial class ModuleEmitter
{
    /// <summary>One name under which the chunk exports the variable that <c>Id</c> declares or assigns.</summary>
    private readonly record struct SystemExport(string Name, string Variable, Node Id);

    private void FindExportedWrites()
    {
        for (var slot = 1; slot < _tree.Symbols.Length; slot++)
        {
            if (ExportNamesAt(slot) is not null)
                _names.DeclarationsOf(slot).ForEach(id => _changes.Add(id.Index));
        }

        foreach (var id in _tree.Bindings.Assignments)
        {
            if (ExportNamesAt(_tree.Slots[id]) is not null)
                _changes.Add(id);
        }
    }

    private IReadOnlyList<string>? ExportNamesAt(int slot) =>
        _chunk.Options.Format == OutputFormat.System && _names.IsOwnTopLevel(slot)
            ? _chunk.ExportNamesOf(_module.SymbolAt(slot))
            : null;

    private List<SystemExport>? ExportsAt(int slot, Node id) =>
        ExportNamesAt(slot)?.Select(name => new SystemExport(name, _names.OfOwn(slot), id)).ToList();

    private List<SystemExport>? ExportsIn(Node pattern)
    {
        if (_chunk.Options.Format != OutputFormat.System)
            return null;
        List<SystemExport> exports = [.. Patterns.TargetsOf(pattern)
            .Where(id => id.Kind == NodeKind.Identifier && _kept.IsKept(id))
            .DistinctBy(id => _tree.Slots[id.Index])
            .SelectMany(id => ExportsAt(_tree.Slots[id.Index], id) ?? [])];
        return exports.Count > 0 ? exports : null;
    }

    private List<SystemExport>? ExportsOf(NodeList declarators)
    {
        List<SystemExport>? all = null;
        foreach (var declarator in declarators)
        {
            if (ExportsIn(declarator.Id) is { } exports)
                (all ??= []).AddRange(exports);
        }

        return all;
    }

    private string ExportCall(List<SystemExport> exports, string change = "")
    {
        var properties = exports.Select(export => Snippets.Property(export.Name, export.Variable + change));
        return exports is [var only]
            ? $"{OpenExportCalls(exports)}{only.Variable}{change})"
            : $"exports({Snippets.InlineObject(properties)})";
    }

    /// <summary>A call returns its value, so one for each name can stand around it.</summary>
    private string OpenExportCalls(List<SystemExport> exports, string? space = null) =>
        string.Concat(
            exports.Select(export => $"exports({JsonText.Quote(export.Name)},{space ?? Snippets.Code($" ")}"));

    private void EmitSystemAssignment(Node node, List<SystemExport> exports, Place place)
    {
        var (opening, closing) = node.Left.Kind == NodeKind.Identifier
            ? AroundWrite(node, exports)
            : AroundDestructuring(exports, (place & Place.StatementStart) != 0 && !node.IsParenthesized);
        _out.InsertAt(node.Start, opening);
        EmitBothSides(node);
        _out.InsertAt(node.End, closing);
    }

    private void EmitSystemUpdate(Node node, Place place)
    {
        if (ExportsIn(node.Argument) is not { } exports)
        {
            EmitChildren(node, node.IsPrefix ? Place.None : place);
            return;
        }

        var change = node.Operator == Operator.Increment ? Snippets.Code($" + 1") : Snippets.Code($" - 1");
        var (opening, closing) = node.IsPrefix
            ? AroundWrite(node, exports)
            : AsSequence(node, Snippets.Code($"{ExportCall(exports, change)}, "), "");
        _out.InsertAt(node.Start, opening);
        Emit(node.Argument);
        _out.InsertAt(node.End, closing);
    }

    private (string Opening, string Closing) AroundWrite(Node node, List<SystemExport> exports) => exports.Count == 1
        ? (OpenExportCalls(exports), ")")
        : AsSequence(node, "", Snippets.Code($", {ExportCall(exports)}, {exports[0].Variable}"));

    private static (string Opening, string Closing) AsSequence(Node node, string before, string after) =>
        node.Parent.Kind == NodeKind.ExpressionStatement ? (before, after) : ("(" + before, after + ")");

    private (string Opening, string Closing) AroundDestructuring(List<SystemExport> exports, bool startsStatement)
    {
        var value = "v";
        while (exports.Exists(export => export.Variable == value))
            value += "$";
        var result = Snippets.Code($"{ExportCall(exports)}, {value}");
        return Snippets.UsesArrows ? ($"({Snippets.Lambda($"({result})", value)})(", ")")
            : startsStatement ? ($"({Snippets.Lambda(result, value)})(", ")")
            : ($"{Snippets.Lambda(result, value)}(", ")");
    }
}
