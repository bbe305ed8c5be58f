using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms.Jsx;

namespace Furl.Transforms.TypeScript;

/// <summary>Turns one file of TypeScript into JavaScript. Only decorator metadata asks about other files.</summary>
internal sealed partial class TypeScriptTransform(SyntaxTree tree, string file, TypeScriptSettings settings, JsxSettings? jsx)
{
    private readonly NameIndex _names = new(tree);

    public SourceEdits Edits { get; } = new(tree.Source);

    /// <summary>Imports that only decorator metadata uses. They may turn out to be types.</summary>
    public HashSet<Atom> MetadataImports => field ??= [];

    /// <summary>From a specifier and an exported path to what that type is. Null if it may be a class.</summary>
    public Func<string, string, KnownType?>? ImportedType { get; init; }

    /// <summary>Whether a later pass compiles standard decorators.</summary>
    public bool LowersDecorators { get; init; }

    private FreshNames Fresh => field ??= _names.NewFreshNames();

    private byte[] Source => tree.Source.Bytes;

    // An overwrite drops what was inserted in its range, so the steps that overwrite come before those that insert.
    public void Run()
    {
        foreach (var erasure in tree.Facts.Erasures)
        {
            if (erasure.Start < erasure.End)
                Edits.Erase(erasure);
        }

        if (jsx is { IsLeftToRenderer: false })
            new JsxTransform(tree, Edits, jsx, Fresh).Run();
        var declarations = FindDeclarations();
        RewriteReferences(declarations);
        InlineAmbientEnums();
        FreeCommonJsNames();
        foreach (var (start, end, text) in tree.Facts.Erasures)
        {
            if (start == end && text == "(")
                Edits.PrependRight(start, text);
            else if (start == end && text is not null)
                Edits.AppendLeft(start, text);
        }

        foreach (var declaration in declarations)
        {
            if (declaration.IsClass)
                WriteClass(declaration);
            else if (declaration.Kind == NodeKind.TsEnum)
                WriteEnum(declaration);
            else if (declaration.Kind == NodeKind.TsNamespace)
                WriteNamespace(declaration);
            else if (declaration.Kind == NodeKind.TsImportAlias)
                WriteAlias(declaration);
        }

        WriteImportsAndExports();
    }

    /// <summary>Inner ones come before outer ones.</summary>
    private List<Node> FindDeclarations()
    {
        List<Node> found = [];
        for (var index = 1; index < tree.Count; index++)
        {
            var node = new Node(tree, index);
            if (node.IsClass || node.Kind is NodeKind.TsEnum or NodeKind.TsNamespace or NodeKind.TsImportAlias)
                found.Add(node);
            else if (node.Kind == NodeKind.TsParameter)
                CheckParameter(node);
        }

        return found;
    }

    private void CheckParameter(Node parameter)
    {
        var member = parameter.Parent.Parent;
        if (parameter.IsProperty && (member.Kind != NodeKind.MethodDefinition || member.PropertyKind != PropertyKind.Constructor || NameOf(parameter).Kind != NodeKind.Identifier))
            throw Error(parameter, "Only a named parameter of a constructor can declare a property");
        if (parameter.Decorators.Count > 0 && member.Kind != NodeKind.MethodDefinition)
            throw Error(parameter, "Only the parameters of a class's methods can have decorators");
        if (parameter.Decorators.Count > 0 && !settings.HasLegacyDecorators)
            throw Error(parameter.Decorators[0], "Only legacy decorators can stand before a parameter", "set \"experimentalDecorators\" in tsconfig.json");
    }

    private static Node NameOf(Node parameter)
    {
        var target = parameter.Kind == NodeKind.TsParameter ? parameter.Value : parameter;
        return target.Kind == NodeKind.AssignmentPattern ? target.Left : target;
    }

    private BuildException Error(Node node, string message, string? hint = null) => new(Logs.ParseError(new(file, tree.Source, node.Start, node.End), message, hint));

    /// <summary>The offset of the next token that starts with a byte, past the words before it.</summary>
    private int SkipWordsUntil(int at, char first)
    {
        while (Source[at = JsChars.SkipTrivia(Source, at)] != first)
        {
            do
                at++;
            while (JsChars.IsAsciiIdentifierPart(Source[at]));
        }

        return at;
    }
}
