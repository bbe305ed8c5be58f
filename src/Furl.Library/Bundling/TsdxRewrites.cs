using Furl.Syntax;
using Furl.Text;
using Furl.Text.SourceMaps;

namespace Furl.Library.Bundling;

/// <summary>What TSDX does to a module: development-only messages go behind a condition, and top-level calls are marked as pure.</summary>
internal static class TsdxRewrites
{
    public const string IsDevelopment = "process.env.NODE_ENV !== \"production\"";

    public static void Apply(Node call, SourceEdits edits, ErrorCodes? codes)
    {
        if (call.Kind is not (NodeKind.CallExpression or NodeKind.NewExpression))
            return;
        var isPlainCall = call is { Kind: NodeKind.CallExpression, IsOptional: false, Arguments.Count: > 0 } && call.Arguments[0].Kind != NodeKind.SpreadElement;
        if (isPlainCall && call.Callee.Text.SequenceEqual("invariant"u8))
        {
            RewriteInvariant(call, edits, codes);
        }
        else if (isPlainCall && call.Callee.Text.SequenceEqual("warning"u8))
        {
            edits.PrependRight(call.Start, $"{OpenExpression(call)}{IsDevelopment} ? ");
            edits.AppendLeft(call.End, $" : void 0{CloseExpression(call)}");
        }
        else if (!call.HasPureAnnotation && IsValueAtTopLevel(call))
        {
            edits.PrependRight(call.Start, "/*#__PURE__*/");
        }
    }

    // `invariant(test, message)` becomes `!(test) ? isDevelopment ? invariant(false, message) : invariant(false) : void 0`.
    private static void RewriteInvariant(Node call, SourceEdits edits, ErrorCodes? codes)
    {
        var source = call.Tree.Source;
        var afterTest = JsChars.SkipTrivia(source.Bytes, call.Arguments[0].End);
        // Parentheses or a type assertion stand between the test and the comma.
        if (source.Bytes[afterTest] != ',' || call.Arguments.Count < 2)
            return;
        var production = "invariant(false)";
        if (codes is not null && MessageOf(call.Arguments[1]) is { } message && codes.CodeOf(message) is { } code)
            production = $"(() => {{ throw new Error({JsonText.Quote(codes.Url == "" ? $"Error {code}" : $"Error {code}: see {codes.Url}{code}")}); }})()";
        edits.Overwrite(call.Start, call.Callee.End, $"{OpenExpression(call)}!");
        edits.Overwrite(afterTest, afterTest + 1, $") ? {IsDevelopment} ? invariant(false,");
        edits.AppendLeft(call.End, $" : {production} : void 0{CloseExpression(call)}");
    }

    // A statement that started with a parenthesis would continue a line before it that has no semicolon.
    private static string OpenExpression(Node call) => call.Parent.Kind == NodeKind.ExpressionStatement ? "" : "void (";

    private static string CloseExpression(Node call) => call.Parent.Kind == NodeKind.ExpressionStatement ? "" : ")";

    /// <summary>A constant message, or a template with <c>%s</c> for each value.</summary>
    private static string? MessageOf(Node argument)
    {
        if (argument.Kind == NodeKind.StringLiteral)
            return argument.StringValue;
        if (argument.Kind == NodeKind.TemplateLiteral)
            return string.Join("%s", Enumerable.Range(0, argument.Quasis.Count).Select(index => argument.Quasis[index].CookedValue));
        return argument is { Kind: NodeKind.BinaryExpression, Operator: Operator.Add } && !DeepStack.IsLow ? (MessageOf(argument.Left) ?? "%s") + (MessageOf(argument.Right) ?? "%s") : null;
    }

    /// <summary>Whether the call runs when the module loads, and only in order to give a value to a variable or an export.</summary>
    public static bool IsValueAtTopLevel(Node call)
    {
        var isValue = false;
        for (var node = call.Parent; node.Exists; node = node.Parent)
        {
            // In `a().b()`, one annotation stands for the whole.
            if (node.IsFunction || node.Kind is NodeKind.ClassBody or NodeKind.AwaitExpression || (node.Kind == NodeKind.CallExpression && node.Start == call.Start))
                return false;
            isValue |= node.Kind is NodeKind.VariableDeclarator or NodeKind.AssignmentExpression or NodeKind.ExportDefaultDeclaration;
        }
        return isValue && !call.Callee.Text.SequenceEqual("require"u8);
    }
}
