using System.Runtime.InteropServices;
using Furl.Text;

namespace Furl.Syntax;

/// <summary>
/// Writes a tree as 32-bit words for js/estree/read.ts: the number of nodes; each node, children first; then the annotations.
/// A node is a header (kind, variant, flags), its start and end in UTF-16 units, and then either its value, where the source
/// text does not spell it, or four slots. A slot is a node's number, zero, or minus a count followed by that many numbers.
/// </summary>
internal sealed class EstreeWriter
{
    private readonly SyntaxTree _tree;
    private readonly ByteBuilder _output;

    /// <summary>The index before the first node that is written.</summary>
    private readonly int _base;

    /// <summary>The UTF-16 offset of every 32nd byte; null for ASCII.</summary>
    private readonly int[]? _offsets;

    private EstreeWriter(Node root)
    {
        _tree = root.Tree;
        _base = root.Kind == NodeKind.Program ? 0 : FirstDescendant(root) - 1;
        _output = new((root.Index - _base) * 24);
        if (_tree.Source.IsAscii)
            return;
        _offsets = new int[root.End / 32 + 1];
        for (var block = 1; block < _offsets.Length; block++)
            _offsets[block] = _offsets[block - 1] + SourceText.Utf16Length(_tree.Source.Slice(block * 32 - 32, block * 32));
    }

    public static byte[] Write(Node root)
    {
        var writer = new EstreeWriter(root);
        using var output = writer._output;
        writer.Word(root.Index - writer._base);
        for (var index = writer._base + 1; index <= root.Index; index++)
            writer.WriteNode(new(root.Tree, index));
        foreach (var annotation in root.Tree.Annotations)
        {
            if (root.Kind != NodeKind.Program && (annotation.Node <= writer._base || annotation.Node > root.Index))
                continue;
            writer.Reference(annotation.Node);
            writer.Offset(annotation.End);
            writer.Offset(annotation.Start);
            writer.Word((int)annotation.Kind);
        }

        return output.ToArray();
    }

    private static int FirstDescendant(Node root)
    {
        var first = root.Index;
        for (var index = root.Index; index >= first; index--)
        {
            foreach (var child in new Node(root.Tree, index).Children)
                first = Math.Min(first, child.Index);
        }

        return first;
    }

    private void WriteNode(Node node)
    {
        ref readonly var data = ref _tree.Nodes[node.Index];
        var isEscaped = node.IsLeaf && (node.Has(NodeFlags.Escaped)
            || (node.Kind == NodeKind.TemplateElement && node.Text.Contains((byte)'\r'))
            || (IsJsxText(node) && node.Text.Contains((byte)'&')));
        Word((int)data.Kind | data.Variant << 8 | (int)(data.Flags | (isEscaped ? NodeFlags.Escaped : 0)) << 16);
        Offset(data.Start);
        Offset(data.End);
        if (!node.IsLeaf)
        {
            Slot(data.A);
            Slot(data.B);
            Slot(data.C);
            Slot(data.D);
        }
        else if (node.Kind == NodeKind.NumberLiteral)
        {
            _output.Append(MemoryMarshal.AsBytes([node.NumberValue]));
        }
        else if (isEscaped && node.Kind != NodeKind.JsxIdentifier)
        {
            WriteText(ValueOf(node));
        }
    }

    private static bool IsJsxText(Node node) => node.Kind == NodeKind.JsxText || (node.Kind == NodeKind.StringLiteral && node.Parent.Kind == NodeKind.JsxAttribute);

    private static string? ValueOf(Node leaf) => leaf.Kind switch
    {
        NodeKind.JsxText => JsxEntities.Decode(Wtf8.Decode(leaf.Text)),
        NodeKind.StringLiteral => IsJsxText(leaf) ? JsxEntities.Decode(leaf.StringValue) : leaf.StringValue,
        NodeKind.TemplateElement => leaf.CookedValue,
        _ => leaf.Name.Text,
    };

    private void WriteText(string? text)
    {
        Word(text?.Length ?? -1);
        _output.Append(MemoryMarshal.AsBytes(text.AsSpan()));
        if (text?.Length % 2 == 1)
            _output.Append("\0\0"u8);
    }

    private void Slot(int slot)
    {
        if (slot >= 0)
        {
            Reference(slot);
            return;
        }

        var items = new NodeList(_tree, -slot);
        Word(-items.Count);
        foreach (var item in items)
            Reference(item.Index);
    }

    private void Reference(int node) => Word(node == 0 ? 0 : node - _base);

    private void Offset(int at) => Word(_offsets is null ? at : _offsets[at / 32] + SourceText.Utf16Length(_tree.Source.Slice(at & ~31, at)));

    private void Word(int word)
    {
        MemoryMarshal.Write(_output.Reserve(4), word);
        _output.Length += 4;
    }
}
