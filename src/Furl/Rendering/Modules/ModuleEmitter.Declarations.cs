using Furl.Binding;
using Furl.Syntax;

namespace Furl.Rendering.Modules;

// Declarations of variables, and exports.
internal sealed partial class ModuleEmitter
{
    private static string KeywordOf(Node declaration) => declaration.DeclarationKind switch
    {
        DeclarationKind.Var => "var ",
        DeclarationKind.Let => "let ",
        DeclarationKind.Const => "const ",
        DeclarationKind.Using => "using ",
        _ => "await using ",
    };

    private static bool IsLoopHead(Node declaration) =>
        declaration.Parent.Kind is NodeKind.ForStatement or NodeKind.ForInStatement or NodeKind.ForOfStatement
        && declaration.Parent.Body != declaration;

    /// <summary>Leaves out the declarators before the first kept one, and the keyword unless that needs it.</summary>
    private void OpenDeclaration(Node declaration, int first, bool keepsKeyword)
    {
        var keywordEnd = declaration.DeclarationKind == DeclarationKind.AwaitUsing
            ? _trivia.NextToken(declaration.Start + "await".Length) + "using".Length
            : declaration.Start + KeywordOf(declaration).Length - 1;
        _out.Replace(declaration.Start, _trivia.SkipSpace(keywordEnd), keepsKeyword ? KeywordOf(declaration) : "");
        if (first > 0)
            _out.Cut(StartOfItemAfter(keywordEnd), StartOfItem(declaration.Declarations, first));
    }

    /// <summary>Whether a declarator assigns to <c>exports.name</c>, and so cannot follow a keyword.</summary>
    private bool AssignsProperty(Node declarator) => _names.HasProperties && !_changes.IsDropped(declarator)
        && Patterns.TargetsOf(declarator.Id).Exists(id => _names.IsProperty(_tree.Slots[id.Index]));

    private bool IsPlain(Node declarator) =>
        !_changes.IsDropped(declarator) && !_changes.IsDropped(declarator.Id) && !AssignsProperty(declarator);

    /// <summary>
    /// The variables that share a pattern or the head of a loop with a property, and so lose their keyword.
    /// </summary>
    private List<string>? FindAssignedOnlyVariables()
    {
        List<string>? names = null;
        for (var slot = 1; slot < _tree.Symbols.Length && _names.HasProperties; slot++)
        {
            foreach (var id in _names.IsProperty(slot) ? _names.DeclarationsOf(slot).Where(_kept.IsKept) : [])
            {
                var owner = id;
                while (owner.Kind != NodeKind.VariableDeclarator)
                    owner = owner.Parent;
                foreach (var declarator in owner.Parent.Declarations)
                {
                    if (declarator != owner && !IsLoopHead(owner.Parent))
                        continue;
                    (names ??= []).AddRange(Patterns.TargetsOf(declarator.Id)
                        .Where(other => _kept.IsKept(other) && !_names.IsProperty(_tree.Slots[other.Index]))
                        .Select(_names.Of));
                }
            }
        }

        return names is { Count: > 0 } ? [.. names.Distinct()] : null;
    }

    private void EmitVariables(Node declaration)
    {
        if (IsLoopHead(declaration))
        {
            EmitLoopVariables(declaration);
            return;
        }

        var declarators = declaration.Declarations;
        var (exports, isPlain) = (ExportsOf(declarators), true);
        foreach (var declarator in declarators)
            isPlain &= IsPlain(declarator);
        var exportsInline = exports is [var only]
            && only.Id.Parent is { Kind: NodeKind.VariableDeclarator, Init.Exists: true };
        var exportsAfter = exports is not null && !exportsInline;
        var needsBlock = !IsListed(declaration) && (exportsAfter || (!isPlain && declarators.Count > 1));
        if (needsBlock)
            _out.InsertAt(declaration.Start, "{ ");
        if (isPlain)
        {
            foreach (var declarator in declarators)
                EmitDeclarator(declarator, exportsInline);
            EndStatement(declaration);
        }
        else
        {
            EmitSplitDeclaration(declaration, exportsInline);
        }

        if (exportsAfter)
            _out.InsertAt(declaration.End, $" {ExportCall(exports!)};");
        if (needsBlock)
            _out.InsertAt(declaration.End, " }");
    }

    /// <summary>
    /// Each declarator that declares nothing becomes a statement, and the keyword is repeated after it.
    /// </summary>
    private void EmitSplitDeclaration(Node declaration, bool exportsInline)
    {
        var declarators = declaration.Declarations;
        var (first, last) = KeptRangeOf(declarators);
        if (first > last)
        {
            _out.Replace(declaration.Start, declaration.End, ";");
            return;
        }

        OpenDeclaration(declaration, first, keepsKeyword: IsPlain(declarators[first]));
        for (var index = first; index < last;)
        {
            var (declarator, following) = (declarators[index], ++index);
            EmitDeclaratorOrStatement(declarator, exportsInline);
            while (_changes.IsDropped(declarators[index]))
                index++;
            var startsStatement = !IsPlain(declarator) || !IsPlain(declarators[index]);
            if (startsStatement && _trivia.TokenAfter(declarator) is var comma)
                _out.Replace(comma, comma + 1, ";");
            _out.Cut(StartOfItem(declarators, following), StartOfItem(declarators, index));
            _out.Insert(startsStatement && IsPlain(declarators[index]) ? KeywordOf(declaration) : "");
        }

        EmitDeclaratorOrStatement(declarators[last], exportsInline);
        if (last == declarators.Count - 1)
            EndStatement(declaration);
        else
            CutLastDeclarators(_trivia.TokenAfter(declarators[last]), declaration.End);
    }

    /// <summary>What else is on the line of the comma stays.</summary>
    private void CutLastDeclarators(int comma, int end)
    {
        _out.Replace(comma, comma + 1, ";");
        var nextLine = _trivia.NextLine(comma + 1, _trivia.NextToken(comma + 1));
        var hasOwnLineBreak = end < _source.Length && _source[end] is (byte)'\n' or (byte)'\r';
        if (nextLine > 0 && hasOwnLineBreak)
            nextLine -= _source[nextLine - 2] == '\r' ? 2 : 1;
        _out.Cut(Math.Max(nextLine, comma + 1), end);
    }

    private void EmitDeclaratorOrStatement(Node declarator, bool exportsInline)
    {
        if (_changes.IsDropped(declarator.Id))
        {
            var hasValue = declarator.Init.Exists;
            var targetEnd = hasValue ? _trivia.TokenAfter(declarator.Id) + 1 : declarator.End;
            CutThroughOperator(declarator.Start, targetEnd, Place.None);
            if (hasValue)
                Emit(declarator.Init, Place.StatementStart | Place.Exposed);
            return;
        }

        var assigns = AssignsProperty(declarator);
        var needsParentheses = assigns && declarator.Id.Kind == NodeKind.ObjectPattern;
        _out.InsertAt(declarator.Start, needsParentheses ? "(" : "");
        EmitDeclarator(declarator, exportsInline);
        _out.InsertAt(declarator.End, needsParentheses ? ")" : "");
        _out.Insert(assigns && declarator.Init.IsNone ? EmptyValueOf(declarator) : "");
    }

    // `var a;` must not reset a variable that has a value already.
    private string EmptyValueOf(Node declarator) =>
        _names.DeclarationsOf(_tree.Slots[declarator.Id.Index]) is [var first, ..] && first == declarator.Id
            ? " = void 0"
            : "";

    private void EmitDeclarator(Node declarator, bool exportsInline)
    {
        var (id, value) = (declarator.Id, declarator.Init);
        Emit(id);
        var exports = exportsInline && value.Exists && id.Kind == NodeKind.Identifier ? ExportsIn(id) : null;
        if (exports is not null)
            _out.InsertAt(_trivia.SkipSpace(_trivia.TokenAfter(id) + 1), OpenExportCalls(exports));
        if (value is { Kind: NodeKind.ClassExpression, Id.IsNone: true } && _names.ChangedNameOf(id) is not null
            && !_names.IsUsedIn(value, id.Name.Text))
            EmitWithName(value, id.Name.Text);
        else
            EmitValueOf(id, value, losesName: exports is not null);
        if (exports is not null)
            _out.InsertAt(EndOfDeclarator(declarator), new(')', exports.Count));
    }

    private int EndOfDeclarator(Node declarator) =>
        declarator.End == declarator.Parent.End ? declarator.End : _trivia.NextToken(declarator.End);

    private void EmitLoopVariables(Node declaration)
    {
        var declarators = declaration.Declarations;
        var (first, last) = KeptRangeOf(declarators);
        var assigns = false;
        foreach (var declarator in declarators)
            assigns |= AssignsProperty(declarator);
        if (first > last)
        {
            _out.Cut(declaration.Start, declaration.End);
            return;
        }

        if (assigns || first > 0)
            OpenDeclaration(declaration, first, keepsKeyword: !assigns);
        for (var index = first; index <= last; index++)
        {
            var declarator = declarators[index];
            if (_changes.IsDropped(declarator))
                _out.Cut(StartOfItem(declarators, index), StartOfItem(declarators, index + 1));
            else
                EmitDeclarator(declarator, exportsInline: true);

            // There is no room for a statement here, but an empty pattern declares nothing.
            if (declarator.Init.Exists && declarator.Id.Kind != NodeKind.Identifier
                && ExportsIn(declarator.Id) is { } exports)
                _out.InsertAt(declarator.End, Snippets.Code($", {{}} = [{ExportCall(exports)}]"));
        }

        if (last < declarators.Count - 1)
            _out.Cut(_trivia.TokenAfter(declarators[last]), declaration.End);
    }

    private void EmitNamedExport(Node node)
    {
        if (node.Declaration.Kind == NodeKind.ClassDeclaration)
        {
            EmitClassDeclaration(node.Declaration);
            return;
        }

        _out.Cut(node.Start, node.Declaration.Start);
        Emit(node.Declaration);
    }

    /// <summary>Past <c>export</c> or <c>export default</c>.</summary>
    private int KeywordsEndOf(Node export) => export.Kind == NodeKind.ExportNamedDeclaration
        ? export.Declaration.Start
        : _trivia.SkipSpace(_trivia.NextToken(export.Start + "export".Length) + "default".Length);

    private void EmitDefaultExport(Node node)
    {
        var (value, slot) = (node.Declaration, _tree.Slots[node.Index]);
        if (value.Kind == NodeKind.ClassDeclaration)
        {
            EmitClassDeclaration(value);
            return;
        }

        if (value.Kind == NodeKind.FunctionDeclaration)
        {
            _out.Cut(node.Start, KeywordsEndOf(node));
            if (value.Id.IsNone)
                EmitWithName(value, _names.OfOwn(slot));
            else
                Emit(value);
            return;
        }

        if (!_kept.IsLive(slot))
        {
            _out.Cut(node.Start, KeywordsEndOf(node));
            Emit(value, Place.StatementStart | Place.Exposed);
            EndStatement(node);
            return;
        }

        var exports = ExportsAt(slot, node);
        var opening =
            $"{Snippets.Const} {_names.OfOwn(slot)} = {(exports is null ? "" : OpenExportCalls(exports, " "))}";
        _out.Replace(node.Start, KeywordsEndOf(node), opening);
        EmitNamed(value, _chunk.Options.KeepNames ? "default" : null);
        if (exports is not null)
            _out.InsertAt(node.End - (_source[node.End - 1] == ';' ? 1 : 0), new(')', exports.Count));
        EndStatement(node);
    }
}
