using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Furl.Graph;
using Furl.Syntax;

namespace Furl.Shaking;

/// <summary>
/// The shaker jumps from function to function, and would wait for each node to come from memory. A subtree lies just
/// before its root in the arrays, so all of it can be asked for at once.
/// </summary>
internal static unsafe class Prefetching
{
    private const int CacheLine = 64;
    private const int SourceBytesPerNode = 5, MostNodes = 2048;

    public static void Subtree(Node root)
    {
        if (!Sse.IsSupported)
            return;
        var tree = root.Owner;
        var count = Math.Min(root.Index, Math.Min((root.End - root.Start) / SourceBytesPerNode, MostNodes));
        Before(ref tree.Nodes[root.Index], count);
        Before(ref tree.Slots[root.Index], count);
        Before(ref tree.Marks[root.Index], count);
        // Lists end in the same order as nodes.
        var list = root.Body.Kind == NodeKind.BlockStatement ? root.Body.Statements : root.IsClass ? root.Body.Members : default;
        Before(ref tree.Lists[list.Index], Math.Min(list.Index, count / 2));
    }

    private static void Before<T>(ref T last, int count) where T : unmanaged
    {
        var end = (byte*)Unsafe.AsPointer(ref last);
        for (var line = end; line > end - count * sizeof(T); line -= CacheLine)
            Sse.Prefetch0(line);
    }
}
