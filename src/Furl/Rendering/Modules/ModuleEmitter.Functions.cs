using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Modules;

// The `name` of functions and classes whose variables are renamed. Classes keep it where that costs little, and
// everything does with `keepNames`.
internal sealed partial class ModuleEmitter
{
    private string DefineProperty => _names.HidesObject ? "({}).constructor.defineProperty" : "Object.defineProperty";

    private string NameArguments(string name) => Snippets.Code($", \"name\", {{ value: {JsonText.Quote(name)} }}");

    private bool MustRestoreName(Node function) =>
        _chunk.Options.KeepNames && _names.ChangedNameOf(function.Id) is not null && !DefinesName(function);

    private static bool DefinesName(Node node)
    {
        foreach (var member in node.IsClass ? node.Body.Members : new(node.Tree, 0))
        {
            if (member.Kind != NodeKind.StaticBlock && member is { IsStatic: true, IsComputed: false }
                && member.Key.Kind is NodeKind.Identifier or NodeKind.StringLiteral
                && member.Key.NameOrString.Text == "name")
                return true;
        }

        return false;
    }

    /// <summary>Emits what is assigned to a target, which gives its name to an anonymous function.</summary>
    private void EmitValueOf(Node target, Node value, bool losesName = false)
    {
        var needsName = _chunk.Options.KeepNames && target is { Kind: NodeKind.Identifier, IsParenthesized: false }
            && (losesName || _names.ChangedNameOf(target) is not null);
        EmitNamed(value, needsName ? target.Name.Text : null);
    }

    private void EmitNamed(Node value, string? name)
    {
        if (name is null || !IsAnonymous(value))
        {
            Emit(value);
            return;
        }

        _out.InsertAt(value.Start, OpenNamingObject(name));
        Emit(value);
        _out.InsertAt(value.End, CloseNamingObject(name));
    }

    private string OpenNamingObject(string name) => Snippets.Code($"({{ {Snippets.Key(name)}: ");

    private string CloseNamingObject(string name) => Snippets.Code($" }}){Snippets.Member(name)}");

    /// <summary>Writes a name into an anonymous function or class.</summary>
    private void EmitWithName(Node node, string name)
    {
        if (node.IsClass)
        {
            EmitAll(node.Decorators);
            _out.InsertAt(ClassKeywordOf(node) + "class".Length, " " + name);
            Emit(node.SuperClass);
        }
        else
        {
            var keywordEnd =
                (node.IsAsync ? _trivia.NextToken(node.Start + "async".Length) : node.Start) + "function".Length;
            _out.InsertAt(node.IsGenerator ? _trivia.NextToken(keywordEnd) + 1 : keywordEnd, " " + name);
            EmitAll(node.Params);
        }

        Emit(node.Body);
    }

    private int ClassKeywordOf(Node node) =>
        node.Decorators is { Count: > 0 } decorators && decorators[^1].End > node.Start
        ? _trivia.NextToken(decorators[^1].End)
        : node.Start;

    /// <summary>Function declarations are hoisted, so their names are set before the first statement.</summary>
    private void RestoreFunctionNames(NodeList statements, int offset)
    {
        foreach (var statement in statements)
        {
            var isExport = statement.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration;
            var function = isExport ? statement.Declaration : statement;
            if (function.Kind != NodeKind.FunctionDeclaration || _changes.IsDropped(statement))
                continue;
            var (variable, name) = function.Id.Exists
                ? (_names.ChangedNameOf(function.Id), function.Id.Name.Text)
                : (_names.OfOwn(_tree.Slots[statement.Index]), "default");
            var separator = statement.Parent.Kind == NodeKind.Program ? Snippets.NewLine : Snippets.Code($" ");
            if (variable is not null)
                _out.InsertAt(offset, $"{DefineProperty}({variable}{NameArguments(name)});{separator}");
        }
    }

    private void EmitClassDeclaration(Node node)
    {
        var statement = node.Parent.Kind is NodeKind.ExportNamedDeclaration or NodeKind.ExportDefaultDeclaration
            ? node.Parent
            : node;
        var slot = _tree.Slots[(node.Id.Exists ? node.Id : statement).Index];
        var variable = node.Id.Exists ? _names.Of(node.Id) : _names.OfOwn(slot);

        // `let A$1 = class A {}` keeps the name, unless the class uses another A.
        var keepsOwnName = _names.ChangedNameOf(node.Id) is not null && !_names.IsUsedIn(node, node.Id.Name.Text);
        var isNamedByObject = node.Id.IsNone && _chunk.Options.KeepNames;
        var opening = keepsOwnName || isNamedByObject ? Snippets.Code($"let~{variable} = ") : "";
        opening += isNamedByObject ? OpenNamingObject("default") : "";
        var hasEarlyDecorators = StartOf(statement) < statement.Start;
        if (hasEarlyDecorators)
        {
            _out.InsertAt(StartOf(statement), opening);
            EmitAll(node.Decorators);
        }

        if (statement != node)
            _out.Cut(statement.Start, KeywordsEndOf(statement));
        if (!hasEarlyDecorators)
        {
            _out.InsertAt(node.Start, opening);
            EmitAll(node.Decorators);
        }

        if (keepsOwnName)
            _names.Changed[slot] = null;
        if (node.Id.IsNone && !isNamedByObject)
            _out.InsertAt(ClassKeywordOf(node) + "class".Length, " " + variable);
        Emit(node.Id);
        Emit(node.SuperClass);
        Emit(node.Body);
        if (keepsOwnName)
            _names.Changed[slot] = variable;
        _out.InsertAt(node.End, isNamedByObject ? CloseNamingObject("default") + ";" : keepsOwnName ? ";" : "");
        if (!keepsOwnName && MustRestoreName(node))
            _out.Insert(Snippets.Code($" {DefineProperty}({variable}{NameArguments(node.Id.Name.Text)});"));
        if (ExportsAt(slot, node) is { } exports)
            _out.Insert(Snippets.Code($" {ExportCall(exports)};"));
    }
}
