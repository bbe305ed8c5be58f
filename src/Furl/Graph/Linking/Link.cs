using Furl.Text;

namespace Furl.Graph.Linking;

/// <summary>The variable that an import or export stands for, and the modules that pass it on, if any.</summary>
internal readonly record struct Link(SymbolId Symbol, Route? Route);

internal readonly record struct Export(Atom Name, Link Link);

/// <summary>
/// The longest <c>ns.a.b</c> that leads through namespaces alone, and so needs no object. The link has no symbol
/// where the last namespace lacks the name. <paramref name="Member"/> is that expression's node; for a JSX factory,
/// which has none, it is the number of keys that the link stands for.
/// </summary>
internal readonly record struct MemberLink(int Member, Link Link);
