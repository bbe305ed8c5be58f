using System.Text.Unicode;
using Furl.Diagnostics;
using Furl.Files;
using Furl.Graph.Loading;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;

namespace Furl.BuiltIns;

/// <summary>Finds the calls in a module that run an address as a script.</summary>
internal sealed class WorkerStarts(SyntaxTree tree)
{
    private NameIndex Names => field ??= new(tree);

    /// <summary>The calls that get the address, directly or through one variable.</summary>
    public List<Node> StartedWith(Node url)
    {
        var address = Outermost(url);
        List<Node> uses =
            address.Parent is { Kind: NodeKind.VariableDeclarator, Id: { Kind: NodeKind.Identifier } name }
                ? [.. Names.IsNeverReassigned(name) ? Names.ReferencesTo(name).Select(Outermost) : []]
                : [address];
        return [.. uses.Where(IsStarted).Select(static use => use.Parent)];
    }

    /// <summary>
    /// A classic script cannot have imports, but its chunk may get some, such as shared code or helpers. So a start
    /// that names no type is given the one that the finished chunk needs.
    /// </summary>
    public static void LeaveTypeOpen(Node start, string referenceId, SourceEdits edits)
    {
        if (start.Callee.Text.EndsWith(".addModule"u8))
            return;
        var type = $"type: import.meta.{EmittedChunk.WorkerTypePrefix}{referenceId}";
        if (start.Arguments.Count == 1 && !start.Arguments[0].IsParenthesized)
            edits.AppendLeft(start.Arguments[0].End, $", {{ {type} }}");
        else if (start.Arguments.Count == 2 && start.Arguments[1] is { Kind: NodeKind.ObjectExpression } options
            && !Enumerable.Range(0, options.Properties.Count).Any(index => NamesType(options.Properties[index])))
            edits.AppendLeft(options.Start + 1, $" {type},");
    }

    /// <summary>What a copy of a script would look for beside itself.</summary>
    public static string? FirstRelativeImportOf(byte[] script)
    {
        if (!Utf8.IsValid(script))
            return null;
        try
        {
            var copy = Parser.Parse(new(script), new());
            return Enumerable.Range(1, copy.Nodes.Length - 1).Select(index => PathIn(new(copy, index)))
                .FirstOrDefault(static path => path is not null && Paths.IsRelativeSpecifier(path));
        }
        catch (BuildException)
        {
            // It may be a template, or any other text.
            return null;
        }
    }

    private static string? PathIn(Node node) => node.Kind == NodeKind.StringLiteral && node.Parent.Kind switch
    {
        NodeKind.ImportDeclaration or NodeKind.ImportExpression or NodeKind.ExportAllDeclaration
            or NodeKind.ExportNamedDeclaration => true,
        NodeKind.CallExpression => node.Parent.Callee.Text.SequenceEqual("require"u8),
        _ => false,
    } ? node.StringValue : null;

    private static bool NamesType(Node property) =>
        property is { Kind: NodeKind.Property, IsComputed: false }
        && property.Key.Text.Trim("'\""u8).SequenceEqual("type"u8);

    /// <summary>Looks through <c>.href</c>, <c>.toString()</c> and <c>fileURLToPath(…)</c>.</summary>
    private static Node Outermost(Node url)
    {
        while (url.Parent.Kind == NodeKind.MemberExpression || (url.Parent.Kind == NodeKind.CallExpression
            && (url.Parent.Callee == url || url.Parent.Callee.Text.EndsWith("fileURLToPath"u8))))
        {
            url = url.Parent;
        }

        return url;
    }

    private static bool IsStarted(Node address)
    {
        var call = address.Parent;
        if (call.Kind is not (NodeKind.NewExpression or NodeKind.CallExpression) || call.Arguments.Count == 0
            || call.Arguments[0] != address)
            return false;
        var callee = call.Callee.Text;
        return call.Kind == NodeKind.NewExpression
            ? callee.EndsWith("Worker"u8)
            : callee.EndsWith("serviceWorker.register"u8) || callee.EndsWith(".addModule"u8);
    }
}
