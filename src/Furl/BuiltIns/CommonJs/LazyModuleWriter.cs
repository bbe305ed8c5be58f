using Furl.Binding;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;

namespace Furl.BuiltIns;

/// <summary>
/// Puts an ES module's statements into a function that runs them once. Its variables, functions, imports and exports stay
/// outside, so it links and shakes like any other.
/// </summary>
internal sealed class LazyModuleWriter
{
    private readonly SyntaxTree _tree;
    private readonly NameIndex _names;
    private readonly FreshNames _fresh;
    private readonly SourceEdits _edits;
    private readonly List<string> _variables = [];
    private readonly List<string> _exports = [];
    private readonly List<Node> _outside = [];

    public LazyModuleWriter(SyntaxTree tree)
    {
        (_tree, _names, _edits) = (tree, new(tree), new(tree.Source));
        _fresh = _names.NewFreshNames();
    }

    /// <param name="tree">The module. It must not end with a statement, since those move to its end.</param>
    /// <param name="name">The stem of the new variables.</param>
    /// <param name="lazyImports">The specifiers of the imports that wait too, in order.</param>
    public static SourceEdits Write(SyntaxTree tree, string name, IEnumerable<string> lazyImports)
    {
        var writer = new LazyModuleWriter(tree);
        var (run, hasRun, key) = (writer.FreshName("run_" + name), writer.FreshName(name + "HasRun"), JsString.Quote(Names.Run.Text));
        var imports = lazyImports.Select(specifier => (Specifier: specifier, Local: writer.FreshName("run"))).ToList();
        var opening = $"function {run}() {{\nif ({hasRun}) return;\n{hasRun} = true;\n{string.Concat(imports.Select(static import => import.Local + "();\n"))}";
        var edits = writer.Wrap(name, [hasRun], opening, "}", $"{run} as {key}");
        foreach (var (specifier, local) in imports)
            edits.Append($"\nimport {{ {key} as {local} }} from {JsString.Quote(specifier)};");
        return edits;
    }

    public string FreshName(string stem) => _fresh.Take(stem);

    /// <summary>Puts the statements between <paramref name="opening"/> and <paramref name="closing"/>, and adds variables and an export.</summary>
    public SourceEdits Wrap(string name, IEnumerable<string> variables, string opening, string closing, string export)
    {
        for (var index = 1; index < _tree.Nodes.Length; index++)
        {
            var node = new Node(_tree, index);
            if (node.Kind == NodeKind.VariableDeclaration && (node.DeclarationKind == DeclarationKind.Var ? _names.VarScopeOf(node) : _names.ScopeOf(node)) == _tree.Root)
                WriteVariables(node);
        }

        foreach (var statement in _tree.Root.Statements)
            WriteStatement(statement, name);
        var start = _tree.Source.Bytes is [(byte)'#', (byte)'!', ..] ? JsChars.LineLength(_tree.Source.Bytes) : 0;
        _edits.Remove(0, start);
        _variables.AddRange(variables);
        _edits.Prepend(_variables.Count == 0 ? opening : $"var {string.Join(", ", _variables.Distinct())};\n{opening}");
        MoveOutside($"\n{closing}\n");
        _edits.Append($"\nexport {{ {string.Join(", ", _exports.Append(export))} }};");
        return _edits;
    }

    private void MoveOutside(string closing)
    {
        foreach (var statement in _outside)
        {
            _edits.AppendLeft(statement.Start, ";");
            _edits.PrependRight(statement.Start, closing);
            _edits.Move(statement.Start, statement.End, _tree.Source.Length);
            closing = "\n";
        }

        _edits.Append(_outside.Count == 0 ? closing : "");
    }

    private void WriteVariables(Node declaration)
    {
        var declarators = declaration.Declarations;
        var names = new List<string>();
        foreach (var declarator in declarators)
            names.AddRange(Patterns.TargetsOf(declarator.Id).Select(static id => id.Name.Text));
        if (declaration.DeclarationKind >= DeclarationKind.Using)
            return;
        _variables.AddRange(names);
        if (declaration.Parent.Kind == NodeKind.ExportNamedDeclaration)
            _exports.AddRange(names);
        var needsParentheses = declarators[0].Id.Kind != NodeKind.Identifier && declarators[0].Init.Exists;
        _edits.Overwrite(declaration.Start, declarators[0].Start, needsParentheses ? "void (" : " ");
        if (needsParentheses)
            _edits.AppendLeft(declarators[declarators.Count - 1].End, ")");

        // A declaration without a value ends at its line, but a name would run on into the next.
        if (Expressions.IsListed(declaration.Parent.Kind == NodeKind.ExportNamedDeclaration ? declaration.Parent : declaration) && _tree.Source.Bytes[declaration.End - 1] != ';')
            _edits.AppendLeft(declaration.End, ";");
    }

    private void WriteStatement(Node statement, string moduleName)
    {
        var isDefault = statement.Kind == NodeKind.ExportDefaultDeclaration;
        var isExport = isDefault || statement.Kind == NodeKind.ExportNamedDeclaration;
        var declaration = isExport ? statement.Declaration : statement;
        if (declaration.Kind is NodeKind.None or NodeKind.FunctionDeclaration or NodeKind.ImportDeclaration or NodeKind.ExportAllDeclaration)
        {
            _outside.Add(statement);
            return;
        }

        var keywordEnd = !isExport ? statement.Start : isDefault ? JsChars.SkipTrivia(_tree.Source.Bytes, statement.Start + "export".Length) + "default".Length : statement.Start + "export".Length;
        _edits.Remove(statement.Start, keywordEnd);
        if (!isDefault && declaration.Kind != NodeKind.ClassDeclaration)
            return;
        var isNamedClass = declaration.Kind == NodeKind.ClassDeclaration && declaration.Id.Exists;
        var variable = isNamedClass ? declaration.Id.Name.Text : _fresh.Take(moduleName);
        _variables.Add(variable);
        if (isExport)
            _exports.Add(isDefault ? variable + " as default" : variable);
        var firstDecorator = declaration.IsClass && declaration.Decorators.Count > 0 ? declaration.Decorators[0].Start : keywordEnd;
        _edits.PrependRight(Math.Min(firstDecorator, keywordEnd), variable + " = ");
        if (declaration.Kind == NodeKind.ClassDeclaration)
            _edits.AppendLeft(declaration.End, ";");
    }
}
