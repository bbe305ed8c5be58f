using System.Runtime.CompilerServices;
using Furl.Syntax;
using Furl.Text;

namespace Furl.Minifying;

/// <summary>
/// A node of the minifier's tree, which unlike the parser's can change. Children form a linked list, and a
/// rewrite overwrites a node in place, so it needs no parent. The default term is "none", of kind Empty.
/// </summary>
internal readonly unsafe struct Term
{
    private struct Cell
    {
        public TermKind Kind;
        public byte Variant;
        public TermFlags Flags;
        public int Position;
        public Term First, Next;
        public long Payload;
    }

    private readonly void* _address;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Term(Arena arena, TermKind kind, int position)
    {
        _address = arena.Allocate(sizeof(Cell));
        Data = new Cell { Kind = kind, Position = position };
    }

    private ref Cell Data => ref *(Cell*)_address;

    public bool Exists => _address != null;
    public bool IsNone => _address == null;
    public bool IsEmpty => Kind == TermKind.Empty;

    public TermKind Kind
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _address == null ? TermKind.Empty : Data.Kind;
        set => Data.Kind = value;
    }

    /// <summary>The offset in the chunk that this term maps to.</summary>
    public ref int Position => ref Data.Position;
    public ref TermFlags Flags => ref Data.Flags;
    public ref Operator Operator => ref Unsafe.As<byte, Operator>(ref Data.Variant);
    public ref DeclarationKind DeclarationKind => ref Unsafe.As<byte, DeclarationKind>(ref Data.Variant);
    public ref PropertyKind PropertyKind => ref Unsafe.As<byte, PropertyKind>(ref Data.Variant);
    public ref ImportPhase Phase => ref Unsafe.As<byte, ImportPhase>(ref Data.Variant);

    public ref Term Next => ref Data.Next;
    public ref Term First => ref Data.First;
    public ref Term Second => ref First.Next;
    public ref Term Third => ref First.Next.Next;
    public ref Term Fourth => ref First.Next.Next.Next;

    public ref Symbol Symbol => ref Unsafe.As<long, Symbol>(ref Data.Payload);
    public ref double Number => ref Unsafe.As<long, double>(ref Data.Payload);
    public ref Atom Atom => ref Unsafe.As<long, Atom>(ref Data.Payload);

    /// <summary>Where the name after a dot stands in the chunk.</summary>
    public ref int NamePosition => ref Unsafe.Add(ref Unsafe.As<long, int>(ref Data.Payload), 1);

    public ReadOnlySpan<byte> Bytes => new((int*)Data.Payload + 1, *(int*)Data.Payload);

    public bool IsTrue => Has(TermFlags.True);
    public bool IsLeaf => Kind <= TermKind.Gap;

    /// <summary>A primitive that can be copied freely.</summary>
    public bool IsConstant => Kind is >= TermKind.Undefined and <= TermKind.String;
    public bool IsFunction => Kind is TermKind.Function or TermKind.Arrow;
    public bool IsJump => Kind is TermKind.Return or TermKind.Throw or TermKind.Break or TermKind.Continue;

    /// <summary>Such a function or class takes its name from what it is assigned to.</summary>
    public bool IsAnonymous => Kind is TermKind.Function or TermKind.Arrow or TermKind.Class && First.IsEmpty;

    public Term Last
    {
        get
        {
            var last = First;
            while (last.Exists && last.Next.Exists)
                last = last.Next;
            return last;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(TermFlags flags) => (Data.Flags & flags) != 0;

    public bool Is(TermKind kind, Operator op) => Kind == kind && Operator == op;

    public bool IsNameOf(Symbol symbol) => Kind == TermKind.Name && Symbol.Is(symbol);

    public bool IsSameNode(Term other) => _address == other._address;

    /// <summary>Whether kind, operator and flags are equal.</summary>
    public bool HasHeadOf(Term other) => Data.Kind == other.Data.Kind && Data.Variant == other.Data.Variant && Flags == other.Flags;

    public void SetBytes(Arena arena, ReadOnlySpan<byte> head, ReadOnlySpan<byte> tail = default)
    {
        var length = head.Length + tail.Length;
        var blob = (int*)arena.Allocate(length + sizeof(int));
        *blob = length;
        var bytes = new Span<byte>(blob + 1, length);
        head.CopyTo(bytes);
        tail.CopyTo(bytes[head.Length..]);
        Data.Payload = (long)blob;
    }

    /// <summary>Takes the content of <paramref name="other"/>, or becomes Empty, and keeps its own place in the tree.</summary>
    public void Become(Term other)
    {
        var next = Next;
        Data = other.Exists ? other.Data : default;
        Next = next;
    }

    public void Clear() => Become(default);

    /// <summary>A copy that shares its children and has no place in the tree yet.</summary>
    public Term Detach(Arena arena)
    {
        var copy = new Term(arena, TermKind.Empty, 0);
        copy.Become(this);
        return copy;
    }

    public Enumerator GetEnumerator() => new(First);

    /// <summary>Reads each link only after its term was visited.</summary>
    internal struct Enumerator(Term first)
    {
        private readonly Term _first = first;

        public Term Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => (Current = Current.IsNone ? _first : Current.Next).Exists;
    }
}

/// <summary>Appends to a term's children in constant time.</summary>
internal struct ChildList(Term parent)
{
    private Term _last = parent.Last;

    public readonly Term Parent => parent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Term child)
    {
        if (_last.IsNone)
            parent.First = child;
        else
            _last.Next = child;
        _last = child;
    }
}
