using System.IO.Hashing;
using Furl.Diagnostics;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Transforms.Lowering;

/// <summary>
/// Rewrites the syntax that a target lacks. Each pass reads what the one before it wrote, so it need only know
/// its own features, and may write those of the later passes. A module with nothing to lower is only scanned.
/// </summary>
internal static class Lowerer
{
    /// <summary>The module of functions that lowered code imports. It is shaken like any other.</summary>
    public const string HelpersId = "\0furl-lowering.js";

    public static bool IsHelpers(string id) => id.StartsWith(HelpersId, StringComparison.Ordinal);

    /// <summary>A worker that calls <c>importScripts</c> cannot import a shared chunk, so it gets a copy.</summary>
    public static string HelpersFor(SourceText code) => code.Bytes.AsSpan().IndexOf("importScripts("u8) < 0
        ? HelpersId
        : $"{HelpersId}?{XxHash32.HashToUInt32(code.Bytes):x}";

    public static byte[] ReadHelpers()
    {
        using var resource = new StreamReader(typeof(Lowerer).Assembly.GetManifestResourceStream("lowering-helpers.js")!);
        // Headings describe the file, and would be out of place in a bundle.
        var paragraphs = resource.ReadToEnd().Split("\n\n").Where(static paragraph => !paragraph.StartsWith("//", StringComparison.Ordinal));
        return Wtf8.Encode(string.Join("\n\n", paragraphs));
    }

    /// <param name="target">The target.</param>
    /// <param name="file">The module's id, for messages.</param>
    /// <param name="currentTree">Gives the module as the latest pass left it.</param>
    /// <exception cref="BuildException">The module has syntax that cannot be lowered.</exception>
    public static IEnumerable<Rewriter> Passes(Target target, string file, Func<SyntaxTree> currentTree)
    {
        if (target.Lacks(Feature.TopLevelAwait))
            RefuseTopLevelAwait(currentTree(), target, file);
        if (target.Lacks(Feature.Using | Feature.AsyncGenerator))
            yield return new CleanupLowering(currentTree(), target, file);
        if (target.Lacks(Feature.ObjectRestSpread | Feature.RestPattern))
            yield return new RestLowering(currentTree(), target, file);
        yield return new OperatorLowering(currentTree(), target, file);
        yield return new ClassLowering(currentTree(), target, file);
        if (target.Lacks(Feature.Async | Feature.AsyncGenerator))
            yield return new AsyncLowering(currentTree(), target, file);
        yield return new TokenLowering(currentTree(), target, file);
    }

    private static void RefuseTopLevelAwait(SyntaxTree tree, Target target, string file)
    {
        for (var index = 1; index < tree.Nodes.Length; index++)
        {
            var node = new Node(tree, index);
            if (node is { Kind: NodeKind.AwaitExpression } or { Kind: NodeKind.ForOfStatement, IsAwait: true }
                    or { Kind: NodeKind.VariableDeclaration, DeclarationKind: DeclarationKind.AwaitUsing } && Shapes.OwnerOf(node).IsNone)
            {
                throw new BuildException(Logs.CannotLowerTopLevelAwait(target.Name).At(new(file, tree.Source, node.Start, node.End)));
            }
        }
    }
}
