using Furl.Binding;
using Furl.Graph;
using Furl.Syntax;
using Furl.Text.SourceMaps;

namespace Furl.Rendering.Modules;

// Variables, classes, and the export syntax around them.
internal sealed partial class ModuleRenderer
{
    /// <summary>The variable has no declaration in the output: it is a property, as in <c>exports.count</c>.</summary>
    private bool IsExportsMember(Node id) =>
        id.Kind == NodeKind.Identifier && _names.ChangedNameOf(id) is { } name && id.Owner.Variables[id.Slot] is { IsReassigned: true } && name.AsSpan().ContainsAny('.', '[');

    private static bool IsLoopHead(Node declaration) =>
        declaration.Parent.Kind is >= NodeKind.ForStatement and <= NodeKind.ForOfStatement && declaration.Parent.Body != declaration;

    private void RenderVariables(Node declaration)
    {
        var isLoopHead = IsLoopHead(declaration);
        var staysWhole = true;
        foreach (var declarator in declaration.Declarations)
            staysWhole &= declarator.Id.IsIncluded && (isLoopHead ? !IsExportsMember(declarator.Id) : !IsExported(declarator.Id));
        if (!staysWhole && declaration.DeclarationKind < DeclarationKind.Using)
        {
            if (isLoopHead)
                RenderLoopHeadAsAssignments(declaration);
            else
                RenderSplitVariables(declaration);
            return;
        }

        foreach (var declarator in declaration.Declarations)
        {
            RenderDeclarator(declarator);
            if (isLoopHead && declarator.Init.Exists && declarator.Id.Kind == NodeKind.Identifier)
                ExportValue(declarator.Id, declarator.Init.Start, declarator.Init.End);
        }

        if (!isLoopHead)
            EndStatement(declaration);
    }

    private void RenderLoopHeadAsAssignments(Node declaration)
    {
        var declarators = declaration.Declarations;
        _code.Remove(declaration.Start, declarators[0].Start);
        List<string> plain = [];
        foreach (var declarator in declarators)
        {
            RenderChildren(declarator);
            plain.AddRange(Patterns.TargetsOf(declarator.Id).Where(id => !IsExportsMember(id)).Select(_names.Of));
        }

        if (plain.Count > 0)
            DeclareHoisted(declaration.Parent, plain);
    }

    private void RenderDeclarator(Node declarator)
    {
        var (id, init) = (declarator.Id, declarator.Init);
        if (id.IsIncluded)
            Render(id);
        else
            _code.Remove(declarator.Start, _gaps.SkipSpace(_gaps.Find("="u8, id.End) + 1));
        if (init.IsNone)
        {
            if (IsExportsMember(id))
                _code.AppendLeft(declarator.End, Snippets.Code($" = void~0"));
            return;
        }

        // An anonymous class takes its name from the variable, and must not take the new one.
        if (id.Kind == NodeKind.Identifier && init.Kind == NodeKind.ClassExpression && init.Id.IsNone && _names.ChangedNameOf(id) is not null)
            _code.AppendLeft(EndOfClassKeyword(init), $" {id.Name}");
        Render(init, id.IsIncluded ? default : new(Leads: NodeKind.ExpressionStatement));
    }

    private int EndOfClassKeyword(Node node) =>
        _gaps.Find("class"u8, node.Decorators.Count > 0 ? node.Decorators[node.Decorators.Count - 1].End : node.Start) + "class".Length;

    /// <summary>Dropped declarators go, and those that lose their name or are properties become statements of their own.</summary>
    private void RenderSplitVariables(Node declaration)
    {
        var keyword = declaration.DeclarationKind switch { DeclarationKind.Var => "var", DeclarationKind.Let => "let", _ => "const" };
        var hasSemicolon = _gaps[declaration.End - 1] == ';';
        var items = _gaps.Split(declaration.Declarations, declaration.Start + keyword.Length, declaration.End - (hasSemicolon ? 1 : 0));
        var exported = SystemExportsIn(items.Select(static item => item.Node.Id));
        var wrapsValue = exported is [{ Parent: { Kind: NodeKind.VariableDeclarator, Init.Exists: true } } only] && ExportNamesOf(only)!.Count == 1;

        // The character before each kept item is replaced by what joins it to the one before.
        var next = _gaps.SkipSpace(declaration.Start + keyword.Length);
        var previous = new ListItem(default, 0, next - 1, 0, next);
        _code.Remove(declaration.Start, previous.Comma);
        var isDeclaring = false;
        foreach (var item in items)
        {
            if (!item.Node.IsIncluded)
            {
                Drop(item.Node, item.Start, item.End);
                continue;
            }

            RenderDeclarator(item.Node);
            var id = item.Node.Id;
            var declares = id.IsIncluded && !IsExportsMember(id);
            if (wrapsValue && id == exported[0])
                ExportValue(id, _gaps.SkipSpace(_gaps.Find("="u8, id.End) + 1), item.Comma < 0 ? item.ContentEnd : item.Comma);
            var separator = declares && isDeclaring ? "," : previous.Node.Exists ? ";" : "";
            var opening = declares && !isDeclaring ? keyword + " " : "";
            if (previous.End == previous.Comma + 1)
                _code.Overwrite(previous.Comma, previous.End, separator + opening);
            else
            {
                _code.Overwrite(previous.Comma, previous.Comma + 1, separator);
                _code.AppendLeft(previous.End, opening);
            }

            (previous, isDeclaring) = (item, declares);
        }

        if (hasSemicolon)
            _code.Remove(declaration.End - 1, declaration.End);
        EndSplitVariables(declaration, previous);
        if (exported.Count > 0 && !wrapsValue)
            _code.AppendLeft(previous.End, $" {ExportCall(exported)};");
    }

    private void EndSplitVariables(Node declaration, ListItem last)
    {
        if (last.Comma < 0)
        {
            _code.AppendLeft(last.End, ";");
            return;
        }

        // The line break after the comma goes if another follows the declaration.
        var contentEnd = last.Node.Exists ? last.ContentEnd : last.Comma + 1;
        if (_gaps[contentEnd - 1] == '\n' && _gaps[declaration.End] is (byte)'\n' or (byte)'\r')
            contentEnd--;
        if (contentEnd <= last.Comma + 1)
            _code.Overwrite(last.Comma, last.End, ";");
        else
        {
            _code.Overwrite(last.Comma, last.Comma + 1, ";");
            _code.Remove(contentEnd, last.End);
        }
    }

    private void RenderClassDeclaration(Node node)
    {
        var id = node.Id;
        if (id.Exists && _isSystem && ExportNamesOf(id) is not null)
            _code.AppendLeft(node.End, Snippets.Code($" {ExportCall([id])};"));
        if (id.IsNone || _names.ChangedNameOf(id) is not { } name)
        {
            RenderChildren(node);
            return;
        }

        // As an expression the class keeps its own name.
        foreach (var decorator in node.Decorators)
            Render(decorator);
        Render(node.SuperClass);
        _enclosingClassSlots.Add(id.Slot);
        Render(node.Body);
        _enclosingClassSlots.RemoveAt(_enclosingClassSlots.Count - 1);
        _code.PrependRight(node.Start, IsExportsMember(id) ? Snippets.Code($"{name} = ") : Snippets.Code($"let~{name} = "));
        _code.PrependLeft(node.End, ";");
    }

    /// <summary>Import and export syntax goes, and the declarations in it stay.</summary>
    private void RenderModuleStatement(Node node, int from, int to)
    {
        if (node.Kind == NodeKind.ExportDefaultDeclaration)
            RenderDefaultExport(node, from, to);
        else if (node.Kind != NodeKind.ExportNamedDeclaration || node.Declaration.IsNone)
            _code.Remove(from, to);
        else
        {
            var keyword = StartOfExportKeyword(node);
            _code.Remove(keyword, node.Declaration.Start > keyword ? node.Declaration.Start : _gaps.SkipSpace(keyword + "export".Length));
            Render(node.Declaration);
        }
    }

    // A class's decorators may come before `export`.
    private int StartOfExportKeyword(Node node)
    {
        var start = node.Start;
        if (_gaps[start] != '@')
            return start;
        foreach (var decorator in node.Declaration.Decorators)
        {
            if (_gaps[JsChars.SkipTrivia(_module.Source.Bytes, start)] == '@')
                start = decorator.End;
        }

        return _gaps.Find("export"u8, start);
    }

    private void RenderDefaultExport(Node node, int from, int to)
    {
        var (value, keyword) = (node.Declaration, StartOfExportKeyword(node));
        var valueStart = _gaps.SkipSpace(_gaps.Find("default"u8, keyword) + "default".Length);
        var variable = node.Owner.Variables[node.Slot];
        if (value.Kind is NodeKind.FunctionDeclaration or NodeKind.ClassDeclaration)
        {
            _code.Remove(keyword, valueStart);
            if (value.Id.IsNone)
                _code.AppendLeft(value.IsClass ? EndOfClassKeyword(value) : EndOfFunctionKeyword(value), " " + (variable is null ? _module.VariableName : _names.Of(variable)));
            if (_isSystem && value.IsClass && variable is not null && _chunk.ExportNamesOf(variable) is { } names)
                _code.AppendLeft(node.End, $" {ExportCall(names.Select(name => (name, _names.Of(variable))))};");
            Render(value);
        }
        else if (variable is not null && variable.Original != variable)
            Drop(node, from, to);
        else if (variable is { IsIncluded: true })
        {
            var exportNames = _isSystem ? _chunk.ExportNamesOf(variable) ?? [] : [];
            var calls = string.Concat(exportNames.Select(static name => $"exports({JsonText.Quote(name)}, "));
            _code.Overwrite(node.Start, valueStart, $"{Snippets.Const} {_names.Of(variable)} = {calls}");
            Render(value);
            var hasSemicolon = _gaps[node.End - 1] == ';';
            if (exportNames.Count > 0)
                _code.AppendRight(node.End - (hasSemicolon ? 1 : 0), new string(')', exportNames.Count) + (hasSemicolon ? "" : ";"));
            else
                EndStatement(node);
        }
        else
        {
            _code.Remove(node.Start, valueStart);
            Render(value, new(Leads: NodeKind.ExpressionStatement));
            EndStatement(node);
        }
    }

    private int EndOfFunctionKeyword(Node function)
    {
        var end = _gaps.Find("function"u8, function.Start) + "function".Length;
        return function.IsGenerator ? _gaps.Find("*"u8, end) + 1 : end;
    }
}
