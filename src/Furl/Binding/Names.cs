using Furl.Text;

namespace Furl.Binding;

/// <summary>Names that the engine compares against.</summary>
internal static class Names
{
    public static readonly Atom Default = Atom.Of("default"u8);
    public static readonly Atom This = Atom.Of("this"u8);
    public static readonly Atom Arguments = Atom.Of("arguments"u8);
    public static readonly Atom Undefined = Atom.Of("undefined"u8);
    public static readonly Atom NaN = Atom.Of("NaN"u8);
    public static readonly Atom Infinity = Atom.Of("Infinity"u8);
    public static readonly Atom Eval = Atom.Of("eval"u8);
    public static readonly Atom Import = Atom.Of("import"u8);

    /// <summary>
    /// What <c>import * as x</c> imports. Its text is <c>*</c>, but it is not the export of that name.
    /// </summary>
    public static readonly Atom Star = new(AtomTable.AddUnspellable("*"u8));

    /// <summary>The hidden export that runs an ES module which waits for a <c>require</c>.</summary>
    public static readonly Atom Run = Atom.Of("*run"u8);

    /// <summary>The hidden export that describes a module which waits for its turn under <c>strictExecutionOrder</c>.</summary>
    public static readonly Atom Order = Atom.Of("*order"u8);

    /// <summary>What <c>import source x</c> imports.</summary>
    public static readonly Atom SourcePhase = new(AtomTable.AddUnspellable("*source"u8));

    /// <summary>An export that Furl added for its own use, and that no namespace or chunk shows.</summary>
    public static bool IsHidden(Atom export) => export == Run || export == Order;
}
