using System.Runtime.InteropServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Node.Bridge;

/// <summary>Reads the tree that js/build/ast-encoder.ts makes of a plugin's AST.</summary>
internal static class TreeMessages
{
    private const int WordsPerNode = 7;

    public static SyntaxTree Read(Value message, SourceText code)
    {
        var words = MemoryMarshal.Cast<byte, int>(message[0].Bytes.AsSpan());
        var source = new SourceText([.. code.Bytes, .. message[3].Bytes!]);
        var offsets = ByteOffsets(source);
        var nodes = new NodeData[words.Length / WordsPerNode];
        for (var index = 1; index < nodes.Length; index++)
        {
            var node = words.Slice(index * WordsPerNode, WordsPerNode);
            var kind = (NodeKind)(byte)node[0];
            nodes[index] = new()
            {
                Kind = kind,
                Variant = (byte)(node[0] >> 8),
                Flags = (NodeFlags)(node[0] >> 16),
                Start = offsets[node[1]],
                End = offsets[node[2]],
                A = kind <= NodeKind.JsxIdentifier ? Atom.Of(message[2][node[3]].Bytes).Id : node[3],
                B = node[4],
                C = node[5],
                D = node[6],
            };
        }

        Annotation[] appendix = source.Length == code.Length ? [] : [new(code.Length, source.Length, AnnotationKind.SourceMappingUrl, 0)];
        var tree = new SyntaxTree(source, nodes, [.. MemoryMarshal.Cast<byte, int>(message[1].Bytes.AsSpan())], nodes.Length - 1, appendix, new() { HasModuleSyntax = true });
        for (var index = 1; index < nodes.Length; index++)
        {
            foreach (var child in new Syntax.Node(tree, index).Children)
                nodes[child.Index].Parent = index;
        }

        return tree;
    }

    /// <summary>For each offset in UTF-16 units, the offset in bytes.</summary>
    private static List<int> ByteOffsets(SourceText source)
    {
        var offsets = new List<int>(source.Length + 1);
        for (var at = 0; at < source.Length; at++)
        {
            if ((source.Bytes[at] & 0xC0) != 0x80)
                offsets.Add(at);
            if (source.Bytes[at] >= 0xF0)
                offsets.Add(at);
        }

        offsets.Add(source.Length);
        return offsets;
    }
}
