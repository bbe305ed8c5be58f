using Furl.Diagnostics;
using Furl.Graph.Loading;
using Furl.Library.Planning;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Library.Bundling;

/// <summary>The edits to a library's own modules that Microbundle and TSDX make with Babel.</summary>
internal sealed class SourceRewrites(LibraryOptions options, ErrorCodes? codes)
{
    public void Apply(BuiltInContext module)
    {
        var code = module.Code.Bytes.AsSpan();
        var mayChange = options.IsTsdx || options.Define.Count > 0 || (options.BundlesWorkers && code.IndexOf("Worker"u8) >= 0) || code.IndexOf("react"u8) >= 0;
        if (!mayChange || TryParse(module) is not { } tree)
            return;
        var edits = new SourceEdits(module.Code);
        var replaced = ReplaceDefinedConstants(tree, edits);
        var reactImports = ReactImports(tree);
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            if (node.Kind is not (NodeKind.CallExpression or NodeKind.NewExpression) || replaced.Exists(value => value.Start <= node.Start && node.End <= value.End))
                continue;
            if (options.BundlesWorkers && IsWorkerByPath(node))
                WrapInUrl(node.Arguments[0], edits);
            else if (options.IsTsdx)
                TsdxRewrites.Apply(node, edits, codes);
            else if (MakesComponent(node, reactImports))
                edits.PrependRight(node.Start, "/*#__PURE__*/");
        }
        if (edits.HasEdits)
            module.Replace(edits.ToSourceText(out var map), map);
    }

    /// <summary>Null for a module that does not parse, which the built-ins will explain.</summary>
    private static SyntaxTree? TryParse(BuiltInContext module)
    {
        try
        {
            var isTypeScript = Sources.IsTypeScript(module.Id);
            return Parser.Parse(module.Code, new() { TypeScript = isTypeScript, Jsx = !isTypeScript || module.Id.EndsWith('x'), AllowReturnOutsideFunction = true });
        }
        catch (BuildException)
        {
            return null;
        }
    }

    /// <summary>With <c>--define DEBUG=false</c>, a module's own <c>const DEBUG = true</c> is only the default.</summary>
    private List<Node> ReplaceDefinedConstants(SyntaxTree tree, SourceEdits edits)
    {
        var replaced = new List<Node>();
        var declarations = Items(tree.Root.Statements).Select(statement => statement.Kind == NodeKind.ExportNamedDeclaration ? statement.Declaration : statement);
        foreach (var declarator in declarations.Where(node => node.Kind == NodeKind.VariableDeclaration).SelectMany(node => Items(node.Declarations)))
        {
            if (declarator is { Id.Kind: NodeKind.Identifier, Init.Exists: true } && options.Define.LastOrDefault(pair => pair.Key == declarator.Id.Name.ToString()).Value is { } value)
            {
                edits.Overwrite(declarator.Init.Start, declarator.Init.End, $"({value})");
                replaced.Add(declarator.Init);
            }
        }
        return replaced;
    }

    private static bool IsWorkerByPath(Node node) =>
        node is { Kind: NodeKind.NewExpression, Arguments.Count: 2 } && (node.Callee.Text.SequenceEqual("Worker"u8) || node.Callee.Text.SequenceEqual("SharedWorker"u8))
        && node.Arguments[0] is { Kind: NodeKind.StringLiteral, StringValue: ['.', ..] };

    private static void WrapInUrl(Node path, SourceEdits edits)
    {
        edits.PrependRight(path.Start, "new URL(");
        edits.AppendLeft(path.End, ", import.meta.url)");
    }

    /// <summary>Without an annotation, an app would keep every component that is made like this.</summary>
    private static bool MakesComponent(Node call, List<Node> reactImports)
    {
        var isMember = call.Callee is { Kind: NodeKind.MemberExpression, IsComputed: false };
        var (imported, name) = isMember ? (call.Callee.Object, call.Callee.Property) : (call.Callee, call.Callee);
        return call is { Kind: NodeKind.CallExpression, HasPureAnnotation: false } && imported.Kind == NodeKind.Identifier
            && name.Name.ToString() is "memo" or "forwardRef" or "createContext" or "lazy"
            && reactImports.Exists(local => local.Name == imported.Name) && TsdxRewrites.IsValueAtTopLevel(call);
    }

    private static List<Node> ReactImports(SyntaxTree tree) =>
    [
        .. from statement in Items(tree.Root.Statements)
           where statement.Kind == NodeKind.ImportDeclaration && statement.Source.StringValue is "react" or "preact" or "preact/compat"
           from specifier in Items(statement.Specifiers)
           select specifier.Local,
    ];

    private static IEnumerable<Node> Items(NodeList list) => Enumerable.Range(0, list.Count).Select(index => list[index]);
}
