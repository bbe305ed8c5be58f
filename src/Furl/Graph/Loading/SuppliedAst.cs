using Furl.Binding;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Graph.Loading;

/// <summary>A node of a type that ESTree does not have. Its offsets count UTF-16 units.</summary>
internal readonly record struct ForeignNode(int Start, int End, bool IsStatement);

/// <summary>What an AST from a plugin says that parsing the code would not.</summary>
/// <param name="ForeignNodes">They go into the output as they are written.</param>
/// <param name="Specifiers">From a specifier in the code to the one that the AST has in its place.</param>
internal sealed record SuppliedAst(IReadOnlyList<ForeignNode> ForeignNodes, IReadOnlyDictionary<string, string> Specifiers)
{
    /// <summary>Parses the code with each foreign node masked by JavaScript of the same length that tree-shaking keeps.</summary>
    public BoundTree Bind(SourceText code, string id, JsxOptions? jsx)
    {
        var text = code.ToString();
        byte[] masked = [.. code.Bytes];
        foreach (var (start, end, isStatement) in ForeignNodes.Where(node => node.Start >= 0 && node.Start < node.End && node.End <= text.Length))
            Mask(masked.AsSpan(ByteOffset(text, start)..ByteOffset(text, end)), isStatement);
        var bound = Binder.Bind(Parser.Parse(new(masked), new() { File = id, Jsx = jsx is not null }), id, jsx);
        return new(new(code, bound.Nodes, bound.Lists, bound.Root.Index, bound.Annotations, bound.Facts), bound.Bindings, bound.Syntax);
    }

    private static int ByteOffset(string text, int index) => System.Text.Encoding.UTF8.GetByteCount(text.AsSpan(0, index));

    /// <summary>A <c>debugger</c> statement where one fits, and else an unknown global.</summary>
    private static void Mask(Span<byte> node, bool isStatement)
    {
        var isDebugger = isStatement && node.Length > "debugger".Length;
        node.Fill(isDebugger ? (byte)' ' : (byte)'$');
        if (isDebugger)
            "debugger"u8.CopyTo(node);
        if (isStatement)
            node[^1] = (byte)';';
    }
}
