using System.Text;
using Furl.Syntax;
using Furl.Text;
using Furl.Transforms;
using Furl.Transforms.CommonJs;

namespace Furl.BuiltIns;

/// <summary>Turns a <c>require</c> of a choice, or of a path with variables in it, into calls with constants.</summary>
internal static class VariableRequires
{
    public static bool AppearIn(SyntaxTree tree) => CallsIn(tree).Count > 0;

    public static SourceEdits? Replace(SyntaxTree tree, VariableImports paths)
    {
        var names = new NameIndex(tree);
        var flow = new ScriptFlow(tree, names, isCommonJs: !tree.Facts.HasModuleSyntax);
        var fresh = names.NewFreshNames();
        SourceEdits? edits = null;
        foreach (var call in CallsIn(tree))
        {
            if (names.Resolve(call.Callee).Exists || flow.Is(call, Reach.Dead))
                continue;
            var argument = call.Arguments[0];
            var arms = ArmsOf(argument).ConvertAll(arm => (Arm: arm, Files: FilesFor(call, arm, paths)));
            if (!arms.Exists(static each => each.Files.Count > 0 || Expressions.TextOf(each.Arm) is not null))
                continue;
            edits ??= new(tree.Source);
            edits.Replace(call.Callee, "(");
            edits.PrependLeft(call.End, ")");
            if (JsChars.SkipTrivia(tree.Source.Bytes, argument.End) is var next && tree.Source.Bytes[next] == ',')
                edits.Remove(next, next + 1);
            foreach (var (arm, files) in arms)
            {
                var loader = files.Count > 0 ? fresh.Take("requireByPath") : "require";
                edits.PrependRight(arm.Start, loader + "(");
                edits.AppendLeft(arm.End, ")");
                if (files.Count > 0)
                    edits.Append(Chooser(loader, files));
            }
        }

        return edits;
    }

    private static List<Node> CallsIn(SyntaxTree tree)
    {
        var require = Atom.Of("require"u8).Id;
        List<Node> calls = [];
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            if (tree.Nodes[index].A == require && new Node(tree, index) is { Kind: NodeKind.Identifier } name
                && name.Parent is { Kind: NodeKind.CallExpression, IsOptional: false, Arguments.Count: 1 } call
                    && call.Callee == name
                && call.Arguments[0].Kind is NodeKind.ConditionalExpression or NodeKind.BinaryExpression
                    or NodeKind.TemplateLiteral
                && Expressions.TextOf(call.Arguments[0]) is null)
            {
                calls.Add(call);
            }
        }

        return calls;
    }

    private static List<Node> ArmsOf(Node argument)
    {
        List<Node> arms = [];
        for (Stack<Node> pending = new([argument]); pending.TryPop(out var node);)
        {
            if (node.Kind == NodeKind.SequenceExpression)
                pending.Push(node.Expressions[node.Expressions.Count - 1]);
            if (node.Kind == NodeKind.ConditionalExpression)
            {
                pending.Push(node.Alternate);
                pending.Push(node.Consequent);
            }
            else if (node.Kind != NodeKind.SequenceExpression)
                arms.Add(node);
        }

        return arms;
    }

    // Native addons are left to the runtime.
    private static List<string> FilesFor(Node call, Node arm, VariableImports paths) =>
        paths.ChoicesFor(call, arm).FindAll(static file => !file.EndsWith(".node", StringComparison.Ordinal));

    // Any other path may name a file that is shipped beside the bundle. Inside `try`, that raises no warning.
    private static string Chooser(string name, List<string> files)
    {
        var code = new StringBuilder($"\n;function {name}(path) {{\n  switch (path) {{\n");
        foreach (var file in files.Select(static file => JsString.Quote(file)))
            code.Append($"    case {file}: return require({file});\n");
        return code.Append("  }\n  try { return require(path); } catch (error) { throw error; }\n}\n").ToString();
    }
}
