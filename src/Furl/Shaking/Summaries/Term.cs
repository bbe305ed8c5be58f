using Furl.Syntax;
using Furl.Text;

namespace Furl.Shaking.Summaries;

internal enum TermKind : byte
{
    /// <summary>Only holds what others give it: a function's result, or the argument for a pattern.</summary>
    Holder,

    /// <summary>Gives A to the holder B.</summary>
    Return,

    /// <summary>A and B together.</summary>
    Join,

    /// <summary>The variable A, read where it may not have its value yet.</summary>
    EarlyRead,

    /// <summary>Assigns something to the variable A.</summary>
    Assign,

    /// <summary>Tests A, and reaches B or C. The entries have the parts of the test and the branches.</summary>
    Branch,

    /// <summary>A, or else B. The entries have the parts of both.</summary>
    Logical,
    Unary,
    Binary,

    /// <summary>Reads a key of A: the term's name, or B.</summary>
    Read,

    /// <summary>Assigns to a key of A, or deletes it.</summary>
    Write,

    /// <summary>Tests A for a key.</summary>
    Has,

    /// <summary>Lists the keys of A.</summary>
    ListKeys,

    /// <summary>Copies every property of A.</summary>
    Spread,
    Iterate,

    /// <summary>Tests A against the class B.</summary>
    InstanceOf,

    /// <summary>
    /// Calls A with the receiver B. The entries are the arguments; C is the part that holds them, if any.
    /// </summary>
    Call,
    New,

    /// <summary>The namespace of the <c>import()</c> whose index is in First. C is the part of its options.</summary>
    Namespace,

    /// <summary>
    /// Reads the method that disposes of A; with <see cref="TermFlags.Optional"/>, the asynchronous one first.
    /// </summary>
    Disposer,

    /// <summary>A kept class extends A.</summary>
    Inherit,
}

[Flags]
internal enum TermFlags : byte
{
    None = 0,

    /// <summary>The user vouches that it has no effect.</summary>
    Pure = 1 << 0,
    Optional = 1 << 1,

    /// <summary>A link of an optional chain that is not the last.</summary>
    InChain = 1 << 2,

    /// <summary>A member of <c>this</c>, or a call of an arrow function that has the caller's <c>this</c>.</summary>
    OnThis = 1 << 3,

    /// <summary>Unknown arguments follow those in the entries.</summary>
    MoreArguments = 1 << 4,
    Deletes = 1 << 5,

    /// <summary>Using a <c>let</c>, <c>const</c> or class too early throws.</summary>
    Throws = 1 << 6,

    /// <summary>A read whose result is only called.</summary>
    Callee = 1 << 7,
}

/// <summary>An operation whose value or effect depends on other code. Term 0 is none.</summary>
internal struct Term
{
    public TermKind Kind;
    public TermFlags Flags;
    public Operator Operator;
    public int Part, Node;
    public Operand A, B, C;

    /// <summary>Its range in <see cref="Summary.Entries"/>.</summary>
    public int First, Count;

    /// <summary>For access to a property, the key as it is written. Such terms have no entries.</summary>
    public Atom Name
    {
        readonly get => new(First);
        set => First = value.Id;
    }

    public readonly bool Is(TermFlags flags) => (Flags & flags) != 0;
}
