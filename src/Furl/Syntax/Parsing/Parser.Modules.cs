using Furl.Text;

namespace Furl.Syntax;

// Import and export declarations.
internal sealed unsafe partial class Parser
{
    private void NoteModuleSyntax(int start)
    {
        if (_options.IsScript && !(_options.AllowImportsInScript && _token == Token.Import))
            Fail(start, "A CommonJS file cannot use \"import\" or \"export\"", "use require and module.exports, or name the file .mjs");
        _facts.HasModuleSyntax = true;
    }

    private void BeginModuleDeclaration(Place place)
    {
        if (place > Place.Namespace)
            Fail(_start, $"\"{TokenText}\" belongs at the top level of a module", _token == Token.Import ? "move it there, or call import()" : "move it there");
        if (place == Place.TopLevel)
            NoteModuleSyntax(_start);
        Next();
    }

    private int ParseImport(Place place)
    {
        var (start, mark) = (_start, _itemCount);
        BeginModuleDeclaration(place);
        var isTypeOnly = _token == Token.Type && _isTypeScript && (Peek() is Token.OpenBrace or Token.Star ? Eat(Token.Type) : EatImportModifier());
        if (_isTypeScript && IsIdentifier && Peek() == Token.Assign)
            return ParseImportAlias(start, isTypeOnly);
        var phase = ParsePhase();
        if (_token != Token.String)
        {
            var specifierStart = _start;
            if (IsWord)
                Push(Add(NodeKind.ImportDefaultSpecifier, specifierStart, b: ParseBindingIdentifier()));
            if (_itemCount == mark || (phase == ImportPhase.Evaluation && Eat(Token.Comma)))
                PushImportSpecifiers();
            Expect(Token.From);
        }

        var (source, attributes) = ParseSource();
        if (isTypeOnly)
            return DeclareImportedTypes(mark);
        return Add(NodeKind.ImportDeclaration, start, b: EndList(mark), c: source, d: attributes, variant: (byte)phase);
    }

    private ImportPhase ParsePhase()
    {
        if (_token == Token.Defer && Peek() == Token.Star)
        {
            Next();
            return ImportPhase.Defer;
        }

        return _token == Token.Source && EatImportModifier() ? ImportPhase.Source : ImportPhase.Evaluation;
    }

    /// <summary>Moves past a word that has the imported name after it. In <c>import source from "a"</c> it is the name.</summary>
    private bool EatImportModifier()
    {
        var mark = Mark();
        Next();
        if (IsIdentifier && (_token != Token.From || Peek() != Token.String))
            return true;
        Rewind(mark);
        return false;
    }

    private void PushImportSpecifiers()
    {
        var start = _start;
        if (Eat(Token.Star))
        {
            Expect(Token.As);
            Push(Add(NodeKind.ImportNamespaceSpecifier, start, b: ParseBindingIdentifier()));
            return;
        }

        Expect(Token.OpenBrace);
        while (_token != Token.CloseBrace)
        {
            start = _start;
            var flags = EatTypeModifier();
            var firstToken = _token;
            var imported = ParseExportName();
            var local = Eat(Token.As) ? ParseBindingIdentifier() : 0;
            if (local == 0 && firstToken == Token.String)
                FailExpected(Token.As);
            if (local == 0 && firstToken >= Token.Arguments)
                NoteTolerated(start, $"\"{new Atom(_nodes[imported].A)}\" is a reserved word");
            if (TextOf(local).SequenceEqual("eval"u8) || TextOf(local).SequenceEqual("arguments"u8))
                Fail(StartOf(local), "An import cannot be named \"eval\" or \"arguments\"", "choose another name");
            Push(Add(NodeKind.ImportSpecifier, start, imported, local == 0 ? Copy(imported) : local, flags: flags));
            EndItem(Token.CloseBrace);
        }

        Next();
    }

    private int ParseExportName()
    {
        if (_token != Token.String)
            return ParseWord();
        var name = ParsePrimary();
        if (!System.Text.Unicode.Utf8.IsValid(Wtf8.Encode(JsString.Unescape(TextOf(name), isTemplate: false)!)))
            Fail(StartOf(name), "The name of an export cannot have a lone surrogate");
        return name;
    }

    private int ParseString() => _token == Token.String ? TakeLeaf(NodeKind.StringLiteral, _tokenFlags) : throw Expected("a string");

    /// <summary>The module's name, its attributes, and the end of the statement.</summary>
    private (int Source, int Attributes) ParseSource()
    {
        var source = ParseString();
        var mark = _itemCount;
        if (_token == Token.With || (_token == Token.Assert && !_newlineBefore))
        {
            Next();
            Expect(Token.OpenBrace);
            while (_token != Token.CloseBrace)
            {
                var start = _start;
                var key = _token == Token.String ? ParseString() : ParseWord();
                Expect(Token.Colon);
                Push(Add(NodeKind.ImportAttribute, start, b: key, c: ParseString()));
                EndItem(Token.CloseBrace);
            }

            Next();
        }

        EndStatement();
        return (source, EndList(mark));
    }

    // As in Rollup, decorators that come before `export` lie outside the spans of both the export and its class.
    private int ParseExport(Place place, int decorators)
    {
        var start = _start;
        BeginModuleDeclaration(place);
        var annotations = CurrentAnnotations();
        var isDefault = Eat(Token.Default);
        annotations.End = _annotations.Count;
        int declaration;
        if (_token == Token.Assign && _isTypeScript)
            return ParseExportAssignment(start);
        if (decorators != 0)
            declaration = ParseClass(NodeKind.ClassDeclaration, _start, decorators, isDefault);
        else if (_isTypeScript && TryParseTypeScriptExport(place, isDefault) is { } typed)
            declaration = typed;
        else if (_token is Token.Class or Token.At)
            declaration = ParseClass(NodeKind.ClassDeclaration, _start, ParseDecorators(), isDefault);
        else if (_token == Token.Function || (_token == Token.Async && PeekOnLine() == Token.Function))
            declaration = ParseFunctionStatement(place, isDefault);
        else if (isDefault)
            declaration = ParseExportedExpression();
        else if (_token is Token.Var or Token.Let or Token.Const)
            declaration = ParseVariableStatement(place);
        else
            return _token == Token.Star ? ParseExportAll(start) : _token == Token.OpenBrace ? ParseExportList(start) : throw Expected("a declaration, \"default\", \"{\" or \"*\"");
        return declaration == 0 ? 0 : Annotate(annotations, Add(isDefault ? NodeKind.ExportDefaultDeclaration : NodeKind.ExportNamedDeclaration, start, declaration));
    }

    private int ParseExportedExpression()
    {
        var expression = ParseAssignment();
        EndStatement();
        return expression;
    }

    private int ParseExportAll(int start)
    {
        Next();
        var exported = Eat(Token.As) ? ParseExportName() : 0;
        Expect(Token.From);
        var (source, attributes) = ParseSource();
        return Add(NodeKind.ExportAllDeclaration, start, b: exported, c: source, d: attributes);
    }

    private int ParseExportList(int start)
    {
        var (mark, firstNonVariable) = (_itemCount, -1);
        Next();
        while (_token != Token.CloseBrace)
        {
            var specifierStart = _start;
            var flags = EatTypeModifier();
            if (!IsIdentifier && firstNonVariable < 0)
                firstNonVariable = _start;
            var local = ParseExportName();
            Push(Add(NodeKind.ExportSpecifier, specifierStart, local, Eat(Token.As) ? ParseExportName() : Copy(local), flags: flags));
            EndItem(Token.CloseBrace);
        }

        Next();
        var (source, attributes) = Eat(Token.From) ? ParseSource() : default;
        if (source == 0 && firstNonVariable >= 0)
            Fail(firstNonVariable, "Only a variable can be exported from this module", "add \"from\" to export it from another");
        if (source == 0)
            EndStatement();
        return Add(NodeKind.ExportNamedDeclaration, start, b: EndList(mark), c: source, d: attributes);
    }
}
